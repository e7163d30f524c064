//! The grid with wires on it. Each thread has a copy, so that it can try a change and undo it.

use std::sync::Arc;

use super::wire::Wire;
use super::zeroed::{Use, zeros};
use crate::model::{Cell, NetId, Problem};

/// All that a search needs to know of a cell, in one word: three 20-bit fields and three flags.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Site(u64);

impl Site {
    /// Holds a million, the limit on both nets and costs.
    const FIELD: u64 = (1 << 20) - 1;
    const WEIGHT_SHIFT: u32 = 20;
    const HISTORY_SHIFT: u32 = 40;
    /// An obstacle, or a pin of any net but the one being routed.
    const FIXED: u64 = 1 << 62;
    /// Closed while one net's wire is edited, to keep it a tree.
    const HELD: u64 = 1 << 63;
    /// Closed to a net that has been pushed off it.
    pub const LOCKED: u64 = 1 << 61;
    pub const CLOSED: u64 = Self::FIXED | Self::HELD | Self::LOCKED;
    pub const CLOSED_OR_USED: u64 = Self::CLOSED | Self::FIELD;

    #[inline]
    pub fn is_any(self, mask: u64) -> bool {
        self.0 & mask != 0
    }

    /// Zero unless it is closed.
    #[inline]
    pub fn closures(self) -> u64 {
        self.0 >> Self::CLOSED.trailing_zeros()
    }

    /// How many wires cover it.
    #[inline]
    pub fn occupancy(self) -> u64 {
        self.0 & Self::FIELD
    }

    #[inline]
    pub fn weight(self) -> u64 {
        self.0 >> Self::WEIGHT_SHIFT & Self::FIELD
    }

    /// How often nets have fought over it.
    #[inline]
    pub fn history(self) -> u64 {
        self.0 >> Self::HISTORY_SHIFT & Self::FIELD
    }
}

pub(crate) type Laid = Option<Arc<Wire>>;

pub(crate) struct Board<'a> {
    pub problem: &'a Problem,
    /// Layers are interleaved, so that a via stays within a cache line.
    sites: Vec<u64>,
    /// The exclusive-or of the nets on a cell, which names the net where there is just one.
    owners: Vec<u32>,
    pub wires: Vec<Laid>,
    /// Uses of cells beyond the first. A board is legal when there are none.
    pub overuse: u64,
    pub routed: usize,
    pub cost: u64,
}

