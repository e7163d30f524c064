//! The room around the end of a wire: `SPACING ... ENDOFLINE` and `LEF58_EOLKEEPOUT`.
//!
//! A quick test on two rectangles says whether a rule could be broken. Only then is the merged outline worked out.

use super::edges::{Side, corners_of, exposed, is_fixed, quadrants_at};
use super::neighbourhood::Neighbourhood;
use crate::check::chip::metal::MetalShape;
use crate::model::chip::{Keepout, LineEnd, Rect, Rule};

/// A short edge of the outline with a convex corner at each end, and what lies around it.
struct End {
    shape: MetalShape,
    side: Side,
    line: Rect,
    is_new: bool,
    near: Vec<MetalShape>,
}

impl Neighbourhood<'_> {
    pub fn line_ends(&mut self, other: MetalShape) {
        let own = self.own.rect;
        let may_apply = |rule: &&LineEnd| {
            let is_near = other.rect.overlaps(own.grown(rule.end_to_end.max(rule.within)));
            rule.parallel_edge.is_some() || is_near && !other.rect.touches(own)
        };
        for rule in self.layer.line_ends.iter().filter(may_apply) {
            for (shape, other, side) in self.short_sides(other, rule.narrower_than) {
                let is_ahead = side.gap(shape.rect, other.rect) > 0
                    && other.rect.overlaps(side.strip(shape.rect, rule.end_to_end, rule.within));
                // A new neighbour may bring the rule into force between two settled shapes.
                let is_beside = shape.id < self.metal.first_fresh
                    && beside(shape.rect, side, rule)
                        .is_some_and(|zones| zones.iter().any(|zone| zone.overlaps(other.rect)));
                if (is_ahead || is_beside)
                    && let Some(end) = self.end(shape, side, rule.narrower_than)
                {
                    self.room_ahead(&end, rule);
                }
            }
        }
    }

    fn room_ahead(&mut self, end: &End, rule: &LineEnd) {
        let End { side, line, ref near, .. } = *end;
        if let (Some(edge), Some(zones)) = (rule.parallel_edge, beside(line, side, rule)) {
            let neighbours = zones.iter().filter(|zone| near.iter().any(|other| other.rect.overlaps(**zone))).count();
            if neighbours <= usize::from(edge.on_both_sides) {
                return;
            }
        }
        let zone = side.strip(line, rule.end_to_end, rule.within);
        for &other in near.iter().filter(|other| other.rect.overlaps(zone) && side.gap(line, other.rect) > 0) {
            let (gap, intrusion) = (side.gap(line, other.rect), other.rect.intersection(zone));
            // With `PARALLELEDGE`, OpenROAD's router keeps the larger spacing only between ends that meet head on.
            let may_meet = rule.parallel_edge.is_none() || other.rect.overlaps(side.strip(line, rule.end_to_end, 0));
            let is_end = || may_meet && line_end(other.rect, side.opposite(), rule.narrower_than, near).is_some();
            let required = if rule.end_to_end > rule.spacing && is_end() { rule.end_to_end } else { rule.spacing };
            if gap < required
                && !self.metal.has_own_spacing(other)
                && exposed(intrusion, side.opposite(), near).any(|edge| end.is_new || edge.is_new)
            {
                self.report_pair(Rule::LineEnd, [end.shape, other], intrusion.hull(line), Some(gap.into()), required);
            }
        }
    }

    pub fn keepouts(&mut self, other: MetalShape) {
        for rule in &self.layer.keepouts {
            for (shape, other, side) in self.short_sides(other, rule.narrower_than) {
                if kept_out(shape.rect, side, rule).any(|zone| intrudes(other.rect, zone, rule).next().is_some())
                    && !self.metal.has_own_spacing(other)
                    && let Some(end) = self.end(shape, side, rule.narrower_than)
                {
                    self.keep_out(&end, other, rule);
                }
            }
        }
    }

    fn keep_out(&mut self, end: &End, other: MetalShape, rule: &Keepout) {
        let is_real = |bbox: &Rect| {
            if !rule.corners_only {
                return end.is_new || !is_fixed(*bbox, &end.near);
            }
            let [all, fixed] = quadrants_at(bbox.centre(), &end.near);
            all.count_ones() % 2 == 1 && (end.is_new || all != fixed)
        };
        let mut boxes = kept_out(end.line, end.side, rule).flat_map(|zone| intrudes(other.rect, zone, rule));
        if let Some(bbox) = boxes.find(is_real) {
            let (gap, required) = match end.side.gap(end.line, bbox) {
                gap @ 1.. => (gap.into(), rule.ahead),
                _ => (end.line.gap_to(bbox).min(end.shape.rect.gap_to(bbox)), rule.aside),
            };
            self.report_pair(Rule::LineEnd, [end.shape, other], bbox.hull(end.line), Some(gap), required);
        }
    }

    /// The sides of the shape and of `other` that may be line ends, each as the shape that has the side, the other
    /// shape, and the side.
    fn short_sides(
        &self,
        other: MetalShape,
        narrower_than: i32,
    ) -> impl Iterator<Item = (MetalShape, MetalShape, Side)> + use<> {
        let pairs = [(self.own, other), (other, self.own)].into_iter();
        let sides = pairs.flat_map(|(shape, other)| Side::ALL.map(|side| (shape, other, side)));
        sides.filter(move |(shape, _, side)| side.length(shape.rect) < narrower_than)
    }

    fn end(&self, shape: MetalShape, side: Side, narrower_than: i32) -> Option<End> {
        // Far enough to tell whether an edge that faces it is a line end too.
        let near = self.around(side.strip(shape.rect, 0, 0).grown(self.layer.narrow_reach() + 2 * narrower_than + 1));
        let line = line_end(shape.rect, side, narrower_than, &near).filter(|_| !self.metal.has_own_spacing(shape))?;
        let is_new = shape.is_new() && !is_fixed(side.strip(line, -1, 0), &near);
        Some(End { shape, side, line, is_new, near })
    }
}

