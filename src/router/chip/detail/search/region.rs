//! Where a route's searches may go, and at what resolution. A list of zones goes in, and a table with an entry for each
//! tile comes out.
//!
//! Near pins, corners and conflicts, a search may change direction at every node. Along a long straight stretch it may
//! do so only at some of the crossing lines, so the work is about the same whatever the stretch's length.

use crate::model::global::{Gcell, GcellBox};
use crate::router::chip::tracks::{Lattice, Line};

/// The resolution at which a search may change direction at every line. Each level below it leaves half as many lines:
/// a line counts if its rank plus the resolution is at least this.
pub(crate) const FULL_RESOLUTION: u8 = Line::TOP_RANK + 1;

/// A box of tiles that a search may enter.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Zone {
    pub tiles: GcellBox,
    /// Along x and along y, from 1 to [`FULL_RESOLUTION`].
    pub resolution: [u8; 2],
}

impl Zone {
    /// A zone in which a search may change direction at every node.
    pub fn dense(tiles: GcellBox) -> Self {
        Self { tiles, resolution: [FULL_RESOLUTION; 2] }
    }

    /// A zone with only a few dozen lines each way at which a search may change direction, whatever its size.
    pub fn sparse(tiles: GcellBox) -> Self {
        let resolution =
            |low: u16, high: u16| FULL_RESOLUTION - ((high - low).max(1).ilog2() as u8).min(Line::TOP_RANK);
        Self { tiles, resolution: [resolution(tiles.left, tiles.right), resolution(tiles.bottom, tiles.top)] }
    }

    /// A zone for a straight stretch. It is sparse along its length, but every track that runs with it can be used.
    pub fn along(tiles: GcellBox) -> Self {
        let mut zone = Self::sparse(tiles);
        zone.resolution[usize::from(tiles.right - tiles.left > tiles.top - tiles.bottom)] = FULL_RESOLUTION;
        zone
    }

    pub fn grown(self, margin: u16, lattice: &Lattice) -> Self {
        Self { tiles: self.tiles.grown_within(margin, lattice.tiles), ..self }
    }
}

/// How a search treats one tile. It is aligned so that it is read as one word.
#[derive(Clone, Copy, Default)]
#[repr(align(4))]
pub(crate) struct Tile {
    /// The highest resolution of the zones over it, or 0 if it is outside them all.
    pub resolution: [u8; 2],
    pub toll: u8,
}

/// The zones of one turn, as a table by tile.
pub(crate) struct Region {
    pub tiles: Vec<Tile>,
    /// The boxes that have been written to, so that only they need clearing.
    filled: Vec<GcellBox>,
}

impl Region {
    pub fn new(lattice: &Lattice) -> Self {
        Self { tiles: vec![Tile::default(); lattice.tile_count()], filled: Vec::new() }
    }

    pub fn has(&self, lattice: &Lattice, tile: Gcell) -> bool {
        self.tiles[lattice.tile_index(tile)].resolution[0] > 0
    }

    /// Replaces the region by these zones. `toll` gives the toll of a tile from its index.
    pub fn set(&mut self, lattice: &Lattice, zones: &[Zone], toll: impl Fn(usize) -> u8) {
        let rows = |tiles: GcellBox| {
            let index = |column, row| lattice.tile_index(Gcell::new(column, row, 0));
            let row = move |row| index(tiles.left, row)..index(tiles.right, row) + 1;
            (tiles.bottom..=tiles.top).map(row)
        };
        self.filled.drain(..).flat_map(rows).for_each(|row| self.tiles[row].fill(Tile::default()));
        for &Zone { tiles, resolution: [x, y] } in zones {
            for number in rows(tiles).flatten() {
                let old = self.tiles[number].resolution;
                self.tiles[number] = Tile { resolution: [old[0].max(x), old[1].max(y)], toll: toll(number) };
            }
            self.filled.push(tiles);
        }
    }
}
