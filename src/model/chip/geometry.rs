//! Points and rectangles, in whole units of a small fraction of a micron.

use smallvec::{SmallVec, smallvec};

use crate::model::grid::Axis;

/// No number in a file may be further from zero, so that sums of a few fit in 32 bits.
pub(crate) const MAX_COORDINATE: i32 = 1 << 27;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Point {
    pub x: i32,
    pub y: i32,
}

impl Point {
    pub fn new(x: i32, y: i32) -> Self {
        Self { x, y }
    }

    pub fn moved(self, by: Self) -> Self {
        Self::new(self.x + by.x, self.y + by.y)
    }

    /// The Manhattan distance.
    pub fn distance(self, other: Self) -> u64 {
        u64::from(self.x.abs_diff(other.x)) + u64::from(self.y.abs_diff(other.y))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Rect {
    pub left: i32,
    pub bottom: i32,
    pub right: i32,
    pub top: i32,
}

impl Rect {
    pub fn new(left: i32, bottom: i32, right: i32, top: i32) -> Self {
        Self { left, bottom, right, top }
    }

    pub fn between(a: Point, b: Point) -> Self {
        Self::new(a.x.min(b.x), a.y.min(b.y), a.x.max(b.x), a.y.max(b.y))
    }

    pub fn at(point: Point) -> Self {
        Self::between(point, point)
    }

    pub fn corners(self) -> [Point; 2] {
        [Point::new(self.left, self.bottom), Point::new(self.right, self.top)]
    }

    pub fn centre(self) -> Point {
        Point::new(self.left.midpoint(self.right), self.bottom.midpoint(self.top))
    }

    pub fn width(self) -> i32 {
        self.right - self.left
    }

    pub fn height(self) -> i32 {
        self.top - self.bottom
    }

    pub fn shorter_side(self) -> i32 {
        self.width().min(self.height())
    }

    pub fn area(self) -> i64 {
        i64::from(self.width()) * i64::from(self.height())
    }

    pub fn is_empty(self) -> bool {
        self.shorter_side() <= 0
    }

    /// Its two ends on an axis.
    pub fn span(self, axis: Axis) -> (i32, i32) {
        if axis == Axis::X { (self.left, self.right) } else { (self.bottom, self.top) }
    }

    pub fn moved(self, by: Point) -> Self {
        Self::new(self.left + by.x, self.bottom + by.y, self.right + by.x, self.top + by.y)
    }

    pub fn grown(self, margin: i32) -> Self {
        self.grown_by(margin, margin)
    }

    pub fn grown_by(self, along_x: i32, along_y: i32) -> Self {
        Self::new(self.left - along_x, self.bottom - along_y, self.right + along_x, self.top + along_y)
    }

    pub fn transposed(self) -> Self {
        Self::new(self.bottom, self.left, self.top, self.right)
    }

    /// The smallest rectangle that holds both.
    pub fn hull(self, other: Self) -> Self {
        Self::new(
            self.left.min(other.left),
            self.bottom.min(other.bottom),
            self.right.max(other.right),
            self.top.max(other.top),
        )
    }

    /// Where the two are apart on an axis, the result's extent on it is minus their gap.
    pub fn intersection(self, other: Self) -> Self {
        Self::new(
            self.left.max(other.left),
            self.bottom.max(other.bottom),
            self.right.min(other.right),
            self.top.min(other.top),
        )
    }

    /// What the two share, or else what lies between them.
    pub fn meeting(self, other: Self) -> Self {
        let [low, high] = self.intersection(other).corners();
        Self::between(low, high)
    }

    /// Whether they share at least a point.
    pub fn touches(self, other: Self) -> bool {
        self.intersection(other).shorter_side() >= 0
    }

    /// Whether they share some area.
    pub fn overlaps(self, other: Self) -> bool {
        !self.intersection(other).is_empty()
    }

    pub fn contains(self, other: Self) -> bool {
        self.intersection(other) == other
    }

    /// Whether the straight line between their nearest points is shorter than `distance`.
    pub fn is_nearer_than(self, other: Self, distance: i32) -> bool {
        let shared = self.intersection(other);
        let [x, y] = [shared.width(), shared.height()].map(|extent| i64::from(extent.min(0)));
        x * x + y * y < i64::from(distance).pow(2)
    }

    /// The length of that line, rounded down.
    pub fn gap_to(self, other: Self) -> i64 {
        let shared = self.intersection(other);
        let [x, y] = [shared.width(), shared.height()].map(|extent| i64::from(extent.min(0)));
        (x * x + y * y).isqrt()
    }

    /// The length of the shortest way between them along the axes, which is the Manhattan distance.
    #[inline]
    pub fn distance_to(self, other: Self) -> u32 {
        let shared = self.intersection(other);
        shared.width().min(0).unsigned_abs() + shared.height().min(0).unsigned_abs()
    }

    /// Its point that is nearest to another.
    #[inline]
    pub fn nearest(self, to: Point) -> Point {
        Point::new(to.x.clamp(self.left, self.right), to.y.clamp(self.bottom, self.top))
    }

    /// The area that is under any of them.
    pub fn covered_area(rects: &[Self]) -> i64 {
        let parts = rects.iter().enumerate().flat_map(|(index, rect)| rect.without(rects[..index].iter().copied()));
        parts.map(Self::area).sum()
    }

    /// What is left of it outside all of `others`.
    pub fn without(self, others: impl IntoIterator<Item = Self>) -> SmallVec<[Self; 6]> {
        let mut pieces: SmallVec<[Self; 6]> = smallvec![self];
        for other in others {
            for index in (0..pieces.len()).rev() {
                let (piece, cut) = (pieces[index], pieces[index].intersection(other));
                if !cut.is_empty() {
                    pieces.swap_remove(index);
                    let around = [
                        Self { top: cut.bottom, ..piece },
                        Self { bottom: cut.top, ..piece },
                        Self { left: piece.left, right: cut.left, ..cut },
                        Self { left: cut.right, right: piece.right, ..cut },
                    ];
                    pieces.extend(around.into_iter().filter(|part| !part.is_empty()));
                }
            }
        }
        pieces
    }
}

/// The eight ways to turn and mirror a cell, a pin or a via.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Orientation {
    #[default]
    North,
    West,
    South,
    East,
    FlippedNorth,
    FlippedWest,
    FlippedSouth,
    FlippedEast,
}

impl Orientation {
    /// Turns a rectangle about the origin.
    pub fn apply(self, rect: Rect) -> Rect {
        let [a, b] = rect.corners().map(|Point { x, y }| match self {
            Self::North => Point::new(x, y),
            Self::West => Point::new(-y, x),
            Self::South => Point::new(-x, -y),
            Self::East => Point::new(y, -x),
            Self::FlippedNorth => Point::new(-x, y),
            Self::FlippedWest => Point::new(y, x),
            Self::FlippedSouth => Point::new(x, -y),
            Self::FlippedEast => Point::new(-y, -x),
        });
        Rect::between(a, b)
    }
}
