//! Threads with fixed results. Tasks of one batch all see the same frozen board, each on some
//! thread's copy of it, and their results are committed in the tasks' order.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::control::Control;
use crate::model::{Cell, NetId};
use crate::router::graph::board::{Board, Laid};
use crate::router::graph::interface::Graph;

enum Change {
    Wire(NetId, Laid),
    History(Cell, u64),
    NoHistory,
}

/// What each thread has to itself.
pub(crate) trait PerThread<'a>: Send {
    type Graph: Graph + 'a;

    fn new(graph: &'a Self::Graph, control: &'a Control) -> Self;
    fn board(&self) -> &Board<'a, Self::Graph>;
    fn board_mut(&mut self) -> &mut Board<'a, Self::Graph>;
    fn work(&self) -> u64;
}

pub(crate) struct Threads<'a, W> {
    control: &'a Control<'a>,
    /// Its board is the true one.
    lead: W,
    /// Each makes its board when it is first needed.
    helpers: Vec<Option<W>>,
    /// Changes that the helpers' boards have yet to follow.
    pending: Vec<Change>,
}

impl<'a, W: PerThread<'a>> Threads<'a, W> {
    pub fn new(graph: &'a W::Graph, control: &'a Control, threads: usize) -> Self {
        Self {
            control,
            lead: W::new(graph, control),
            helpers: (1..threads).map(|_| None).collect(),
            pending: Vec::new(),
        }
    }

    /// For work that goes one net at a time.
    pub fn without_helpers(self) -> Self {
        Self { helpers: Vec::new(), pending: Vec::new(), ..self }
    }

    pub fn count(&self) -> usize {
        1 + self.helpers.len()
    }

    pub fn board(&self) -> &Board<'a, W::Graph> {
        self.lead.board()
    }

    /// The work of every task so far.
    pub fn work(&self) -> u64 {
        self.helpers.iter().flatten().chain([&self.lead]).map(W::work).sum()
    }

    /// Returns the net's old wire.
    pub fn replace(&mut self, net: NetId, wire: Laid) -> Laid {
        if !self.helpers.is_empty() {
            self.pending.push(Change::Wire(net, wire.clone()));
        }
        self.lead.board_mut().replace(net, wire)
    }

    pub fn add_history(&mut self, cell: Cell, points: u64) {
        if !self.helpers.is_empty() {
            self.pending.push(Change::History(cell, points));
        }
        self.lead.board_mut().add_history(cell, points);
    }

    pub fn forget_history(&mut self) {
        if !self.helpers.is_empty() {
            self.pending.push(Change::NoHistory);
        }
        self.lead.board_mut().forget_history();
    }

    /// The results of `task` for each item, in order. A task leaves the board as it found it.
    pub fn map<I: Sync, T: Send>(&mut self, items: &[I], task: impl Fn(&mut W, &I) -> T + Sync) -> Vec<T> {
        if items.len() < 2 || self.helpers.is_empty() {
            return items.iter().map(|item| task(&mut self.lead, item)).collect();
        }
        let (graph, control) = (self.board().graph, self.control);
        let taken = AtomicUsize::new(0);
        let take_tasks = |worker: &mut W| {
            let places = std::iter::repeat_with(|| taken.fetch_add(1, Ordering::Relaxed));
            places.map_while(|place| Some((place, task(worker, items.get(place)?)))).collect::<Vec<_>>()
        };
        let help = |helper: &mut Option<W>| {
            let worker = helper.get_or_insert_with(|| W::new(graph, control));
            for change in &self.pending {
                match change {
                    Change::Wire(net, wire) => drop(worker.board_mut().replace(*net, wire.clone())),
                    Change::History(cell, points) => drop(worker.board_mut().add_history(*cell, *points)),
                    Change::NoHistory => worker.board_mut().forget_history(),
                }
            }
            take_tasks(worker)
        };
        let (mut results, helped): (_, Vec<_>) =
            rayon::join(|| take_tasks(&mut self.lead), || self.helpers.par_iter_mut().flat_map_iter(help).collect());
        self.pending.clear();
        results.extend(helped);
        results.sort_unstable_by_key(|&(place, _)| place);
        results.into_iter().map(|(_, result)| result).collect()
    }
}
