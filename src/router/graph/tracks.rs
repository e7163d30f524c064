//! A chip's tracks as a graph. A wire's cost is in parts of a step, so that it is its price.

use super::arrays::paged::Paged;
use super::costs::MovePrices;
use super::interface::Graph;
use super::site::{Site, Sites};
use super::wire::Wire;
use crate::chip::{Element, Extension, FINE, Open, Plane, TrackGraph};
use crate::model::{Cell, NetId};

pub(crate) struct TrackSites {
    sites: Paged<u64>,
    occupants: Paged<u32>,
}

impl Sites for TrackSites {
    #[inline]
    fn site(&self, index: usize) -> Site {
        Site(self.sites.get(index))
    }

    #[inline]
    fn occupants(&self, index: usize) -> u32 {
        self.occupants.get(index)
    }

    #[inline]
    fn words_mut(&mut self, index: usize) -> (&mut u64, &mut u32) {
        (self.sites.get_mut(index), self.occupants.get_mut(index))
    }

    fn all_sites_mut(&mut self) -> impl Iterator<Item = &mut u64> {
        self.sites.values_mut().iter_mut()
    }
}

impl Graph for TrackGraph<'_> {
    type Sites = TrackSites;

    fn net_count(&self) -> usize {
        self.trees.len()
    }

    fn pins(&self, net: NetId) -> &[Cell] {
        &self.trees[net.index()].1
    }

    fn empty_sites(&self) -> TrackSites {
        TrackSites { sites: Paged::new(self.site_count()), occupants: Paged::new(self.site_count()) }
    }

    #[expect(clippy::inline_always, reason = "every look at the board goes through it")]
    #[inline(always)]
    fn index(&self, cell: Cell) -> usize {
        self.site(cell.into()) as usize
    }

    fn place(&self, cell: Cell) -> Cell {
        let (layer, [x, y]) = match cell.into() {
            Element::Node(node) | Element::Via(node) => {
                (node.layer, self.lattice.fine(node).map(|fine| fine / FINE as u32))
            }
            other => (self.locate(other).0, self.lattice.in_steps(self.locate(other).1)),
        };
        Cell::new(layer, x, y)
    }

    fn is_junction(&self, cell: Cell) -> bool {
        matches!(cell.into(), Element::Node(_) | Element::Pin(_))
    }

    fn move_prices(&self) -> MovePrices {
        MovePrices::new(self.chip.costs, self.lattice.planes.iter().map(Plane::along), 1)
    }

    /// A via or an access point is paid for on the way in.
    #[inline]
    fn price_of_move(&self, prices: &MovePrices, from: Cell, to: Cell) -> u64 {
        match to.into() {
            Element::Node(_) if from.layer == to.layer => {
                let (start, end) = (self.lattice.fine(from), self.lattice.fine(to));
                let is_wrong_way = (from.x == to.x) != self.lattice.plane(to).is_vertical;
                u64::from(start[0].abs_diff(end[0]) + start[1].abs_diff(end[1]))
                    * (prices.steps[usize::from(is_wrong_way)] / FINE)
            }
            Element::Via(_) => prices.via,
            Element::Access(id) => {
                let access = &self.accesses[id as usize];
                let [along, across] = [0, 1].map(|way| u64::from(access.lengths[way]) * (prices.steps[way] / FINE));
                along + across + if access.via.is_some() { prices.via } else { 0 }
            }
            _ => 0,
        }
    }

    fn is_bend(&self, [before, cell, after]: [Cell; 3]) -> bool {
        Element::is_node(cell)
            && [before.layer, after.layer] == [cell.layer; 2]
            && before.x != after.x
            && before.y != after.y
    }

    fn wire(&self, sites: &TrackSites, cells: Vec<Cell>, parents: Vec<u32>) -> Wire {
        let (mut wire, prices) = (Wire { cells, parents, ..Wire::default() }, self.move_prices());
        if prices.bend > 0 {
            let back = |place: usize| wire.parents[place] as usize;
            wire.bends = (0..wire.cells.len())
                .filter(|&place| self.is_bend([back(back(place)), back(place), place].map(|at| wire.cells[at])))
                .count() as u64;
        }
        wire.cost = wire.edges().map(|(from, to)| self.price_of_move(&prices, from, to)).sum::<u64>()
            + wire.bends * prices.bend;
        for ways in self.small_pieces(&wire.cells, &wire.parents) {
            self.add_stub(&mut wire, sites, &ways);
        }
        wire.shadows = self.shadows_of(&wire.cells, &wire.parents);
        for (place, &cell) in (0..).zip(&wire.cells) {
            if let Element::Access(id) = cell.into() {
                wire.one_sided.extend(self.accesses[id as usize].shadows.iter().map(|&site| (site, place)));
            }
        }
        wire.shadows.extend(wire.one_sided.iter().map(|&(site, _)| site));
        if !wire.shadows.is_empty() {
            wire.shadows.sort_unstable();
            wire.shadows.dedup();
            let mut is_own = vec![false; wire.shadows.len()];
            wire.cells
                .iter()
                .filter_map(|&cell| wire.shadows.binary_search(&self.site(cell.into())).ok())
                .for_each(|place| is_own[place] = true);
            let mut is_own = is_own.into_iter();
            wire.shadows.retain(|_| is_own.next() == Some(false));
            wire.one_sided.retain(|(site, _)| wire.shadows.binary_search(site).is_ok());
        }
        wire
    }
}

