//! A *turn* is one route's chance to change, and a *pass* gives a turn to each of some routes. The routes and the kind
//! of turn go in, and the routes and the database are updated. Routes that lie in different tiles take their turns on
//! different threads, with the same result as if they had gone one by one.

mod kind;

pub(crate) use kind::Turn;

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;

use super::blame::{add_history, in_conflict};
use super::connector::{Connector, Workspace};
use super::link::Link;
use super::prices::Prices;
use super::rip_up::{move_forks, polish, reroute};
use super::route::{Route, RouteStatus};
use super::search::{NoPath, Zone};
use super::shapes::Drawing;
use super::tree::Tree;
use crate::model::chip::Rect;
use crate::model::global::GcellBox;
use crate::router::chip::database::Database;
use crate::router::chip::tracks::clearance::RouteShape;
use crate::router::chip::tuning::{CONFLICTS_FOR_A_PENALTY, TRIES_FOR_MORE_HISTORY};
use crate::router::run::control::Control;
use crate::router::run::schedule::{Squares, Workspaces};

/// What all turns share.
pub(crate) struct DetailRouter<'a> {
    pub database: &'a Database<'a>,
    pub control: &'a Control<'a>,
    prices: Prices,
    /// How many tiles beyond its zones a route may touch.
    halo: u16,
    workspaces: Workspaces<'a, Workspace>,
    /// How many nodes all searches have taken from their queues.
    work: AtomicU64,
}

impl<'a> DetailRouter<'a> {
    pub fn new(database: &'a Database, control: &'a Control) -> Self {
        let (prices, workspaces) = (Prices::new(database, 1.0), Workspaces::new(|| Workspace::new(database)));
        Self { database, control, prices, halo: halo(database), workspaces, work: 0.into() }
    }

    pub fn weigh_vias(&mut self, weight: f32) {
        self.prices = Prices::new(self.database, weight);
    }

    pub fn work(&self) -> u64 {
        self.work.load(Relaxed)
    }

    /// Gives each route a turn. The result is that of taking them in order, but routes whose tiles do not meet run at
    /// the same time.
    pub fn pass(&self, routes: &mut [&mut Route], turn: Turn) {
        /// The schedule compares routes on a grid of this many squares. A finer grid would find few more routes that
        /// can run together, and would take longer.
        const SQUARES_ON_A_SIDE: usize = 256;
        let (database, all) = (self.database, self.database.lattice.tiles);
        routes
            .par_iter_mut()
            .with_min_len(64)
            .for_each(|route| route.plan_zones(database, turn.margin(route), turn.is_shortening()));
        let claims = |route: &&mut Route, claim: &mut dyn FnMut(GcellBox)| {
            route.claims(database).for_each(|tiles| claim(tiles.grown_within(self.halo, all)));
        };
        self.workspaces.run_in_order(routes, Squares::over(all, SQUARES_ON_A_SIDE), claims, |workspace, route| {
            if !self.control.must_stop() {
                self.take_turn(workspace, route, turn);
                self.work.fetch_add(workspace.search.take_work(), Relaxed);
            }
            (route.zones, route.in_jam) = (Vec::new(), Vec::new());
        });
    }

    fn take_turn(&self, workspace: &mut Workspace, route: &mut Route, turn: Turn) {
        let (database, mut offenders) = (self.database, Vec::new());
        route.conflicts.retain(|conflict| database.still_has(conflict));
        if matches!(turn, Turn::Negotiate(..)) && route.tree.is_some() {
            offenders = self.offending_links(route);
            if offenders.is_empty() && route.conflicts.is_empty() {
                return;
            }
        }
        let (geometry, is_in_reach) = (route.geometry(database), self.reach_of(route));
        database.hide(&route.drawing.shapes, &is_in_reach);
        let (tree, drawing) = if let Turn::ReserveAccess = turn {
            (None, Some(self.connector(workspace, route, turn).cheapest_accesses()))
        } else {
            // The tree is drawn again even if it stays, because a patch that is in conflict may find a better position.
            let redraws = !offenders.is_empty();
            let tree = self.new_tree(workspace, route, turn, offenders);
            let drawing =
                tree.as_ref().or(route.tree.as_ref().filter(|_| redraws)).map(|tree| Drawing::of(geometry, tree));
            (tree, drawing)
        };
        // A search cannot always tell whether its patches will fit. If sharing is not allowed, a result that has a
        // conflict is dropped.
        let is_allowed = |drawing: &Drawing| {
            turn.congestion().allows_sharing()
                || !drawing.shapes.iter().any(|&shape| database.clashes(route.number, shape))
        };
        let drawing = drawing.filter(is_allowed);
        let shapes = [&route.drawing, drawing.as_ref().unwrap_or(&route.drawing)].map(|drawing| &drawing.shapes[..]);
        database.replace(route.number, shapes, is_in_reach, &mut route.conflicts);
        match (turn, drawing) {
            (_, None) => {}
            (Turn::ReserveAccess, Some(drawing)) => route.drawing = drawing,
            (Turn::Explain, Some(drawing)) => {
                database.remove_shapes(route.number, &drawing.shapes);
                route.tree = tree;
            }
            (_, Some(drawing)) => route.adopt(tree, drawing),
        }
    }

