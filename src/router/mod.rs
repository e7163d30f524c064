//! The router: a [`Problem`] in, a [`Routing`] out. No I/O.
//!
//! A run screens out hopeless nets, studies each net alone, negotiates a legal routing, improves it,
//! polishes it and explains what is left out. Those stages rest on routing one net (`tree`,
//! `steiner`), which rests on one connection (`worker`, `search`, `lookahead`). `docs/algorithm.md`
//! tells the whole method, and `tuning` holds its numbers.

mod graph;
mod options;
mod path;
#[cfg(feature = "internals")]
pub(crate) mod probe;
mod run;
mod stages;
mod tree;
mod tuning;

pub use options::{Effort, Options, Order, Strategy};
pub(crate) use run::control::{Observer, Progress};
pub(crate) use stages::screening::screen;

use crate::model::{Failure, Problem, Routing};
use run::control::Control;
use stages::attempt::Attempt;
use stages::restarts::best_attempt;
use stages::task::Task;
use tree::worker::Workers;

/// Each thread keeps its own board, and batches are too small to feed more than this.
const MOST_THREADS: usize = 8;

pub(crate) fn route(problem: &Problem, options: &Options, observer: &dyn Observer) -> Routing {
    let control = Control::new(observer, options.time_limit_in_force());
    let threads = threads_for(problem, options);
    match rayon::ThreadPoolBuilder::new().num_threads(threads).build() {
        Ok(pool) => pool.install(|| run(problem, options, &control, threads)),
        Err(_) => run(problem, options, &control, 1),
    }
}

/// About how many bytes a run may need.
pub(crate) fn memory_for(problem: &Problem, options: &Options) -> u64 {
    /// A board and the labels of a search that floods it.
    const BYTES_PER_CELL: u64 = 32;
    problem.grid.cell_count() as u64 * BYTES_PER_CELL * threads_for(problem, options) as u64
}

fn threads_for(problem: &Problem, options: &Options) -> usize {
    /// The cells that all the threads' boards may have between them, beyond the first two boards.
    const EXTRA_CELLS: usize = 1 << 22;
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let wanted = if options.threads == 0 { cores } else { options.threads };
    wanted.min(MOST_THREADS).min(2 + EXTRA_CELLS / problem.grid.cell_count()).min(problem.nets.len()).max(1)
}

/// What can be known without routing.
pub(crate) struct Survey {
    /// By net, why no router could route it.
    pub failures: Vec<Option<Failure>>,
    pub lower_bounds: Vec<u64>,
}

/// For judging the routes of another router.
pub(crate) fn survey(problem: &Problem) -> Survey {
    let options = Options::default();
    let control = Control::new(&(), options.time_limit_in_force());
    let failures = screen(problem);
    let (task, _) = study(problem, &failures, &options, &control, 1);
    Survey { failures, lower_bounds: task.bounds }
}

fn study<'a>(
    problem: &'a Problem,
    failures: &[Option<Failure>],
    options: &Options,
    control: &'a Control,
    threads: usize,
) -> (Task<'a>, Workers<'a>) {
    let nets = problem.net_ids().filter(|net| failures[net.index()].is_none()).collect();
    let mut task = Task::new(problem, nets, options, control);
    let mut workers = Workers::new(problem, control, threads);
    if task.tuning.studied_pins > 0 {
        task.study_nets(&mut workers);
    }
    tracing::debug!(stage = "nets alone", lower_bound = task.bounds.iter().sum::<u64>(), work = workers.work());
    (task, workers)
}

fn run(problem: &Problem, options: &Options, control: &Control, threads: usize) -> Routing {
    let mut failures = screen(problem);
    let (task, workers) = study(problem, &failures, options, control, threads);
    let mut attempt = match options.strategy {
        Strategy::Negotiate => best_attempt(&task, workers, options.seed, threads),
        Strategy::Sequential => {
            let mut attempt = Attempt::new(&task, workers.without_helpers(), options.seed);
            attempt.route_in_turn().into_iter().for_each(|net| failures[net.index()] = Some(Failure::TimeLimit));
            attempt
        }
    };
    let mut left_out = task.nets.clone();
    left_out.retain(|&net| attempt.board().wire(net).is_none() && failures[net.index()].is_none());
    for (net, failure) in left_out.iter().zip(attempt.explain(&left_out)) {
        failures[net.index()] = Some(failure);
    }
    let outcomes = failures.into_iter().zip(&attempt.board().wires).map(|(failure, wire)| match failure {
        Some(failure) => Err(failure),
        None => Ok(wire.as_ref().map(|wire| wire.cells.clone()).unwrap_or_default()),
    });
    let outcomes = outcomes.collect();
    Routing {
        outcomes,
        lower_bounds: task.bounds.clone(),
        cut_short: control.has_stopped(),
        trace: attempt.recorder.finish(),
    }
}
