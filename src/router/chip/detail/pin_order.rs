//! The order in which a growing tree takes in its pins. The pins and each new path go in, and the next pin comes out.
//!
//! It is the pin nearest to the tree, as in Prim's algorithm. The distance is measured within the route's region. A pin
//! may lie just beside the tree while its guide leads there by a long way round, past other pins, and those go first.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::link::Link;
use super::search::Region;
use crate::model::chip::Point;
use crate::model::global::{Gcell, GcellBox};
use crate::router::chip::database::Database;

/// A pin that is not yet connected.
#[derive(Clone, Copy)]
pub(super) struct OpenPin {
    pub pin: u32,
    pub location: Point,
    /// The point of the tree that it is nearest to, and how far that is.
    pub nearest: Point,
    distance: u64,
    /// Whether `distance` has been measured within the region. Until then it is the Manhattan distance.
    is_measured: bool,
}

pub(super) struct PinOrder<'a> {
    database: &'a Database<'a>,
    open: Vec<OpenPin>,
    /// The tiles that the tree passes.
    reached: FxHashSet<Gcell>,
}

impl<'a> PinOrder<'a> {
    /// The tree starts at the first of the pins.
    pub fn new(database: &'a Database, pins: std::ops::Range<u32>) -> Self {
        let location = |pin: u32| Link::Enter(database.pins.pin(pin).accesses.start).extent(database).centre();
        let nearest = location(pins.start);
        let open = |pin| {
            let location = location(pin);
            OpenPin { pin, location, nearest, distance: location.distance(nearest), is_measured: false }
        };
        let reached = std::iter::once(database.lattice.tile_at(nearest)).collect();
        Self { database, open: pins.skip(1).map(open).collect(), reached }
    }

    /// `region` is `None` if the way to the tree need not be measured.
    pub fn next(&mut self, region: Option<&Region>) -> Option<OpenPin> {
        loop {
            let index = (0..self.open.len()).min_by_key(|&index| self.open[index].distance)?;
            match region.filter(|_| !self.open[index].is_measured) {
                Some(region) => self.open[index] = self.measured(self.open[index], region),
                None => return Some(self.open.swap_remove(index)),
            }
        }
    }

    /// Takes note of a path that has become part of the tree.
    pub fn add(&mut self, path: &[Link]) {
        for &link in path.iter().filter(|link| !matches!(link, Link::Via(..))) {
            let extent = link.extent(self.database);
            for open in &mut self.open {
                let nearest = extent.nearest(open.location);
                let distance = nearest.distance(open.location);
                if distance < open.distance {
                    *open = OpenPin { nearest, distance, is_measured: false, ..*open };
                }
            }
            if !self.open.is_empty() {
                self.reached.extend(link.tiles(self.database).gcells(0));
            }
        }
    }

    fn measured(&self, open: OpenPin, region: &Region) -> OpenPin {
        /// The zone around a pin always reaches a tree that is only so many tiles away.
        const ADJACENT: u32 = 2;
        let (lattice, open) = (self.database.lattice, OpenPin { is_measured: true, ..open });
        let [start, nearest] = [open.location, open.nearest].map(|point| lattice.tile_at(point));
        let straight = start.distance(nearest);
        match (straight > ADJACENT).then(|| self.way_to_tree(start, region)).flatten() {
            Some((end, tiles)) if tiles > straight || end.distance(nearest) > ADJACENT => {
                let detour = u64::from(tiles.saturating_sub(straight)) * lattice.tile_side as u64;
                let nearest = lattice.rect_of(GcellBox::at(end)).centre();
                OpenPin { nearest, distance: open.distance + detour, ..open }
            }
            _ => open,
        }
    }

    /// The first tile of the tree that a breadth-first search of the region gets to, and how many tiles away it is.
    fn way_to_tree(&self, start: Gcell, region: &Region) -> Option<(Gcell, u32)> {
        let lattice = self.database.lattice;
        let (mut seen, mut queue) = (FxHashSet::from_iter([start]), VecDeque::from([(start, 0)]));
        while let Some((tile, tiles)) = queue.pop_front() {
            if self.reached.contains(&tile) {
                return Some((tile, tiles));
            }
            let around = GcellBox::at(tile).grown_within(1, lattice.tiles).gcells(0);
            let open = around.filter(|&next| next.distance(tile) == 1 && region.has(lattice, next));
            queue.extend(open.filter(|&next| seen.insert(next)).map(|next| (next, tiles + 1)));
        }
        None
    }
}
