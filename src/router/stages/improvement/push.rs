//! The move behind all improvement: push one net through its neighbours, then repair those, which
//! may push others in turn. It is tried on a thread's own board and undone; only the result is kept.

use std::collections::VecDeque;
use std::sync::Arc;

use crate::model::{Cell, NetId};
use crate::router::graph::board::Laid;
use crate::router::graph::costs::{UNIT, UNREACHABLE};
use crate::router::graph::wire::Wire;
use crate::router::path::terms::{Finder, Terms};
use crate::router::run::random::Chance;
use crate::router::stages::task::Task;
use crate::router::tree::grow::Paths;
use crate::router::tree::reroute::Method;
use crate::router::tree::worker::Worker;

pub(crate) struct Swap {
    pub net: NetId,
    pub old: Laid,
    pub new: Laid,
}

/// One move in progress.
struct Push<'w, 'a> {
    worker: &'w mut Worker<'a>,
    task: &'w Task<'w>,
    chance: Chance,
    /// The nets changed so far, with the wires that they had.
    moved: Vec<(NetId, Laid)>,
    /// Nets that another has been laid across.
    pushed: VecDeque<NetId>,
}

impl Worker<'_> {
    /// Changes that leave the board legal, with more nets or with as many for at most `tolerance` more
    /// cost. None if the move found no such thing.
    pub fn push(&mut self, net: NetId, task: &Task, tolerance: u64, seed: u64) -> Vec<Swap> {
        let (left_out, cost) = self.board.rank();
        let mut push =
            Push { worker: self, task, chance: Chance::new(seed), moved: Vec::new(), pushed: VecDeque::new() };
        match push.worker.board.wire(net).clone() {
            Some(old) => push.improve(net, &old, tolerance),
            None => push.insert(net),
        };
        let moved = push.moved;
        let is_kept = self.board.overuse == 0 && self.board.rank() <= (left_out, cost + tolerance);
        let swaps = moved.into_iter().map(|(net, old)| {
            let new = self.board.replace(net, old.clone());
            new.iter().for_each(|wire| self.board.unfence(&wire.cells));
            Swap { net, old, new }
        });
        swaps.filter(|swap| is_kept && swap.old != swap.new).collect()
    }
}

impl Push<'_, '_> {
    fn improve(&mut self, net: NetId, old: &Wire, tolerance: u64) -> Option<()> {
        let (task, tuning) = (self.task, &self.task.tuning);
        let ceiling = self.worker.board.cost + tolerance;
        let wire = self.other_way(net, old, tolerance)?;
        self.lay(net, Some(wire));
        for _ in 0..tuning.chain {
            let Some((net, old)) = self.next_pushed() else { break };
            let hope: u64 = self.pushed.iter().map(|&other| task.slack(&self.worker.board, other) / 2).sum();
            if self.moved.len() + self.pushed.len() > tuning.chain {
                return None;
            }
            let most = (ceiling + hope + old.cost).checked_sub(self.worker.board.cost)?;
            let prices = task.prices.sharing_at(tuning.repair_price);
            let method = self.method(Paths::InConflict);
            let terms = Terms::new(&prices, tuning.push_margin).by(tuning.finder).below(most * UNIT + 1);
            let wire = self.reroute(net, &old, method, terms);
            self.lay(net, Some(wire?));
        }
        Some(())
    }