/// The edge that a rectangle's side is part of, if that is a line end.
fn line_end(rect: Rect, side: Side, narrower_than: i32, near: &[MetalShape]) -> Option<Rect> {
    let (mut edge, level) = (side.strip(rect, 0, 0), side.level(rect));
    while side.length(edge) < narrower_than {
        let flush = near.iter().filter(|other| side.level(other.rect) == level && other.rect.touches(edge));
        let longer = flush.fold(edge, |edge, other| edge.hull(side.strip(other.rect, 0, 0)));
        if longer == edge {
            let ahead = side.strip(edge, 1, 1);
            return (!near.iter().any(|other| other.rect.overlaps(ahead))).then_some(edge);
        }
        edge = longer;
    }
    None
}

/// Where a neighbour brings a rule with `PARALLELEDGE` into force.
fn beside(rect: Rect, side: Side, rule: &LineEnd) -> Option<[Rect; 2]> {
    rule.parallel_edge.map(|edge| flanks(rect, side, edge.behind, rule.within, edge.spacing))
}

/// The boxes to the left and the right of a side, from `behind` it to `ahead` of it.
fn flanks(rect: Rect, side: Side, behind: i32, ahead: i32, aside: i32) -> [Rect; 2] {
    let middle = side.strip(rect, -behind, 0).hull(side.strip(rect, ahead, 0));
    side.neighbours().map(|flank| flank.strip(middle, aside, 0))
}

fn kept_out(rect: Rect, side: Side, rule: &Keepout) -> impl Iterator<Item = Rect> + use<> {
    let zones = flanks(rect, side, rule.behind, rule.ahead, rule.aside).into_iter();
    zones.chain([side.strip(rect, rule.ahead, rule.aside)])
}

/// What of a rectangle is in a zone: its corners, or else its area.
fn intrudes(rect: Rect, zone: Rect, rule: &Keepout) -> impl Iterator<Item = Rect> + use<> {
    let (has_corners, has_area) = (rule.corners_only, !rule.corners_only && rect.overlaps(zone));
    let corners =
        corners_of(rect).into_iter().map(Rect::at).filter(move |&at| has_corners && zone.grown(-1).contains(at));
    corners.chain(has_area.then(|| rect.intersection(zone)))
}
