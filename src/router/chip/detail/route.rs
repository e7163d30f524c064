//! The state of one route, which is one tree of wire: a whole signal net, or one tie-off of a supply. Before each turn,
//! the route's guide or its conflicts go in, and out come the zones that its searches may use.

use std::ops::Range;

use super::antenna_fix::AntennaFix;
use super::link::Link;
use super::search::Zone;
use super::shapes::{Drawing, RouteGeometry};
use super::tree::Tree;
use crate::model::NetId;
use crate::model::global::GcellBox;
use crate::router::chip::database::{Conflict, Database};
use crate::router::chip::tracks::Node;
use crate::router::chip::tuning::{TRIES_TO_WIDEN, WHOLE_BRANCH_EVERY, WIDEST_MARGIN};

/// Whether the router still works on a route, and if not, why.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum RouteStatus {
    Active,
    /// It was given up because it did not fit, or kept breaking a rule.
    LeftOut,
    /// It was left out after the time limit had passed.
    OutOfTime,
    /// Fixed shapes are proven to keep its pins apart.
    WalledIn,
}

pub(crate) struct Route {
    pub number: u32,
    pub net: NetId,
    pub pins: Range<u32>,
    /// The tiles along each straight stretch of its global route.
    pub guide: Vec<GcellBox>,
    /// None until it is routed, and once it is left out.
    pub tree: Option<Tree>,
    /// Its shapes, as the database holds them.
    pub drawing: Drawing,
    /// Its conflicts with other routes. Some may have ended since they were found, if the other route has moved.
    pub conflicts: Vec<Conflict>,
    /// Its links that have to move because of a marker or an antenna.
    pub blamed: Vec<Link>,
    /// Its wires that pass a jam, while it waits for a turn to make room there.
    pub in_jam: Vec<Link>,
    pub antenna_fixes: Vec<AntennaFix>,
    /// How many turns it has had in conflict, or without finding a path. It starts again at 0 when the route gets its
    /// first tree.
    pub tries: u32,
    /// The routes that it has been in conflict with, and how often.
    pub rivals: Vec<(u32, u32)>,
    pub status: RouteStatus,
    /// Whether it has changed since the checker saw it.
    pub is_unchecked: bool,
    /// The zones that its next turn may search.
    pub zones: Vec<Zone>,
    /// For the replay: whether its last turn has changed its tree, and the nodes at which it was in conflict.
    pub has_moved: bool,
    pub conflict_nodes: Vec<Node>,
}

impl Route {
    pub fn new(number: u32, (net, pins): (NetId, Range<u32>)) -> Self {
        Self {
            number,
            net,
            pins,
            guide: Vec::new(),
            tree: None,
            drawing: Drawing::default(),
            conflicts: Vec::new(),
            blamed: Vec::new(),
            in_jam: Vec::new(),
            antenna_fixes: Vec::new(),
            tries: 0,
            rivals: Vec::new(),
            status: RouteStatus::Active,
            is_unchecked: false,
            zones: Vec::new(),
            has_moved: false,
            conflict_nodes: Vec::new(),
        }
    }

