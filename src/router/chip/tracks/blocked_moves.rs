//! Which moves between nodes the fixed shapes block. A node's number goes in, and the blocked moves of its whole page
//! of nodes come out. A page is worked out when a search first gets there, so an empty part of the die costs nothing.

use std::sync::OnceLock;

use smallvec::SmallVec;

use super::clearance::{line_ends, room_past_corner};
use super::lattice::{Lattice, PAGE, PAGE_SIDE};
use super::lines::Lines;
use super::obstacles::{Kind, Obstacle, Obstacles};
use super::plane::{Node, Plane};
use crate::model::chip::{Layer, OwnSpacing, Rect};
use crate::router::run::memory::reserve;

/// One bit for each move that leads forward from a node. A move backward has no bit of its own: it is blocked if the
/// forward move from the node that it leads to is.
pub(crate) struct Blocked;

impl Blocked {
    pub const NEXT_STOP: u8 = 1;
    pub const NEXT_TRACK: u8 = 2;
    pub const UP: u8 = 4;
}

pub(crate) struct BlockedMoves<'a> {
    pub obstacles: &'a Obstacles<'a>,
    lattice: &'a Lattice,
    /// By page. A page in which no move is blocked holds `None`.
    pages: Vec<OnceLock<Option<Box<[u8; PAGE]>>>>,
}

impl<'a> BlockedMoves<'a> {
    pub fn new(obstacles: &'a Obstacles, lattice: &'a Lattice) -> Self {
        let (mut pages, count) = (Vec::new(), lattice.node_numbers as usize / PAGE);
        reserve(&mut pages, count);
        pages.resize_with(count, OnceLock::new);
        Self { obstacles, lattice, pages }
    }

    /// The [`Blocked`] bits of each node in the page that holds the node with this number.
    pub fn page(&self, number: u32) -> &[u8; PAGE] {
        let page = self.pages[number as usize / PAGE].get_or_init(|| self.page_at(self.lattice.first_of_page(number)));
        page.as_deref().unwrap_or(&[0; PAGE])
    }

    /// Works out the page that starts at the node `first`.
    fn page_at(&self, first: Node) -> Option<Box<[u8; PAGE]>> {
        let (plane, chip) = (self.lattice.plane(first), self.obstacles.chip);
        let mut page = Page::new(plane, first);
        let area = plane.turned(Rect::new(page.stops[0], page.tracks[0], page.stops[SIDE], page.tracks[SIDE]));
        let (layer, square) = (chip.technology.layer(plane.layer()), Rect::default().grown(plane.half_width));
        let pad = plane.pads[0].map(|pad| Pad::new(plane, layer, plane.turned(pad)));
        let mut block = |obstacle: Obstacle| {
            page.block_wires(layer, &obstacle);
            pad.iter().for_each(|pad| page.block_vias(pad, &obstacle));
        };
        self.obstacles.each_near(
            plane.layer(),
            swept(area, plane.pads[0].map_or(square, |pad| plane.turned(pad))),
            &mut block,
        );
        for cutout in chip.cutouts.iter().filter(|cutout| cutout.touches(area)) {
            let rect = cutout.grown(-plane.half_width);
            block(Obstacle { rect, kind: Kind::LineEndZone(rect), spacing: OwnSpacing::ByWidth, shape: 0, net: None });
        }
        if pad.is_some() {
            let (via, upper) =
                (&chip.technology.vias[plane.vias[0] as usize], &self.lattice.planes[usize::from(plane.metal) + 1]);
            let cuts = via.shapes.iter().filter(|shape| shape.0 % 2 == 1).copied();
            for (id, pad) in cuts.chain(upper.pads[1].map(|pad| (upper.layer(), upper.turned(pad)))) {
                let (near, pad) = (swept(area, pad), Pad::new(plane, chip.technology.layer(id), pad));
                self.obstacles.each_near(id, near, |obstacle| page.block_vias(&pad, &obstacle));
            }
        }
        page.into_bytes()
    }
}

/// All that a shape covers as its origin moves over an area.
fn swept(area: Rect, shape: Rect) -> Rect {
    Rect::new(area.left + shape.left, area.bottom + shape.bottom, area.right + shape.right, area.top + shape.top)
}

/// One shape of a via and the areas in front of its line ends, in the plane's coordinates and relative to the node.
struct Pad<'a> {
    layer: &'a Layer,
    rect: Rect,
    line_ends: SmallVec<[Rect; 4]>,
}

impl<'a> Pad<'a> {
    fn new(plane: &Plane, layer: &'a Layer, rect: Rect) -> Self {
        let line_ends = line_ends(layer, rect).map(|[.., room]| plane.turned(room)).collect();
        Self { layer, rect: plane.turned(rect), line_ends }
    }
}

const SIDE: usize = PAGE_SIDE as usize;

/// A page while it is worked out.
struct Page<'a> {
    plane: &'a Plane,
    /// The coordinates of its lines, and of the first line of the next page, to which its last moves lead.
    tracks: [i32; SIDE + 1],
    stops: [i32; SIDE + 1],
    /// For each bit of [`Blocked`] and each track, a mask of the stops at which that move is blocked.
    masks: [[u16; SIDE]; 3],
}

