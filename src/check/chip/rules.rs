//! The rules that show in one shape's neighbourhood.

use rayon::prelude::*;

use super::edges::{Side, exposed, is_fixed, too_near};
use super::metal::{Metal, Piece, between};
use super::violation::Violation;
use super::wide::{Wide, wide_parts};
use crate::model::chip::{Layer, LayerId, Rect, Rule};

/// What a look at some shapes has shown.
#[derive(Default)]
pub(super) struct Inspection {
    pub violations: Vec<Violation>,
    /// Pairs of one net's shapes that touch.
    pub contacts: Vec<[u32; 2]>,
    /// Fixed shapes whose line ends or width may ask for room that a new shape takes.
    pub fixed_neighbours: Vec<u32>,
    pub wide: Vec<Wide>,
}

impl Inspection {
    pub fn of(metal: &Metal, ids: &[u32]) -> Self {
        const AT_ONCE: usize = 512;
        let of_chunk = |ids: &[u32]| {
            let (mut found, mut near) = (Self::default(), Vec::new());
            for &id in ids {
                let (own, layer_id) = (metal.piece(id), metal.shape(id).layer);
                let layer = metal.chip.technology.layer(layer_id);
                metal.gather(layer_id, own.rect.grown(local_reach(layer)), &mut near);
                Neighbourhood { metal, own, near: &near, layer, layer_id, found: &mut found }.inspect();
            }
            found
        };
        ids.par_chunks(AT_ONCE).map(of_chunk).reduce(Self::default, |mut all, mut more| {
            all.violations.append(&mut more.violations);
            all.contacts.append(&mut more.contacts);
            all.fixed_neighbours.append(&mut more.fixed_neighbours);
            all.wide.append(&mut more.wide);
            all
        })
    }
}

/// Far enough for every rule but those for the widest metal, which [`super::wide`] looks out for.
fn local_reach(layer: &Layer) -> i32 {
    let line_ends = layer.line_ends.iter().map(|rule| rule.spacing.max(rule.narrower_than + rule.within));
    let least_wide = layer.wide_spacings.iter().map(|rule| rule.spacing).min();
    line_ends.chain(least_wide).fold(layer.spacing, i32::max) + 1
}

struct Neighbourhood<'a> {
    metal: &'a Metal<'a>,
    own: Piece,
    /// With `own` among them.
    near: &'a [Piece],
    layer: &'a Layer,
    layer_id: LayerId,
    found: &'a mut Inspection,
}

