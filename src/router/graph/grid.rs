//! A grid as a graph.

use super::arrays::stable::{edge_cost, stable_tree};
use super::arrays::zeroed::{Use, Zeroed};
use super::costs::{MovePrices, UNIT};
use super::interface::Graph;
use super::moves::Move;
use super::site::{Site, Sites};
use super::wire::Wire;
use crate::model::{Axis, Cell, NetId, Problem, Topology};

/// Layers are interleaved, so that a via stays within a cache line.
pub(crate) struct GridSites {
    sites: Zeroed<u64>,
    occupants: Zeroed<u32>,
}

impl GridSites {
    /// From one index to another, both included. There are none on a board that is kept in pages.
    pub fn stretch(&self, first: usize, last: usize) -> impl Iterator<Item = Site> {
        self.sites.whole().map_or(&[][..], |sites| &sites[first..=last]).iter().copied().map(Site)
    }

    pub fn has_stretches(&self) -> bool {
        self.sites.whole().is_some()
    }
}

impl Sites for GridSites {
    #[inline]
    fn site(&self, index: usize) -> Site {
        Site(self.sites.get(index))
    }

    fn occupants(&self, index: usize) -> u32 {
        self.occupants.get(index)
    }

    #[inline]
    fn words_mut(&mut self, index: usize) -> (&mut u64, &mut u32) {
        (self.sites.get_mut(index), self.occupants.get_mut(index))
    }

    fn all_sites_mut(&mut self) -> impl Iterator<Item = &mut u64> {
        self.sites.values_mut()
    }
}

impl Graph for Problem {
    type Sites = GridSites;

    fn net_count(&self) -> usize {
        self.nets.len()
    }

    fn pins(&self, net: NetId) -> &[Cell] {
        &self.net(net).pins
    }

    fn empty_sites(&self) -> GridSites {
        let grid = &self.grid;
        // With a net for every few pages, wires will reach them all.
        let usage = if self.nets.len() * 2048 >= grid.cell_count() || !grid.weights.is_empty() {
            Use::Dense
        } else {
            Use::Sparse
        };
        let mut sites = Zeroed::new(grid.cell_count(), usage);
        let layers = grid.layers as usize;
        for (layer, weights) in grid.weights.chunks(grid.area()).enumerate() {
            for (site, &weight) in sites.values_mut().skip(layer).step_by(layers).zip(weights) {
                *site = u64::from(weight) << Site::WEIGHT_SHIFT;
            }
        }
        for (layer, blocked) in grid.blocked.chunks(grid.area()).enumerate() {
            for (place, _) in blocked.iter().enumerate().filter(|(_, blocked)| **blocked) {
                *sites.get_mut(place * layers + layer) |= Site::FIXED;
            }
        }
        self.nets.iter().flat_map(|net| &net.pins).for_each(|&pin| *sites.get_mut(self.index(pin)) |= Site::PIN);
        GridSites { sites, occupants: Zeroed::new(grid.cell_count(), usage) }
    }

    #[inline]
    fn index(&self, cell: Cell) -> usize {
        ((cell.y * self.grid.width + cell.x) * self.grid.layers + cell.layer) as usize
    }

    fn move_prices(&self) -> MovePrices {
        let grid = &self.grid;
        let open_weights = grid.weights.iter().zip(&grid.blocked).filter(|(_, blocked)| !**blocked);
        // Where no layer has a direction both steps cost the same, and the row sweep wants them to take turns.
        let directions = (0..).zip(&grid.directions).map(|(layer, axis)| axis.unwrap_or([Axis::X, Axis::Y][layer % 2]));
        let least_weight = u64::from(open_weights.map(|(&weight, _)| weight).min().unwrap_or(0)) * UNIT;
        MovePrices { least_weight, ..MovePrices::new(self.costs, directions, UNIT) }
    }

    #[inline]
    fn price_of_move(&self, prices: &MovePrices, from: Cell, to: Cell) -> u64 {
        prices.of_move(from.layer, Move::between(from, to))
    }

    fn is_bend(&self, [before, _, after]: [Cell; 3]) -> bool {
        before.x != after.x && before.y != after.y
    }

    fn wire(&self, sites: &GridSites, cells: Vec<Cell>, parents: Vec<u32>) -> Wire {
        // Without a cost for bends, another tree over the same cells can only be cheaper.
        let may_differ = self.topology == Topology::Tree && self.costs.bend > 0;
        let stable = may_differ
            .then(|| stable_tree(self, &cells, |cell| sites.site(self.index(cell)).is_any(Site::PIN)))
            .flatten();
        let (cells, parents) = stable.unwrap_or((cells, parents));
        let (mut wire, costs) = (Wire { cells, parents, ..Wire::default() }, self.costs);
        let moves = wire.edges().map(|(from, to)| u64::from(edge_cost(self, from, to)));
        let weights = wire.cells.iter().map(|&cell| u64::from(self.grid.weight(cell)));
        let unbent: u64 = moves.chain(weights).sum();
        wire.bends = count_bends(&wire);
        wire.cost = unbent + wire.bends * u64::from(costs.bend);
        wire
    }
}

fn count_bends(wire: &Wire) -> u64 {
    let mut links = vec![0_u8; wire.cells.len()];
    for (place, (from, to)) in (1..).zip(wire.edges()) {
        let step = Move::between(from, to);
        links[wire.parents[place] as usize] |= 1 << step as u8;
        links[place] |= 1 << step.reversed() as u8;
    }
    let is_bend = |&links: &u8| links.count_ones() == 2 && links & 0b0011 != 0 && links & 0b1100 != 0;
    links.into_iter().filter(is_bend).count() as u64
}
