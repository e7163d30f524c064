//! Each net alone on the grid: its best wire, and a cost that it cannot beat.

use std::sync::Arc;

use super::task::{Task, rough_length};
use crate::model::{Cell, Failure, NetId, Problem};
use crate::router::graph::board::Laid;
use crate::router::graph::costs::UNIT;
use crate::router::graph::wire::Wire;
use crate::router::options::Options;
use crate::router::path::prices::Prices;
use crate::router::path::terms::{ANYWHERE, Terms};
use crate::router::run::control::Control;
use crate::router::tree::bound::cost_at;
use crate::router::tree::steiner::{MOST_PINS, Verdict};
use crate::router::tree::worker::{Worker, Workers};

/// The first wire only has to be good enough to cut the proof short.
const OVERESTIMATE: u64 = 4;

/// The task of routing the nets that have no failure yet, and the workers for it.
pub(crate) fn study<'a>(
    problem: &'a Problem,
    failures: &[Option<Failure>],
    options: &Options,
    control: &'a Control,
    threads: usize,
) -> (Task<'a>, Workers<'a>) {
    let nets = problem.net_ids().filter(|net| failures[net.index()].is_none()).collect();
    let mut task = Task::new(problem, nets, options, control);
    let mut workers = Workers::new(problem, control, threads);
    if task.tuning.studied_pins > 0 {
        task.study_nets(&mut workers);
    }
    tracing::debug!(stage = "nets alone", lower_bound = task.bounds.iter().sum::<u64>(), work = workers.work());
    (task, workers)
}

impl Task<'_> {
    /// Routes each net alone, to tighten its bound and find the wire that it would like.
    fn study_nets(&mut self, workers: &mut Workers) {
        /// Only so that progress can be told in between.
        const AT_ONCE: usize = 2048;
        for start in (0..self.nets.len()).step_by(AT_ONCE) {
            self.control.report("routing each net alone", start as u64, self.nets.len() as u64);
            if self.control.must_stop() {
                return;
            }
            let nets = &self.nets[start..self.nets.len().min(start + AT_ONCE)];
            for (net, (wire, bound)) in nets.iter().zip(workers.map(nets, |worker, &net| worker.route_alone(net, self)))
            {
                self.bounds[net.index()] = bound.max(self.bounds[net.index()]);
                self.solo_wires[net.index()] = wire;
            }
        }
    }

    /// The net's share of the work set aside for proofs.
    fn proof_work(&self, net: NetId) -> u64 {
        let share = u128::from(self.tuning.proof_work) * u128::from(rough_length(self.problem, net))
            / u128::from(self.traits.length);
        (share as u64).min(self.tuning.most_proof_work)
    }
}

impl Worker<'_> {
    /// The board is empty. The bound is 0 where proving one would take more than the net's share of work.
    fn route_alone(&mut self, net: NetId, task: &Task) -> (Laid, u64) {
        let (pins, tuning) = (&task.problem.net(net).pins, &task.tuning);
        let greedy = task.prices.clone().greedy(OVERESTIMATE);
        if pins.len() > tuning.studied_pins {
            return (None, 0);
        }
        self.with_ripped_up(net, |worker| {
            let Some(wire) = worker.grow(pins, 0, Terms::new(&greedy, tuning.margin)) else { return (None, 0) };
            let (wire, bound) = if wire.cost == task.bounds[net.index()] {
                (wire, 0)
            } else if pins.len() == 2 {
                worker.within(task.proof_work(net), |worker| worker.prove_path(pins, wire, &task.prices))
            } else {
                let wire = worker.refine(pins, wire, 2, Terms::new(&task.prices, tuning.margin));
                worker.within(task.proof_work(net), |worker| worker.prove_tree(pins, wire, &task.prices))
            };
            (Some(Arc::new(wire)), bound)
        })
    }

    fn prove_path(&mut self, pins: &[Cell], wire: Wire, prices: &Prices) -> (Wire, u64) {
        let problem = self.board.problem;
        let terms = Terms::new(prices, ANYWHERE).below(prices.of_wire(&self.board, &wire));
        let cheaper = self.connect(&pins[..1], &pins[1..], terms);
        let other = cheaper.path.map(|path| Wire::path(problem, path));
        (better(wire, other), cost_at(problem, pins, cheaper.bound))
    }

    fn prove_tree(&mut self, pins: &[Cell], wire: Wire, prices: &Prices) -> (Wire, u64) {
        if pins.len() > MOST_PINS {
            return (wire, 0);
        }
        let unbent = |wire: &Wire| wire.cost - wire.bends * u64::from(self.board.problem.costs.bend);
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
