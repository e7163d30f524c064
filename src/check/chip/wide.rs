//! The extra spacing beside wide metal.

use rayon::prelude::*;

use super::edges::{Side, exposed, is_fixed};
use super::metal::{Metal, Piece, between};
use super::violation::Violation;
use crate::model::chip::{Layer, LayerId, Rect, Rule};

/// A rectangle that lies wholly in metal, and one of the shapes that it is made of.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Wide {
    layer: LayerId,
    rect: Rect,
    shape: u32,
}

/// The wide rectangles that a shape makes together with those that it touches.
pub(super) fn wide_parts(own: Piece, near: &[Piece], layer: &Layer, layer_id: LayerId) -> Vec<Wide> {
    /// Each joins one more shape.
    const ROUNDS: usize = 2;
    /// A rail touches hundreds of shapes, and the widest rectangles are what counts.
    const MOST_KEPT: usize = 16;
    let Some(least) = layer.wide_spacings.iter().map(|rule| rule.wider_than).min().filter(|_| !own.is_obstruction)
    else {
        return Vec::new();
    };
    let mut rects = vec![own.rect];
    for _ in 0..ROUNDS {
        let known = rects.len();
        for other in near.iter().filter(|other| !other.is_obstruction && other.rect.touches(own.rect)) {
            for place in 0..known {
                let (all, shared) = (rects[place].hull(other.rect), rects[place].intersection(other.rect));
                let across = [
                    Rect { left: all.left, right: all.right, ..shared },
                    Rect { bottom: all.bottom, top: all.top, ..shared },
                ];
                for rect in across.into_iter().filter(|rect| shared.shorter_side() >= 0 && !rect.is_empty()) {
                    if rects.len() < MOST_KEPT
                        && !other.rect.contains(rect)
                        && !rects.iter().any(|known| known.contains(rect))
                    {
                        rects.push(rect);
                    }
                }
            }
        }
    }
    rects
        .into_iter()
        .filter(|rect| rect.shorter_side() > least)
        .map(|rect| Wide { layer: layer_id, rect, shape: own.id })
        .collect()
}

/// `parts` are those near new metal. A fixed shape that is very wide by itself reaches further, and is added here.
pub(super) fn violations(metal: &Metal, mut parts: Vec<Wide>) -> Vec<Violation> {
    let layers = &metal.chip.technology.layers;
    let reaches_far = |layer: &Layer| {
        let least = layer.wide_spacings.iter().map(|rule| rule.spacing).min();
        layer.wide_spacings.iter().filter(|rule| Some(rule.spacing) > least).map(|rule| rule.wider_than).min()
    };
    let thresholds: Vec<_> = layers.iter().map(reaches_far).collect();
    let very_wide = (0..).zip(&metal.chip.shapes).filter(|(id, shape)| {
        thresholds[usize::from(shape.layer)].is_some_and(|least| shape.rect.shorter_side() > least)
            && !metal.piece(*id).is_obstruction
    });
    parts.extend(very_wide.map(|(id, shape)| Wide { layer: shape.layer, rect: shape.rect, shape: id }));
    // Of two that are the same, the one from a new shape is kept.
    parts.par_sort_unstable_by(|a, b| b.cmp(a));
    parts.dedup_by_key(|wide| (wide.layer, wide.rect));
    parts.par_iter().map_init(Vec::new, |near, wide| beside(metal, wide, near)).flatten_iter().collect()
}

fn beside(metal: &Metal, wide: &Wide, near: &mut Vec<Piece>) -> Vec<Violation> {
    let rules = metal
        .chip
        .technology
        .layer(wide.layer)
        .wide_spacings
        .iter()
        .filter(|rule| wide.rect.shorter_side() > rule.wider_than);
    metal.gather(wide.layer, wide.rect.grown(rules.clone().map(|rule| rule.spacing).max().unwrap_or(0) + 1), near);
    let (own, mut violations) = (metal.piece(wide.shape), Vec::new());
    let is_new = own.is_new && !is_fixed(wide.rect, near);
    for &other in near.iter().filter(|other| (is_new || other.is_new) && !other.rect.touches(wide.rect)) {
        let required = |rect: Rect| {
            let shared = wide.rect.intersection(rect);
            let applying =
                rules.clone().filter(|rule| rule.run_over.is_none_or(|run| shared.width().max(shared.height()) > run));
            applying.map(|rule| rule.spacing).max().filter(|&spacing| wide.rect.is_nearer_than(rect, spacing))
        };
        let sides =
            Side::ALL.into_iter().filter(|side| side.gap(wide.rect, other.rect) > 0 && required(other.rect).is_some());
        let mut facing = sides
            .flat_map(|side| exposed(other.rect, side.opposite(), near))
            .filter(|edge| (is_new || edge.is_new) && !is_bridged(wide.rect, edge.line, near));
        if let Some((edge, spacing)) = facing.find_map(|edge| Some((edge, required(edge.line)?))) {
            violations.push(between(Rule::Spacing, wide.layer, [own, other], wide.rect.meeting(edge.line), spacing));
        }
    }
    violations
}

/// Whether two shapes face each other only by their corners, with metal in between.
fn is_bridged(a: Rect, b: Rect, near: &[Piece]) -> bool {
    let (shared, gap) = (a.intersection(b), a.meeting(b));
    let gap = gap.grown_by(i32::from(gap.width() == 0), i32::from(gap.height() == 0));
    shared.width().max(shared.height()) <= 0 && near.iter().any(|piece| piece.rect.overlaps(gap))
}