impl<'a> Page<'a> {
    fn new(plane: &'a Plane, first: Node) -> Self {
        let coordinates = |lines: &Lines, first: u32| {
            std::array::from_fn(|line| lines.get((first + line as u32).min(lines.len() - 1)).at)
        };
        let (tracks, stops) = (coordinates(&plane.tracks, first.track), coordinates(&plane.stops, first.stop));
        Self { plane, tracks, stops, masks: [[0; SIDE]; 3] }
    }

    /// Blocks each move along or across the tracks whose wire would be too near to the obstacle.
    fn block_wires(&mut self, layer: &Layer, obstacle: &Obstacle) {
        let (rect, half) = (self.plane.turned(obstacle.rect), self.plane.half_width);
        let (square, spacing) = (Rect::default().grown(half), obstacle.spacing(layer, 2 * half, i32::MAX));
        self.block::<{ Blocked::NEXT_STOP }>(square, rect, spacing);
        self.block::<{ Blocked::NEXT_TRACK }>(square, rect, spacing);
    }

    /// Blocks the via up from each node where one of that via's shapes would be too near to the obstacle.
    fn block_vias(&mut self, pad: &Pad, obstacle: &Obstacle) {
        let (rect, run) = (self.plane.turned(obstacle.rect), pad.rect.width().max(pad.rect.height()));
        self.block::<{ Blocked::UP }>(pad.rect, rect, obstacle.spacing(pad.layer, pad.rect.shorter_side(), run));
        if obstacle.is_solid() {
            pad.line_ends.iter().for_each(|&room| self.block::<{ Blocked::UP }>(room, rect, 0));
        }
    }

    /// Blocks a move at each node where it would bring `shape`, which is relative to the node, nearer to `obstacle`
    /// than `spacing`. A spacing of 0 only forbids them to overlap.
    fn block<const MOVE: u8>(&mut self, shape: Rect, obstacle: Rect, spacing: i32) {
        let Rect { left, bottom, right, top } =
            swept(obstacle, Rect::new(-shape.right, -shape.top, -shape.left, -shape.bottom));
        let [onward, across] = [Blocked::NEXT_STOP, Blocked::NEXT_TRACK].map(|own| usize::from(MOVE == own));
        let first = count_up_to(&self.tracks[across..][..SIDE], bottom - spacing);
        for track in first..count_up_to(&self.tracks[..SIDE], top + spacing - 1) {
            let gap = (bottom - self.tracks[track + across]).max(self.tracks[track] - top);
            let room = room_past_corner(spacing, gap);
            let first = count_up_to(&self.stops[onward..][..SIDE], left - room);
            let end = count_up_to(&self.stops[..SIDE], right + room - 1);
            self.masks[MOVE.ilog2() as usize][track] |= (((1_u32 << end) - 1) >> first << first) as u16;
        }
    }

    /// `None` if no move is blocked.
    fn into_bytes(self) -> Option<Box<[u8; PAGE]>> {
        if self.masks == [[0; SIDE]; 3] {
            return None;
        }
        let mut bytes = Box::new([0; PAGE]);
        for (bit, masks) in self.masks.iter().enumerate() {
            for (row, mask) in bytes.chunks_exact_mut(SIDE).zip(masks) {
                for (stop, byte) in row.iter_mut().enumerate() {
                    *byte |= u8::from(mask & 1 << stop != 0) << bit;
                }
            }
        }
        Some(bytes)
    }
}

/// How many of some coordinates are at most `limit`. For so few, counting them all is quicker than a binary search.
#[inline]
fn count_up_to(coordinates: &[i32], limit: i32) -> usize {
    coordinates.iter().map(|&at| u32::from(at <= limit)).sum::<u32>() as usize
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::chip::Point;

    #[test]
    fn a_move_is_blocked_exactly_where_its_shape_comes_too_near() {
        let (mut random, plane, mut blocked_in_all) = (fastrand::Rng::with_seed(1), Plane::default(), 0);
        for _ in 0..300 {
            let [tracks, stops] = [0; 2].map(|_| {
                let mut lines = [0; SIDE + 1].map(|_| random.i32(0..200));
                lines.sort_unstable();
                lines
            });
            let mut point = |spread| Point::new(random.i32(0..spread), random.i32(0..spread));
            let (shape, corner) = (Rect::at(point(3)).grown_by(2, 4), point(200));
            let (obstacle, spacing) = (Rect::between(corner, corner.moved(point(40))).grown(1), random.i32(0..25));
            let mut page = Page { plane: &plane, tracks, stops, masks: [[0; SIDE]; 3] };
            page.block::<{ Blocked::NEXT_STOP }>(shape, obstacle, spacing);
            page.block::<{ Blocked::NEXT_TRACK }>(shape, obstacle, spacing);
            page.block::<{ Blocked::UP }>(shape, obstacle, spacing);
            let bytes = page.into_bytes().map_or([0; PAGE], |bytes| *bytes);
            for (node, bits) in bytes.into_iter().enumerate() {
                let at = |onward, across| Point::new(stops[node % SIDE + onward], tracks[node / SIDE + across]);
                for (bit, end) in
                    [(Blocked::NEXT_STOP, at(1, 0)), (Blocked::NEXT_TRACK, at(0, 1)), (Blocked::UP, at(0, 0))]
                {
                    let metal = swept(Rect::between(at(0, 0), end), shape);
                    assert_eq!(bits & bit != 0, metal.overlaps(obstacle) || metal.is_nearer_than(obstacle, spacing));
                }
                blocked_in_all += bits.count_ones();
            }
        }
        assert!(blocked_in_all > 5000);
    }
}
