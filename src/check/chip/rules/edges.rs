//! The outline of merged metal, worked out from its rectangles where a rule needs it.
//!
//! A side is looked at through a strip one unit thick: just outside it to see what is exposed, and
//! just inside it to see whether the placed design had metal there already.

use crate::check::chip::metal::MetalShape;
use crate::model::chip::{Point, Rect};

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

    /// The two sides that meet it.
    pub fn neighbours(self) -> [Self; 2] {
        [Self::ALL[self as usize ^ 2], Self::ALL[self as usize ^ 3]]
    }

    /// The side's coordinate, with its sign chosen so that it grows in the direction that the side faces.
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

    /// The strip that reaches `depth` outwards from the side, or inwards if `depth` is negative, and `within` past its
    /// two ends.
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
pub(super) fn exposed(rect: Rect, side: Side, near: &[MetalShape]) -> impl Iterator<Item = Edge> {
    let free = side.strip(rect, 1, 0).without(near.iter().map(|shape| shape.rect));
    free.into_iter().map(move |strip| {
        let line = side.opposite().strip(strip, 0, 0);
        Edge { line, is_new: !is_fixed(side.strip(line, -1, 0), near) }
    })
}

/// Whether the placed design covers all of an area.
pub(super) fn is_fixed(area: Rect, near: &[MetalShape]) -> bool {
    area.without(near.iter().filter(|shape| !shape.is_new()).map(|shape| shape.rect)).is_empty()
}

/// The exposed edges of `from` on that side and of `to` on the opposite side that come within `distance`, in pairs.
pub(super) fn too_near(from: Rect, to: Rect, side: Side, distance: i32, near: &[MetalShape]) -> Vec<[Rect; 2]> {
    let mut pairs = Vec::new();
    for edge in exposed(from, side, near) {
        let is_too_near =
            |other: &Edge| (edge.is_new || other.is_new) && edge.line.is_nearer_than(other.line, distance);
        pairs.extend(exposed(to, side.opposite(), near).filter(is_too_near).map(|other| [edge.line, other.line]));
    }
    pairs
}

/// Whether two shapes face each other only by their corners, with metal in between, as the two arms of a jog do.
pub(super) fn is_bridged(a: Rect, b: Rect, near: &[MetalShape]) -> bool {
    let (shared, gap) = (a.intersection(b), a.meeting(b));
    let gap = gap.grown_by(i32::from(gap.width() == 0), i32::from(gap.height() == 0));
    shared.width().max(shared.height()) <= 0 && near.iter().any(|shape| shape.rect.overlaps(gap))
}

pub(super) fn corners_of(Rect { left, bottom, right, top }: Rect) -> [Point; 4] {
    [Point::new(left, bottom), Point::new(right, bottom), Point::new(left, top), Point::new(right, top)]
}

/// One of the four unit squares that meet at a point.
pub(super) fn quadrant(at: Point, number: u32) -> Rect {
    Rect::between(at, corners_of(Rect::at(at).grown(1))[number as usize])
}

/// Which of the four quadrants at a point are covered, as a bit for each: first by any shape, and then by a fixed one.
/// At a convex corner one is covered, and at a concave corner three.
pub(super) fn quadrants_at(at: Point, near: &[MetalShape]) -> [u8; 2] {
    near.iter().filter(|shape| shape.rect.touches(Rect::at(at))).fold([0, 0], |[all, fixed], shape| {
        let own =
            (0..4).filter(|&number| shape.rect.contains(quadrant(at, number))).fold(0, |own, number| own | 1 << number);
        [all | own, if shape.is_new() { fixed } else { fixed | own }]
    })
}

#[cfg(test)]
mod tests {
    use super::{MetalShape, Rect, is_bridged};
    use crate::check::chip::metal::Source;
    use crate::model::chip::ShapeKind;

    #[test]
    fn metal_bridges_two_corners_but_not_two_sides() {
        let (left, bridge) = (Rect::new(0, 0, 10, 10), Rect::new(8, 11, 12, 13));
        for turn in [|rect: Rect| rect, Rect::transposed] {
            let is_bridged_by = |right: Rect, metal: Rect| {
                let shape = |rect| MetalShape { id: 0, rect, net: None, kind: ShapeKind::Wire, source: Source::Wire };
                is_bridged(turn(left), turn(right), &[left, right, metal].map(turn).map(shape))
            };
            assert!(is_bridged_by(Rect::new(11, 14, 30, 30), bridge));
            assert!(is_bridged_by(Rect::new(10, 14, 30, 30), bridge));
            assert!(!is_bridged_by(Rect::new(9, 14, 30, 30), bridge));
            assert!(!is_bridged_by(Rect::new(12, 14, 30, 30), Rect::new(12, 11, 20, 13)));
        }
    }
}
