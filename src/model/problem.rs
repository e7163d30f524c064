//! A routing problem: a grid, nets, costs, and the dialect that its routes are written in.

use std::fmt;

use serde::Serialize;

use super::{Axis, Cell, Grid};

/// The most nets a problem may have.
pub(crate) const MAX_NETS: usize = 1_000_000;
/// The highest cost of one step, via, bend or cell. It keeps every sum far inside 64 bits.
pub(crate) const MAX_COST: u32 = 1_000_000;

/// A grid with obstacles, the nets to route on it, and what each kind of move costs.
///
/// Read one with [`Problem::read`] or [`Problem::parse`], or make one with [`Problem::builder`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    pub(crate) grid: Grid,
    pub(crate) nets: Vec<Net>,
    pub(crate) costs: Costs,
    pub(crate) dialect: Dialect,
}

impl Problem {
    /// The format that the problem was read from, and that its routes are written in.
    #[must_use]
    pub fn format(&self) -> Format {
        self.dialect.format
    }

    /// The nets' names in input order. A net's place here is its index in every other call.
    #[must_use]
    pub fn net_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.nets.iter().map(|net| net.name.as_str())
    }

    pub(crate) fn net(&self, id: NetId) -> &Net {
        &self.nets[id.index()]
    }

    pub(crate) fn net_ids(&self) -> impl Iterator<Item = NetId> + use<> {
        (0..self.nets.len() as u32).map(NetId)
    }

    /// A layer's name, with its direction if it has one.
    pub(crate) fn layer_title(&self, layer: u32) -> String {
        let number = if self.dialect.first_layer == 0 { format!(" (layer {layer})") } else { String::new() };
        let direction = match self.grid.directions[layer as usize] {
            Some(Axis::X) => ", horizontal",
            Some(Axis::Y) => ", vertical",
            None => "",
        };
        format!("M{}{number}{direction}", layer + 1)
    }

    /// A cell as the netlist would write it.
    pub(crate) fn label(&self, cell: Cell) -> String {
        match self.dialect.format {
            Format::Cells | Format::Grid => {
                format!("({}, {}, {})", cell.layer + self.dialect.first_layer, cell.x, cell.y)
            }
            _ => format!("({}, {})", cell.x, cell.y),
        }
    }
}

/// A net's place in the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize)]
pub(crate) struct NetId(pub u32);

impl NetId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Net {
    pub name: String,
    /// At least one, all distinct and on the grid.
    pub pins: Vec<Cell>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Costs {
    /// A step along its layer's direction.
    pub step: u32,
    /// Any other step. It equals `step` where layers have no preferred direction.
    pub wrong_way: u32,
    pub via: u32,
    pub bend: u32,
}

impl Costs {
    /// Every step costs 1 and nothing else costs anything.
    pub const UNIT: Self = Self { step: 1, wrong_way: 1, via: 0, bend: 0 };
    /// A wrong-way step is dearer than a hop to the other layer and back.
    pub const LAYERED: Self = Self { step: 1, wrong_way: 25, via: 10, bend: 0 };
}

/// A netlist format, each with a routes format of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Format {
    /// A size, then `OBS (layer, x, y)` and `name (layer, x, y) ...` lines
    Cells,
    /// `.row`, `.col`, `.blk` and `.net` sections
    Rowcol,
    /// A size, then `obstruction x y` and `net x y x y` lines
    Obstruction,
    /// A picture of `S`, `T`, `#` and `.`
    Maze,
    /// A pair of files, `NAME.grid` and `NAME.nl`
    Grid,
}

impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Cells => "cells",
            Self::Rowcol => "rowcol",
            Self::Obstruction => "obstruction",
            Self::Maze => "maze",
            Self::Grid => "grid",
        })
    }
}

/// The corner that holds (0, 0).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Origin {
    LowerLeft,
    TopLeft,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Dialect {
    pub format: Format,
    /// The number that files give to M1.
    pub first_layer: u32,
    /// The `.block` dialect of `rowcol` writes the grid usage beside the net's name.
    pub usage_beside_name: bool,
}

impl Dialect {
    pub fn of(format: Format) -> Self {
        Self { format, first_layer: 1, usage_beside_name: false }
    }

    pub fn origin(self) -> Origin {
        match self.format {
            Format::Obstruction | Format::Maze => Origin::TopLeft,
            _ => Origin::LowerLeft,
        }
    }

    /// Whether a route is a path in order, rather than a set of cells that a tree spans.
    pub fn routes_are_paths(self) -> bool {
        matches!(self.format, Format::Rowcol | Format::Grid)
    }
}
