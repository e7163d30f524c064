//! Doors for benchmarks, fuzzing and fault injection. Nothing here is a stable interface.

use std::path::Path;

use crate::api::Problem;
use crate::formats::{self, Forced, Format, Input, InputFile};
use crate::model::Cell;
use crate::router::probe;

/// Reads bytes as the format given, with a `.grid` file's bytes beside them.
#[must_use]
pub fn read_as(format: Option<Format>, netlist: &[u8], grid: Option<&[u8]>) -> Option<Problem> {
    let grid = grid.map(|bytes| InputFile { path: "a.grid".into(), bytes: bytes.to_vec() });
    let input = Input { grid, ..Input::lone("a", netlist.to_vec()) };
    formats::read(&input, Forced { format, first_layer: None })
        .ok()
        .map(|netlist| Problem { model: netlist.problem, dialect: netlist.dialect })
}

/// Over all layers.
#[must_use]
pub fn cell_count(problem: &Problem) -> usize {
    problem.model.grid.cell_count()
}

/// Finds the cheapest path between two cells.
pub type Search<'a> = &'a mut dyn FnMut(Cell, Cell) -> Option<Vec<Cell>>;

/// Lends `task` one bare search on the problem's empty grid.
pub fn with_search(problem: &Problem, task: impl FnOnce(Search)) {
    probe::with_search(&problem.model, task);
}

/// Panics while a hidden file `.NAME.panic` lies beside the netlist.
pub(crate) fn panic_on_demand(netlist: &Path) {
    let trigger = netlist.with_file_name(format!(".{}.panic", netlist.file_name().unwrap_or_default().display()));
    assert!(!trigger.exists(), "a test asked for this");
}
