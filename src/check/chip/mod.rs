//! Judges a chip's wiring from its bare shapes: opens, shorts, design rules and cost. A violation that
//! the placed design has by itself is not counted.

mod connectivity;
mod edges;
mod gap;
mod metal;
mod rules;
mod tally;
mod violation;
mod wide;

pub(crate) use gap::Pieces;
pub(crate) use tally::{LayerTotal, layer_totals};
pub(crate) use violation::{Party, Violation};

pub(crate) use crate::model::chip::Rule;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::tally::Tally;
use crate::model::NetId;
use crate::model::chip::{Chip, Rect, Shape, ShapeIndex, Wiring};
use metal::Metal;
use rules::Inspection;

/// What a router has made of a placed design.
#[derive(Clone, Copy)]
pub(crate) struct Routes<'a> {
    /// By net.
    pub wiring: &'a [Wiring],
    /// Shapes that it has added in some other way, such as stubs among the special nets.
    pub added: &'a [Shape],
    /// Fixed shapes that are no longer there.
    pub lost: &'a [Shape],
}

impl<'a> Routes<'a> {
    pub fn of(wiring: &'a [Wiring]) -> Self {
        Self { wiring, added: &[], lost: &[] }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Judged {
    /// In steps.
    pub tally: Tally,
    /// In the model's units.
    pub length: u64,
    pub lower_bound: u64,
    /// Whether its pins are joined, and it breaks no rule.
    pub is_routed: bool,
}

pub(crate) struct Verdict {
    pub nets: Vec<Judged>,
    pub violations: Vec<Violation>,
    /// Of each net that is open.
    pub pieces: FxHashMap<NetId, Pieces>,
}

/// `fixed` is the index of the chip's own shapes.
pub(crate) fn judge(chip: &Chip, fixed: &ShapeIndex, routes: Routes) -> Verdict {
    let metal = Metal::new(chip, fixed, routes.wiring, routes.added);
    let of_new = Inspection::of(&metal, &metal.new_ids().collect::<Vec<_>>());
    let mut neighbours = of_new.fixed_neighbours;
    neighbours.par_sort_unstable();
    neighbours.dedup();
    let of_fixed = Inspection::of(&metal, &neighbours);

    let mut violations = [of_new.violations, of_fixed.violations].concat();
    violations.extend(wide::violations(&metal, [of_new.wide, of_fixed.wide].concat()));
    violations.extend(outside_the_die(chip, routes.wiring));
    violations.extend(routes.lost.iter().map(|shape| Violation::new(Rule::Lost, shape.layer, shape.rect, None)));
    let opens = connectivity::opens(&metal, of_new.contacts);
    let mut nets: Vec<_> = chip
        .nets
        .par_iter()
        .zip(routes.wiring)
        .map(|(net, wiring)| {
            let (tally, length) = tally::of_net(chip, [wiring, &net.kept]);
            Judged { tally, length, lower_bound: tally::lower_bound(chip, net), is_routed: true }
        })
        .collect();
    let mut pieces = FxHashMap::default();
    for (open, apart) in opens {
        let Some(net) = open.net else { continue };
        pieces.extend(apart.map(|apart| (net, apart)));
        nets[net.index()].is_routed = false;
        // To leave a net out breaks no rule.
        violations.extend((!routes.wiring[net.index()].is_empty()).then_some(open));
    }
    violation::merge(&mut violations);
    for net in violations.iter().flat_map(Violation::culprits) {
        if let Some(judged) = nets.get_mut(net.index()) {
            judged.is_routed = false;
        }
    }
    Verdict { nets, violations, pieces }
}

fn outside_the_die(chip: &Chip, wiring: &[Wiring]) -> Vec<Violation> {
    let mut violations = Vec::new();
    for (net, wiring) in (0..).map(NetId).zip(wiring) {
        let lines = wiring.segments.iter().map(|segment| (segment.layer, segment.ends));
        let origins = wiring
            .vias
            .iter()
            .map(|placed| (chip.technology.vias[placed.via as usize].metals().unwrap_or_default().0, [placed.at; 2]));
        for (layer, ends) in lines.chain(origins) {
            let line = Rect::between(ends[0], ends[1]);
            let in_cutout =
                chip.cutouts.iter().find(|cutout| cutout.grown(-1).touches(line)).map(|cutout| cutout.meeting(line));
            let place = ends.into_iter().find(|&end| !chip.is_on_die(end)).map(Rect::at).or(in_cutout);
            violations.extend(place.map(|place| Violation::new(Rule::OutsideDie, layer, place, Some(net))));
        }
    }
    violations
}
