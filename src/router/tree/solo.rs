//! One net alone on a graph: its best wire, and a cost that it cannot beat.

use super::ascent::ascend;
use super::bound::{cost_at, quick_bound};
use super::steiner::{MOST_PINS, Verdict};
use super::worker::Worker;
use crate::model::{Cell, NetId, Problem};
use crate::router::graph::costs::UNIT;
use crate::router::graph::wire::Wire;
use crate::router::path::interface::Searchable;
use crate::router::path::prices::Prices;
use crate::router::path::terms::{ANYWHERE, Terms};
use crate::router::tuning::Traits;

/// A graph that the stages can work on.
pub(crate) trait Routable: Searchable {
    /// `length` is about how many cells of wire the `nets` will have.
    fn traits(&self, nets: usize, length: u64) -> Traits;

    /// From the places of the net's pins alone.
    fn quick_bound(&self, net: NetId, prices: &Prices) -> u64;

    /// From the ways between its pins, for a net that is alone on the board. It takes a search for each.
    fn distance_bound(_worker: &mut Worker<Self>, _pins: &[Cell], _prices: &Prices) -> u64 {
        0
    }

    /// The best wire for a net that is alone on the board, given a good one, and its bound. The bound is 0
    /// if the worker's budget is too small to find one.
    fn prove(worker: &mut Worker<Self>, pins: &[Cell], wire: Wire, prices: &Prices) -> (Wire, u64);
}

impl Routable for Problem {
    fn traits(&self, nets: usize, length: u64) -> Traits {
        Traits::of(self, nets, length)
    }

    fn quick_bound(&self, net: NetId, prices: &Prices) -> u64 {
        quick_bound(self, &self.net(net).pins, prices)
    }

    fn distance_bound(worker: &mut Worker<Self>, pins: &[Cell], prices: &Prices) -> u64 {
        cost_at(worker.board.graph, pins, ascend(&worker.board, pins, prices, &mut worker.meter))
    }

    fn prove(worker: &mut Worker<Self>, pins: &[Cell], wire: Wire, prices: &Prices) -> (Wire, u64) {
        if pins.len() == 2 { worker.prove_path(pins, wire, prices) } else { worker.prove_tree(pins, wire, prices) }
    }
}

impl Worker<'_, Problem> {
    fn prove_path(&mut self, pins: &[Cell], wire: Wire, prices: &Prices) -> (Wire, u64) {
        let problem = self.board.graph;
        let terms = Terms::new(prices, ANYWHERE).below(prices.of_wire(&self.board, &wire));
        let cheaper = self.connect(&pins[..1], &pins[1..], terms);
        let other = cheaper.path.map(|path| self.board.wire_of_path(path));
        (better(wire, other), cost_at(problem, pins, cheaper.bound))
    }

    fn prove_tree(&mut self, pins: &[Cell], wire: Wire, prices: &Prices) -> (Wire, u64) {
        if pins.len() > MOST_PINS {
            return (wire, 0);
        }
        let unbent = |wire: &Wire| wire.cost - wire.bends * u64::from(self.board.graph.costs.bend);
        let terms = Terms::new(prices, ANYWHERE).below(unbent(&wire) * UNIT);
        match self.steiner.solve(&self.board, pins, terms, &mut self.meter) {
            Verdict::Cheapest(cheapest) => {
                let bound = unbent(&cheapest);
                (better(wire, Some(cheapest)), bound)
            }
            Verdict::NothingCheaper => {
                let bound = unbent(&wire);
                (wire, bound)
            }
            Verdict::GaveUp => (wire, 0),
        }
    }
}

fn better(wire: Wire, other: Option<Wire>) -> Wire {
    other.filter(|other| other.rank() < wire.rank()).unwrap_or(wire)
}
