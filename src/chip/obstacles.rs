//! All that new metal has to keep clear of: the fixed shapes, the room ahead of their line ends, and the
//! wide metal that several of them make together.

use rayon::prelude::*;
use smallvec::SmallVec;

use super::clearance::{line_ends, spacing, widened};
use crate::model::NetId;
use crate::model::chip::{Chip, Layer, LayerId, Rect, RectIndex, ShapeIndex, ShapeKind};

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

pub(super) struct Obstacles<'a> {
    pub chip: &'a Chip,
    pub fixed: &'a ShapeIndex,
    /// By layer, those that are no shape of the chip's.
    derived: Vec<(Vec<Obstacle>, RectIndex)>,
}

impl<'a> Obstacles<'a> {
    /// `fixed` is the index of the chip's shapes.
    pub fn new(chip: &'a Chip, fixed: &'a ShapeIndex) -> Self {
        let mut obstacles = Self { chip, fixed, derived: Vec::new() };
        let shapes = (0..chip.shapes.len() as u32).into_par_iter();
        let all: Vec<_> = shapes.flat_map_iter(|shape| obstacles.derived_from(shape)).collect();
        let of_layer = |layer: LayerId| {
            let own: Vec<_> =
                all.iter().filter(|one| chip.shapes[one.shape as usize].layer == layer).copied().collect();
            let index = RectIndex::new((0..).zip(own.iter().map(|obstacle| obstacle.rect)));
            (own, index)
        };
        obstacles.derived = (0..chip.technology.layers.len() as LayerId).into_par_iter().map(of_layer).collect();
        obstacles
    }

    fn of_shape(&self, shape: u32) -> Obstacle {
        let fixed = &self.chip.shapes[shape as usize];
        let kind = if fixed.kind == ShapeKind::Obstruction { Kind::Obstruction } else { Kind::Metal };
        Obstacle { rect: fixed.rect, kind, shape, net: fixed.net }
    }

    fn derived_from(&self, shape: u32) -> Vec<Obstacle> {
        let (own, id) = (self.of_shape(shape), self.chip.shapes[shape as usize].layer);
        let (layer, mut touching) = (self.chip.technology.layer(id), SmallVec::<[Obstacle; 8]>::new());
        if layer.line_ends.is_empty() && layer.wide_spacings.is_empty() {
            return Vec::new();
        }
        self.fixed.each_touching(id, own.rect, |other| touching.extend((other != shape).then(|| self.of_shape(other))));
        let ends = line_ends(layer, own.rect)
            .filter(|[_, outside, _]| !touching.iter().any(|other| other.rect.overlaps(*outside)))
            .map(|[.., room]| Obstacle { rect: room, kind: Kind::Ahead(own.rect), ..own });
        let metal = touching.iter().filter(|other| [own.kind, other.kind] == [Kind::Metal; 2]);
        let wide = widened(layer, own.rect, &metal.map(|other| other.rect));
        ends.chain(wide.into_iter().map(|rect| Obstacle { rect, ..own })).collect()
    }

    /// Those that concern metal within an area.
    pub fn near(&self, id: LayerId, area: Rect) -> Vec<Obstacle> {
        let (area, mut found) = (area.grown(self.chip.technology.layer(id).reach() + 1), Vec::new());
        self.fixed.each_touching(id, area, |shape| found.push(self.of_shape(shape)));
        let (derived, index) = &self.derived[usize::from(id)];
        index.each_touching(area, |place| found.push(derived[place as usize]));
        found
    }
}
