//! The design rule checker for chips. A placed design and the wiring of its nets go in. Out come the violations (opens,
//! shorts and broken design rules), and each net's length, vias and cost. It works from the bare rectangles, and knows
//! nothing of the router's graph. A violation that the placed design already has by itself is not counted.

mod antenna;
mod checker;
mod connectivity;
mod gap;
mod metal;
mod rules;
mod tally;
mod violation;

pub(crate) use antenna::antennas;
pub(crate) use checker::Checker;
pub(crate) use gap::Pieces;
pub(crate) use rules::stray_taper;
pub(crate) use tally::{LayerTotal, layer_totals};
pub(crate) use violation::{Party, Violation};

pub(crate) use crate::model::chip::Rule;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::tally::Tally;
use crate::model::NetId;
use crate::model::chip::{Chip, Shape, ShapeIndex, Wiring};
use metal::Drawing;

/// What a router has made of a placed design.
#[derive(Clone, Copy)]
pub(crate) struct Routes<'a> {
    /// Indexed by net.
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
    /// Its lengths are in steps of the finest pitch.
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
    /// Those that are violations only by a strict reading of a rule. They are not listed in `violations`.
    pub doubts: Vec<Violation>,
    /// For each open net, the two pieces of metal on either side of its gap.
    pub pieces: FxHashMap<NetId, Pieces>,
}

/// `fixed` is the index of the chip's own shapes.
pub(crate) fn judge(chip: &Chip, fixed: &ShapeIndex, routes: Routes) -> Verdict {
    Checker::new(chip, fixed).judge(routes)
}

impl Checker<'_> {
    /// Judges these routes in place of any that it has seen. Afterwards it can be shown changes to them.
    pub fn judge(&mut self, routes: Routes) -> Verdict {
        let chip = self.chip();
        self.forget_wiring();
        let mut added = FxHashMap::<_, Vec<_>>::default();
        for shape in routes.added {
            added.entry(shape.net.filter(|net| net.index() < chip.nets.len())).or_default().push(*shape);
        }
        let no_wiring = Wiring::default();
        let drawings = (0..).map(|net| Some(NetId(net))).zip(routes.wiring).chain([(None, &no_wiring)]);
        let drawings: Vec<_> = drawings
            .map(|(net, wiring)| Drawing { net, wiring, added: added.get(&net).map_or(&[], Vec::as_slice) })
            .collect();
        let (mut violations, mut opens) = (Vec::new(), Vec::new());
        for of_net in self.draw(&drawings) {
            violations.extend(of_net.violations);
            opens.extend(of_net.open);
        }
        violations.extend(routes.lost.iter().map(|shape| Violation::new(Rule::Lost, shape.layer, shape.rect, None)));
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
            // A net with no wiring at all is unrouted, but that is no violation.
            violations.extend((!routes.wiring[net.index()].is_empty()).then_some(open));
        }
        let mut doubts = violations.extract_if(.., |violation| violation.is_doubtful).collect();
        violation::merge(&mut doubts);
        violation::merge(&mut violations);
        for net in violations.iter().flat_map(Violation::culprits) {
            if let Some(judged) = nets.get_mut(net.index()) {
                judged.is_routed = false;
            }
        }
        Verdict { nets, violations, doubts, pieces }
    }
}
