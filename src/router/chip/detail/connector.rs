//! Builds or changes one route's tree, one connection at a time. The route's pins, or a tree and the edges to replace,
//! go in, and a new tree comes out. The caller has taken the route's own shapes out of the workspace's usage.

use std::ops::Range;

use super::antenna_fix::AntennaFix;
use super::link::Link;
use super::pin_order::PinOrder;
use super::prices::{Congestion, FORBIDDEN, Prices};
use super::route::Route;
use super::search::{Ends, NoPath, Region, Search, SearchParams};
use super::shapes::{Drawing, Room, RouteGeometry};
use super::tree::{Part, Tree};
use crate::model::global::GcellBox;
use crate::router::chip::database::{Database, Overlay};
use crate::router::chip::tracks::FINE;

/// A thread's working memory.
pub(crate) struct Workspace<'d> {
    pub(super) search: Search,
    pub(super) region: Region,
    pub(super) usage: Overlay<'d>,
    ends: [Ends; 2],
    /// For each access point of the route, its price with congestion, once that has been computed.
    access_prices: Vec<Option<u32>>,
}

impl<'d> Workspace<'d> {
    pub fn new(database: &'d Database) -> Self {
        let (search, region) = (Search::new(database), Region::new(database.lattice));
        Self {
            search,
            region,
            usage: Overlay::new(&database.usage),
            ends: Default::default(),
            access_prices: Vec::new(),
        }
    }
}

/// What a search for a connection is after.
#[derive(Clone, Copy)]
enum Goal {
    /// Any path from the tree to a new pin, which is at most this far from it in fine units.
    First { distance: u32 },
    /// A path that costs less than the one that was ripped up.
    Cheaper { than: u32 },
}

pub(super) struct Connector<'a, 'd> {
    pub database: &'a Database<'a>,
    geometry: RouteGeometry<'a>,
    prices: &'a Prices,
    congestion: Congestion,
    pins: Range<u32>,
    first_access: u32,
    antenna_fixes: &'a [AntennaFix],
    /// How many tiles a search may leave the box around its connection.
    margin: u16,
    is_first_try: bool,
    workspace: &'a mut Workspace<'d>,
}

impl<'a, 'd> Connector<'a, 'd> {
    pub fn new(
        (database, prices, congestion): (&'a Database, &'a Prices, Congestion),
        route: &'a Route,
        margin: u16,
        workspace: &'a mut Workspace<'d>,
    ) -> Self {
        let (pins, antenna_fixes) = (route.pins.clone(), &route.antenna_fixes);
        let accesses = database.pins.pin(pins.start).accesses.start..database.pins.pin(pins.end - 1).accesses.end;
        workspace.access_prices.clear();
        workspace.access_prices.resize(accesses.len(), None);
        Self {
            database,
            geometry: route.geometry(database),
            prices,
            congestion,
            pins,
            antenna_fixes,
            margin,
            is_first_try: route.tries == 0,
            first_access: accesses.start,
            workspace,
        }
    }

    /// The price of an access point with its history cost and present cost.
    fn price_of_access(&mut self, access: u32) -> u32 {
        /// The price of a tap that a fixed shape blocks. It is still used if there is no other, and the checker then
        /// judges it.
        const BLOCKED_TAP: u32 = 4000 * FINE;
        let Self { database, geometry, congestion, prices, .. } = *self;
        *self.workspace.access_prices[(access - self.first_access) as usize].get_or_insert_with(|| {
            let is_taken = || database.pins.shapes_of(access).any(|shape| database.clashes(geometry.route, shape));
            let crowding = match geometry.tap(access).map(|_| geometry.room_for(Link::Leave(access))) {
                Some(Room::Blocked) => BLOCKED_TAP + 2 * congestion.present,
                room => u32::from(room == Some(Room::Taken) || is_taken()) * 2 * congestion.present,
            };
            prices.of_access(access) + database.access_history(access) * congestion.history + crowding
        })
    }

