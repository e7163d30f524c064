//! Negotiated rip-up and reroute (PathFinder). Nets may share cells, at a price that rises each
//! round and stays higher where they have fought before, until each cell has one user.
//!
//! If the nets stop getting closer to agreement, the price falls back and a new bout begins with
//! another [`Temper`]. If no bout ends in agreement, nets are dropped from the closest round.

mod crossings;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use super::attempt::Attempt;
use super::task::Task;
use crate::model::NetId;
use crate::router::graph::board::Laid;
use crate::router::graph::costs::Tariff;
use crate::router::graph::wire::Wire;
use crate::router::path::prices::Prices;
use crate::router::path::terms::{Finder, Terms};
use crate::router::run::random::Chance;
use crate::router::tree::grow::Paths;
use crate::router::tree::reroute::Method;
use crate::router::tree::worker::Worker;
use crate::router::tuning::{Jam, TEMPERS, Temper};
use crossings::Grudges;

struct Negotiation<'n, 'a> {
    attempt: &'n mut Attempt<'a>,
    task: &'a Task<'a>,
    /// The prices of a round, but for that of sharing.
    base: Prices,
    /// The price of one point of history.
    point: u64,
    grudges: Grudges,
    /// By net, how often it has been rerouted.
    reroutes: Vec<u32>,
    /// Every net in conflict is among these.
    suspects: Vec<NetId>,
    rounds: u32,
    has_shed: bool,
    start_work: u64,
    first_overuse: u64,
    /// The fewest nets that have been in conflict at firm prices, and the wires then.
    closest: Option<(usize, Vec<Laid>)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Scope {
    /// Only nets that are still in conflict when their turn comes.
    Conflicts,
    All,
}

impl Attempt<'_> {
    /// Leaves the board legal, with every net on it if a way was found. Attempts with different
    /// values of `first_temper` go about it differently.
    pub fn negotiate(&mut self, first_temper: usize) {
        let task = self.task;
        let tariff =
            Tariff { steps: task.prices.tariff.steps.map(|step| step + task.tuning.rent), ..task.prices.tariff };
        let point = (task.traits.dodge / 16).max(1);
        let mut negotiation = Negotiation {
            task,
            base: Prices::new(tariff, task.problem.grid.layers).greedy(task.tuning.greed).history_at(point),
            point,
            grudges: Grudges::new(task.problem.nets.len()),
            reroutes: vec![0; task.problem.nets.len()],
            suspects: task.nets.clone(),
            rounds: 0,
            has_shed: false,
            start_work: self.team.work(),
            first_overuse: 0,
            closest: None,
            attempt: self,
        };
        negotiation.lay_all();
        for temper in TEMPERS.iter().cycle().skip(first_temper).take(task.tuning.bouts) {
            negotiation.bout(temper);
        }
        if let Some((_, wires)) = negotiation.closest.filter(|_| self.board().overuse > 0) {
            self.recorder.stage("No agreement: back to the closest round".to_owned());
            task.nets.iter().for_each(|&net| self.commit(net, &wires[net.index()]));
        }
        self.drop_conflicts();
    }