    /// A test of whether one of the route's shapes is near enough to its zones for its searches to meet it.
    fn reach_of(&self, route: &Route) -> impl Fn(&RouteShape) -> bool + use<> {
        /// With more zones than this, it is quicker to hide the whole route than to test each shape against each zone.
        const FEW_ZONES: usize = 16;
        let lattice = self.database.lattice;
        let area = |zone: &Zone| lattice.rect_of(zone.grown(self.halo, lattice).tiles);
        let areas: Option<Vec<_>> =
            (route.tree.is_some() && route.zones.len() <= FEW_ZONES).then(|| route.zones.iter().map(area).collect());
        move |shape| areas.as_ref().is_none_or(|areas| areas.iter().any(|area| area.touches(shape.rect)))
    }

    fn connector<'c>(&'c self, workspace: &'c mut Workspace, route: &'c Route, turn: Turn) -> Connector<'c> {
        let (database, congestion) = (self.database, turn.congestion());
        let toll = |tile| if congestion.pays_tolls { database.toll(tile) } else { 0 };
        workspace.region.set(database.lattice, &route.zones, toll);
        Connector::new((database, &self.prices, congestion), route, turn.margin(route), workspace)
    }

    /// Searches for a new tree. `None` if there is none, or none that is better than the route's present one.
    fn new_tree(&self, workspace: &mut Workspace, route: &mut Route, turn: Turn, offenders: Vec<Link>) -> Option<Tree> {
        let (database, penalties) = (self.database, self.crossing_penalties(route));
        penalties.iter().for_each(|&(shape, times)| database.add_occupancy(shape, times));
        let mut connector = self.connector(workspace, route, turn);
        let found = match (&route.tree, turn) {
            (None, _) => connector.grow(|| self.control.must_stop()).map(Some),
            (Some(tree), Turn::Negotiate(..)) => {
                Ok(reroute(&mut connector, tree, offenders, route.rip_up_radius(database)))
            }
            (Some(tree), Turn::MakeRoom) => Ok(reroute(&mut connector, tree, route.in_jam.clone(), None)),
            (Some(tree), Turn::MoveForks) => Ok(move_forks(&mut connector, tree)),
            (Some(tree), _) => Ok(polish(&mut connector, tree)),
        };
        penalties.iter().for_each(|&(shape, times)| database.add_occupancy(shape, -times));
        if found == Err(NoPath::Enclosed) && turn.congestion().allows_sharing() {
            route.status = RouteStatus::WalledIn;
        }
        route.tries += u32::from(route.tree.is_none() || !turn.is_shortening());
        found.ok().flatten()
    }

    /// The wires of other routes to make more expensive during this turn, each with how many more times it counts.
    ///
    /// History raises the price of one node, but two wires that must not cross at all then just cross at the next node.
    /// So when a route keeps meeting the same rival, all of the rival's wire near the conflict costs more, and the
    /// route looks for a way round it.
    fn crossing_penalties(&self, route: &mut Route) -> Vec<(RouteShape, i32)> {
        let (mut penalties, mut seen) = (Vec::new(), Vec::new());
        let reach = self.database.lattice.tile_side * i32::from(route.margin());
        for conflict in route.conflicts.iter().filter(|_| route.tries > 2 && route.tree.is_some()) {
            let rival = conflict.other.route;
            if seen.contains(&rival) {
                continue;
            }
            seen.push(rival);
            let known = route.rivals.iter().position(|known| known.0 == rival).unwrap_or_else(|| {
                route.rivals.push((rival, 0));
                route.rivals.len() - 1
            });
            route.rivals[known].1 += 1;
            let times = (route.rivals[known].1 / CONFLICTS_FOR_A_PENALTY).min(12) as i32;
            let area = Rect::at(conflict.area().centre()).grown(reach);
            if times > 0 {
                penalties.extend(self.database.wires_in(area, rival).into_iter().map(|wire| (wire, times)));
            }
        }
        penalties
    }

    /// The links that are in conflict, or have been blamed for a marker. This also adds history cost at each conflict.
    fn offending_links(&self, route: &mut Route) -> Vec<Link> {
        let (Some(tree), mut found) = (&route.tree, Vec::new()) else { return Vec::new() };
        let geometry = route.geometry(self.database);
        route.conflicts.iter().for_each(|conflict| in_conflict(geometry, tree, conflict, &mut found));
        found.sort_unstable();
        found.dedup();
        for &part in &found {
            add_history(self.database, part, 1 + route.tries / TRIES_FOR_MORE_HISTORY);
            route.conflict_nodes.push(part.nodes(self.database)[0]);
        }
        found.into_iter().chain(route.blamed.drain(..)).collect()
    }
}

/// The furthest that a patch or an access point reaches from its node, with the spacing around it, in tiles.
fn halo(database: &Database) -> u16 {
    let planes = database.lattice.planes.iter().filter(|plane| plane.has_nodes());
    let patches = planes
        .map(|plane| database.chip.technology.layer(plane.layer()))
        .map(|layer| layer.min_area / i64::from(layer.width.max(1)));
    let reach = patches.max().unwrap_or(0).max(database.pins.reach.into()) + i64::from(database.reach());
    (reach / i64::from(database.lattice.tile_side) + 1).min(u16::MAX.into()) as u16
}
