//! Decides which routes search at the same time. Routes go in, in their order, and batches of them come out.
//!
//! The routes of a batch all search the database as it was before the batch, so each is blind to what the others do.
//! That seldom matters, and where it does, negotiation or a second search puts it right.

use crate::model::global::GcellBox;
use crate::router::chip::detail::route::Route;

/// The most routes in a batch. It does not depend on the number of threads, so neither does the result. Routes of
/// different batches still run together wherever their tiles do not meet.
const BATCH: usize = 16;
/// Two routes whose zones overlap for so many tiles in a row would often take the same track all the way.
const SIDE_BY_SIDE: u16 = 32;
/// A route is tried in only so many of the latest batches, which keeps it near its place in the order.
const OPEN_BATCHES: usize = 4;

/// `allows_sharing` says whether the routes' turns may end in conflicts.
pub(super) fn batches<'r>(routes: &'r mut [&mut Route], allows_sharing: bool) -> Vec<Vec<&'r mut Route>> {
    // Each batch, with the long zones of its routes.
    let mut batches = Vec::<(Vec<&mut Route>, Vec<GcellBox>)>::new();
    for route in routes {
        let tiles = route.zones.iter().map(|zone| zone.tiles);
        let long: Vec<_> = tiles.filter(|&tiles| allows_sharing && is_long(tiles)).collect();
        let runs_beside =
            |other: &GcellBox| long.iter().any(|own| own.meets(*other) && is_long(own.intersection(*other)));
        // Of two routes in conflict, the later has to see whether the earlier has given way.
        let is_rival = |other: &&mut Route| route.conflicts.iter().any(|conflict| conflict.other.route == other.number);
        let first_open = batches.len().saturating_sub(OPEN_BATCHES);
        let batch = batches[first_open..].iter_mut().find(|(others, zones)| {
            others.len() < BATCH && !others.iter().any(is_rival) && !zones.iter().any(runs_beside)
        });
        match batch {
            Some((others, zones)) => {
                others.push(route);
                zones.extend(long);
            }
            None => batches.push((vec![route], long)),
        }
    }
    batches.into_iter().map(|(routes, _)| routes).collect()
}

fn is_long(tiles: GcellBox) -> bool {
    (tiles.right - tiles.left).max(tiles.top - tiles.bottom) >= SIDE_BY_SIDE
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::NetId;
    use crate::model::chip::Rect;
    use crate::router::chip::database::{Conflict, OwnedShape};
    use crate::router::chip::detail::search::Zone;
    use crate::router::chip::tracks::clearance::RouteShape;

    /// Each route has one zone in the lowest row, from its first column to its last.
    fn routes(zones: &[[u16; 2]]) -> Vec<Route> {
        let route = |(number, &[left, right]): (u32, &[u16; 2])| Route {
            zones: vec![Zone::dense(GcellBox { left, bottom: 0, right, top: 0 })],
            ..Route::new(number, (NetId(number), 0..0))
        };
        (0..).zip(zones).map(route).collect()
    }

    fn numbers(routes: &mut [Route], allows_sharing: bool) -> Vec<Vec<u32>> {
        let mut routes: Vec<_> = routes.iter_mut().collect();
        let batches = batches(&mut routes, allows_sharing).into_iter();
        batches.map(|batch| batch.iter().map(|route| route.number).collect()).collect()
    }

    #[test]
    fn routes_in_conflict_get_different_batches() {
        let (mut routes, shape) = (routes(&[[0, 1]; 3]), RouteShape::wire(0, Rect::default()));
        routes[1].conflicts.push(Conflict { own: shape, other: OwnedShape { shape, route: 0 } });
        assert_eq!(numbers(&mut routes, true), [vec![0, 2], vec![1]]);
    }

    #[test]
    fn long_routes_side_by_side_get_different_batches_if_they_could_share_a_track() {
        let mut routes = routes(&[[0, 100], [50, 150], [90, 200]]);
        assert_eq!(numbers(&mut routes, true), [vec![0, 2], vec![1]]);
        assert_eq!(numbers(&mut routes, false), [[0, 1, 2]]);
    }
}
