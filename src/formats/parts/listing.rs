//! Routes as some router wrote them: read, but not yet judged.

use super::draft::Point;
use crate::formats::dialect::Dialect;
use crate::formats::text::diagnostic::{Finding, Findings};
use crate::formats::text::source::Span;
use crate::model::{Cell, Grid};

/// What it takes to read a cell: the grid, and how its netlist writes cells.
#[derive(Clone, Copy)]
pub(crate) struct Coordinates<'a> {
    pub grid: &'a Grid,
    pub dialect: Dialect,
}

/// One net's entry in a routes file.
#[derive(Debug, Default)]
pub(crate) struct Listing {
    pub name: String,
    pub span: Span,
    pub cells: Vec<Cell>,
    /// Where each cell is written.
    pub spans: Vec<Span>,
    /// Breaches of the rules that show in the text alone, such as a cell off the grid.
    pub faults: Vec<(Span, String)>,
}

impl Listing {
    pub(crate) fn new(name: String, span: Span) -> Self {
        Self { name, span, ..Self::default() }
    }

    /// The point's cell, or a fault if it is off the grid.
    pub(crate) fn locate(&mut self, coordinates: Coordinates, point: Point) -> Option<Cell> {
        let layer = point.layer.map_or(0, |layer| layer.saturating_sub(coordinates.dialect.first_layer.into()));
        let cell = match [layer, point.x, point.y].map(u32::try_from) {
            [Ok(layer), Ok(x), Ok(y)] => Some(Cell::new(layer, x, y)).filter(|&cell| coordinates.grid.contains(cell)),
            _ => None,
        };
        if cell.is_none() {
            let hint = if layer == -1 {
                format!("; this netlist counts layers from {}", coordinates.dialect.first_layer)
            } else {
                String::new()
            };
            self.faults.push((point.span, format!("leaves the grid at {point}{hint}")));
        }
        cell
    }

    pub(crate) fn add(&mut self, coordinates: Coordinates, point: Point) {
        if let Some(cell) = self.locate(coordinates, point) {
            self.push(cell, point.span);
        }
    }

    pub(crate) fn push(&mut self, cell: Cell, span: Span) {
        self.cells.push(cell);
        self.spans.push(span);
    }

    /// Reports that the file ends before this entry's closing line.
    pub(crate) fn report_unclosed(&self, closing: &str, findings: &mut Findings) {
        findings.add(Finding::error(self.span, format!("net `{}` has no closing `{closing}`", self.name)));
    }
}