    /// The shapes of each pin's cheapest access point.
    pub fn cheapest_accesses(&mut self) -> Drawing {
        let database = self.database;
        let cheapest = self.pins.clone().filter_map(|pin| {
            let mut best = (u32::MAX, None);
            for access in database.pins.pin(pin).accesses.clone() {
                // Looking for congestion takes time, and it can only raise the price.
                if self.prices.of_access(access) < best.0 {
                    best = best.min((self.price_of_access(access), Some(access)));
                }
            }
            best.1
        });
        Drawing::of_accesses(database, cheapest)
    }

    /// Grows a tree from the route's first pin, by connecting one pin after another.
    pub fn grow(&mut self, must_stop: impl Fn() -> bool) -> Result<Tree, NoPath> {
        let (database, lattice) = (self.database, self.database.lattice);
        let mut order = PinOrder::new(database, self.pins.clone());
        let mut tree = Part { links: Vec::new(), pin: Some(self.pins.start) };
        // Two pins have only one order, and a later try may search the whole box around the pins.
        let follows_guide = self.is_first_try && self.pins.len() > 2;
        while let Some(next) = order.next(follows_guide.then_some(&self.workspace.region)) {
            let near = database.pins.pin(next.pin).tiles.hull(GcellBox::at(lattice.tile_at(next.nearest)));
            let near = if self.pins.len() > 4 { near.grown_within(2, lattice.tiles) } else { lattice.tiles };
            let pin = Part { links: Vec::new(), pin: Some(next.pin) };
            let goal = Goal::First {
                distance: lattice.in_fine(next.location.distance(next.nearest) + lattice.tile_side as u64),
            };
            let path = self.connect([std::slice::from_ref(&tree), &[pin]], [near, lattice.tiles], goal)?;
            if must_stop() {
                return Err(NoPath::NoneFound);
            }
            order.add(&path);
            tree.add(database, path);
        }
        Ok(Tree::new(database, &tree.links, self.pins.start))
    }

    /// What some links cost at today's prices. When no sharing is allowed they are known to be free of conflicts, so
    /// the nodes' occupancy, which may overestimate, is ignored.
    pub fn price_of(&mut self, links: impl Iterator<Item = Link> + Clone) -> u32 {
        let Self { database, prices, congestion, antenna_fixes, .. } = *self;
        let of_fix = |fix: &AntennaFix, link: Link| {
            let Link::Wire(from, to) = link else { return 0 };
            let fine = database.lattice.fine_extent([from, to]);
            fix.price(from.metal, link.extent(database), (fine.width() + fine.height()) as u32)
        };
        let mut price = antenna_fixes
            .iter()
            .flat_map(|fix| links.clone().map(move |link| of_fix(fix, link)))
            .fold(0, u32::saturating_add);
        for access in links.clone().filter_map(Link::access) {
            let own = if congestion.allows_sharing() { self.price_of_access(access) } else { prices.of_access(access) };
            price = price.saturating_add(own);
        }
        let congestion = if congestion.allows_sharing() { congestion } else { Congestion { present: 0, ..congestion } };
        if self.geometry.class.is_some() && congestion.present > 0 {
            let clashes = links.clone().map(|link| self.geometry.clashes_of(link)).sum();
            price = price.saturating_add(congestion.present.saturating_mul(clashes));
        }
        price.saturating_add(prices.of_path(database, &self.workspace.usage, links, congestion))
    }

