//! Negotiation, as in PathFinder (McMurchie and Ebeling, 1995). Routes with conflicts go in, and routes without any
//! come out. Routes may overlap at a present cost that rises, and each conflict adds history cost where it was. Each
//! iteration reroutes the wire that is in conflict. If the design does not fit, some routes are left out.

use super::recorder::Recorder;
use super::router::Router;
use crate::router::chip::detail::{Congestion, Route, RouteStatus, Turn};
use crate::router::chip::tuning::{FEW_CONFLICTS, HIGHEST_PRESENT, JAM_PRESENT, OVERFULL_PATIENCE};

/// For each iteration so far, how many routes were unsettled at its start.
struct Progress(Vec<usize>);

impl Progress {
    /// Whether the last `iterations` have lowered the best count by no more than one part in `one_in`.
    fn is_slow(&self, iterations: usize, one_in: usize) -> bool {
        let (earlier, later) = self.0.split_at(self.0.len().saturating_sub(iterations));
        earlier.iter().min().zip(later.iter().min()).is_some_and(|(&before, &since)| since >= before - before / one_in)
    }

    fn least(&self) -> usize {
        self.0.iter().copied().min().unwrap_or(usize::MAX)
    }

    fn has_stalled(&self, iterations: usize) -> bool {
        self.is_slow(iterations, usize::MAX)
    }
}

impl Router<'_> {
    /// The routes that need a turn: those with a conflict or a blamed link, and those that still look for their first
    /// tree.
    fn unsettled(&self) -> Vec<u32> {
        self.routes_where(|route| match route.tree {
            Some(_) => !route.conflicts.is_empty() || !route.blamed.is_empty(),
            None => route.status == RouteStatus::Active && route.may_widen(self.detail.database),
        })
    }

    /// Negotiates from this present cost on. It always ends without conflicts, if need be by leaving routes out.
    pub fn negotiate(&mut self, mut present: f32) {
        let (mut progress, mut is_overfull, control) = (Progress(Vec::new()), false, self.detail.control);
        // A small design has few alternatives to try, so it gives up sooner.
        let patience = self.tuning.patience.min(60 + self.routes.len() / 2);
        loop {
            let mut pending = self.unsettled();
            tracing::debug!(iteration = self.iteration, nets = pending.len(), work = self.detail.work());
            progress.0.push(pending.len());
            if pending.is_empty() || progress.has_stalled(patience) || control.must_stop() {
                break;
            }
            control.report("negotiating", progress.0[0].saturating_sub(pending.len()) as u64, progress.0[0] as u64);
            if self.cannot_all_fit(&progress, present, is_overfull) {
                self.thin_out(&mut pending);
                (progress, is_overfull) = (Progress(vec![pending.len()]), true);
            }
            self.iteration += 1;
            present = (present * self.tuning.growth).min(HIGHEST_PRESENT);
            self.random.shuffle(&mut pending);
            let turn = Turn::Negotiate(Congestion::negotiating(present as u32));
            self.pass(Recorder::iteration(self.iteration, pending.len(), present as u32), &pending, turn);
            // Where there is room, three iterations clear far more than half of the conflicts.
            if present >= JAM_PRESENT && progress.is_slow(3, 2) {
                self.relieve_jams();
            }
        }
        self.settle();
    }

    /// Whether so many conflicts have lasted so long that they will not clear. `is_overfull` says that routes have had
    /// to be left out already.
    fn cannot_all_fit(&self, progress: &Progress, present: f32, is_overfull: bool) -> bool {
        // Waiting will not help if a quarter of all routes stay in conflict at a high present cost.
        let is_hopeless = 2.0 * present > HIGHEST_PRESENT
            && progress.least() > (self.routes.len() / 4).max(40)
            && progress.is_slow(if is_overfull { 1 } else { 3 }, 20);
        let patience = if is_overfull { OVERFULL_PATIENCE } else { self.tuning.patience_in_a_jam };
        is_hopeless || progress.least() > FEW_CONFLICTS.max(self.routes.len() / 200) && progress.has_stalled(patience)
    }

    /// Leaves out the pending routes that are longest and have the most conflicts. In an overfull design every detour
    /// causes new conflicts, so only removing routes helps.
    fn thin_out(&mut self, pending: &mut Vec<u32>) {
        let database = self.detail.database;
        pending.sort_by_cached_key(|&route| {
            (self.routes[route as usize].conflicts.len() as u64 * 256).isqrt()
                * self.routes[route as usize].length(database)
        });
        let worst = pending.split_off(pending.len() - pending.len().div_ceil(16));
        self.leave_out(&worst);
    }

    /// Ends negotiation. It leaves out the routes that conflict with the most others, until no conflict is left.
    fn settle(&mut self) {
        let unrouted = self.routes_where(|route| route.tree.is_none() && route.status == RouteStatus::Active);
        self.leave_out(&unrouted);
        loop {
            let rivals = |route: &Route| {
                let mut rivals: Vec<_> = route.conflicts.iter().map(|conflict| conflict.other.route).collect();
                rivals.sort_unstable();
                rivals.dedup();
                (rivals.len(), route.drawing.shapes.len(), route.number)
            };
            let ranks: Vec<_> = self.routes.iter().map(rivals).collect();
            let is_worst = |route: &Route| {
                route
                    .conflicts
                    .iter()
                    .all(|conflict| ranks[conflict.other.route as usize] < ranks[route.number as usize])
            };
            let worst = self.routes_where(|route| !route.conflicts.is_empty() && is_worst(route));
            if worst.is_empty() {
                return;
            }
            self.leave_out(&worst);
        }
    }
}
