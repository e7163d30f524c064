//! How a path is found on a graph.

use super::prices::Prices;
use super::terms::Terms;
use crate::model::Cell;
use crate::router::graph::board::Board;
use crate::router::graph::interface::Graph;
use crate::router::run::control::Meter;

pub(crate) struct Connection {
    /// From a source to a goal.
    pub path: Option<Vec<Cell>>,
    /// Unless the prices are greedy, no path in the window is cheaper than this.
    pub bound: u64,
}

pub(crate) trait Searchable: Graph {
    /// What one thread's searches reuse.
    type Scratch: Default + Send;

    /// The cheapest path from any of the first cells to any of the second.
    fn connect(
        board: &mut Board<Self>,
        scratch: &mut Self::Scratch,
        ends: [&[Cell]; 2],
        terms: Terms,
        meter: &mut Meter,
    ) -> Connection;

    /// What such a search would pay for a path.
    fn price_of_path(board: &Board<Self>, prices: &Prices, path: &[Cell]) -> u64 {
        prices.of_path(board, path)
    }
}
