//! The numbers that steer the global router. Prices are in the units of [`STEP`].

use super::graph::{Prices, STEP};
use crate::router::options::Effort;

const ONE_STEP: f32 = STEP as f32;

/// For the choice between two L shapes, where any price for a full edge is enough.
pub(super) const PATTERN_PRICES: Prices = Prices { present: ONE_STEP, ceiling: 10.0 * ONE_STEP };
/// One wire too many is worse than any detour that a search would find.
pub(super) const NO_OVERFLOW: Prices = Prices { present: 1000.0 * ONE_STEP, ceiling: 1000.0 * ONE_STEP };

/// How fast history falls on an edge with room, as a share of how fast it rises. The fall shortens the wire of a
/// crowded chip. If it were as fast as the rise, nets would swing back and forth between two edges.
pub(super) const HISTORY_FALL: f32 = 0.1;
/// From this iteration on, every `NEIGHBOURS_EVERY`th also reroutes the nets near the overflow. They may be on detours
/// that they no longer need, and so hold capacity that others want.
pub(super) const NEIGHBOURS_FROM_ITERATION: u32 = 24;
pub(super) const NEIGHBOURS_EVERY: u32 = 8;
/// Negotiation ends after so many iterations without a gain. Late iterations have few nets, so waiting is cheap.
pub(super) const PATIENCE: u32 = 200;

/// How far a search may leave a branch's box to shorten it, and to get it off an edge with overflow.
pub(super) const REFINING_MARGIN: u16 = 2;
pub(super) const ESCAPE_MARGIN: u16 = 20;
/// What a step costs extra on a layer that many later nets will want, so that a net goes up if it hardly cares.
pub(super) const SCARCE_LAYER_PRICE: f32 = 0.4 * ONE_STEP;

pub(crate) struct Tuning {
    /// The factor by which the present cost grows in each early iteration. Slower growth gives shorter wires.
    growth: f32,
    /// The work that negotiation may do, for each step of the first routes.
    work_per_step: u64,
    /// What each track of overflow adds to an edge's history cost, as a share of the present cost.
    pub history_rise: f32,
    /// The highest price of an edge, as a multiple of the present cost.
    ceiling: f32,
    /// How many passes shorten the routes, and how many of those come after layer assignment, if there is one.
    pub refinements: u32,
    pub layered_refinements: u32,
    /// Whether negotiation keeps its last iteration, whose overflow is spread most evenly, and not the one with the
    /// least overflow in total.
    pub spreads_overflow: bool,
}

impl Tuning {
    pub fn new(effort: Effort) -> Self {
        let usual = Self {
            growth: 1.25,
            work_per_step: 200,
            history_rise: 1.0,
            ceiling: 8.0,
            refinements: 2,
            layered_refinements: 1,
            spreads_overflow: false,
        };
        match effort {
            Effort::Fast => Self { growth: 1.6, work_per_step: 50, refinements: 1, layered_refinements: 0, ..usual },
            Effort::Normal => usual,
            Effort::Best => Self { growth: 1.03, work_per_step: 2000, refinements: 6, layered_refinements: 4, ..usual },
        }
    }

    /// For a chip's guides. Its capacities are estimates, so overflow that cannot be avoided is spread thinly: an edge
    /// keeps getting dearer with each wire too many.
    pub fn for_guides() -> Self {
        Self { history_rise: 0.2, ceiling: 40.0, refinements: 0, spreads_overflow: true, ..Self::new(Effort::Fast) }
    }

    /// The work that negotiation may do, in nodes taken from the queue, if the first routes have so many steps. A small
    /// problem gets more for its size, as that takes little time.
    pub fn budget(&self, steps: u64) -> u64 {
        const SMALL: u64 = 300_000;
        self.work_per_step * steps.max(SMALL.min(10 * steps))
    }

    /// The prices of the iteration after one at `last`, when the share `spent` of the budget is gone.
    pub(super) fn next_prices(&self, last: Option<Prices>, spent: f32) -> Prices {
        // Most overflow goes while a full edge costs a few steps. Higher prices are for the last stubborn edges.
        const FIRST: f32 = 0.3 * ONE_STEP;
        const MODERATE: f32 = 2.5 * ONE_STEP;
        const HIGHEST: f32 = 50.0 * ONE_STEP;
        let grown = last.map_or(FIRST, |last| last.present * if last.present < MODERATE { self.growth } else { 1.015 });
        // On an overfull grid the budget lasts for few iterations, and the prices have to get up within them.
        let present = grown.max(2.0 * MODERATE * spent).min(HIGHEST);
        Prices { present, ceiling: self.ceiling * present }
    }
}

/// A detour pays only if it is shorter than the price that it avoids, so the box grows with the prices.
pub(super) fn margin_at(prices: Prices) -> u16 {
    2 + (8.0 * prices.present / ONE_STEP) as u16
}
