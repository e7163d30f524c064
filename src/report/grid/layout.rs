//! A grid with its routes.

use crate::check::grid::Judged;
use crate::formats::Dialect;
use crate::model::{Cell, Failure, Problem, Trace};

/// All that is drawn.
pub(crate) struct GridLayout {
    pub problem: Problem,
    pub dialect: Dialect,
    pub wires: Vec<Judged>,
    pub failures: Vec<Option<Failure>>,
    pub trace: Trace,
    /// Where routes that were checked break a rule.
    pub marks: Vec<Cell>,
}
