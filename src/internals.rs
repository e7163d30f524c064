//! Doors for benchmarks, fuzzing and fault injection. Nothing here is a stable interface.

use std::path::Path;

use crate::formats::{self, Forced, Input, InputFile};
use crate::model::{Format, Problem};
pub use crate::router::probe::Probe;

/// Reads bytes as the format given, with a `.grid` file's bytes beside them.
#[must_use]
pub fn read_as(format: Option<Format>, netlist: &[u8], grid: Option<&[u8]>) -> Option<Problem> {
    let grid = grid.map(|bytes| InputFile { path: "a.grid".into(), bytes: bytes.to_vec() });
    let input = Input { grid, ..Input::lone("a", netlist.to_vec()) };
    formats::read(&input, Forced { format, first_layer: None }).ok().map(|netlist| netlist.problem)
}

/// Over all layers.
#[must_use]
pub fn cell_count(problem: &Problem) -> usize {
    problem.grid.cell_count()
}

/// Panics while a hidden file `.NAME.panic` lies beside the netlist.
pub(crate) fn panic_on_demand(netlist: &Path) {
    let trigger = netlist.with_file_name(format!(".{}.panic", netlist.file_name().unwrap_or_default().display()));
    assert!(!trigger.exists(), "a test asked for this");
}
