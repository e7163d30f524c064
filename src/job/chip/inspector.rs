//! The checker in the service of the router. Wiring goes in as the router has it, and is judged as it will be written.

use std::borrow::Cow;

use crate::check::chip::{Checker, Party, Routes, Verdict, Violation, antennas, judge};
use crate::formats::PlacedDef;
use crate::model::NetId;
use crate::model::chip::{Antenna, Inspect, Marker, ShapeIndex, Wiring};
use crate::router::Fault;

pub(super) struct Inspector<'a> {
    placed: &'a PlacedDef,
    fixed: &'a ShapeIndex,
    checker: Checker<'a>,
    /// The wiring that `faults` has last seen, and its markers.
    seen: Vec<Wiring>,
    standing: Vec<Marker>,
}

impl<'a> Inspector<'a> {
    /// `fixed` is the index of the chip's own shapes.
    pub fn new(placed: &'a PlacedDef, fixed: &'a ShapeIndex) -> Self {
        Self { placed, fixed, checker: Checker::new(&placed.chip, fixed), seen: Vec::new(), standing: Vec::new() }
    }

    /// All that the wiring has. There are none only if the whole has none.
    pub fn faults(&mut self, wiring: &[Wiring]) -> Vec<Fault> {
        let all: Vec<_> = (0..wiring.len() as u32).map(NetId).collect();
        let is_changed = |net: &NetId| self.seen.get(net.index()) != wiring.get(net.index());
        let changed: Vec<_> = all.iter().copied().filter(is_changed).collect();
        self.standing.retain(|marker| !marker.nets.iter().any(is_changed));
        let new = self.markers(wiring, &changed);
        self.standing.extend(new);
        if self.standing.is_empty() && changed.len() < all.len() {
            self.standing = self.markers(wiring, &all);
        }
        self.seen = wiring.to_vec();
        self.standing
            .iter()
            .map(|marker| Fault { nets: marker.nets.clone(), layer: marker.layer, place: marker.place })
            .collect()
    }

    /// On wiring as it is written, judged afresh.
    pub fn verdict(self, wiring: &[Wiring]) -> Verdict {
        drop(self.checker);
        judge(&self.placed.chip, self.fixed, Routes::of(wiring))
    }

    fn as_written<'w>(&self, wiring: &'w Wiring) -> Cow<'w, [Wiring]> {
        self.placed.as_written(std::slice::from_ref(wiring))
    }

    fn marker(&self, violation: &Violation) -> Marker {
        tracing::trace!(violation = violation.describe(&self.placed.chip));
        let &Violation { layer, place, rule, .. } = violation;
        let fixed = if let Some(Party::Fixed(shape)) = violation.other { Some(shape) } else { None };
        Marker { nets: violation.culprits().collect(), fixed, layer, place, rule }
    }
}

impl Inspect for Inspector<'_> {
    fn markers(&mut self, wiring: &[Wiring], changed: &[NetId]) -> Vec<Marker> {
        let mut changed = changed.to_vec();
        changed.sort_unstable();
        changed.dedup();
        let written: Vec<_> = changed.iter().map(|net| self.as_written(&wiring[net.index()])).collect();
        let violations = self.checker.update(changed.into_iter().zip(written.iter().map(|wiring| &wiring[0])));
        violations.iter().map(|violation| self.marker(violation)).collect()
    }

    fn markers_alone(&self, net: NetId, wiring: &Wiring) -> Vec<Marker> {
        self.checker.alone(net, &self.as_written(wiring)[0]).iter().map(|violation| self.marker(violation)).collect()
    }

    fn antennas(&self, net: NetId, wiring: &Wiring) -> Vec<Antenna> {
        antennas(&self.placed.chip, net, &self.as_written(wiring)[0])
    }
}
