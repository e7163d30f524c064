//! The outline of merged metal, worked out from its rectangles where a rule needs it.
//!
//! A side is looked at through a strip one unit thick: just outside it to see what is exposed, and
//! just inside it to see whether the placed design had metal there already.

use super::metal::Piece;
use crate::model::chip::Rect;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Left,
    Right,
    Bottom,
    Top,
}

impl Side {
    pub const ALL: [Self; 4] = [Self::Left, Self::Right, Self::Bottom, Self::Top];

    pub fn opposite(self) -> Self {
        Self::ALL[self as usize ^ 1]
    }

    /// How far out the side lies, in the direction that it faces.
    pub fn level(self, rect: Rect) -> i32 {
        [-rect.left, rect.right, -rect.bottom, rect.top][self as usize]
    }

    /// From this side of one rectangle to the facing side of another. Below zero, they have passed each other.
    pub fn gap(self, from: Rect, to: Rect) -> i32 {
        -self.opposite().level(to) - self.level(from)
    }

    pub fn length(self, rect: Rect) -> i32 {
        if matches!(self, Self::Left | Self::Right) { rect.height() } else { rect.width() }
    }

    /// What lies up to `depth` outside the side, or inside it if that is below zero, and `within` past its two ends.
    pub fn strip(self, rect: Rect, depth: i32, within: i32) -> Rect {
        let (near, far) = (depth.min(0), depth.max(0));
        let Rect { left, bottom, right, top } = rect;
        match self {
            Self::Left => Rect::new(left - far, bottom - within, left - near, top + within),
            Self::Right => Rect::new(right + near, bottom - within, right + far, top + within),
            Self::Bottom => Rect::new(left - within, bottom - far, right + within, bottom - near),
            Self::Top => Rect::new(left - within, top + near, right + within, top + far),
        }
    }
}

/// A part of a side that is on the outline.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    /// It has no thickness.
    pub line: Rect,
    /// Whether the placed design has no such edge.
    pub is_new: bool,
}

/// The parts of a rectangle's side that nothing of `near` covers.
pub(super) fn exposed(rect: Rect, side: Side, near: &[Piece]) -> impl Iterator<Item = Edge> {
    let free = side.strip(rect, 1, 0).without(near.iter().map(|piece| piece.rect));
    free.into_iter().map(move |strip| {
        let line = side.opposite().strip(strip, 0, 0);
        Edge { line, is_new: !is_fixed(side.strip(line, -1, 0), near) }
    })
}

/// Whether the placed design covers all of an area.
pub(super) fn is_fixed(area: Rect, near: &[Piece]) -> bool {
    area.without(near.iter().filter(|piece| !piece.is_new).map(|piece| piece.rect)).is_empty()
}

/// Where an exposed edge of `from` on that side comes within `distance` of one of `to` on the opposite side.
pub(super) fn too_near(from: Rect, to: Rect, side: Side, distance: i32, near: &[Piece]) -> Option<Rect> {
    let facing: Vec<_> = exposed(to, side.opposite(), near).collect();
    exposed(from, side, near).find_map(|edge| {
        let is_too_near =
            |other: &&Edge| (edge.is_new || other.is_new) && edge.line.is_nearer_than(other.line, distance);
        facing.iter().find(is_too_near).map(|other| edge.line.meeting(other.line))
    })
}
