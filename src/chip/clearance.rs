//! How much room metal needs. It errs on the safe side where merged shapes would need a closer look.

use smallvec::{SmallVec, smallvec};

use crate::model::chip::{Layer, LayerId, Rect, Technology};

/// Beside metal of that width.
pub(super) fn spacing(layer: &Layer, width: i32, run: i32) -> i32 {
    let applying = layer
        .wide_spacings
        .iter()
        .filter(|rule| width > rule.wider_than && rule.run_over.is_none_or(|least| run > least));
    applying.map(|rule| rule.spacing).fold(layer.spacing, i32::max)
}

/// Each side of a rectangle that is short enough for a line end: the strips just inside and just
/// outside it, and the room that it needs.
pub(super) fn line_ends(layer: &Layer, rect: Rect) -> impl Iterator<Item = [Rect; 3]> {
    let Rect { left, bottom, right, top } = rect;
    layer.line_ends.iter().flat_map(move |rule| {
        let (ahead, within) = (rule.spacing, rule.within);
        let sideways = [(left + 1, left, left - 1, left - ahead), (right - 1, right, right + 1, right + ahead)].map(
            |(inner, edge, outer, far)| {
                [(inner, 0), (outer, 1), (far, within)]
                    .map(|(to, past)| Rect::new(edge.min(to), bottom - past, edge.max(to), top + past))
            },
        );
        let upright = [(bottom + 1, bottom, bottom - 1, bottom - ahead), (top - 1, top, top + 1, top + ahead)].map(
            |(inner, edge, outer, far)| {
                [(inner, 0), (outer, 1), (far, within)]
                    .map(|(to, past)| Rect::new(left - past, edge.min(to), right + past, edge.max(to)))
            },
        );
        let short = |length: i32| if length < rule.narrower_than { 2 } else { 0 };
        sideways.into_iter().take(short(rect.height())).chain(upright.into_iter().take(short(rect.width())))
    })
}

/// Whether two nets cannot have these two rectangles, whatever they are joined to.
pub(super) fn clash(layer: &Layer, a: Rect, b: Rect) -> bool {
    let shared = a.intersection(b);
    let needed = spacing(layer, a.shorter_side().max(b.shorter_side()), shared.width().max(shared.height()));
    let is_ahead = |end: Rect, other: Rect| line_ends(layer, end).any(|[.., room]| room.overlaps(other));
    a.is_nearer_than(b, needed.max(1)) || is_ahead(a, b) || is_ahead(b, a)
}

pub(super) fn any_clash(technology: &Technology, some: &[(LayerId, Rect)], others: &[(LayerId, Rect)]) -> bool {
    some.iter().any(|&(id, a)| others.iter().any(|&(other, b)| id == other && clash(technology.layer(id), a, b)))
}

/// The rectangles beyond the first that it makes with the others, and that are wide enough for more spacing.
pub(super) fn widened(
    layer: &Layer,
    first: Rect,
    others: &(impl Iterator<Item = Rect> + Clone),
) -> SmallVec<[Rect; 8]> {
    /// A rail touches hundreds of shapes. The checker finds what is missed.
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
