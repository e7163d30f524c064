//! Search and repair, as in TritonRoute. Routes without conflicts go in, and wiring in which the checker finds no
//! violation comes out. The checker knows nothing of the tracks, and looks at the real shapes. The link at each of its
//! markers gains history cost, and negotiation moves it. A route that keeps breaking a rule is left out.

use std::ops::Range;

use rayon::prelude::*;

use super::antennas::add_fix;
use super::router::Router;
use crate::model::NetId;
use crate::model::chip::{Antenna, AntennaPolicy, Inspect, Marker, Wiring};
use crate::router::chip::detail::blame::{add_history, likeliest_cause};
use crate::router::chip::tuning::{ANTENNA_ROUNDS, MARKER_HISTORY, REPAIR_PRESENT, REPAIR_ROUNDS};

/// The wiring of each of the chip's nets, as the checker has last seen it.
pub(crate) struct Repair<'a> {
    inspector: &'a mut dyn Inspect,
    pub wiring: Vec<Wiring>,
    /// By net, whether it has ever been blamed for a marker.
    pub was_blamed: Vec<bool>,
    markers: Vec<Marker>,
}

impl<'a> Repair<'a> {
    pub fn new(inspector: &'a mut dyn Inspect, nets: usize) -> Self {
        Self { inspector, wiring: vec![Wiring::default(); nets], was_blamed: vec![false; nets], markers: Vec::new() }
    }

    /// Ends with wiring in which the checker has found nothing. The checker looks at all the wiring in the first and
    /// the last round, and in between only at the nets that have changed. That is quicker, but it can miss the
    /// spacing of metal that is wide only where older shapes merge.
    pub fn run(&mut self, router: &mut Router) {
        let mut looks_at_all = true;
        for round in 0.. {
            router.detail.control.report("checking design rules", round.into(), REPAIR_ROUNDS.into());
            let changed = self.redraw(router);
            self.markers = if looks_at_all {
                self.inspector.all_markers(&self.wiring)
            } else {
                self.inspector.markers(&self.wiring, &changed)
            };
            let (blamed, may_go_on) = (self.blame(router), round < REPAIR_ROUNDS && !router.detail.control.must_stop());
            let hops = if may_go_on && round < ANTENNA_ROUNDS { self.add_hops(router, &changed) } else { 0 };
            tracing::debug!(round, markers = self.markers.len(), hops);
            let is_clean = blamed.is_empty() && hops == 0;
            match (is_clean, looks_at_all) {
                (true, true) => return,
                (true, false) => {}
                _ if may_go_on => router.negotiate(REPAIR_PRESENT),
                _ => router.leave_out(&blamed),
            }
            looks_at_all = is_clean;
        }
    }

    /// Starts the repair of these nets' antennas, and gives the number of gates for which a wire has to move.
    fn add_hops(&self, router: &mut Router, nets: &[NetId]) -> usize {
        let database = router.detail.database;
        let nets = if database.chip.antenna_policy == AntennaPolicy::Ignore { &[] } else { nets };
        let wired = nets.par_iter().filter(|net| !self.wiring[net.index()].is_empty());
        let antennas: Vec<_> =
            wired.flat_map_iter(|&net| self.inspector.antennas(net, &self.wiring[net.index()])).collect();
        let mut add = |antenna: &&Antenna| {
            let of_net = routes_of(router, antenna.net);
            of_net.len() == 1 && add_fix(database, &mut router.routes[of_net.start], antenna)
        };
        antennas.iter().filter(&mut add).count()
    }

    /// Brings the wiring up to date, and gives the nets that the checker has to look at again. A net gets no wiring if
    /// any of its routes has no tree.
    fn redraw(&mut self, router: &mut Router) -> Vec<NetId> {
        let database = router.detail.database;
        let redraw = |(net, wiring): (usize, &mut Wiring)| {
            let of_net = &router.routes[routes_of(router, NetId(net as u32))];
            let all = of_net.iter().any(|route| route.is_unchecked).then(|| {
                of_net.iter().try_fold(Wiring::default(), |mut all, route| {
                    all.append(route.drawing.wiring(route.geometry(database), route.tree.as_ref()?));
                    Some(all)
                })
            });
            let new = all?.unwrap_or_default();
            (new != *wiring).then(|| *wiring = new).map(|()| NetId(net as u32))
        };
        let changed: Vec<_> = self.wiring.par_iter_mut().enumerate().filter_map(redraw).collect();
        router.routes.iter_mut().for_each(|route| route.is_unchecked = false);
        // A change to a third net may also end a marker, so the nets of all old markers are checked again.
        let mut nets: Vec<_> =
            changed.into_iter().chain(self.markers.drain(..).flat_map(|marker| marker.nets)).collect();
        nets.sort_unstable();
        nets.dedup();
        nets
    }

    /// Blames the most likely link for each marker, and gives the routes that have to move.
    fn blame(&mut self, router: &mut Router) -> Vec<u32> {
        let (database, mut blamed) = (router.detail.database, Vec::new());
        for marker in &self.markers {
            let involved = marker.nets.iter().flat_map(|&net| &router.routes[routes_of(router, net)]);
            let suspects = involved.filter_map(|route| {
                let cause = likeliest_cause(route.geometry(database), route.tree.as_ref()?, marker.layer, marker.bbox)?;
                Some((cause, route.number))
            });
            let Some(((_, link), route)) = suspects.min() else { continue };
            let route = &mut router.routes[route as usize];
            if !route.blamed.contains(&link) {
                add_history(database, link, MARKER_HISTORY);
                route.blamed.push(link);
            }
            self.was_blamed[route.net.index()] = true;
            blamed.push(route.number);
        }
        blamed
    }
}

/// The numbers of a net's routes. A signal has one, and a supply has one for each tie-off.
fn routes_of(router: &Router, net: NetId) -> Range<usize> {
    router.routes.partition_point(|route| route.net < net)..router.routes.partition_point(|route| route.net <= net)
}
