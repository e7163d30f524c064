//! What every stage of one run shares and none changes: the nets worth trying, prices and budgets.

use super::alone::quick_bound;
use super::board::{Board, Laid};
use super::control::Control;
use super::options::Options;
use super::ordering;
use super::prices::{Prices, Tariff, UNIT};
use super::team::Team;
use super::tuning::{Traits, Tuning};
use super::window::Window;
use crate::model::{NetId, Problem};

pub(super) struct Task<'a> {
    pub problem: &'a Problem,
    pub control: &'a Control<'a>,
    /// The nets that can be routed alone, in the order asked for.
    pub nets: Vec<NetId>,
    /// The true costs, with other wires as walls.
    pub prices: Prices,
    pub traits: Traits,
    pub tuning: Tuning,
    /// By net, a cost that it cannot beat.
    pub bounds: Vec<u64>,
    /// By net, its best wire alone on the grid, once that has been looked for.
    pub ideals: Vec<Laid>,
}

impl<'a> Task<'a> {
    pub fn new(problem: &'a Problem, mut nets: Vec<NetId>, options: &Options, control: &'a Control) -> Self {
        let prices = Prices::new(Tariff::of(problem, UNIT), problem.grid.layers);
        let bounds: Vec<_> = problem.nets.iter().map(|net| quick_bound(problem, &net.pins, &prices)).collect();
        ordering::sort(&mut nets, options.order, problem, &bounds, options.seed);
        let length = nets.iter().map(|&net| rough_length(problem, net)).sum();
        let traits = Traits::of(problem, nets.len(), length);
        let (tuning, ideals) = (Tuning::new(options.effort, &traits), vec![None; problem.nets.len()]);
        Self { problem, control, nets, prices, traits, tuning, bounds, ideals }
    }

    /// Routes each net alone, to tighten its bound and find the wire that it would like.
    pub fn study_nets(&mut self, team: &mut Team) {
        /// Only so that progress can be told in between.
        const AT_ONCE: usize = 2048;
        for start in (0..self.nets.len()).step_by(AT_ONCE) {
            self.control.report("routing each net alone", start as u64, self.nets.len() as u64);
            if self.control.must_stop() {
                return;
            }
            let nets = &self.nets[start..self.nets.len().min(start + AT_ONCE)];
            for (net, (wire, bound)) in nets.iter().zip(team.map(nets, |worker, &net| worker.route_alone(net, self))) {
                self.bounds[net.index()] = bound.max(self.bounds[net.index()]);
                self.ideals[net.index()] = wire;
            }
        }
    }

    /// The net's share of the work set aside for proofs.
    pub fn proof_work(&self, net: NetId) -> u64 {
        let share = u128::from(self.tuning.proof_work) * u128::from(rough_length(self.problem, net))
            / u128::from(self.traits.length);
        (share as u64).min(self.tuning.most_proof_work)
    }

    /// How far the net's wire is above its bound. A net left out has no end of room to improve.
    pub fn slack(&self, board: &Board, net: NetId) -> u64 {
        board.wire(net).as_ref().map_or(u64::MAX, |wire| wire.cost.saturating_sub(self.bounds[net.index()]))
    }
}

/// About how many cells the net's wire will have. At least 1.
fn rough_length(problem: &Problem, net: NetId) -> u64 {
    let pins = &problem.net(net).pins;
    let count = pins.len() as u64;
    // A tree through points scattered in a box grows as the root of their number.
    Window::around(pins).span() * (count * 16).isqrt().max(8) / 8 + count
}
