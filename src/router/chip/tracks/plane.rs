//! The nodes of one metal. A node lies on a track, at a *stop*: a point where a track of the metal above or below
//! crosses it. A plane converts between a node, its number and its point on the die, and knows where its vias lead.

use std::ops::Range;

use super::lines::{Line, Lines, NONE};
use crate::model::Axis;
use crate::model::chip::{LayerId, Point, Rect};

/// A point that a search can visit: one stop of one track of a metal. Tracks and stops are counted from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Node {
    pub metal: u8,
    pub track: u32,
    pub stop: u32,
}

/// The nodes of one metal. In the *plane's coordinates* x runs along the tracks and y across them, so that the same
/// code serves horizontal and vertical metals.
#[derive(Default)]
pub(crate) struct Plane {
    pub metal: u8,
    pub is_vertical: bool,
    pub half_width: i32,
    /// Whether a wire may cross from one track to the next.
    pub allows_jogs: bool,
    /// `tracks` and `stops` are both empty on a metal that gets no wires.
    pub tracks: Lines,
    pub stops: Lines,
    /// The vias to the metal above, the best first. A path uses only the first, and access points may use the others.
    pub vias: Vec<u32>,
    /// The pad on this metal of the via that leads up, and of the via that leads down. They are in the plane's
    /// coordinates, relative to the via's node.
    pub pads: [Option<Rect>; 2],
    /// Whether the tracks of the metal above, and those of the metal below, run across this metal's tracks.
    pub(super) is_crossed: [bool; 2],
    /// The numbers of its nodes.
    pub(super) numbers: Range<u32>,
}

impl Plane {
    pub fn layer(&self) -> LayerId {
        2 * self.metal
    }

    pub fn has_nodes(&self) -> bool {
        !self.numbers.is_empty()
    }

    /// Converts from the die's coordinates to the plane's, or back. On a vertical metal that swaps x and y.
    #[inline]
    pub fn turned(&self, rect: Rect) -> Rect {
        if self.is_vertical { rect.transposed() } else { rect }
    }

    /// Converts a point from the plane's coordinates to the die's.
    #[inline]
    pub fn point(&self, along: i32, across: i32) -> Point {
        if self.is_vertical { Point::new(across, along) } else { Point::new(along, across) }
    }

    /// The lines whose coordinates lie on an axis of the die: the columns for x, and the rows for y.
    pub fn lines(&self, axis: Axis) -> &Lines {
        if (axis == Axis::Y) == self.is_vertical { &self.stops } else { &self.tracks }
    }

    pub fn along(&self) -> Axis {
        if self.is_vertical { Axis::Y } else { Axis::X }
    }

    pub fn node(&self, column: u32, row: u32) -> Node {
        let (track, stop) = if self.is_vertical { (column, row) } else { (row, column) };
        Node { metal: self.metal, track, stop }
    }

    pub fn node_at(&self, point: Point) -> Option<Node> {
        Some(self.node(self.lines(Axis::X).find(point.x)?, self.lines(Axis::Y).find(point.y)?))
    }

    #[inline]
    pub fn number(&self, track: u32, stop: u32) -> u32 {
        self.tracks.get(track).number + self.stops.get(stop).number
    }

    /// The number of the node that a via up or down leads to from the node at `track` and `stop`, if the other metal
    /// has one there.
    #[inline]
    pub fn number_past_via(track: &Line, stop: &Line, is_up: bool) -> Option<u32> {
        let way = usize::from(!is_up);
        Some(track.number_beside[way].saturating_add(stop.number_beside[way])).filter(|&number| number != NONE)
    }

    /// That node itself, and where it lies along its track and across, in fine units.
    #[inline]
    pub fn past_via(&self, track: &Line, stop: &Line, is_up: bool) -> (Node, [u32; 2]) {
        let way = usize::from(!is_up);
        let (track, stop) = if self.is_crossed[way] { (stop, track) } else { (track, stop) };
        let metal = if is_up { self.metal + 1 } else { self.metal.wrapping_sub(1) };
        (Node { metal, track: track.beside[way], stop: stop.beside[way] }, [stop.fine, track.fine])
    }
}
