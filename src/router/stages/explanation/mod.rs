//! Says what is in the way of a net that could be routed alone, but was not.

use super::attempt::Attempt;
use crate::model::{Congestion, Failure};
use crate::router::path::terms::Terms;
use crate::router::tree::solo::Routable;

impl<G: Routable> Attempt<'_, G> {
    /// For each net that is left out and has no failure yet, its least obstructed route and what that would cross.
    pub fn explain(&mut self, failures: &mut [Option<Failure>]) {
        /// A crossing counts as this many detours, so that the route crosses few wires.
        const CROSSING: u64 = 64;
        const MANY: usize = 100;
        let task = self.task;
        let mut nets = task.nets.clone();
        nets.retain(|&net| self.board().wire(net).is_none() && failures[net.index()].is_none());
        // With many to explain, the fewest crossings are not worth a flood for each.
        let (crossing, overestimate) = if nets.len() > MANY { (4, 16) } else { (CROSSING, 0) };
        let prices = task.prices.with_present_cost(crossing * task.traits.detour).greedy(overestimate);
        let found = self.workers.map(&nets, |worker, &net| {
            let (pins, terms) =
                (task.graph.pins(net), Terms::new(&prices, task.tuning.margin.max(16)).by(task.tuning.algorithm));
            let route =
                (!task.control.must_stop()).then(|| worker.with_ripped_up(net, |worker| worker.grow(pins, 0, terms)));
            match route.flatten() {
                Some(route) => Failure::Congested(Box::new(Congestion {
                    way: route.edges().collect(),
                    blocked: worker.board.conflicts(&route, 0).map(|place| route.cells[place]).collect(),
                    blockers: worker.board.nets_under(&route),
                })),
                None if task.control.has_stopped() => Failure::TimeLimit,
                None => Failure::WalledIn { pin: pins[0], wall: Vec::new() },
            }
        });
        nets.iter().zip(found).for_each(|(net, failure)| failures[net.index()] = Some(failure));
    }
}
