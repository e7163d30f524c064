//! The rules that ask for more than the minimum spacing: beside wide metal, around a shape with its own `SPACING` or
//! `DESIGNRULEWIDTH`, and around a net whose non-default rule says `HARDSPACING`.

use smallvec::{SmallVec, smallvec};

use super::edges::{Side, exposed, is_bridged, is_fixed};
use super::neighbourhood::Neighbourhood;
use super::ports::untapered;
use crate::check::chip::metal::{MetalShape, hard_spacing};
use crate::model::chip::{Layer, OwnSpacing, Rect, Rule, Shape, WideSpacing};

/// A rectangle that lies wholly in metal, and one of the shapes that it is made of.
#[derive(Clone, Copy)]
struct Wide {
    rect: Rect,
    shape: MetalShape,
    is_new: bool,
}

impl Neighbourhood<'_> {
    pub fn wide_spacing(&mut self) {
        let (metal, own) = (self.metal, self.own);
        let mut settled = SmallVec::<[MetalShape; 8]>::new();
        metal.each_halo(self.layer_id, own.rect, |shape| settled.push(shape));
        for shape in settled {
            self.beside(Wide { rect: shape.rect, shape, is_new: shape.is_new() }, own);
            self.class_spacing(shape, own);
        }
        if let Some(spacing) = hard_spacing(metal.chip, metal.shape(own.id)) {
            self.around(own.rect.grown(spacing)).into_iter().for_each(|other| self.class_spacing(own, other));
        }
        if !self.layer.wide_spacings.is_empty() {
            self.beside_own_parts();
            self.beside_merged_neighbours();
        }
    }

    fn beside_own_parts(&mut self) {
        // Most shapes merge only with others in line, into metal that is far from wide.
        let touching = self.near.iter().map(|other| other.rect).filter(|rect| rect.touches(self.own.rect));
        let widest = touching.fold(self.own.rect, Rect::hull).shorter_side();
        let is_by_width = self.metal.shape(self.own.id).spacing == OwnSpacing::ByWidth;
        if is_by_width && first_rule(self.layer).is_some_and(|rule| widest < rule.wider_than) {
            return;
        }
        for rect in merged_parts(self.own, self.near) {
            let wide = Wide { rect, shape: self.own, is_new: true };
            let spacing = self.required(wide, rect.width().max(rect.height()));
            if spacing > self.layer.spacing && !is_fixed(rect, &self.around(rect)) {
                self.around(rect.grown(spacing)).into_iter().for_each(|other| self.beside(wide, other));
            }
        }
    }

    /// Settled shapes that are not wide by themselves may be so together. The first rule for wide metal reaches
    /// as far as they are looked for.
    fn beside_merged_neighbours(&mut self) {
        let (metal, own, near) = (self.metal, self.own, self.near);
        let Some(WideSpacing { wider_than, spacing, .. }) = first_rule(self.layer) else { return };
        let is_candidate = |shape: &MetalShape| {
            shape.id < metal.first_fresh
                && metal.shape(shape.id).spacing == OwnSpacing::ByWidth
                && !shape.is_obstruction()
                && !shape.rect.touches(own.rect)
                && shape.rect.is_nearer_than(own.rect, spacing)
        };
        for shape in near.iter().copied().filter(is_candidate) {
            let mut next = Some(shape.rect);
            while let Some(known) = next.take() {
                let mut touching = self.around(known.intersection(own.rect.grown(spacing + wider_than)));
                touching.retain(|other| other.id < self.metal.first_fresh);
                let parts = merged_parts(MetalShape { rect: known, ..shape }, &touching);
                parts[1..].iter().for_each(|&rect| self.beside(Wide { rect, shape, is_new: shape.is_new() }, own));
                // A stack of strips is followed one strip at a time, until it is wide.
                let is_growing = |rect: &Rect| {
                    (known.shorter_side() + 1..=wider_than).contains(&rect.shorter_side())
                        && rect.width().max(rect.height()) > wider_than
                };
                next = parts.into_iter().filter(is_growing).max_by_key(|rect| rect.shorter_side());
            }
        }
    }

    /// The spacing for a shape that runs along it for `run`.
    fn required(&self, wide: Wide, run: i32) -> i32 {
        let stated = self.metal.shape(wide.shape.id);
        self.metal.chip.spacing_around(&Shape { rect: wide.rect, ..*stated }, run)
    }

    fn beside(&mut self, wide: Wide, other: MetalShape) {
        let too_near = |rect: Rect| {
            let shared = wide.rect.intersection(rect);
            let spacing = self.required(wide, shared.width().max(shared.height()));
            (spacing > self.layer.spacing && wide.rect.is_nearer_than(rect, spacing)).then_some(spacing)
        };
        let Some(most) = too_near(other.rect).filter(|_| !other.rect.touches(wide.rect)) else { return };
        let has_own_rule = self.metal.shape(wide.shape.id).spacing != OwnSpacing::ByWidth;
        if has_own_rule && other.net == wide.shape.net || self.metal.has_own_spacing(other) {
            return;
        }
        let part = other.rect.intersection(wide.rect.grown(most + 1));
        let near = self.around(part.hull(wide.rect.meeting(part)).grown(self.crossing()));
        if wide.shape.is_obstruction() && self.leads_to_port_beside(other, part, wide.rect, most, &near) {
            return;
        }
        let sides = Side::ALL.into_iter().filter(|side| side.gap(wide.rect, other.rect) > 0);
        let facing = sides.flat_map(|side| exposed(part, side.opposite(), &near));
        let found = facing
            .filter(|edge| (wide.is_new || edge.is_new) && !is_bridged(wide.rect, edge.line, &near))
            .find_map(|edge| Some((edge.line, too_near(edge.line)?)));
        if let Some((edge, spacing)) = found {
            let gap = Some(wide.rect.gap_to(edge));
            self.report_pair(Rule::Spacing, [wide.shape, other], wide.rect.meeting(edge), gap, spacing);
            // A wide obstruction may stand for narrow metal.
            self.doubt_if(wide.shape.is_obstruction() && !has_own_rule);
        }
    }

    /// Checks the hard spacing of the net of `ruled`, if it has one. That spacing does not bind where the wire is
    /// tapered, or near the net's pins.
    fn class_spacing(&mut self, ruled: MetalShape, other: MetalShape) {
        let chip = self.metal.chip;
        let (Some(net), Some(spacing)) = (ruled.net, hard_spacing(chip, self.metal.shape(ruled.id))) else { return };
        let width = chip.class_of(net).map_or(0, |class| class.layers[usize::from(self.layer_id)].width);
        let is_tapered = !ruled.is_of_via() && ruled.rect.shorter_side() < width;
        if other.net == ruled.net || is_tapered || ruled.rect.touches(other.rect) || self.metal.has_own_spacing(other) {
            return;
        }
        let part = ruled.rect.intersection(other.rect.grown(spacing));
        let parts = untapered(chip, net, self.layer_id, part);
        if let Some(part) = parts.into_iter().find(|part| part.is_nearer_than(other.rect, spacing)) {
            self.report_pair(
                Rule::Spacing,
                [ruled, other],
                part.meeting(other.rect),
                Some(part.gap_to(other.rect)),
                spacing,
            );
        }
    }
}

