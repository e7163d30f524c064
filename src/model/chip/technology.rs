//! The layers, their design rules, and the vias between them.

use super::geometry::{Point, Rect};
use crate::model::grid::Axis;

/// A layer's place from the bottom. Metals have the even ones, and the cuts between them the odd.
pub(crate) type LayerId = u8;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Technology {
    /// From the lowest metal to the highest.
    pub layers: Vec<Layer>,
    pub vias: Vec<Via>,
    /// Every corner lies on a multiple of this.
    pub manufacturing_grid: i32,
    pub units_per_micron: i32,
}

impl Technology {
    pub fn layer(&self, id: LayerId) -> &Layer {
        &self.layers[usize::from(id)]
    }

    pub fn metals(&self) -> impl ExactSizeIterator<Item = &Layer> + Clone {
        self.layers.iter().step_by(2)
    }

    /// What lengths and costs are counted in: the finest pitch.
    pub fn step(&self) -> i32 {
        self.metals().map(|metal| metal.pitch).min().unwrap_or(1).max(1)
    }

    pub fn microns(&self, units: i64) -> f64 {
        units as f64 / f64::from(self.units_per_micron)
    }

    /// A place as people read it, in microns.
    pub fn label(&self, Point { x, y }: Point) -> String {
        let [x, y] = [x, y].map(|units| (self.microns(units.into()) * 1e4).round() / 1e4);
        format!("({x}, {y})")
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Layer {
    pub name: String,
    /// None for a cut layer.
    pub direction: Option<Axis>,
    /// Of a wire.
    pub width: i32,
    /// Between tracks, and from the origin to the first.
    pub pitch: i32,
    pub offset: i32,
    /// Where the tracks lie across the direction, in order and within the die.
    pub tracks: Vec<i32>,
    /// In micro-ohms a square, if it is stated.
    pub resistance: Option<u64>,
    pub min_width: i32,
    pub min_area: i64,
    pub spacing: i32,
    pub wide_spacings: Vec<WideSpacing>,
    pub line_ends: Vec<LineEnd>,
}

impl Layer {
    /// No rule concerns two shapes that are this far apart.
    pub fn reach(&self) -> i32 {
        let wide = self.wide_spacings.iter().map(|rule| rule.spacing);
        wide.chain(self.line_ends.iter().map(|rule| rule.spacing.max(rule.within))).fold(self.spacing, i32::max)
    }
}

/// More room beside metal that is wider than `wider_than`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct WideSpacing {
    pub wider_than: i32,
    /// It holds where two shapes run side by side for more than this, or always.
    pub run_over: Option<i32>,
    pub spacing: i32,
}

/// More room ahead of an edge that is shorter than `narrower_than`, and `within` to each side of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct LineEnd {
    pub narrower_than: i32,
    pub within: i32,
    pub spacing: i32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Via {
    pub name: String,
    /// About its origin.
    pub shapes: Vec<(LayerId, Rect)>,
    pub source: ViaSource,
}

/// In the order in which a router should prefer them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum ViaSource {
    LibraryDefault,
    Library,
    /// Made from a rule of the library. A design that uses it must define it.
    Rule,
    Design,
    /// It belongs to a non-default rule.
    Reserved,
}

impl Via {
    /// The lowest and the highest metal that it has a shape on.
    pub fn metals(&self) -> Option<(LayerId, LayerId)> {
        let metals = self.shapes.iter().map(|shape| shape.0).filter(|layer| layer % 2 == 0);
        metals.clone().min().zip(metals.max())
    }

    /// The box around its shapes on a layer.
    pub fn extent(&self, layer: LayerId) -> Option<Rect> {
        self.shapes.iter().filter(|shape| shape.0 == layer).map(|shape| shape.1).reduce(Rect::hull)
    }
}
