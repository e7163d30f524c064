//! Routes as some router wrote them: read, but not yet judged.

use super::draft::Point;
use super::names::Names;
use crate::formats::dialect::Dialect;
use crate::formats::text::cursor::{Cursor, Number};
use crate::formats::text::diagnostic::{Finding, Findings};
use crate::formats::text::source::Span;
use crate::model::{Cell, Grid};

/// What it takes to read routes: the grid, how its netlist writes cells, and the nets' names.
#[derive(Clone, Copy)]
pub(crate) struct Coordinates<'a> {
    pub grid: &'a Grid,
    pub dialect: Dialect,
    pub names: &'a Names<'a>,
}

#[derive(Debug, Default)]
pub(crate) struct Routes {
    pub listings: Vec<Listing>,
    pub claims: Vec<Claim>,
}

/// A cost that the routes state.
#[derive(Clone, Debug)]
pub(crate) struct Claim {
    pub cost: f64,
    pub span: Span,
    /// The net that it stands with or below.
    pub net: Option<String>,
    /// Whether it may be that of all nets, and whether it says so.
    pub stands_alone: bool,
    pub says_total: bool,
}

impl Routes {
    /// Takes a line such as `Total cost: 52` between two entries, and says whether it was one.
    pub fn take_total(&mut self, line: Cursor, coordinates: Coordinates) -> bool {
        let is_total = line.rest().to_lowercase().starts_with("total")
            && coordinates.names.in_any_case({ line }.name().0).is_none();
        if is_total {
            self.note_claim(line, None, true);
        }
        is_total
    }

    /// Keeps the number after the word `cost`, unless that is the cost of a via or the like.
    pub fn note_claim(&mut self, line: Cursor, net: Option<String>, stands_alone: bool) {
        const OTHER_COSTS: [&str; 6] = ["via", "bend", "way", "direction", "average", "avg"];
        let words: Vec<_> = line.words().map(|(word, span)| (word.to_lowercase(), span)).collect();
        let is_cost = |place: usize| {
            let is_other = |word: &str| OTHER_COSTS.iter().any(|other| word.contains(other));
            words[place].0.ends_with("cost")
                && !words[place.saturating_sub(1)..=place].iter().any(|(word, _)| is_other(word))
        };
        let after = (0..words.len()).find(|&place| is_cost(place)).map_or(&[][..], |place| &words[place + 1..]);
        let figures = after.iter().filter(|(word, _)| word.starts_with(|c: char| c.is_ascii_digit()));
        let mut figures = figures.filter(|(word, _)| Some(word) != net.as_ref() || after.len() == 1);
        if let Some((cost, span)) = figures.find_map(|(word, span)| Some((word.parse().ok()?, *span))) {
            let says_total = stands_alone && words.iter().any(|(word, _)| word.starts_with("total"));
            self.claims.push(Claim { cost, span, net, stands_alone, says_total });
        }
    }
}

/// A breach of the rules that shows in the text alone.
#[derive(Debug)]
pub(crate) struct Flaw {
    pub span: Span,
    pub kind: FlawKind,
    /// Worded to follow the net's name.
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FlawKind {
    OffGrid,
    Diagonal,
    MissingViaLine,
    StrayViaLine,
    GridUsage,
}

/// One net's entry in a routes file.
#[derive(Debug, Default)]
pub(crate) struct Listing {
    pub name: String,
    pub span: Span,
    pub cells: Vec<Cell>,
    /// Where each cell is written.
    pub spans: Vec<Span>,
    /// The grid usage that a `rowcol` entry states.
    pub usage: Option<Number>,
    pub faults: Vec<Flaw>,
    /// Whether the last point was off the grid.
    is_astray: bool,
}

impl Listing {
    pub(crate) fn new(name: String, span: Span) -> Self {
        Self { name, span, ..Self::default() }
    }

    /// The point's cell, or nothing if it is off the grid. Each time that the wire leaves the grid is one fault.
    pub(crate) fn locate(&mut self, coordinates: Coordinates, point: Point) -> Option<Cell> {
        let layer = point.layer.map_or(0, |layer| layer.saturating_sub(coordinates.dialect.first_layer.into()));
        let cell = match [layer, point.x, point.y].map(u32::try_from) {
            [Ok(layer), Ok(x), Ok(y)] => Some(Cell::new(layer, x, y)).filter(|&cell| coordinates.grid.contains(cell)),
            _ => None,
        };
        let was_astray = std::mem::replace(&mut self.is_astray, cell.is_none());
        if self.is_astray && !was_astray {
            let hint = if point.layer == Some(0) && layer < 0 {
                "; this netlist counts layers from 1, and `--lenient` reads routes that count them all from 0"
            } else {
                ""
            };
            self.fault(point.span, FlawKind::OffGrid, format!("leaves the grid at {point}{hint}"));
        }
        cell
    }

    pub(crate) fn fault(&mut self, span: Span, kind: FlawKind, text: String) {
        self.faults.push(Flaw { span, kind, text });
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
