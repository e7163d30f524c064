//! Negotiated rip-up and reroute, after PathFinder (McMurchie and Ebeling, 1995). An empty board goes in, and a legal
//! one comes out, with as many nets as were found to fit.
//!
//! Nets may share cells. They pay a present cost for that, which rises with each iteration, and a history cost stays
//! where cells were overused. One rise of the present cost is called a [`Ramp`]. If the conflicts stop getting fewer,
//! the cost falls back and the next ramp begins. If no ramp clears them, the board goes back to the iteration with the
//! fewest nets in conflict, and nets are left out until the rest are legal.

mod crossings;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use super::state::attempt::Attempt;
use super::state::task::Task;
use crate::model::NetId;
use crate::router::grid::graph::board::MaybeWire;
use crate::router::grid::graph::costs::MovePrices;
use crate::router::grid::graph::wire::Wire;
use crate::router::grid::path::params::SearchParams;
use crate::router::grid::path::prices::Prices;
use crate::router::grid::tree::exchange::Paths;
use crate::router::grid::tree::reroute::Method;
use crate::router::grid::tree::worker::Worker;
use crate::router::grid::tuning::{RAMPS, Ramp};
use crate::router::run::random::Random;
use crossings::CrossingPenalties;

struct Negotiation<'n, 'a> {
    attempt: &'n mut Attempt<'a>,
    task: &'a Task<'a>,
    /// The prices of an iteration, but for its present cost.
    base: Prices,
    /// The price of one point of history.
    point: u64,
    crossing_penalties: CrossingPenalties,
    /// By net, how often it has been rerouted.
    reroutes: Vec<u32>,
    /// Every net in conflict is among these.
    suspects: Vec<NetId>,
    iterations: u32,
    is_overfull: bool,
    start_work: u64,
    first_overuse: u64,
    /// The fewest nets that have been in conflict at a firm present cost, and the wires then.
    closest: Option<(usize, Vec<MaybeWire>)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Scope {
    /// Only nets that are still in conflict when their turn comes.
    Conflicts,
    All,
}

impl Attempt<'_> {
    /// Leaves the board legal, with every net on it if a way was found. Attempts with different
    /// values of `first_ramp` go about it differently.
    pub fn negotiate(&mut self, first_ramp: usize) {
        let mut negotiation = Negotiation::new(self);
        negotiation.lay_all();
        negotiation.settle(first_ramp);
    }

    /// Takes nets off until the rest are legal, each time the one in the way of the most others.
    fn drop_conflicts(&mut self) {
        if self.board().overuse == 0 {
            return;
        }
        self.recorder.stage("Nets are left out until the rest are legal".to_owned());
        let trouble = |attempt: &Self, net| {
            (attempt.board().conflicting_nets(net).len(), attempt.board().shared_cells(net).count())
        };
        let mut worst: BinaryHeap<_> = self.task.nets.iter().map(|&net| (trouble(self, net), Reverse(net))).collect();
        while let Some((before, Reverse(net))) = worst.pop().filter(|_| self.board().overuse > 0) {
            match trouble(self, net) {
                (_, 0) => {}
                now if now < before && !self.task.control.has_stopped() => worst.push((now, Reverse(net))),
                _ => self.commit(net, &None),
            }
        }
    }
}

impl<'n, 'a> Negotiation<'n, 'a> {
    fn new(attempt: &'n mut Attempt<'a>) -> Self {
        let task = attempt.task;
        let steps = task.prices.moves.steps.map(|step| step + task.tuning.step_surcharge);
        let (moves, point) = (MovePrices { steps, ..task.prices.moves }, (task.statistics.detour / 16).max(1));
        Self {
            task,
            base: Prices::new(moves).overestimating(task.tuning.overestimate).with_history_cost(point),
            point,
            crossing_penalties: CrossingPenalties::new(task.problem.nets.len()),
            reroutes: vec![0; task.problem.nets.len()],
            suspects: task.nets.clone(),
            iterations: 0,
            is_overfull: false,
            start_work: attempt.workers.work(),
            first_overuse: 0,
            closest: None,
            attempt,
        }
    }

