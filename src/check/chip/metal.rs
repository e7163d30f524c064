//! Every shape on the die, the placed design's and the routing's, under one numbering.

use std::ops::Range;

use super::violation::{Party, Violation};
use crate::model::NetId;
use crate::model::chip::{Chip, LayerId, Rect, Rule, Shape, ShapeIndex, ShapeKind, Wiring};

/// The fixed shapes come first.
pub(super) struct Metal<'a> {
    pub chip: &'a Chip,
    fixed: &'a ShapeIndex,
    new_shapes: Vec<Shape>,
    new: ShapeIndex,
    /// The numbers of each via's shapes.
    pub vias: Vec<Range<u32>>,
    /// The numbers of the shapes that are of no wiring.
    pub added: Range<u32>,
}

#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub id: u32,
    pub rect: Rect,
    pub net: Option<NetId>,
    pub is_new: bool,
    pub is_obstruction: bool,
}

impl<'a> Metal<'a> {
    pub fn new(chip: &'a Chip, fixed: &'a ShapeIndex, wiring: &[Wiring], added: &[Shape]) -> Self {
        let (mut shapes, mut vias, first) = (Vec::new(), Vec::new(), chip.shapes.len());
        for (net, wiring) in (0..).map(NetId).zip(wiring) {
            let shape = |(layer, rect): (LayerId, Rect)| {
                (!rect.is_empty()).then_some(Shape::new(layer, rect, ShapeKind::Wire, Some(net)))
            };
            let segments = wiring.segments.iter().map(|segment| (segment.layer, segment.rect()));
            shapes.extend(segments.chain(wiring.patches.iter().copied()).filter_map(shape));
            for via in &wiring.vias {
                let start = (first + shapes.len()) as u32;
                shapes.extend(via.shapes(&chip.technology).filter_map(shape));
                vias.push(start..(first + shapes.len()) as u32);
            }
        }
        let start = (first + shapes.len()) as u32;
        shapes.extend(added);
        let new = ShapeIndex::new(&shapes, chip.technology.layers.len());
        Self { chip, fixed, new_shapes: shapes, new, vias, added: start..start + added.len() as u32 }
    }

    pub fn new_ids(&self) -> Range<u32> {
        self.chip.shapes.len() as u32..self.added.end
    }

    pub fn shape(&self, id: u32) -> &Shape {
        self.chip.shapes.get(id as usize).unwrap_or_else(|| &self.new_shapes[id as usize - self.chip.shapes.len()])
    }

    pub fn piece(&self, id: u32) -> Piece {
        let &Shape { rect, net, kind, .. } = self.shape(id);
        Piece {
            id,
            rect,
            net,
            is_new: id as usize >= self.chip.shapes.len(),
            is_obstruction: kind == ShapeKind::Obstruction,
        }
    }

    /// Replaces `found` by all that touches the area.
    pub fn gather(&self, layer: LayerId, area: Rect, found: &mut Vec<Piece>) {
        found.clear();
        self.fixed.each_touching(layer, area, |id| found.push(self.piece(id)));
        self.new.each_touching(layer, area, |place| found.push(self.piece(place + self.chip.shapes.len() as u32)));
    }
}

/// A violation between two pieces, of which at least one is new.
pub(super) fn between(rule: Rule, layer: LayerId, mut pair: [Piece; 2], place: Rect, required: i32) -> Violation {
    pair.sort_by_key(|piece| (!piece.is_new, piece.net));
    let other = if pair[1].is_new { Party::Wiring(pair[1].net) } else { Party::Fixed(pair[1].id) };
    Violation { other: Some(other), required: required.into(), ..Violation::new(rule, layer, place, pair[0].net) }
}