impl TrackGraph<'_> {
    /// The next node along the track, if the fixed shapes let a wire get there.
    #[inline]
    pub(crate) fn next_on_track(&self, node: Cell, is_onward: bool) -> Option<Cell> {
        let Cell { layer, x, y } = node;
        let (bit, next) = match (self.lattice.plane(node).is_vertical, is_onward) {
            (false, true) => (Open::EAST, Cell::new(layer, x + 1, y)),
            (false, false) => (Open::WEST, Cell::new(layer, x.wrapping_sub(1), y)),
            (true, true) => (Open::NORTH, Cell::new(layer, x, y + 1)),
            (true, false) => (Open::SOUTH, Cell::new(layer, x, y.wrapping_sub(1))),
        };
        (self.open(node, self.lattice.number(node)) & bit != 0).then_some(next)
    }

    /// Takes the nodes under the patch on its freer side. If neither side has room, the checker will object.
    fn add_stub(&self, wire: &mut Wire, sites: &TrackSites, ways: &[Extension; 2]) {
        let nodes_under = |way: &Extension| {
            let (mut nodes, plane) = (vec![wire.cells[way.from]], self.lattice.plane(wire.cells[way.from]));
            let is_within = |node: Cell| {
                let ((low, high), at) = (
                    way.patch.grown(-plane.half_width).span(plane.along()),
                    plane.lines[plane.along() as usize][[node.x, node.y][plane.along() as usize] as usize],
                );
                if way.is_onward { at < high } else { at > low }
            };
            while let Some(&last) = nodes.last().filter(|&&last| is_within(last)) {
                nodes.push(self.next_on_track(last, way.is_onward)?);
            }
            Some((way.from, nodes.split_off(1)))
        };
        let crowding = |(_, nodes): &(usize, Vec<Cell>)| {
            let sites = nodes.iter().map(|&node| sites.site(self.index(node)));
            sites.fold((0, 0), |(occupancy, history), site| (occupancy + site.occupancy(), history + site.history()))
        };
        let Some((mut parent, nodes)) = ways.iter().filter_map(nodes_under).min_by_key(crowding) else { return };
        // Where the net has the node already, its metal there gives the area.
        for node in nodes {
            if wire.cells.contains(&node) {
                return;
            }
            wire.parents.push(std::mem::replace(&mut parent, wire.cells.len()) as u32);
            wire.cells.push(node);
            wire.stubs += 1;
        }
    }
}
