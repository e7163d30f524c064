//! The spacing rules, as the router applies them. Rectangles of metal go in, and out comes how far other metal has to
//! stay from them. Where the exact answer would depend on how shapes merge, it asks for more room rather than less.

use smallvec::{SmallVec, smallvec};

use crate::model::chip::{Layer, LayerId, Point, Rect};

/// A rectangle that the router adds: a wire, a via's pad or cut, or a patch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct RouteShape {
    pub rect: Rect,
    pub layer: LayerId,
    /// Whether the end-of-line rules apply to its short sides. They do not apply to a wire, because a wire always ends
    /// in a pad, a patch, a pin or a bend.
    pub has_line_ends: bool,
}

impl RouteShape {
    pub fn wire(layer: LayerId, rect: Rect) -> Self {
        Self { rect, layer, has_line_ends: false }
    }

    pub fn pad((layer, rect): (LayerId, Rect)) -> Self {
        Self { rect, layer, has_line_ends: true }
    }

    pub fn moved(self, by: Point) -> Self {
        Self { rect: self.rect.moved(by), ..self }
    }

    /// Whether the two shapes are too near to belong to different nets.
    pub fn clashes_with(self, other: Self, layer: &Layer) -> bool {
        let shared = self.rect.intersection(other.rect);
        self.layer == other.layer
            && room_along_x(layer, [self, other], -shared.height()).is_some_and(|room| -shared.width() < room)
    }
}

/// The distance that two shapes need along x when they are `gap` apart along y. `None` if `gap` is so large that they
/// may pass each other.
pub(crate) fn room_along_x(layer: &Layer, pair: [RouteShape; 2], gap: i32) -> Option<i32> {
    let [a, b] = pair.map(|metal| metal.rect);
    let run =
        pair.map(|metal| if metal.has_line_ends { metal.rect.width().max(metal.rect.height()) } else { i32::MAX });
    let spacing = layer.spacing_beside(a.shorter_side().max(b.shorter_side()), run[0].min(run[1])).max(1);
    let mut room = (gap < spacing).then(|| room_past_corner(spacing, gap));
    let are_both_ends = pair.iter().all(|metal| metal.has_line_ends);
    for RouteShape { rect, .. } in pair.into_iter().filter(|metal| metal.has_line_ends) {
        for zone in end_zones(layer, are_both_ends) {
            room = room.max((rect.height() < zone.narrower_than && gap < zone.aside).then_some(zone.ahead));
            room = room.max((rect.width() < zone.narrower_than && gap < zone.ahead).then_some(zone.aside));
        }
    }
    room
}

/// The distance along x that keeps two corners `spacing` apart when they are `gap` apart along y, which is less.
#[inline]
pub(super) fn room_past_corner(spacing: i32, gap: i32) -> i32 {
    if gap <= 0 {
        return spacing;
    }
    let square = i64::from(spacing).pow(2) - i64::from(gap).pow(2);
    let root = (square as f64).sqrt() as i64;
    (root + i64::from(root * root < square)) as i32
}

/// The area in front of a line end that a rule keeps free. It applies to ends that are `narrower_than` a width, and
/// reaches `ahead` of the end and `aside` past both its corners.
struct EndZone {
    narrower_than: i32,
    ahead: i32,
    aside: i32,
}

/// The zones of a layer's end-of-line rules. `is_for_ends` says that the other shape has line ends too. Some rules
/// apply only then, and let a plain wire pass on the next track.
#[inline]
fn end_zones(layer: &Layer, is_for_ends: bool) -> impl Iterator<Item = EndZone> {
    let line_ends = layer.line_ends.iter().map(move |rule| EndZone {
        narrower_than: rule.narrower_than,
        ahead: if is_for_ends { rule.end_to_end } else { rule.spacing },
        aside: if is_for_ends && rule.parallel_edge.is_none() { rule.within } else { rule.within.min(layer.spacing) },
    });
    line_ends.chain(layer.keepouts.iter().map(move |rule| EndZone {
        narrower_than: rule.narrower_than,
        ahead: rule.ahead,
        aside: if rule.corners_only && !is_for_ends { 0 } else { rule.aside },
    }))
}

/// Three rectangles for each side of `rect` that is short enough to be a line end: a thin strip just inside that side,
/// a thin strip just outside it, and the area that a rule keeps free in front of it.
pub(crate) fn line_ends(layer: &Layer, rect: Rect) -> impl ExactSizeIterator<Item = [Rect; 3]> + use<> {
    let mut ends = SmallVec::<[[Rect; 3]; 4]>::new();
    for zone in end_zones(layer, false) {
        for is_turned in [false, true] {
            let turned = |rect: Rect| if is_turned { rect.transposed() } else { rect };
            let Rect { left, bottom, right, top } = turned(rect);
            for (edge, way) in [(left, -1), (right, 1)].into_iter().filter(|_| top - bottom < zone.narrower_than) {
                let strip = |depth: i32, past: i32| {
                    turned(Rect::between(Point::new(edge, bottom - past), Point::new(edge + way * depth, top + past)))
                };
                ends.push([strip(-1, 0), strip(1, 1), strip(zone.ahead, zone.aside)]);
            }
        }
    }
    ends.into_iter()
}

/// Touching shapes merge, and the merged metal may be wide enough to need more spacing. This gives the wide rectangles
/// that `first` forms together with the `others`.
pub(crate) fn wide_rects(
    layer: &Layer,
    first: Rect,
    others: &(impl Iterator<Item = Rect> + Clone),
) -> SmallVec<[Rect; 8]> {
    /// A power rail touches hundreds of shapes, so only this many are tried. The checker finds what that misses.
    const MOST: usize = 24;
    let Some(least) = layer.wide_spacings.iter().map(|rule| rule.wider_than).min() else { return SmallVec::new() };
    let (mut rects, mut next): (SmallVec<[Rect; 8]>, _) = (smallvec![first], 0);
    while let Some(&rect) = rects.get(next).filter(|_| rects.len() < MOST) {
        for other in others.clone().filter(|other| other.touches(rect)).take(MOST) {
            let (all, shared) = (rect.hull(other), rect.intersection(other));
            let across = [
                Rect { left: all.left, right: all.right, ..shared },
                Rect { bottom: all.bottom, top: all.top, ..shared },
            ];
            for both in across {
                if both.overlaps(first) && !other.contains(both) && !rects.iter().any(|known| known.contains(both)) {
                    rects.push(both);
                }
            }
        }
        next += 1;
    }
    rects.remove(0);
    rects.retain(|rect| rect.shorter_side() > least);
    rects
}