/// The wide-metal rule that starts at the smallest width.
pub(super) fn first_rule(layer: &Layer) -> Option<WideSpacing> {
    layer.wide_spacings.iter().copied().min_by_key(|rule| (rule.wider_than, rule.spacing))
}

/// A shape's own rectangle, and then those that it makes together with the shapes that it touches.
fn merged_parts(own: MetalShape, near: &[MetalShape]) -> SmallVec<[Rect; MOST_PARTS]> {
    /// Each round lets a rectangle span one more shape.
    const ROUNDS: usize = 2;
    let mut rects: SmallVec<[Rect; MOST_PARTS]> = smallvec![own.rect];
    for _ in 0..ROUNDS {
        let known = rects.len();
        for other in near.iter().filter(|other| !other.is_obstruction() && other.rect.touches(own.rect)) {
            for index in 0..known {
                let (all, shared) = (rects[index].hull(other.rect), rects[index].intersection(other.rect));
                let across = [
                    Rect { left: all.left, right: all.right, ..shared },
                    Rect { bottom: all.bottom, top: all.top, ..shared },
                ];
                for rect in across.into_iter().filter(|rect| shared.shorter_side() >= 0 && !rect.is_empty()) {
                    if rects.len() < MOST_PARTS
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
}

/// A power rail touches hundreds of shapes, so the rectangles that are formed with them are limited.
const MOST_PARTS: usize = 16;
