//! One thread's board and scratch space.

use super::steiner::Steiner;
use crate::model::{Cell, NetId};
use crate::router::graph::board::Board;
use crate::router::path::interface::{Connection, Searchable};
use crate::router::path::terms::Terms;
use crate::router::run::control::{Control, Meter};
use crate::router::run::threads::{PerThread, Threads};

pub(crate) type Workers<'a, G> = Threads<'a, Worker<'a, G>>;

pub(crate) struct Worker<'a, G: Searchable> {
    pub board: Board<'a, G>,
    pub meter: Meter<'a>,
    /// Only a grid uses this.
    pub steiner: Steiner,
    scratch: G::Scratch,
}

impl<'a, G: Searchable> PerThread<'a> for Worker<'a, G> {
    type Graph = G;

    fn new(graph: &'a G, control: &'a Control) -> Self {
        Self {
            board: Board::new(graph),
            meter: Meter::new(control),
            steiner: Steiner::default(),
            scratch: G::Scratch::default(),
        }
    }

    fn board(&self) -> &Board<'a, G> {
        &self.board
    }

    fn board_mut(&mut self) -> &mut Board<'a, G> {
        &mut self.board
    }

    fn work(&self) -> u64 {
        self.meter.work
    }
}

impl<G: Searchable> Worker<'_, G> {
    /// Runs `task` with the net off the board and its pins open, and then puts both back.
    pub fn with_ripped_up<T>(&mut self, net: NetId, task: impl FnOnce(&mut Self) -> T) -> T {
        let wire = self.board.replace(net, None);
        self.board.open_pins(net);
        let result = task(self);
        self.board.close_pins(net);
        self.board.replace(net, wire);
        result
    }

    /// Runs `task`, whose searches give up after `work` between them.
    pub fn within<T>(&mut self, work: u64, task: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.meter.limit;
        self.meter.limit = outer.min(self.meter.work.saturating_add(work));
        let result = task(self);
        self.meter.limit = outer;
        result
    }

    /// The cheapest path from any source to any goal.
    pub fn connect(&mut self, sources: &[Cell], goals: &[Cell], terms: Terms) -> Connection {
        G::connect(&mut self.board, &mut self.scratch, [sources, goals], terms, &mut self.meter)
    }
}
