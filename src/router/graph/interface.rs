//! What the router needs to know of a graph. A grid is one, and so are a chip's tracks.

use super::costs::MovePrices;
use super::site::Sites;
use super::wire::Wire;
use crate::model::{Cell, NetId};

/// A [`Cell`] is anything that a wire can occupy.
pub(crate) trait Graph: Sync + Sized {
    type Sites: Sites;

    fn net_count(&self) -> usize;

    fn pins(&self, net: NetId) -> &[Cell];

    /// With no wire laid.
    fn empty_sites(&self) -> Self::Sites;

    /// Where a cell is kept among the sites.
    fn index(&self, cell: Cell) -> usize;

    /// The true costs, as prices.
    fn move_prices(&self) -> MovePrices;

    fn price_of_move(&self, prices: &MovePrices, from: Cell, to: Cell) -> u64;

    /// Whether a path turns a corner at the middle one of three cells.
    fn is_bend(&self, three: [Cell; 3]) -> bool;

    /// The wire for a tree, given as in [`Wire`]. The net is not on the sites.
    fn wire(&self, sites: &Self::Sites, cells: Vec<Cell>, parents: Vec<u32>) -> Wire;

    fn net_ids(&self) -> impl Iterator<Item = NetId> {
        (0..self.net_count() as u32).map(NetId)
    }

    /// The price of a path's moves and bends.
    fn price_of_moves(&self, prices: &MovePrices, path: &[Cell]) -> u64 {
        let bends =
            if prices.bend > 0 { path.array_windows().filter(|&&three| self.is_bend(three)).count() as u64 } else { 0 };
        path.windows(2).map(|pair| self.price_of_move(prices, pair[0], pair[1])).sum::<u64>() + bends * prices.bend
    }
}
