//! The shapes of all routes, in one bin for each tile and layer. Conflicts are found from these rectangles and not from
//! the nodes, so those of shapes that lie off the tracks are found too.

use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use crate::router::chip::tracks::clearance::RouteShape;
use crate::router::run::memory::reserve;

/// A shape, and the number of the route that it belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct OwnedShape {
    pub shape: RouteShape,
    pub route: u32,
}

type Bin = Mutex<Vec<OwnedShape>>;

/// Threads meet in a tile only to read it, so they seldom wait for a bin's lock, and never for long.
pub(super) struct ShapeBins {
    tiles: Vec<OnceLock<Box<[Bin]>>>,
    layers: usize,
}

impl ShapeBins {
    pub fn new(count: usize, layers: usize) -> Self {
        let mut tiles = Vec::new();
        reserve(&mut tiles, count);
        tiles.resize_with(count, OnceLock::new);
        Self { tiles, layers }
    }

    pub fn bin(&self, tile: usize, layer: u8) -> MutexGuard<'_, Vec<OwnedShape>> {
        let bins = self.tiles[tile].get_or_init(|| (0..self.layers).map(|_| Bin::default()).collect());
        bins[usize::from(layer)].lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Like [`Self::bin`], but it does not allocate the bins of a tile that has never held a shape.
    pub fn bin_if_made(&self, tile: usize, layer: u8) -> Option<MutexGuard<'_, Vec<OwnedShape>>> {
        self.tiles[tile].get().map(|_| self.bin(tile, layer))
    }
}
