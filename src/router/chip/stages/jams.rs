//! Relieves *jams*, which are areas where conflicts do not clear. In a full part of the chip, the nets in conflict only
//! push each other round, so the nets beside them have to give up some room.
//!
//! Each tile with a conflict gains a *toll*, which a wire pays at every node there. Now and then, the wires in those
//! tiles that have no conflict look for a cheaper path over free room. That straightens the detours that history has
//! left, and it leads wires that only pass through round the jam.

use rayon::prelude::*;

use super::router::Router;
use crate::model::trace::StageKind;
use crate::router::chip::detail::{Edge, Link, Turn};
use crate::router::chip::tuning::{HIGHEST_TOLL, HISTORY_HALF_LIFE, MAKE_ROOM_EVERY, TOLL_RISE, WHOLE_BRANCH_EVERY};

impl Router<'_> {
    /// Called after an iteration that has made little progress.
    pub(super) fn relieve_jams(&mut self) {
        self.raise_tolls();
        if self.iteration.is_multiple_of(HISTORY_HALF_LIFE) {
            self.forget_half();
        }
        if self.iteration.is_multiple_of(MAKE_ROOM_EVERY) {
            self.make_room();
        }
    }

    /// Halves all that earlier conflicts have left: history, tolls, and each route's counts of tries and rivals.
    fn forget_half(&mut self) {
        let database = self.detail.database;
        database.usage.halve_history();
        (0..database.lattice.tile_count()).for_each(|tile| database.set_toll(tile, database.toll(tile) / 2));
        for route in self.routes.iter_mut().filter(|route| route.tree.is_some()) {
            // The remainder of `tries` decides when the route next rips up a whole branch, so it is kept.
            route.tries -= route.tries / WHOLE_BRANCH_EVERY / 2 * WHOLE_BRANCH_EVERY;
            route.rivals.iter_mut().for_each(|(_, conflicts)| *conflicts /= 2);
        }
    }

    /// The indices of the tiles within `margin` of a conflict.
    fn tiles_in_conflict(&self, margin: i32) -> Vec<usize> {
        let lattice = self.detail.database.lattice;
        let mut tiles = Vec::new();
        for route in &self.routes {
            let boxes = route.conflicts.iter().map(|conflict| lattice.tiles_under(conflict.area().grown(margin)));
            tiles.extend(boxes.flat_map(|tiles| tiles.gcells(0)).map(|tile| lattice.tile_index(tile)));
        }
        tiles.sort_unstable();
        tiles.dedup();
        tiles
    }

    fn raise_tolls(&self) {
        let database = self.detail.database;
        for tile in self.tiles_in_conflict(database.lattice.tile_side / 3) {
            database.set_toll(tile, (database.toll(tile) + TOLL_RISE).min(HIGHEST_TOLL));
        }
    }

    fn make_room(&mut self) {
        let lattice = self.detail.database.lattice;
        // Most conflicts clear by themselves within a few iterations, so a tile counts as jammed only once its toll has
        // risen three times.
        let mut is_jammed = vec![false; lattice.tile_count()];
        self.tiles_in_conflict(lattice.tile_side / 10)
            .into_iter()
            .for_each(|tile| is_jammed[tile] = self.detail.database.toll(tile) >= 3 * TOLL_RISE);
        let passes_jam = |edge: &&Edge| {
            let is_in_jam = |tile| is_jammed[lattice.tile_index(tile)];
            matches!(edge.link, Link::Wire(..)) && edge.tiles.gcells(0).any(is_in_jam)
        };
        self.routes.par_iter_mut().with_min_len(256).filter(|route| route.conflicts.is_empty()).for_each(|route| {
            route.in_jam =
                route.tree.iter().flat_map(|tree| &tree.0).filter(passes_jam).map(|edge| edge.link).collect();
        });
        let mut order = self.routes_where(|route| !route.in_jam.is_empty());
        self.random.shuffle(&mut order);
        self.pass(StageKind::Named("Wires beside the conflicts make room".to_owned()), &order, Turn::MakeRoom);
    }
}