impl<'a> Board<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let grid = &problem.grid;
        // With a net for every few pages, wires will reach them all.
        let usage = if problem.nets.len() * 2048 >= grid.cell_count() { Use::Dense } else { Use::Sparse };
        let mut sites = zeros(grid.cell_count(), usage);
        let layers = grid.layers as usize;
        for (layer, weights) in grid.weights.chunks(grid.area()).enumerate() {
            for (site, &weight) in sites[layer..].iter_mut().step_by(layers).zip(weights) {
                *site = u64::from(weight) << Site::WEIGHT_SHIFT;
            }
        }
        for (layer, blocked) in grid.blocked.chunks(grid.area()).enumerate() {
            for (place, _) in blocked.iter().enumerate().filter(|(_, blocked)| **blocked) {
                sites[place * layers + layer] |= Site::FIXED;
            }
        }
        let (owners, wires) = (zeros(grid.cell_count(), usage), vec![None; problem.nets.len()]);
        let mut board = Self { problem, sites, owners, wires, overuse: 0, routed: 0, cost: 0 };
        problem.net_ids().for_each(|net| board.close_pins(net));
        board
    }

    #[inline]
    pub fn index(&self, cell: Cell) -> usize {
        let grid = &self.problem.grid;
        ((cell.y * grid.width + cell.x) * grid.layers + cell.layer) as usize
    }

    #[inline]
    pub fn site_at(&self, index: usize) -> Site {
        Site(self.sites[index])
    }

    #[inline]
    pub fn site(&self, cell: Cell) -> Site {
        self.site_at(self.index(cell))
    }

    /// The sites of a stretch of a row, column by column.
    pub fn row(&self, y: u32, left: u32, right: u32) -> impl Iterator<Item = Site> {
        let last = Cell::new(self.problem.grid.layers - 1, right, y);
        self.sites[self.index(Cell::new(0, left, y))..=self.index(last)].iter().copied().map(Site)
    }

    pub fn wire(&self, net: NetId) -> &Laid {
        &self.wires[net.index()]
    }

    /// Lower is better: more nets first, then less cost.
    pub fn rank(&self) -> (usize, u64) {
        (self.wires.len() - self.routed, self.cost)
    }

    /// Takes up the net's wire, lays the new one if there is one, and returns the old.
    pub fn replace(&mut self, net: NetId, new: Laid) -> Laid {
        let old = self.wires[net.index()].take();
        if let Some(wire) = &old {
            for &cell in &wire.cells {
                let index = self.index(cell);
                self.sites[index] -= 1;
                self.owners[index] ^= net.0;
                self.overuse -= u64::from(self.site_at(index).occupancy() > 0);
            }
            self.routed -= 1;
            self.cost -= wire.cost;
        }
        if let Some(wire) = &new {
            for &cell in &wire.cells {
                let index = self.index(cell);
                self.overuse += u64::from(self.site_at(index).occupancy() > 0);
                self.sites[index] += 1;
                self.owners[index] ^= net.0;
            }
            self.routed += 1;
            self.cost += wire.cost;
        }
        self.wires[net.index()] = new;
        old
    }

    /// The cells that a laid net shares with others.
    pub fn shared_cells(&self, net: NetId) -> impl Iterator<Item = Cell> {
        self.wire(net).iter().flat_map(|wire| &wire.cells).copied().filter(|&cell| self.site(cell).occupancy() > 1)
    }

    pub fn is_in_conflict(&self, net: NetId) -> bool {
        self.shared_cells(net).next().is_some()
    }

    /// The nets that are the one user of some cell of the wire, each once and in input order.
    pub fn nets_under(&self, wire: &Wire) -> Vec<NetId> {
        let used =
            wire.cells.iter().map(|&cell| self.index(cell)).filter(|&index| self.site_at(index).occupancy() == 1);
        distinct(used.map(|index| NetId(self.owners[index])))
    }

    /// Returns how many of the points there was room for.
    pub fn add_history(&mut self, cell: Cell, points: u64) -> u64 {
        let index = self.index(cell);
        let added = points.min(Site::FIELD - self.site_at(index).history());
        self.sites[index] += added << Site::HISTORY_SHIFT;
        added
    }

    pub fn forget_history(&mut self) {
        self.sites.iter_mut().for_each(|site| *site &= !(Site::FIELD << Site::HISTORY_SHIFT));
    }

    /// Adds history for the time being. [`Self::remove_penalty`] takes back what this returns.
    pub fn add_penalty(&mut self, cells: &[Cell], points: u64) -> impl Iterator<Item = (Cell, u64)> {
        cells.iter().map(move |&cell| (cell, self.add_history(cell, points)))
    }

    pub fn remove_penalty(&mut self, added: Vec<(Cell, u64)>) {
        added.into_iter().for_each(|(cell, points)| self.remove_history(cell, points));
    }

    fn remove_history(&mut self, cell: Cell, points: u64) {
        let index = self.index(cell);
        self.sites[index] -= points << Site::HISTORY_SHIFT;
    }

    /// The nets that a laid net shares a cell with, where no third net does.
    pub fn rivals(&self, net: NetId) -> Vec<NetId> {
        let shared =
            self.shared_cells(net).map(|cell| self.index(cell)).filter(|&index| self.site_at(index).occupancy() == 2);
        distinct(shared.map(|index| NetId(self.owners[index] ^ net.0)))
    }

    pub fn open_pins(&mut self, net: NetId) {
        self.flag(&self.problem.net(net).pins, Site::FIXED, 0);
    }

    pub fn close_pins(&mut self, net: NetId) {
        self.flag(&self.problem.net(net).pins, Site::FIXED, Site::FIXED);
    }

    pub fn hold(&mut self, cells: &[Cell]) {
        self.flag(cells, Site::HELD, Site::HELD);
    }

    pub fn release(&mut self, cells: &[Cell]) {
        self.flag(cells, Site::HELD, 0);
    }

    pub fn lock(&mut self, cells: &[Cell]) {
        self.flag(cells, Site::LOCKED, Site::LOCKED);
    }

    pub fn unlock(&mut self, cells: &[Cell]) {
        self.flag(cells, Site::LOCKED, 0);
    }

    fn flag(&mut self, cells: &[Cell], flag: u64, value: u64) {
        for &cell in cells {
            let index = self.index(cell);
            self.sites[index] = self.sites[index] & !flag | value;
        }
    }
}

fn distinct(nets: impl Iterator<Item = NetId>) -> Vec<NetId> {
    let mut nets: Vec<_> = nets.collect();
    nets.sort_unstable();
    nets.dedup();
    nets
}
