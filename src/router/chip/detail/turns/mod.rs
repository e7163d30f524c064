//! A *turn* is one route's chance to change, and a *pass* gives a turn to each of some routes. The routes and the kind
//! of turn go in, and the routes and the database are updated.
//!
//! A turn has two halves. The route first searches for a proposal, which changes nothing that others read, so the
//! routes of a batch do that on different threads. Then the proposals are committed in a fixed order.

mod batches;
mod kind;
mod proposal;

pub(crate) use kind::Turn;

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;

use super::connector::Workspace;
use super::prices::Prices;
use super::route::{Route, RouteStatus};
use crate::model::global::GcellBox;
use crate::router::chip::database::Database;
use crate::router::run::control::Control;
use crate::router::run::schedule::{Squares, Workspaces};
use batches::batches;
use proposal::{Proposal, Proposer};

/// What all turns share.
pub(crate) struct DetailRouter<'a> {
    pub database: &'a Database<'a>,
    pub control: &'a Control<'a>,
    prices: Prices,
    /// How many tiles beyond its zones a route may touch.
    halo: u16,
    workspaces: Workspaces<'a, Workspace<'a>>,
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

    /// Gives each route a turn, nearly in their order. The result does not depend on the number of threads.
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
        let proposer = Proposer { database, control: self.control, prices: &self.prices, halo: self.halo };
        let propose = |workspace: &mut Workspace<'a>, route: &mut Route| {
            let proposal =
                if self.control.must_stop() { Proposal::default() } else { proposer.propose(workspace, route, turn) };
            self.work.fetch_add(workspace.search.take_work(), Relaxed);
            proposal
        };
        self.workspaces.run_in_batches(
            batches(routes, turn.congestion().allows_sharing()),
            Squares::over(all, SQUARES_ON_A_SIDE),
            claims,
            |workspace, route| propose(workspace, route),
            |workspace, route, proposal, may_be_stale| {
                if !self.commit(route, turn, proposal) && may_be_stale {
                    let proposal = propose(workspace, route);
                    self.commit(route, turn, proposal);
                }
                (route.zones, route.in_jam) = (Vec::new(), Vec::new());
            },
        );
    }

    /// The second half of a turn, which changes the database. Returns false if the proposal is refused because it has a
    /// conflict, in a turn that allows none. A search cannot always tell whether its patches will fit, and another
    /// route of its batch may have taken the room since.
    fn commit(&self, route: &mut Route, turn: Turn, Proposal { tree, drawing, history }: Proposal) -> bool {
        let database = self.database;
        history.into_iter().for_each(|(number, of, amount)| database.usage.add_history(number, of, amount));
        if route.status == RouteStatus::WalledIn {
            // It will never use the access points that it has reserved.
            database.remove_shapes(route.number, &std::mem::take(&mut route.drawing).shapes);
            route.conflicts.clear();
        }
        let Some(drawing) = drawing else { return true };
        let clashes = |&shape| database.clashes(route.number, shape);
        if !turn.congestion().allows_sharing() && drawing.shapes.iter().any(clashes) {
            return false;
        }
        database.replace(route.number, [&route.drawing.shapes, &drawing.shapes], &mut route.conflicts);
        match turn {
            Turn::ReserveAccess => route.drawing = drawing,
            Turn::Explain => {
                database.remove_shapes(route.number, &drawing.shapes);
                route.tree = tree;
            }
            _ => route.adopt(tree, drawing),
        }
        true
    }
}

/// The furthest that a patch or an access point reaches from its node, with the spacing around it, in tiles.
fn halo(database: &Database) -> u16 {
    let planes = database.lattice.planes.iter().filter(|plane| plane.has_nodes());
    let patches = planes.map(|plane| {
        let layer = database.chip.technology.layer(plane.layer());
        // Metal that ends between two stops counts at the next one, however far away that is.
        let gap = plane.stops.all.windows(2).map(|pair| pair[1].at.abs_diff(pair[0].at)).max().unwrap_or(0);
        layer.min_area / i64::from(layer.width.max(1)) + i64::from(gap)
    });
    let reach = patches.max().unwrap_or(0).max(database.pins.reach.into()) + i64::from(database.reach());
    (reach / i64::from(database.lattice.tile_side) + 1).min(u16::MAX.into()) as u16
}