    fn settle(mut self, first_ramp: usize) {
        let task = self.task;
        self.first_overuse = self.attempt.board().overuse;
        for ramp in RAMPS.iter().cycle().skip(first_ramp).take(task.tuning.most_ramps) {
            self.run_ramp(ramp);
        }
        if let Some((_, wires)) = self.closest.filter(|_| self.attempt.board().overuse > 0) {
            self.attempt.recorder.stage("No agreement: back to the closest iteration".to_owned());
            task.nets.iter().for_each(|&net| self.attempt.commit(net, &wires[net.index()]));
        }
        self.attempt.drop_conflicts();
    }

    fn lay_all(&mut self) {
        let (task, tuning) = (self.task, &self.task.tuning);
        self.attempt.recorder.stage("First pass: nets may share cells".to_owned());
        if tuning.starts_from_wires_alone {
            task.nets.iter().for_each(|&net| self.attempt.commit(net, &task.wires_alone[net.index()]));
        } else {
            self.iterate(&task.nets, Scope::All, tuning.first_present_cost);
        }
    }

    fn run_ramp(&mut self, ramp: &Ramp) {
        let (task, tuning) = (self.task, &self.task.tuning);
        let (mut present_cost, mut fewest, mut stalled) = (tuning.first_present_cost, usize::MAX, 0);
        let mut last_overuse = u64::MAX;
        self.crossing_penalties.forget();
        while stalled <= tuning.patience && self.may_go_on() {
            let mut nets = self.nets_in_conflict();
            // Wires are jammed if there is much overuse and it hardly falls. A slow rise of the present cost then gains
            // nothing, so it jumps to the firm one. If they are still jammed there, the nets cannot all fit.
            let overuse = self.attempt.board().overuse;
            let jam = tuning.jam_overuse / if present_cost >= tuning.firm_present_cost { 2 } else { 1 };
            let is_jammed = overuse > jam && overuse > last_overuse - last_overuse / 7;
            let is_hopeless = is_jammed && present_cost >= tuning.firm_present_cost;
            last_overuse = overuse;
            if is_jammed && !is_hopeless {
                present_cost = tuning.firm_present_cost;
            }
            // Below the firm present cost, sharing a cell may be cheaper than a way round. Conflicts are then expected,
            // so they add no history and do not count as a lack of progress.
            let is_firm = present_cost >= tuning.firm_present_cost;
            if is_firm {
                (fewest, stalled) = if nets.len() < fewest { (nets.len(), 0) } else { (fewest, stalled + 1) };
                self.keep_if_closest(nets.len());
            }
            self.mark_conflicts(&nets, if is_firm { present_cost } else { 0 }, ramp);
            let stall = if self.is_overfull { tuning.later_stall } else { tuning.first_stall };
            if is_hopeless || is_firm && stalled >= stall.iterations && nets.len() > stall.conflicts {
                self.drop_worst(&mut nets);
                (fewest, stalled) = (nets.len(), 0);
            }
            self.iterations += 1;
            self.attempt.recorder.iteration(self.iterations, nets.len(), present_cost);
            self.attempt.random.shuffle(&mut nets);
            self.iterate(&nets, Scope::Conflicts, present_cost);
            // The cost grows slowly only until it is first firm, and only while under a third of the work is gone.
            let is_slow = !is_firm && self.closest.is_none() && self.work() < tuning.negotiation_work / 3;
            let growth = if is_slow { tuning.slow_growth } else { tuning.fast_growth };
            present_cost = (present_cost + (present_cost * growth).div_ceil(100))
                .min(ramp.most_present_cost * task.statistics.detour);
        }
    }

    /// On an overfull grid every detour makes new conflicts, and the wires only grow. So the nets with the highest
    /// product of length and shared cells are left out. Improvement tries them again later.
    fn drop_worst(&mut self, nets: &mut Vec<NetId>) {
        self.is_overfull = true;
        let board = self.attempt.board();
        let length = |net| board.wire(net).as_ref().map_or(0, |wire| wire.cells.len());
        nets.sort_by_cached_key(|&net| board.shared_cells(net).count() * length(net));
        self.attempt.recorder.stage("The grid is overfull: some nets are left out".to_owned());
        for net in nets.split_off(nets.len() - nets.len().div_ceil(self.task.tuning.dropped_one_in)) {
            self.attempt.commit(net, &None);
        }
    }

    fn work(&self) -> u64 {
        self.attempt.workers.work() - self.start_work
    }

