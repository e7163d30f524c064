//! A graph with wires on it. Each thread has a copy, so that it can try a change and undo it.

use std::sync::Arc;

use super::interface::Graph;
use super::site::{Site, Sites};
use super::wire::Wire;
use crate::model::{Cell, NetId};

pub(crate) type Laid = Option<Arc<Wire>>;

/// The nets left out, and the cost of the others. Lower is better.
pub(crate) type Rank = (usize, u64);

pub(crate) struct Board<'a, G: Graph> {
    pub graph: &'a G,
    pub sites: G::Sites,
    pub wires: Vec<Laid>,
    /// The pairs of wires that share a cell, summed over the cells. A board is legal when there are none.
    pub overuse: u64,
    pub routed: usize,
    pub cost: u64,
}

impl<'a, G: Graph> Board<'a, G> {
    pub fn new(graph: &'a G) -> Self {
        let (sites, wires) = (graph.empty_sites(), vec![None; graph.net_count()]);
        let mut board = Self { graph, sites, wires, overuse: 0, routed: 0, cost: 0 };
        graph.net_ids().for_each(|net| board.close_pins(net));
        board
    }

    #[inline]
    pub fn site(&self, cell: Cell) -> Site {
        self.sites.site(self.graph.index(cell))
    }

    pub fn wire(&self, net: NetId) -> &Laid {
        &self.wires[net.index()]
    }

    pub fn wire_of_tree(&self, (cells, parents): (Vec<Cell>, Vec<u32>)) -> Wire {
        self.graph.wire(&self.sites, cells, parents)
    }

    pub fn wire_of_path(&self, cells: Vec<Cell>) -> Wire {
        let parents = Wire::path_parents(cells.len());
        self.wire_of_tree((cells, parents))
    }

    pub fn rank(&self) -> Rank {
        (self.wires.len() - self.routed, self.cost)
    }

    /// Takes up the net's wire, lays the new one if there is one, and returns the old.
    pub fn replace(&mut self, net: NetId, new: Laid) -> Laid {
        let old = self.wires[net.index()].take();
        if let Some(wire) = &old {
            self.take_up(net, wire);
        }
        if let Some(wire) = &new {
            self.lay(net, wire);
        }
        self.wires[net.index()] = new;
        old
    }

    /// Likewise for every net.
    pub fn replace_all(&mut self, new: Vec<Laid>) -> Vec<Laid> {
        (0..).map(NetId).zip(new).map(|(net, wire)| self.replace(net, wire)).collect()
    }

    fn lay(&mut self, net: NetId, wire: &Wire) {
        for &cell in &wire.cells {
            let (site, occupants) = self.sites.words_mut(self.graph.index(cell));
            self.overuse += Site(*site).occupancy();
            (*site, *occupants) = (*site + 1, *occupants ^ net.0);
        }
        self.routed += 1;
        self.cost += wire.cost;
    }

    fn take_up(&mut self, net: NetId, wire: &Wire) {
        for &cell in &wire.cells {
            let (site, occupants) = self.sites.words_mut(self.graph.index(cell));
            (*site, *occupants) = (*site - 1, *occupants ^ net.0);
            self.overuse -= Site(*site).occupancy();
        }
        self.routed -= 1;
        self.cost -= wire.cost;
    }

    /// The cells that other wires use, of a wire that is not on the board.
    pub fn conflicts(&self, wire: &Wire) -> impl Iterator<Item = Cell> {
        wire.cells.iter().copied().filter(|&cell| self.site(cell).occupancy() > 0)
    }

    /// The cells that a laid net shares with others.
    pub fn shared_cells(&self, net: NetId) -> impl Iterator<Item = Cell> {
        let cells = self.wire(net).as_ref().map_or(&[][..], |wire| &wire.cells);
        cells.iter().copied().filter(|&cell| self.site(cell).occupancy() > 1)
    }

    pub fn is_in_conflict(&self, net: NetId) -> bool {
        self.shared_cells(net).next().is_some()
    }

    /// The nets that a wire would conflict with, where they are alone on a cell. Each comes once, in input order.
    pub fn nets_under(&self, wire: &Wire) -> Vec<NetId> {
        self.others(wire, 1, 0)
    }

    /// The nets that a laid net conflicts with, where no third net does.
    pub fn rivals(&self, net: NetId) -> Vec<NetId> {
        self.wire(net).as_ref().map(|wire| self.others(wire, 2, net.0)).unwrap_or_default()
    }

    /// The occupants of the wire's cells that have this occupancy, once the net number `own` is taken out of them.
    fn others(&self, wire: &Wire, occupancy: u64, own: u32) -> Vec<NetId> {
        let indices = wire.cells.iter().map(|&cell| self.graph.index(cell));
        let met = indices.filter(|&index| self.sites.site(index).occupancy() == occupancy);
        let mut nets: Vec<_> = met.map(|index| NetId(self.sites.occupants(index) ^ own)).collect();
        nets.sort_unstable();
        nets.dedup();
        nets
    }

    /// Returns how many of the points there was room for.
    pub fn add_history(&mut self, cell: Cell, points: u64) -> u64 {
        let (site, _) = self.sites.words_mut(self.graph.index(cell));
        let added = points.min(Site::FIELD - Site(*site).history());
        *site += added << Site::HISTORY_SHIFT;
        added
    }

    pub fn forget_history(&mut self) {
        self.sites.all_sites_mut().for_each(|site| *site &= !(Site::FIELD << Site::HISTORY_SHIFT));
    }

    /// Adds history for the time being. [`Self::remove_penalty`] takes back what this returns.
    pub fn add_penalty(&mut self, cells: &[Cell], points: u64) -> impl Iterator<Item = (Cell, u64)> {
        cells.iter().map(move |&cell| (cell, self.add_history(cell, points)))
    }

    pub fn remove_penalty(&mut self, added: Vec<(Cell, u64)>) {
        for (cell, points) in added {
            *self.sites.words_mut(self.graph.index(cell)).0 -= points << Site::HISTORY_SHIFT;
        }
    }

    pub fn open_pins(&mut self, net: NetId) {
        self.flag(self.graph.pins(net), Site::FIXED, 0);
    }

    pub fn close_pins(&mut self, net: NetId) {
        self.flag(self.graph.pins(net), Site::FIXED, Site::FIXED);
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
            let (site, _) = self.sites.words_mut(self.graph.index(cell));
            *site = *site & !flag | value;
        }
    }
}