    /// Rips up some ranges of the tree's edges, and joins the remaining parts again. `None` unless that gives a
    /// different tree that costs less.
    pub fn replace(&mut self, tree: &Tree, branches: &[Range<usize>]) -> Option<Tree> {
        let database = self.database;
        let links = |branch: &Range<usize>| tree.0[branch.clone()].iter().map(|edge| edge.link);
        let mut budget = branches
            .iter()
            .fold(0_u32, |sum, branch| sum.saturating_add(self.price_of(links(branch))))
            .min(FORBIDDEN - 1);
        if !self.congestion.allows_sharing() {
            budget -= self.prices.negligible_gain(budget);
        }
        let tiles = |link: Link| {
            link.access().map_or_else(
                || link.tiles(database),
                |access| database.pins.pin(database.pins.access(access).pin).tiles,
            )
        };
        let window = branches
            .iter()
            .flat_map(links)
            .map(tiles)
            .reduce(GcellBox::hull)?
            .grown_within(self.margin, database.lattice.tiles);
        let mut parts = tree.parts_without(database, branches, window);
        parts.sort_by_key(|part| std::cmp::Reverse(part.links.len()));
        while parts.len() > 1 {
            let mut part = parts.pop()?;
            let path = self
                .connect([&parts, std::slice::from_ref(&part)], [window; 2], Goal::Cheaper { than: budget })
                .ok()?;
            if parts.len() > 1 {
                budget = budget.saturating_sub(self.price_of(path.iter().copied()));
            }
            let other = parts.iter_mut().find(|other| other.meets(database, &path))?;
            other.links.append(&mut part.links);
            other.add(database, path);
        }
        let outside = tree.0.iter().filter(|edge| !edge.tiles.meets(window));
        parts[0].links.extend(outside.map(|edge| (edge.link, edge.tiles)));
        Some(Tree::new(database, &parts[0].links, self.pins.start)).filter(|new| new != tree)
    }

    /// Finds a path between two sets of parts. It starts and ends in the tiles `near`, and stays in the tiles `window`.
    fn connect(&mut self, parts: [&[Part]; 2], [near, window]: [GcellBox; 2], goal: Goal) -> Result<Vec<Link>, NoPath> {
        let to_beat = if let Goal::Cheaper { than } = goal { Some(than) } else { None };
        let Self { database, prices, congestion, .. } = *self;
        let mut ends = std::mem::take(&mut self.workspace.ends);
        for (ends, parts) in ends.iter_mut().zip(parts) {
            ends.gather(database, parts, near, prices);
        }
        let limit = to_beat.unwrap_or(if congestion.allows_sharing() { FORBIDDEN } else { congestion.present });
        if to_beat.is_some() {
            let [a, b] = &mut ends;
            a.keep_within(limit, b, database, prices);
            b.keep_within(limit, a, database, prices);
        } else if self.is_first_try
            && let Goal::First { distance } = goal
            && let Some(&(access, _)) = ends[1].accesses.first()
        {
            ends[0].keep_near(database.pins.access(access).node, distance, database);
        }
        ends.iter_mut().for_each(|ends| ends.keep_usable(database));
        for (access, price) in ends.iter_mut().flat_map(|ends| &mut ends.accesses) {
            *price = self.price_of_access(*access);
        }
        let (sources, targets) =
            if ends[0].size() >= ends[1].size() { (&ends[0], &ends[1]) } else { (&ends[1], &ends[0]) };
        let tries_every_jog = to_beat.is_some() || !self.is_first_try;
        let Workspace { search, region, usage, .. } = &mut *self.workspace;
        let params = SearchParams {
            database,
            usage,
            geometry: self.geometry,
            prices,
            congestion,
            antenna_fixes: self.antenna_fixes,
            region,
            window,
            limit,
            tries_every_jog,
        };
        let has_no_wire = |ends: &Ends| ends.stretches.is_empty();
        let path = match search.find(params, sources, targets) {
            // Only a search that starts at a pin can show that the pin is walled in, so the search is also run
            // backward.
            Err(NoPath::NoneFound) if to_beat.is_none() && has_no_wire(targets) => {
                search.find(params, targets, sources)
            }
            Err(NoPath::Enclosed) if to_beat.is_none() && !has_no_wire(sources) => {
                search.find(params, targets, sources)
            }
            found => found,
        };
        self.workspace.ends = ends;
        // A first try starts from only a part of the tree, so its failure does not prove that there is no path.
        path.map_err(|why| if self.is_first_try { NoPath::NoneFound } else { why })
    }
}