    /// Takes nets off until the rest are legal, each time the one in the way of the most others.
    fn drop_conflicts(&mut self) {
        if self.board().overuse == 0 {
            return;
        }
        self.recorder.stage("Nets are left out until the rest are legal".to_owned());
        let trouble =
            |attempt: &Self, net| (attempt.board().rivals(net).len(), attempt.board().shared_cells(net).count());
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

impl Negotiation<'_, '_> {
    fn lay_all(&mut self) {
        let (task, tuning) = (self.task, &self.task.tuning);
        self.attempt.recorder.stage("First pass: nets may share cells".to_owned());
        if tuning.starts_from_ideals {
            task.nets.iter().for_each(|&net| self.attempt.commit(net, &task.ideals[net.index()]));
        } else {
            self.round(&task.nets, Scope::All, tuning.first_sharing, tuning.finder);
        }
        self.first_overuse = self.attempt.board().overuse;
    }

    fn bout(&mut self, temper: &Temper) {
        let (task, tuning) = (self.task, &self.task.tuning);
        let (mut sharing, mut fewest, mut stalled) = (tuning.first_sharing, usize::MAX, 0);
        self.grudges.forget();
        while stalled <= tuning.patience && self.may_go_on() {
            let mut nets = self.nets_in_conflict();
            // Until sharing is dearer than going round, conflicts are meant to last and leave no mark.
            let is_firm = sharing >= tuning.firm_sharing;
            if is_firm {
                (fewest, stalled) = if nets.len() < fewest { (nets.len(), 0) } else { (fewest, stalled + 1) };
                self.keep_if_closest(nets.len());
            }
            self.mark_conflicts(&nets, if is_firm { sharing } else { 0 }, temper);
            let Jam { conflicts, rounds } = if self.has_shed { tuning.later_jam } else { tuning.first_jam };
            if is_firm && stalled >= rounds && nets.len() > conflicts {
                self.shed(&mut nets);
                (fewest, stalled) = (nets.len(), 0);
            }
            self.rounds += 1;
            self.attempt.recorder.stage(format!("Round {}: {} nets in conflict", self.rounds, nets.len()));
            // In a stall the other nets get a turn too, since history may now make them give way.
            let scope = if tuning.refreshes && stalled % 4 == 2 { Scope::All } else { Scope::Conflicts };
            if scope == Scope::All {
                nets.clone_from(&task.nets);
                nets.retain(|&net| self.attempt.board().wire(net).is_some());
            }
            self.attempt.chance.shuffle(&mut nets);
            let work_before = self.work();
            self.round(&nets, scope, sharing, if stalled % 4 == 3 { Finder::Thorough } else { tuning.finder });
            // Only the first approach is slow, and it hurries once a third of the work is gone.
            let is_slow = !is_firm && self.closest.is_none() && self.work() < tuning.negotiation_work / 3;
            let rounds_left = tuning.negotiation_work.saturating_sub(self.work()) / (self.work() - work_before).max(1);
            let growth = if is_slow { tuning.slow_growth } else { tuning.fast_growth };
            let growth = growth.max((tuning.haste / rounds_left.max(1)).min(100));
            sharing = (sharing + (sharing * growth).div_ceil(100)).min(temper.dearest * task.traits.dodge);
        }
    }

    /// On an overfull grid every detour makes new conflicts, and the wires only grow. So the nets
    /// that take the most room for the most trouble go, and improvement tries them again.
    fn shed(&mut self, nets: &mut Vec<NetId>) {
        const ONE_IN: usize = 16;
        self.has_shed = true;
        let board = self.attempt.board();
        let length = |net| board.wire(net).as_ref().map_or(0, |wire| wire.cells.len());
        nets.sort_by_cached_key(|&net| board.shared_cells(net).count() * length(net));
        self.attempt.recorder.stage("The grid is overfull: some nets are left out".to_owned());
        for net in nets.split_off(nets.len() - nets.len().div_ceil(ONE_IN)) {
            self.attempt.commit(net, &None);
        }
    }

    fn work(&self) -> u64 {
        self.attempt.team.work() - self.start_work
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

    /// Adds history and grudges in proportion to `price`.
    fn mark_conflicts(&mut self, nets: &[NetId], price: u64, temper: &Temper) {
        let points = |percent: u64| (price * percent).div_ceil(100 * self.point);
        for &net in nets {
            for cell in self.attempt.board().shared_cells(net).collect::<Vec<_>>() {
                self.attempt.recorder.fight(cell);
                if price > 0 {
                    self.attempt.team.add_history(cell, points(temper.history));
                }
            }
            if points(temper.grudge) > 0 {
                self.attempt
                    .board()
                    .rivals(net)
                    .into_iter()
                    .for_each(|rival| self.grudges.add(net, rival, points(temper.grudge)));
            }
        }
    }

    fn round(&mut self, nets: &[NetId], scope: Scope, sharing: u64, finder: Finder) {
        let (task, prices) = (self.task, self.base.sharing_at(sharing));
        let has_turn = |attempt: &Attempt, net| scope == Scope::All || attempt.board().is_in_conflict(net);
        // Nets of one batch cannot see each other move, so the last few go in small batches.
        let batch = task.tuning.batch.min((nets.len() / 4).max(2));
        for batch in nets.chunks(batch).take_while(|_| !task.control.must_stop()) {
            let turns = batch.iter().filter(|&&net| has_turn(self.attempt, net)).copied().collect::<Vec<_>>();
            let turns: Vec<_> = turns.into_iter().map(|net| (net, self.attempt.chance.seed())).collect();
            let wires = self.attempt.team.map(&turns, |worker, &(net, seed)| {
                // A net that keeps losing looks further afield.
                let margin = task.tuning.margin + self.reroutes[net.index()].min(1 << 12).pow(2) / task.tuning.widening;
                let terms = Terms::new(&prices, margin).by(finder);
                self.grudges.bearing(net, worker, |worker| worker.renegotiate(net, task, terms, &mut Chance::new(seed)))
            });
            for ((net, _), wire) in turns.into_iter().zip(wires) {
                self.reroutes[net.index()] += 1;
                // An earlier net of the batch may have moved out of the way already.
                if wire.is_some() && has_turn(self.attempt, net) {
                    self.attempt.commit(net, &wire);
                    self.suspects.push(net);
                    self.suspects.extend(self.attempt.board().rivals(net));
                }
            }
        }
        self.attempt.log("negotiation");
    }
}

impl Worker<'_> {
    /// A new wire for the net, if one is cheaper at these terms.
    fn renegotiate(&mut self, net: NetId, task: &Task, terms: Terms, chance: &mut Chance) -> Laid {
        let (pins, old) = (&task.problem.net(net).pins, self.board.wire(net).clone());
        let wire = self.lifting(net, |worker| match (old, &task.ideals[net.index()]) {
            (Some(old), _) => {
                let method = if pins.len() <= task.tuning.regrown_pins && chance.one_in(2) {
                    Method::Regrow
                } else {
                    Method::Exchange(Paths::InConflict)
                };
                worker.reroute(pins, &old, method, terms, &task.tuning, chance)
            }
            (None, Some(ideal)) if pins.len() > 2 => {
                worker.exchange(pins, ideal, Paths::InConflict, terms).or_else(|| Some(Wire::clone(ideal)))
            }
            (None, _) => worker.grow(pins, 0, terms),
        });
        wire.map(Arc::new)
    }
}
