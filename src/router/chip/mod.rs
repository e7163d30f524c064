//! The chip router: a placed design goes in, and wiring that the checker has passed comes out.
//!
//! `tracks` and `access` prepare the nodes and the access points that wires may use, and `guides` routes all nets
//! roughly. `detail` routes one net at a time in the shared `database`. `stages` calls it for all nets: to lay their
//! first routes, to negotiate their conflicts, and to repair what the checker still finds.
//!
//! `docs/algorithm.md` describes the method, and the glossary in `docs/architecture.md` explains the words.

mod access;
mod database;
mod detail;
mod guides;
mod stages;
mod tracks;
mod tuning;

use std::time::Instant;

use crate::model::Trace;
use crate::model::chip::{Chip, ChipFailure, Inspect, ShapeIndex, Shortage, Wiring};
use crate::router::options::{Options, Order, Strategy};
use crate::router::run::control::Control;
use access::Pins;
use database::Database;
use guides::Gcells;
use stages::{Repair, Router, explanation};
use tracks::Lattice;
use tracks::obstacles::Obstacles;
use tuning::ViaWeights;

pub(crate) struct ChipRouting {
    /// `wiring` and `failures` have one entry for each net.
    pub wiring: Vec<Wiring>,
    pub failures: Vec<Option<ChipFailure>>,
    /// Where the design is fullest, if nets were left out for lack of room.
    pub shortage: Option<Shortage>,
    /// By metal, the length of the tracks that fixed shapes leave free.
    pub free_lengths: Vec<u64>,
    pub cut_short: bool,
    /// The record for the replay. In each of its cells the layer is a metal's number, and x and y are in the model's
    /// units from the die's corner.
    pub trace: Trace,
}

/// Routes a chip on the threads of the current pool. `fixed` is the index of the chip's shapes, and `inspector` is the
/// checker.
pub(crate) fn route(
    chip: &Chip,
    fixed: &ShapeIndex,
    options: &Options,
    control: &Control,
    inspector: &mut dyn Inspect,
) -> ChipRouting {
    control.report("finding access to pins", 0, 1);
    let (lattice, obstacles) = timed("tracks", || rayon::join(|| Lattice::new(chip), || Obstacles::new(chip, fixed)));
    let pins = timed("pin access", || Pins::new(&obstacles, &lattice, || control.must_stop()));
    let database = Database::new(&obstacles, &lattice, &pins);
    let (mut gcells, mut router) = (Gcells::new(&database), Router::new(&database, options, control));
    let is_default_order = (options.strategy, options.order) == (Strategy::Negotiate, Order::Input);
    // A short net has few good paths, and a long net that comes later can pass over it. That leaves far fewer
    // conflicts.
    let order = router.first_order(if is_default_order { Order::ShortestFirst } else { options.order });
    match options.strategy {
        Strategy::Negotiate => negotiate(&mut router, &mut gcells, &order, options.seed),
        Strategy::Sequential => timed("routing in order", || router.route_in_turn(&order)),
    }
    let mut repair = Repair::new(inspector, chip.nets.len());
    timed("repair", || repair.run(&mut router));

    let failures = explanation::failures(&mut router, &repair.was_blamed);
    let shortage = explanation::shortage(&database, &gcells, &failures);
    let (cut_short, trace) = (control.has_stopped(), router.recorder.finish());
    ChipRouting { wiring: repair.wiring, failures, shortage, free_lengths: gcells.free_lengths, cut_short, trace }
}

/// Runs pin access alone, and says for each net why its pins cannot be reached, if they cannot.
pub(crate) fn screen(chip: &Chip, fixed: &ShapeIndex) -> Vec<Option<ChipFailure>> {
    Pins::new(&Obstacles::new(chip, fixed), &Lattice::new(chip), || false).failures
}

/// The phases of the default strategy, from the guides to the polish.
fn negotiate(router: &mut Router, gcells: &mut Gcells, order: &[u32], seed: u64) {
    let (database, control) = (router.detail.database, router.detail.control);
    let demand = gcells.demand(database, &router.routes);
    let (weights, present) = (ViaWeights::new(demand), router.tuning.first_present(demand));
    router.detail.weigh_vias(weights.negotiating);
    timed("global routing", || gcells.guide(database, &mut router.routes, seed, control));
    timed("first routes", || router.route_all(order, present));
    let first_work = router.detail.work();
    timed("negotiation", || router.negotiate(present));
    router.detail.weigh_vias(weights.polishing);
    timed("polish", || router.polish(router.detail.work() - first_work));
    router.detail.weigh_vias(weights.negotiating);
    router.readmit();
}

fn timed<T>(phase: &str, work: impl FnOnce() -> T) -> T {
    let (start, result) = (Instant::now(), work());
    tracing::debug!(phase, ms = start.elapsed().as_millis());
    result
}
