//! The coarse pass (global routing). Nets are routed from tile to tile, at prices that rise as the tracks
//! there fill. That spreads the wires far sooner than negotiation on the tracks could.

mod borders;

use super::state::task::Task;
use crate::chip::{FINE, Tiles};
use crate::model::{Cell, NetId};
use crate::router::path::corridor::Corridor;
use crate::router::tree::solo::Routable;
use borders::Borders;

/// A larger net is everywhere anyway.
const MOST_PINS: usize = 256;

pub(crate) struct Corridors {
    tiles: Tiles,
    /// By net, the tiles that it passes. There are none for a net that meets no crowd.
    spines: Vec<Vec<u32>>,
}

impl Corridors {
    pub fn plan<G: Routable>(task: &Task<G>) -> Option<Self> {
        let (tiles, rounds) = (task.graph.tiles()?, task.tuning.coarse_rounds);
        let mut borders = Borders::new(&tiles);
        let tile_of = |place: Cell| tiles.at([place.x, place.y].map(|steps| steps * FINE as u32));
        let places = |net: NetId| borders.places(task.graph.pin_places(net).into_iter().filter_map(tile_of));
        let mut nets: Vec<_> = task.nets.iter().map(|&net| (net.index(), places(net))).collect();
        nets.retain(|(_, places)| (2..=MOST_PINS).contains(&places.len()));
        let count = task.graph.net_count();
        let (mut routes, mut has_met_crowd) = (vec![Vec::new(); count], vec![false; count]);
        for round in 0..=rounds {
            task.control.report("planning corridors", round.into(), rounds.into());
            borders.start_round(round, rounds);
            for (net, places) in nets.iter().take_while(|_| !task.control.must_stop()) {
                has_met_crowd[*net] |= borders.is_crowded(&routes[*net]);
                if round == 0 || has_met_crowd[*net] {
                    borders.reroute(&mut routes[*net], places);
                }
            }
        }
        let spine = |(route, has_met_crowd): (&Vec<u32>, bool)| {
            route.iter().filter(|_| has_met_crowd).flat_map(|&border| borders.sides(border)).collect()
        };
        Some(Self { spines: routes.iter().zip(has_met_crowd).map(spine).collect(), tiles })
    }

    pub fn of(&self, net: NetId) -> Option<Corridor<'_>> {
        let spine = &self.spines[net.index()];
        (!spine.is_empty()).then_some(Corridor { tiles: &self.tiles, spine })
    }
}
