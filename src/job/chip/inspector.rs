//! The checker in the service of the router. Wiring goes in as the router has it, and is judged as it will be written.

use std::borrow::Cow;

use crate::check::chip::{Checker, Party, Routes, Verdict, Violation, antennas, judge};
use crate::formats::PlacedDef;
use crate::model::NetId;
use crate::model::chip::{Antenna, Inspect, Marker, ShapeIndex, Wiring};

pub(super) struct Inspector<'a> {
    placed: &'a PlacedDef,
    fixed: &'a ShapeIndex,
    checker: Checker<'a>,
    /// The last wiring that was judged whole, as it will be written.
    judged: Option<(Vec<Wiring>, Verdict)>,
}

impl<'a> Inspector<'a> {
    /// `fixed` is the index of the chip's own shapes.
    pub fn new(placed: &'a PlacedDef, fixed: &'a ShapeIndex) -> Self {
        Self { placed, fixed, checker: Checker::new(&placed.chip, fixed), judged: None }
    }

    /// On wiring as it is written. That is judged afresh, unless it is the very wiring that was last judged whole.
    pub fn verdict(self, wiring: &[Wiring]) -> Verdict {
        drop(self.checker);
        match self.judged {
            Some((judged, verdict)) if judged == wiring => verdict,
            _ => judge(&self.placed.chip, self.fixed, Routes::of(wiring)),
        }
    }

    fn as_written<'w>(&self, wiring: &'w Wiring) -> Cow<'w, [Wiring]> {
        self.placed.as_written(std::slice::from_ref(wiring))
    }

    fn marker(&self, violation: &Violation) -> Marker {
        tracing::trace!(violation = violation.describe(&self.placed.chip));
        let &Violation { layer, bbox, rule, .. } = violation;
        let fixed = if let Some(Party::Fixed(shape)) = violation.other { Some(shape) } else { None };
        Marker { nets: violation.culprits().collect(), fixed, layer, bbox, rule }
    }
}

impl Inspect for Inspector<'_> {
    fn all_markers(&mut self, wiring: &[Wiring]) -> Vec<Marker> {
        let written = self.placed.as_written(wiring).into_owned();
        let verdict = self.checker.judge(Routes::of(&written));
        let markers = verdict.violations.iter().chain(&verdict.doubts).map(|found| self.marker(found)).collect();
        self.judged = Some((written, verdict));
        markers
    }

    fn markers(&mut self, wiring: &[Wiring], changed: &[NetId]) -> Vec<Marker> {
        let written: Vec<_> = changed.iter().map(|net| self.as_written(&wiring[net.index()])).collect();
        let violations = self.checker.update(changed.iter().copied().zip(written.iter().map(|wiring| &wiring[0])));
        violations.iter().map(|violation| self.marker(violation)).collect()
    }

    fn antennas(&self, net: NetId, wiring: &Wiring) -> Vec<Antenna> {
        antennas(&self.placed.chip, net, &self.as_written(wiring)[0])
    }
}
