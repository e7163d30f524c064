//! How many threads a grid gets, and the memory that their boards take.

use crate::model::Problem;
use crate::router::run::pool::threads_for;

/// About how many bytes a run may need.
pub(crate) fn memory_for(problem: &Problem, wanted: usize) -> u64 {
    /// A board and the labels of a search that floods it.
    const BYTES_PER_CELL: u64 = 32;
    problem.grid.cell_count() as u64 * BYTES_PER_CELL * threads_for_grid(problem, wanted) as u64
}

pub(crate) fn threads_for_grid(problem: &Problem, wanted: usize) -> usize {
    /// The cells that all the threads' boards may have between them, beyond the first two boards.
    const EXTRA_CELLS: usize = 1 << 22;
    /// Each thread keeps its own board, and batches are too small to feed more than this.
    const MOST_THREADS: usize = 8;
    threads_for(problem.nets.len(), wanted).min(MOST_THREADS).min(2 + EXTRA_CELLS / problem.grid.cell_count())
}