    pub fn geometry<'a>(&self, database: &'a Database) -> RouteGeometry<'a> {
        RouteGeometry::of(database, self.net, self.number, self.tries)
    }

    pub fn pin_tiles(&self, database: &Database) -> impl Iterator<Item = GcellBox> + Clone {
        self.pins.clone().map(|pin| database.pins.pin(pin).tiles)
    }

    /// The box of tiles around its pins.
    pub fn extent(&self, database: &Database) -> GcellBox {
        self.pin_tiles(database).reduce(GcellBox::hull).unwrap_or_default()
    }

    /// By how many tiles its zones are widened. The margin grows for a route that keeps failing.
    pub fn margin(&self) -> u16 {
        match self.tree {
            Some(_) => (1 + self.tries / TRIES_TO_WIDEN).min(WIDEST_MARGIN) as u16,
            None => 1 << (2 * self.tries).min(12),
        }
    }

    /// Whether a route without a tree has not yet had the whole die to search.
    pub fn may_widen(&self, database: &Database) -> bool {
        let side = u64::from(database.lattice.tiles.right.max(database.lattice.tiles.top));
        self.status != RouteStatus::WalledIn && (self.tries < 2 || 1 << (2 * self.tries - 2).min(32) <= side)
    }

    /// Takes a new drawing. `tree` is `None` if only the patches have changed.
    pub fn adopt(&mut self, tree: Option<Tree>, drawing: Drawing) {
        if self.tree.is_none() {
            (self.tries, self.status) = (0, RouteStatus::Active);
        }
        (self.has_moved, self.is_unchecked) = (tree.is_some(), true);
        (self.drawing, self.tree) = (drawing, tree.or(self.tree.take()));
    }

    pub fn leave_out(&mut self, is_out_of_time: bool) {
        if self.status != RouteStatus::WalledIn {
            self.status = if is_out_of_time { RouteStatus::OutOfTime } else { RouteStatus::LeftOut };
        }
        (self.has_moved, self.is_unchecked) = (self.tree.take().is_some(), true);
        (self.drawing, self.conflicts, self.blamed) = (Drawing::default(), Vec::new(), Vec::new());
    }

    /// The length of its wires in the model's units.
    pub fn length(&self, database: &Database) -> u64 {
        let extents = self.tree.iter().flat_map(Tree::links).map(|link| link.extent(database));
        extents.map(|extent| (extent.width() + extent.height()) as u64).sum()
    }

    /// Sets the zones of a route that has no tree yet: around its pins and along its guide. A small route, or one that
    /// has failed before, also gets the whole box around those.
    pub fn follow_guide(&mut self, database: &Database) {
        const SMALL: u32 = 6;
        let (lattice, margin, extent) = (database.lattice, self.margin(), self.extent(database));
        let mut zones: Vec<_> =
            self.pin_tiles(database).map(|tiles| Zone::dense(tiles).grown(margin.min(4), lattice)).collect();
        let guide_margin = if self.tries == 0 { 0 } else { margin.min(4) };
        zones.extend(self.guide.iter().map(|&tiles| Zone::along(tiles).grown(guide_margin, lattice)));
        if extent.half_perimeter() <= SMALL || self.tries > 0 {
            let all = self.guide.iter().copied().fold(extent, GcellBox::hull).grown_within(margin, lattice.tiles);
            zones.push(if all.half_perimeter() < 16 * (self.tries + 1) { Zone::dense(all) } else { Zone::sparse(all) });
        }
        self.zones = zones;
    }

    /// How far from a conflict its next turn rips the wire up. Now and then it is `None`, which means the whole branch,
    /// so that a long wire can find a quite different path.
    pub fn rip_up_radius(&self, database: &Database) -> Option<i32> {
        (!(self.tries + 1).is_multiple_of(WHOLE_BRANCH_EVERY)).then_some(database.lattice.tile_side)
    }

    /// Sets the zones for its next turn: around its conflicts and blamed links, and along each branch that may be
    /// rerouted as a whole.
    pub fn plan_zones(&mut self, database: &Database, margin: u16, is_polish: bool) {
        /// The largest box around a branch that is searched as a whole, roughly in tiles. A larger branch is searched
        /// only near its own wire.
        const LARGEST_BOX: u32 = 600;
        let (lattice, Some(tree)) = (database.lattice, &self.tree) else { return self.follow_guide(database) };
        let areas = self.conflicts.iter().map(Conflict::area);
        let areas = areas.chain(self.blamed.iter().map(|link| link.extent(database)));
        let radius = self.rip_up_radius(database).filter(|_| !is_polish);
        let mut zones: Vec<_> =
            areas.map(|area| Zone::along(lattice.tiles_under(area.grown(radius.unwrap_or(0))))).collect();
        zones
            .iter_mut()
            .filter(|zone| zone.tiles.half_perimeter() < 16)
            .for_each(|zone| *zone = Zone::dense(zone.tiles));
        let troubled = zones.len();
        for branch in tree.branches() {
            let links = || tree.0[branch.clone()].iter().map(|edge| edge.tiles);
            let all = links().reduce(GcellBox::hull).unwrap_or_default();
            let is_in_jam = || tree.0[branch.clone()].iter().any(|edge| self.in_jam.contains(&edge.link));
            if is_polish && (self.in_jam.is_empty() || is_in_jam())
                || radius.is_none() && zones[..troubled].iter().any(|zone| zone.tiles.meets(all))
            {
                zones.extend(links().filter(|_| all.half_perimeter() > 2).map(Zone::along));
                let size = u32::from((all.right - all.left).min(all.top - all.bottom)) * all.half_perimeter();
                zones.extend((size <= LARGEST_BOX).then(|| Zone::sparse(all)));
            }
        }
        self.zones = zones.into_iter().map(|zone| zone.grown(margin, lattice)).collect();
    }

    /// All the tiles that its next turn may read or change: those of its zones, and those under its shapes.
    pub fn claims(&self, database: &Database) -> impl Iterator<Item = GcellBox> {
        let edges = self.tree.iter().flat_map(|tree| &tree.0).filter(|edge| !matches!(edge.link, Link::Via(..)));
        self.zones.iter().map(|zone| zone.tiles).chain(edges.map(|edge| edge.tiles)).chain(self.pin_tiles(database))
    }
}