impl Neighbourhood<'_> {
    fn inspect(&mut self) {
        let own = self.own;
        self.line_ends();
        self.found.wide.extend(wide_parts(own, self.near, self.layer, self.layer_id));
        if !own.is_new {
            return;
        }
        // Each pair of new shapes is looked at from one of the two.
        for &other in self.near.iter().filter(|other| other.id <= own.id) {
            if own.rect.touches(other.rect) {
                self.contact(other);
            } else if own.rect.is_nearer_than(other.rect, self.layer.spacing) {
                self.spacing(other);
            }
        }
        if !self.layer.line_ends.is_empty() || !self.layer.wide_spacings.is_empty() {
            self.found.fixed_neighbours.extend(self.near.iter().filter(|other| !other.is_new).map(|other| other.id));
        }
        self.manufacturing_grid();
        self.area();
    }

    fn report(&mut self, rule: Rule, other: Piece, place: Rect, required: i32) {
        self.found.violations.push(between(rule, self.layer_id, [self.own, other], place, required));
    }

    fn contact(&mut self, other: Piece) {
        let (own, shared) = (self.own, self.own.rect.intersection(other.rect));
        if other.net == own.net && !other.is_obstruction {
            self.found.contacts.extend((other.id != own.id).then_some([own.id, other.id]));
            // Metal merges, but two cuts that meet have no room between them.
            let is_cut = self.layer.direction.is_none();
            if is_cut && self.layer.spacing > 0 && shared != own.rect && shared != other.rect {
                self.report(Rule::Spacing, other, shared, self.layer.spacing);
            }
        } else {
            let own_fixed =
                self.near.iter().filter(|piece| !piece.is_new && !piece.is_obstruction && piece.net == own.net);
            // What touches the net's own pin already is the placement's fault.
            if !shared.grown(1).intersection(own.rect).without(own_fixed.map(|piece| piece.rect)).is_empty() {
                let rule = match (other.is_obstruction, shared.is_empty()) {
                    (true, true) => Rule::Spacing,
                    (true, false) => Rule::OnObstruction,
                    (false, _) => Rule::Short,
                };
                self.report(rule, other, shared, self.layer.spacing);
            }
        }
        self.width(other);
    }

    fn spacing(&mut self, other: Piece) {
        let (own, spacing) = (self.own.rect, self.layer.spacing);
        let mut facing = Side::ALL.into_iter().filter(|side| side.gap(own, other.rect) >= 0);
        if let Some(place) = facing.find_map(|side| too_near(own, other.rect, side, spacing, self.near)) {
            self.report(Rule::Spacing, other, place, spacing);
        }
    }

    /// Metal is narrow where two of its edges stand back to back, as where two rectangles meet at their corners.
    fn width(&mut self, other: Piece) {
        let (own, width) = (self.own.rect, self.layer.min_width);
        if self.layer.direction.is_none() {
            return;
        }
        let mut back_to_back = Side::ALL.into_iter().filter(|side| (0..width).contains(&-side.gap(own, other.rect)));
        if let Some(place) = back_to_back.find_map(|side| too_near(own, other.rect, side, width, self.near)) {
            self.found.violations.push(self.alone(Rule::Width, place, width.into()));
        }
    }

    fn line_ends(&mut self) {
        for (rule, side) in self.layer.line_ends.iter().flat_map(|rule| Side::ALL.map(|side| (rule, side))) {
            let Some(end) = self.line_end(side, rule.narrower_than) else { continue };
            let zone = side.strip(end, rule.spacing, rule.within);
            for &other in self.near.iter().filter(|other| other.rect.overlaps(zone)) {
                let intrusion = other.rect.intersection(zone);
                let is_new_end = self.own.is_new && !is_fixed(side.strip(end, -1, 0), self.near);
                if is_new_end || other.is_new && !is_fixed(intrusion, self.near) {
                    self.report(Rule::LineEnd, other, intrusion.hull(end), rule.spacing);
                }
            }
        }
    }

    /// The edge that the side is part of, if that is short and has a convex corner at each end.
    fn line_end(&self, side: Side, narrower_than: i32) -> Option<Rect> {
        let (mut edge, level) = (side.strip(self.own.rect, 0, 0), side.level(self.own.rect));
        while side.length(edge) < narrower_than {
            let flush = self.near.iter().filter(|other| side.level(other.rect) == level && other.rect.touches(edge));
            let longer = flush.fold(edge, |edge, other| edge.hull(side.strip(other.rect, 0, 0)));
            if longer == edge {
                let ahead = side.strip(edge, 1, 1);
                return (!self.near.iter().any(|other| other.rect.overlaps(ahead))).then_some(edge);
            }
            edge = longer;
        }
        None
    }

    fn manufacturing_grid(&mut self) {
        let (own, grid) = (self.own.rect, self.metal.chip.technology.manufacturing_grid.max(1));
        let off_grid = Side::ALL.into_iter().filter(|side| side.level(own) % grid != 0);
        if off_grid.into_iter().any(|side| exposed(own, side, self.near).any(|edge| edge.is_new)) {
            self.found.violations.push(self.alone(Rule::OffGrid, own, grid.into()));
        }
    }

    fn area(&mut self) {
        let (own, least) = (self.own, self.layer.min_area);
        if self.layer.direction.is_none()
            || self.near.iter().any(|other| other.rect.area() >= least && other.rect.touches(own.rect))
        {
            return;
        }
        let (mut pieces, mut area, mut touching, mut next) = (vec![own], own.rect.area(), Vec::new(), 0);
        while let Some(piece) = pieces.get(next).filter(|_| area < least) {
            self.metal.gather(self.layer_id, piece.rect, &mut touching);
            for &other in &touching {
                if area < least && pieces.iter().all(|known| known.id != other.id) {
                    area += other
                        .rect
                        .without(pieces.iter().map(|known| known.rect))
                        .iter()
                        .map(|part| part.area())
                        .sum::<i64>();
                    pieces.push(other);
                }
            }
            next += 1;
        }
        if area < least && !is_fixed(own.rect, self.near) {
            self.found.violations.push(self.alone(
                Rule::Area,
                pieces.iter().fold(own.rect, |all, piece| all.hull(piece.rect)),
                least,
            ));
        }
    }

    fn alone(&self, rule: Rule, place: Rect, required: i64) -> Violation {
        Violation { required, ..Violation::new(rule, self.layer_id, place, self.own.net) }
    }
}
