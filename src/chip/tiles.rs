//! The die in square tiles, each with the tracks that the fixed shapes leave free in it.

use super::graph::TrackGraph;
use super::lattice::FINE;
use crate::model::chip::{Point, Rect};

/// They cover the pins and some room around them, so that an empty part of the die costs nothing.
pub(crate) struct Tiles {
    /// The column and row of the first, and how many there are of each.
    first: [u32; 2],
    pub counts: [u32; 2],
    /// By tile, how many tracks run freely from its middle to that of the next along x, and along y.
    pub tracks: Vec<[u32; 2]>,
    /// By tile, how many pins are reached from a track along x, and from one along y.
    pub pins: Vec<[u32; 2]>,
}

impl Tiles {
    /// In steps.
    pub const SIDE: u32 = 8;
    const ROOM: u32 = 16;
    /// Pins that lie further apart than so many tiles hold are not crowded.
    const MOST: u64 = 1 << 22;

    /// The tile at a place in parts of a step, if there is one.
    #[inline]
    pub fn at(&self, fine: [u32; 2]) -> Option<usize> {
        let along = |axis: usize| (fine[axis] / (Self::SIDE * FINE as u32)).wrapping_sub(self.first[axis]);
        let (x, y) = (along(0), along(1));
        (x < self.counts[0] && y < self.counts[1]).then(|| (y * self.counts[0] + x) as usize)
    }
}

impl TrackGraph<'_> {
    pub fn tiles(&self) -> Option<Tiles> {
        let (lattice, chip) = (&self.lattice, self.chip);
        let tile_of = |point: Point| lattice.in_steps(point).map(|steps| steps / Tiles::SIDE);
        let pins = self.accesses.iter().map(|access| Rect::at(access.stub[0])).reduce(Rect::hull)?;
        let ([low, high], last) = (pins.corners().map(tile_of), tile_of(chip.die.corners()[1]));
        let first = low.map(|tile| tile.saturating_sub(Tiles::ROOM));
        let counts = [0, 1].map(|axis| (high[axis] + Tiles::ROOM).min(last[axis]).saturating_sub(first[axis]) + 1);
        let count = Some(u64::from(counts[0]) * u64::from(counts[1])).filter(|&count| count <= Tiles::MOST)? as usize;
        let mut tiles = Tiles { first, counts, tracks: vec![[0; 2]; count], pins: vec![[0; 2]; count] };
        for of_pin in self.accesses.chunk_by(|a, b| a.pin == b.pin) {
            let Some(access) = of_pin.iter().find(|access| access.via.is_some()) else { continue };
            if let Some(tile) = tiles.at(lattice.fine(access.node)) {
                tiles.pins[tile][lattice.plane(access.node).along() as usize] += 1;
            }
        }
        let mut blocked = vec![0_u32; count];
        for plane in lattice.planes.iter().filter(|plane| plane.has_nodes()) {
            let (along, across) = (plane.along() as usize, 1 - plane.along() as usize);
            let strides = [1, counts[0]];
            // The tile's row or column that a track runs in.
            let lane = |track: u32| {
                let lane = plane.links[across][track as usize].fine / (Tiles::SIDE * FINE as u32);
                lane.checked_sub(first[across]).filter(|&lane| lane < counts[across])
            };
            let room = chip.technology.layer(plane.layer).spacing + plane.half_width - 1;
            blocked.fill(0);
            for rect in chip.shapes.iter().filter(|shape| shape.layer == plane.layer).map(|shape| shape.rect) {
                let [start, end] = rect
                    .corners()
                    .map(|corner| lattice.in_steps(corner)[along].saturating_sub(Tiles::SIDE / 2) / Tiles::SIDE);
                let span =
                    start.max(first[along]) - first[along]..(end + 1).saturating_sub(first[along]).min(counts[along]);
                for track in plane.within(rect.grown(room))[across].clone() {
                    for tile in lane(track).into_iter().flat_map(|lane| span.clone().map(move |place| (lane, place))) {
                        blocked[(tile.0 * strides[across] + tile.1 * strides[along]) as usize] |= 1 << (track % 32);
                    }
                }
            }
            let mut in_lane = vec![0_u32; counts[across] as usize];
            (0..plane.lines[across].len() as u32).filter_map(lane).for_each(|lane| in_lane[lane as usize] += 1);
            for ((tile, tracks), blocked) in (0..).zip(&mut tiles.tracks).zip(&blocked) {
                let lane = tile / strides[across] % counts[across];
                tracks[along] += in_lane[lane as usize].saturating_sub(blocked.count_ones());
            }
        }
        Some(tiles)
    }
}
