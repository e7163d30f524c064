//! How much room metal needs. It errs on the safe side where merged shapes would need a closer look.

use crate::model::NetId;
use crate::model::chip::{Chip, Layer, LayerId, Rect, ShapeIndex, ShapeKind};

/// Something that new metal must keep clear of.
#[derive(Clone, Copy)]
pub(super) struct Obstacle {
    pub rect: Rect,
    pub kind: Kind,
    /// The shape that it comes from, and that shape's net.
    pub shape: u32,
    pub net: Option<NetId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Metal,
    Obstruction,
    /// The room ahead of a line end of this rectangle.
    Ahead(Rect),
}

impl Obstacle {
    /// `run` is the longest that the new metal can run beside it.
    pub fn blocks(&self, layer: &Layer, rect: Rect, run: i32) -> bool {
        match self.kind {
            Kind::Ahead(_) => self.rect.overlaps(rect),
            _ => self.rect.is_nearer_than(rect, self.spacing(layer, rect, run).max(1)),
        }
    }

    pub fn spacing(&self, layer: &Layer, rect: Rect, run: i32) -> i32 {
        let width = if self.kind == Kind::Metal { self.rect.shorter_side() } else { 0 };
        spacing(layer, width.max(rect.shorter_side()), run.min(self.rect.width().max(self.rect.height())))
    }

    pub fn is_solid(&self) -> bool {
        !matches!(self.kind, Kind::Ahead(_))
    }
}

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

/// The two longest rectangles that lie across a pair that touches.
pub(super) fn joined(a: Rect, b: Rect) -> [Rect; 2] {
    let (all, shared) = (a.hull(b), a.intersection(b));
    [Rect { left: all.left, right: all.right, ..shared }, Rect { bottom: all.bottom, top: all.top, ..shared }]
}

/// All that metal within an area has to keep clear of.
pub(super) fn obstacles(chip: &Chip, index: &ShapeIndex, id: LayerId, area: Rect) -> Vec<Obstacle> {
    /// Comparing each shape with each takes too long beyond this. The checker then finds what is missed.
    const MOST_COMPARED: usize = 1500;
    let (layer, mut found) = (chip.technology.layer(id), Vec::new());
    index.each_touching(id, area.grown(layer.reach() + layer.width), |shape| {
        let fixed = &chip.shapes[shape as usize];
        let kind = if fixed.kind == ShapeKind::Obstruction { Kind::Obstruction } else { Kind::Metal };
        found.push(Obstacle { rect: fixed.rect, kind, shape, net: fixed.net });
    });
    let least_wide = layer.wide_spacings.iter().map(|rule| rule.wider_than).min();
    if layer.line_ends.is_empty() && least_wide.is_none() || found.len() > MOST_COMPARED {
        return found;
    }
    let (mut more, mut touching) = (Vec::new(), Vec::new());
    for (place, obstacle) in found.iter().enumerate() {
        touching.clear();
        touching.extend((0..found.len()).filter(|&other| other != place && found[other].rect.touches(obstacle.rect)));
        for [_, outside, room] in line_ends(layer, obstacle.rect) {
            if !touching.iter().any(|&other| found[other].rect.overlaps(outside)) {
                more.push(Obstacle { rect: room, kind: Kind::Ahead(obstacle.rect), ..*obstacle });
            }
        }
        let earlier = touching.iter().filter(|&&other| other < place).map(|&other| &found[other]);
        for other in earlier.filter(|other| [other.kind, obstacle.kind] == [Kind::Metal; 2]) {
            let is_new = |rect: &Rect| {
                least_wide.is_some_and(|least| rect.shorter_side() > least)
                    && !other.rect.contains(*rect)
                    && !obstacle.rect.contains(*rect)
            };
            more.extend(
                joined(obstacle.rect, other.rect).into_iter().filter(is_new).map(|rect| Obstacle { rect, ..*obstacle }),
            );
        }
    }
    found.append(&mut more);
    found
}
