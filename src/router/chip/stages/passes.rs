//! The stages that give each route a fixed number of turns: the first routes, the polish, a last try for the routes
//! that were left out, and the sequential strategy.

use std::cmp::Reverse;

use super::router::Router;
use crate::model::chip::Rect;
use crate::model::trace::StageKind;
use crate::router::chip::detail::{Congestion, Link, RouteStatus, Turn};
use crate::router::options::Order;

impl Router<'_> {
    /// The numbers of all routes, in the order in which they are first routed.
    pub fn first_order(&mut self, order: Order) -> Vec<u32> {
        let mut routes = self.routes_where(|_| true);
        let size = |&route: &u32| {
            let (pins, database) = (self.routes[route as usize].pins.clone(), self.detail.database);
            let points = pins.clone().map(|pin| Link::Enter(database.pins.pin(pin).accesses.start).extent(database));
            let extent = points.reduce(Rect::hull).unwrap_or_default();
            ((extent.width() + extent.height()) as usize, pins.len())
        };
        match order {
            Order::Input => {}
            Order::ShortestFirst => routes.sort_by_cached_key(size),
            Order::HardestFirst => routes.sort_by_cached_key(|route| Reverse(size(route).0 * size(route).1)),
            Order::Random => self.random.shuffle(&mut routes),
        }
        routes
    }

    /// Reserves an access point at each pin, and then routes every net along its guide. The present cost is still low,
    /// so routes may overlap.
    pub fn route_all(&mut self, order: &[u32], present: f32) {
        self.detail.control.report("laying the first routes", 0, 1);
        let first = Turn::Negotiate(Congestion::negotiating(present as u32));
        self.pass(StageKind::Named("Each pin reserves an access point".to_owned()), order, Turn::ReserveAccess);
        self.pass(StageKind::Named("First pass: nets may share room".to_owned()), order, first);
    }

    /// The textbook router: each net in turn takes its cheapest path past the wires before it, and is never ripped up.
    pub fn route_in_turn(&mut self, order: &[u32]) {
        for (done, &route) in order.iter().enumerate() {
            self.detail.control.report("routing in order", done as u64, order.len() as u64);
            let route = &mut self.routes[route as usize];
            route.tries = 1;
            while route.tree.is_none() && route.may_widen(self.detail.database) && !self.detail.control.must_stop() {
                self.detail.pass(&mut [route], Turn::Polish);
            }
            if route.tree.is_none() {
                route.leave_out(self.detail.control.has_stopped());
            }
        }
        let mut all: Vec<_> = self.routes.iter_mut().map(Some).collect();
        let mut in_order: Vec<_> = order.iter().filter_map(|&route| all[route as usize].take()).collect();
        self.recorder.stage(StageKind::Named("One pass, in order".to_owned()), &mut in_order);
    }

    /// Lets the routes that were left out try again in the room that is free, the shortest first.
    pub fn readmit(&mut self) {
        let mut left_out = self.routes_where(|route| route.status == RouteStatus::LeftOut);
        left_out.sort_by_key(|&route| self.routes[route as usize].extent(self.detail.database).half_perimeter());
        left_out.iter().for_each(|&route| self.routes[route as usize].tries = 2);
        self.pass(StageKind::Named("Nets that were left out try again".to_owned()), &left_out, Turn::Polish);
    }

    /// Shortens the routes over the room that is free. Passes that reroute single branches alternate with passes that
    /// move forks. Negotiation leaves detours behind, so the more work it has taken, the more passes follow the first.
    pub fn polish(&mut self, work_of_negotiation: u64) {
        let (passes, start) = (self.tuning.polishes, self.detail.work());
        for (pass, turn) in (0..passes).zip([Turn::Polish, Turn::MoveForks].into_iter().cycle()) {
            if self.detail.work() - start > self.tuning.polishing_budget(work_of_negotiation) {
                break;
            }
            self.detail.control.report("polishing", pass.into(), passes.into());
            let min_pins = if let Turn::MoveForks = turn { 3 } else { 0 };
            let mut order = self.routes_where(|route| route.tree.is_some() && route.pins.len() >= min_pins);
            self.random.shuffle(&mut order);
            self.pass(StageKind::Named("Polish".to_owned()), &order, turn);
        }
    }
}
