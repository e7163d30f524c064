//! What every stage of one run shares and none changes: the nets worth trying, prices and budgets.

use super::ordering;
use crate::model::NetId;
use crate::router::graph::board::{Board, Laid, Rank};
use crate::router::graph::window::Window;
use crate::router::options::{Options, Order};
use crate::router::path::prices::Prices;
use crate::router::run::control::Control;
use crate::router::tree::solo::Routable;
use crate::router::tuning::{Traits, Tuning};

pub(crate) struct Task<'a, G: Routable> {
    pub graph: &'a G,
    pub control: &'a Control<'a>,
    /// The nets that can be routed alone, in the order asked for.
    pub nets: Vec<NetId>,
    seed: u64,
    /// The true costs, with other wires as walls.
    pub prices: Prices,
    pub traits: Traits,
    pub tuning: Tuning,
    /// By net, a cost that it cannot beat.
    pub bounds: Vec<u64>,
    /// By net, its best wire alone on the grid, once that has been looked for.
    pub solo_wires: Vec<Laid>,
}

impl<'a, G: Routable> Task<'a, G> {
    pub fn new(graph: &'a G, mut nets: Vec<NetId>, options: &Options, control: &'a Control) -> Self {
        let prices = Prices::new(graph.move_prices());
        let bounds: Vec<_> = graph.net_ids().map(|net| graph.quick_bound(net, &prices)).collect();
        ordering::sort(&mut nets, options.order, graph, &bounds, options.seed);
        let length = nets.iter().map(|&net| rough_length(graph, net)).sum();
        let traits = graph.traits(nets.len(), length);
        let (tuning, solo_wires) = (Tuning::new(options.effort, &traits), vec![None; graph.net_count()]);
        Self { graph, control, nets, seed: options.seed, prices, traits, tuning, bounds, solo_wires }
    }

    /// The nets as a run in that order would have them.
    pub fn nets_in(&self, order: Order) -> Vec<NetId> {
        let estimates: Vec<_> = self.graph.net_ids().map(|net| self.graph.quick_bound(net, &self.prices)).collect();
        let mut nets = self.nets.clone();
        nets.sort_unstable();
        ordering::sort(&mut nets, order, self.graph, &estimates, self.seed);
        nets
    }

    /// That of a board with each net at its bound.
    pub fn least_rank(&self) -> Rank {
        (self.bounds.len() - self.nets.len(), self.nets.iter().map(|net| self.bounds[net.index()]).sum())
    }

    /// How far the net's wire is above its bound. A net left out has no end of room to improve.
    pub fn slack(&self, board: &Board<G>, net: NetId) -> u64 {
        board.wire(net).as_ref().map_or(u64::MAX, |wire| wire.cost.saturating_sub(self.bounds[net.index()]))
    }
}

/// About how many cells the net's wire will have. At least 1.
pub(crate) fn rough_length<G: Routable>(graph: &G, net: NetId) -> u64 {
    let pins = graph.pins(net);
    let count = pins.len() as u64;
    // A tree through points scattered in a box grows as the root of their number.
    Window::around(pins).span() * (count * 16).isqrt().max(8) / 8 + count
}
