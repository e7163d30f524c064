//! How many threads a run gets, and the memory that they take.

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::model::Problem;

/// Runs `task` on a pool of so many threads, or of as many as the system will start, and tells it how many it got.
pub(crate) fn on_threads<T: Send>(threads: usize, task: impl FnOnce(usize) -> T + Send) -> T {
    if let Some(pool) = start_pool(threads) {
        return pool.install(|| task(pool.current_num_threads()));
    }
    // Outside any pool, parallel work would start rayon's global one, and panic. A thread cannot leave its pool again.
    std::mem::forget(ThreadPoolBuilder::new().num_threads(1).use_current_thread().build());
    task(1)
}

fn start_pool(mut threads: usize) -> Option<ThreadPool> {
    while threads > 0 {
        let mut started = Vec::new();
        let builder = ThreadPoolBuilder::new().num_threads(threads).spawn_handler(|worker| {
            started.push(std::thread::Builder::new().spawn(|| worker.run())?);
            Ok(())
        });
        if let Ok(pool) = builder.build() {
            return Some(pool);
        }
        threads = started.len().min(threads - 1);
        // The next try needs what these hold.
        started.into_iter().for_each(|thread| _ = thread.join());
    }
    None
}

/// About how many bytes a run may need.
pub(crate) fn memory_for(problem: &Problem, wanted: usize) -> u64 {
    /// A board and the labels of a search that floods it.
    const BYTES_PER_CELL: u64 = 32;
    problem.grid.cell_count() as u64 * BYTES_PER_CELL * threads_for_grid(problem, wanted) as u64
}

/// `wanted` is 0 for a thread on each core.
pub(crate) fn threads_for(nets: usize, wanted: usize) -> usize {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    (if wanted == 0 { cores } else { wanted }).min(nets).max(1)
}

pub(crate) fn threads_for_grid(problem: &Problem, wanted: usize) -> usize {
    /// The cells that all the threads' boards may have between them, beyond the first two boards.
    const EXTRA_CELLS: usize = 1 << 22;
    /// Each thread keeps its own board, and batches are too small to feed more than this.
    const MOST_THREADS: usize = 8;
    threads_for(problem.nets.len(), wanted).min(MOST_THREADS).min(2 + EXTRA_CELLS / problem.grid.cell_count())
}