    fn may_go_on(&self) -> bool {
        let (overuse, control) = (self.attempt.board().overuse, self.task.control);
        control.report("negotiating", self.first_overuse.saturating_sub(overuse), self.first_overuse);
        overuse > 0 && self.work() < self.task.tuning.negotiation_work && !control.must_stop()
    }

    fn nets_in_conflict(&mut self) -> Vec<NetId> {
        self.suspects.sort_unstable();
        self.suspects.dedup();
        self.suspects.retain(|&net| self.attempt.board().is_in_conflict(net));
        self.suspects.clone()
    }

    fn keep_if_closest(&mut self, in_conflict: usize) {
        if self.closest.as_ref().is_none_or(|&(fewest, _)| in_conflict < fewest) {
            self.closest = Some((in_conflict, self.attempt.board().wires.clone()));
        }
    }

    /// Adds history and crossing penalties in proportion to `price`.
    fn mark_conflicts(&mut self, nets: &[NetId], price: u64, ramp: &Ramp) {
        let points = |percent: u64| (price * percent).div_ceil(100 * self.point);
        self.attempt.recorder.add_history(points(ramp.history) * self.point);
        for &net in nets {
            for cell in self.attempt.board().shared_cells(net).collect::<Vec<_>>() {
                self.attempt.recorder.overuse(cell);
                if price > 0 {
                    self.attempt.workers.add_history(cell, points(ramp.history));
                }
            }
            if points(ramp.crossing) > 0 {
                self.attempt
                    .board()
                    .conflicting_nets(net)
                    .into_iter()
                    .for_each(|rival| self.crossing_penalties.add(net, rival, points(ramp.crossing)));
            }
        }
    }

    fn iterate(&mut self, nets: &[NetId], scope: Scope, present_cost: u64) {
        let (task, prices) = (self.task, self.base.with_present_cost(present_cost));
        let has_turn = |attempt: &Attempt, net| scope == Scope::All || attempt.board().is_in_conflict(net);
        let mut waiting = nets.iter().copied();
        while !task.control.must_stop() {
            let turns = waiting.by_ref().filter(|&net| has_turn(self.attempt, net));
            let turns: Vec<_> = turns.take(task.tuning.batch).collect();
            let turns: Vec<_> = turns.into_iter().map(|net| (net, self.attempt.random.seed())).collect();
            if turns.is_empty() {
                break;
            }
            let wires = self.attempt.workers.map(&turns, |worker, &(net, seed)| {
                // A net that keeps losing looks further afield.
                let (tuning, reroutes) = (&task.tuning, self.reroutes[net.index()].min(1 << 12));
                let params =
                    SearchParams::new(&prices, tuning.margin + reroutes.pow(2) / tuning.widening).by(tuning.algorithm);
                self.crossing_penalties
                    .applied(net, worker, |worker| worker.renegotiate(net, task, params, &mut Random::new(seed)))
                    .map(Arc::new)
            });
            for ((net, _), wire) in turns.into_iter().zip(wires) {
                // An earlier net of the batch may have moved out of the way already.
                if wire.is_some() && has_turn(self.attempt, net) {
                    self.attempt.commit(net, &wire);
                    self.suspects.push(net);
                    self.suspects.extend(self.attempt.board().conflicting_nets(net));
                }
                self.reroutes[net.index()] += 1;
            }
        }
        self.attempt.log("negotiation");
    }
}

impl Worker<'_> {
    /// A new wire for the net, if one is cheaper with these parameters.
    fn renegotiate(&mut self, net: NetId, task: &Task, params: SearchParams, random: &mut Random) -> Option<Wire> {
        let (pins, old) = (task.problem.pins(net), self.board.wire(net).clone());
        self.with_ripped_up(net, |worker| match (old, &task.wires_alone[net.index()]) {
            (Some(old), _) => {
                let method = if pins.len() <= task.tuning.regrown_pins && random.one_in(2) {
                    Method::Regrow
                } else {
                    Method::Exchange(Paths::InConflict)
                };
                worker.reroute(pins, &old, method, params, random)
            }
            (None, Some(alone)) if pins.len() > 2 => {
                worker.exchange(pins, alone, Paths::InConflict, params).or_else(|| Some(Wire::clone(alone)))
            }
            (None, _) => worker.grow(pins, 0, params),
        })
    }
}
