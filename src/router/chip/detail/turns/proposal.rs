//! The first half of a turn, which changes nothing that another route reads. A route and the kind of turn go in, and
//! out comes the tree that the route would like to have, with its shapes.

use super::kind::Turn;
use crate::model::chip::Rect;
use crate::router::chip::database::{Database, History};
use crate::router::chip::detail::blame::{each_history, in_conflict};
use crate::router::chip::detail::connector::{Connector, Workspace};
use crate::router::chip::detail::link::Link;
use crate::router::chip::detail::prices::Prices;
use crate::router::chip::detail::rip_up::{move_forks, polish, reroute};
use crate::router::chip::detail::route::{Route, RouteStatus};
use crate::router::chip::detail::search::{NoPath, Zone};
use crate::router::chip::detail::shapes::Drawing;
use crate::router::chip::detail::tree::Tree;
use crate::router::chip::tracks::clearance::RouteShape;
use crate::router::chip::tuning::{CONFLICTS_FOR_A_PENALTY, TRIES_FOR_MORE_HISTORY};
use crate::router::run::control::Control;

/// What a turn is to change in the database.
#[derive(Default)]
pub(super) struct Proposal {
    /// `None` if the tree stays as it is.
    pub tree: Option<Tree>,
    /// `None` if the shapes stay as they are.
    pub drawing: Option<Drawing>,
    /// The history cost that the route's conflicts leave, as the number of a node, which of its histories, and how
    /// much.
    pub history: Vec<(u32, History, u32)>,
}

pub(super) struct Proposer<'p, 'a> {
    pub database: &'a Database<'a>,
    pub control: &'p Control<'a>,
    pub prices: &'p Prices,
    /// How many tiles beyond its zones a route may touch.
    pub halo: u16,
}

impl<'a> Proposer<'_, 'a> {
    pub fn propose(&self, workspace: &mut Workspace<'a>, route: &mut Route, turn: Turn) -> Proposal {
        let (database, mut offenders, mut history) = (self.database, Vec::new(), Vec::new());
        route.conflicts.retain(|conflict| database.still_has(conflict));
        if matches!(turn, Turn::Negotiate(..)) && route.tree.is_some() {
            offenders = self.offending_links(route, &mut history);
            if offenders.is_empty() {
                return Proposal::default();
            }
        }
        workspace.usage.clear();
        if let Turn::ReserveAccess = turn {
            let drawing = self.connector(workspace, route, turn).cheapest_accesses();
            return Proposal { drawing: Some(drawing), ..Proposal::default() };
        }
        history.iter().for_each(|&(number, of, amount)| workspace.usage.add_history(number, of, amount));
        // The route's searches must not avoid its own metal.
        let own = route.drawing.shapes.iter().copied().filter(self.reach_of(route));
        own.for_each(|shape| database.count_in(&mut workspace.usage, shape, -1));
        for (shape, times) in self.crossing_penalties(route) {
            database.count_in(&mut workspace.usage, shape, times);
        }
        // The tree is drawn again even if it stays, because a patch that is in conflict may find a better position.
        let (geometry, redraws) = (route.geometry(database), !offenders.is_empty());
        let tree = self.new_tree(workspace, route, turn, offenders);
        let drawing = tree.as_ref().or(route.tree.as_ref().filter(|_| redraws)).map(|tree| Drawing::of(geometry, tree));
        Proposal { tree, drawing, history }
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

    fn connector<'c>(&'c self, workspace: &'c mut Workspace<'a>, route: &'c Route, turn: Turn) -> Connector<'c, 'a> {
        let (database, congestion) = (self.database, turn.congestion());
        let toll = |tile| if congestion.pays_tolls { database.toll(tile) } else { 0 };
        workspace.region.set(database.lattice, &route.zones, toll);
        Connector::new((database, self.prices, congestion), route, turn.margin(route), workspace)
    }

    /// Searches for a new tree. `None` if there is none, or none that is better than the route's present one.
    fn new_tree(
        &self,
        workspace: &mut Workspace<'a>,
        route: &mut Route,
        turn: Turn,
        offenders: Vec<Link>,
    ) -> Option<Tree> {
        let mut connector = self.connector(workspace, route, turn);
        let found = match (&route.tree, turn) {
            (None, _) => connector.grow(|| self.control.must_stop()).map(Some),
            (Some(tree), Turn::Negotiate(..)) => {
                Ok(reroute(&mut connector, tree, offenders, route.rip_up_radius(self.database)))
            }
            (Some(tree), Turn::MakeRoom) => Ok(reroute(&mut connector, tree, route.in_jam.clone(), None)),
            (Some(tree), Turn::MoveForks) => Ok(move_forks(&mut connector, tree)),
            (Some(tree), _) => Ok(polish(&mut connector, tree)),
        };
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

    /// The links that are in conflict, or have been blamed for a marker. The history cost of the conflicts is
    /// appended to `history`.
    fn offending_links(&self, route: &mut Route, history: &mut Vec<(u32, History, u32)>) -> Vec<Link> {
        let (Some(tree), mut found) = (&route.tree, Vec::new()) else { return Vec::new() };
        let geometry = route.geometry(self.database);
        route.conflicts.iter().for_each(|conflict| in_conflict(geometry, tree, conflict, &mut found));
        found.sort_unstable();
        found.dedup();
        for &part in &found {
            let amount = 1 + route.tries / TRIES_FOR_MORE_HISTORY;
            each_history(self.database, part, amount, |number, of| history.push((number, of, amount)));
            route.conflict_nodes.push(part.nodes(self.database)[0]);
        }
        found.into_iter().chain(route.blamed.drain(..)).collect()
    }
}
