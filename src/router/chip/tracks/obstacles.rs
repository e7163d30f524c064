//! All that new metal has to keep clear of. The chip's fixed shapes go in, and an index of obstacles comes out. It
//! holds those shapes, the areas in front of their line ends, and the wide metal that touching shapes form together.

use std::ops::Range;

use rayon::prelude::*;
use smallvec::SmallVec;

use super::clearance::{line_ends, wide_rects};
use crate::model::NetId;
use crate::model::chip::{Chip, Layer, LayerId, OwnSpacing, Rect, RectIndex, ShapeIndex, ShapeKind};

#[derive(Clone, Copy)]
pub(crate) struct Obstacle {
    pub rect: Rect,
    pub kind: Kind,
    pub spacing: OwnSpacing,
    /// The index of the fixed shape that it comes from, and that shape's net.
    pub shape: u32,
    pub net: Option<NetId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Metal,
    Obstruction,
    /// The area that must stay free in front of a line end. The rectangle given here is the shape that has the end.
    LineEndZone(Rect),
}

impl Obstacle {
    /// Whether new metal at `rect` would be too near. `run` is the longest parallel run that the new metal can have.
    pub fn blocks(&self, layer: &Layer, rect: Rect, run: i32) -> bool {
        self.rect.overlaps(rect) || self.rect.is_nearer_than(rect, self.spacing(layer, rect.shorter_side(), run))
    }

    /// The spacing that new metal of this width has to keep from the obstacle.
    #[inline]
    pub fn spacing(&self, layer: &Layer, width: i32, run: i32) -> i32 {
        let beside = |width| layer.spacing_beside(width, run.min(self.rect.width().max(self.rect.height())));
        match self.spacing {
            _ if !self.is_solid() => 0,
            OwnSpacing::ByWidth => beside(self.rect.shorter_side()).max(beside(width)).max(1),
            OwnSpacing::AsIfWide(own) => beside(own).max(beside(width)).max(1),
            OwnSpacing::Exactly(spacing) => spacing.max(1),
        }
    }

    /// Whether a pad or a patch would be too near. Unlike a wire, it also needs room in front of its own line ends.
    pub fn blocks_pad(&self, layer: &Layer, pad: Rect) -> bool {
        self.blocks(layer, pad, pad.width().max(pad.height()))
            || self.is_solid() && line_ends(layer, pad).any(|[.., room]| room.overlaps(self.rect))
    }

    /// Whether it is real metal or an obstruction, and not only an area that must stay free.
    pub fn is_solid(&self) -> bool {
        !matches!(self.kind, Kind::LineEndZone(_))
    }
}

pub(crate) struct Obstacles<'a> {
    pub chip: &'a Chip,
    pub fixed: &'a ShapeIndex,
    /// By layer, the obstacles that follow from the fixed shapes (line ends and merged wide metal), with their index.
    derived: Vec<(Vec<Obstacle>, RectIndex)>,
    /// By layer, the largest distance over which any spacing rule applies.
    reach: Vec<i32>,
}

impl<'a> Obstacles<'a> {
    /// `fixed` is the index of the chip's shapes.
    pub fn new(chip: &'a Chip, fixed: &'a ShapeIndex) -> Self {
        let mut reach: Vec<_> = chip.technology.layers.iter().map(Layer::reach).collect();
        for shape in &chip.shapes {
            if let OwnSpacing::Exactly(spacing) = shape.spacing {
                reach[usize::from(shape.layer)] = spacing.max(reach[usize::from(shape.layer)]);
            }
        }
        let mut obstacles = Self { chip, fixed, derived: Vec::new(), reach };
        let layers: Vec<_> = chip.shapes.iter().map(|shape| shape.layer).collect();
        let of_layer = |layer: LayerId| {
            let shapes = (0..chip.shapes.len() as u32).into_par_iter();
            let on_layer = shapes.filter(|&shape| layers[shape as usize] == layer);
            let own: Vec<_> = on_layer.flat_map_iter(|shape| obstacles.derived_from(shape)).collect();
            let index = RectIndex::new((0..).zip(own.iter().map(|obstacle| obstacle.rect)));
            (own, index)
        };
        obstacles.derived = (0..chip.technology.layers.len() as LayerId).into_par_iter().map(of_layer).collect();
        obstacles
    }

    pub fn of_shape(&self, shape: u32) -> Obstacle {
        let fixed = &self.chip.shapes[shape as usize];
        let kind = if fixed.kind == ShapeKind::Obstruction { Kind::Obstruction } else { Kind::Metal };
        Obstacle { rect: fixed.rect, kind, spacing: fixed.spacing, shape, net: fixed.net }
    }

    /// The areas in front of a fixed shape's open line ends, and the wide metal that it forms with the shapes it
    /// touches.
    fn derived_from(&self, shape: u32) -> Vec<Obstacle> {
        let (own, id) = (self.of_shape(shape), self.chip.shapes[shape as usize].layer);
        let (layer, mut touching) = (self.chip.technology.layer(id), SmallVec::<[Obstacle; 8]>::new());
        let ends = line_ends(layer, own.rect);
        if layer.wide_spacings.is_empty() && ends.len() == 0 {
            return Vec::new();
        }
        self.fixed.each_touching(id, own.rect, |other| touching.extend((other != shape).then(|| self.of_shape(other))));
        let ends = ends
            .filter(|[_, outside, _]| !touching.iter().any(|other| other.rect.overlaps(*outside)))
            .map(|[.., room]| Obstacle { rect: room, kind: Kind::LineEndZone(own.rect), ..own });
        let merging = touching.iter().filter(|other| [own.spacing, other.spacing] == [OwnSpacing::ByWidth; 2]);
        let wide = wide_rects(layer, own.rect, &merging.map(|other| other.rect));
        ends.chain(wide.into_iter().map(|rect| Obstacle { rect, ..own })).collect()
    }

    /// An obstacle on this layer never affects metal that is further from it than this.
    pub fn reach(&self, id: LayerId) -> i32 {
        self.reach[usize::from(id)] + 1
    }

    /// Calls `visit` with each obstacle that may affect metal within an area.
    pub fn each_near(&self, id: LayerId, area: Rect, visit: impl FnMut(Obstacle)) {
        self.each_near_but(id, area, &(0..0), visit);
    }

    /// The same, without the obstacles that come from some of the fixed shapes.
    pub fn each_near_but(&self, id: LayerId, area: Rect, shapes: &Range<u32>, mut visit: impl FnMut(Obstacle)) {
        let (area, (derived, index)) = (area.grown(self.reach(id)), &self.derived[usize::from(id)]);
        self.fixed.each_touching(id, area, |shape| {
            if !shapes.contains(&shape) {
                visit(self.of_shape(shape));
            }
        });
        index.each_touching(area, |entry| {
            if !shapes.contains(&derived[entry as usize].shape) {
                visit(derived[entry as usize]);
            }
        });
    }
}