    /// Searches break ties alike each time, so now and then a toll on part of the old wire, or on a
    /// net that the new one would push, brings out other ways.
    fn other_way(&mut self, net: NetId, old: &Wire, tolerance: u64) -> Option<Wire> {
        let (task, tuning) = (self.task, &self.task.tuning);
        let sharing = 1 + (self.chance.below(tuning.push_price) >> self.chance.below(3));
        let prices = task.prices.sharing_at(sharing).history_at(UNIT);
        // A sweep misses winding paths, so now and then A* has a look.
        let finder = if self.chance.one_in(64) { Finder::Thorough } else { tuning.finder };
        let (method, terms) = (self.method(Paths::All), Terms::new(&prices, tuning.push_margin).by(finder));
        let jolted = (self.chance.below(8) < tuning.jolts).then(|| old.cells[self.chance.index(old.cells.len())]);
        let wire = self.with_toll(jolted.as_slice(), tolerance + 1, |push| push.reroute(net, old, method, terms))?;
        let mut under =
            if self.chance.below(8) < tuning.spares { self.worker.board.nets_under(&wire) } else { Vec::new() };
        under.retain(|&other| other != net);
        if under.is_empty() {
            return Some(wire);
        }
        let spared = self.worker.board.wire(under[self.chance.index(under.len())]).clone()?;
        self.with_toll(&spared.cells, tuning.firm_sharing / UNIT, |push| push.reroute(net, old, method, terms))
    }

    /// Lays a net that was left out. Those that it pushes are left out in turn if they find no way.
    fn insert(&mut self, net: NetId) -> Option<()> {
        let (task, tuning) = (self.task, &self.task.tuning);
        let left_out = self.worker.board.rank().0;
        let margin = tuning.push_margin << self.chance.below(3);
        let (pins, start) = (&task.problem.net(net).pins, self.chance.seed() as usize);
        let prices = task.prices.sharing_at(task.traits.dodge << self.chance.below(8));
        let wire =
            self.worker.lifting(net, |worker| worker.grow(pins, start % pins.len(), Terms::new(&prices, margin)))?;
        self.lay(net, Some(wire));
        let mut chain = self.chance.index(tuning.chain);
        while let Some((net, _)) = self.next_pushed() {
            let prices = if chain > 0 { prices.clone() } else { task.prices.clone() };
            chain = chain.saturating_sub(1);
            let pins = &task.problem.net(net).pins;
            let terms = Terms::new(&prices, margin).below(UNREACHABLE - 1);
            let wire = self.worker.lifting(net, |worker| worker.grow(pins, start % pins.len(), terms));
            self.lay(net, wire);
            if self.worker.board.rank().0 > left_out {
                break;
            }
        }
        Some(())
    }

    fn with_toll<T>(&mut self, cells: &[Cell], points: u64, task: impl FnOnce(&mut Self) -> T) -> T {
        let tolls = self.worker.board.add_tolls(cells, points).collect();
        let result = task(self);
        self.worker.board.lift_tolls(tolls);
        result
    }

    fn method(&mut self, paths: Paths) -> Method {
        match self.chance.below(6) {
            0 => Method::Exchange(paths),
            1 => Method::Exact,
            _ => Method::Regrow,
        }
    }

    fn reroute(&mut self, net: NetId, old: &Wire, method: Method, terms: Terms) -> Option<Wire> {
        let (pins, tuning) = (&self.task.problem.net(net).pins, &self.task.tuning);
        self.worker.lifting(net, |worker| worker.reroute(pins, old, method, terms, tuning, &mut self.chance))
    }

    fn next_pushed(&mut self) -> Option<(NetId, Arc<Wire>)> {
        let board = &self.worker.board;
        let net = std::iter::from_fn(|| self.pushed.pop_front()).find(|&net| board.is_in_conflict(net))?;
        Some((net, board.wire(net).clone()?))
    }

    /// A net moves once, and is then fenced off, so that a chain cannot go round in circles.
    fn lay(&mut self, net: NetId, wire: Option<Wire>) {
        let board = &mut self.worker.board;
        self.moved.push((net, board.replace(net, None)));
        if let Some(wire) = wire {
            let under: Vec<_> =
                board.nets_under(&wire).into_iter().filter(|other| !self.pushed.contains(other)).collect();
            self.pushed.extend(under);
            board.fence(&wire.cells);
            board.replace(net, Some(Arc::new(wire)));
        }
    }
}
