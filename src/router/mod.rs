//! The three routers, for a `grid`, for `global` routing on gcells, and for a `chip`. Each takes a problem of the
//! model and gives its routes. None does any I/O.
//!
//! `run` and `search` hold what they share. `docs/algorithm.md` tells their methods.

mod chip;
mod global;
mod grid;
mod options;
mod run;
mod search;

pub(crate) use chip::{ChipRouting, screen as screen_chip};
pub(crate) use global::bounds as global_bounds;
#[cfg(feature = "internals")]
pub(crate) use grid::probe;
pub(crate) use grid::{Survey, memory_for, route, screen, survey};
pub use options::{Effort, Options, Order, Strategy};
pub(crate) use run::control::{Observer, Progress};
pub(crate) use run::memory::while_memory_lasts;
pub(crate) use run::pool::{on_threads, threads_for};
pub(crate) use run::random::Random;

use crate::model::chip::{Chip, Inspect, ShapeIndex};
use crate::model::global::{GlobalProblem, GlobalRouting};
use run::control::Control;

/// Every net is connected, also if the run is cut short.
pub(crate) fn route_global(problem: &GlobalProblem, options: &Options, observer: &dyn Observer) -> GlobalRouting {
    let control = Control::new(observer, options.time_limit_in_force());
    on_threads(threads_for(problem.nets.len(), options.threads), |_| {
        global::route(problem, options, &global::Tuning::new(options.effort), &control)
    })
}

/// Runs on the threads of the current pool. `fixed` is the index of the chip's shapes. The wiring is the last that
/// `inspector` has seen.
pub(crate) fn route_chip(
    chip: &Chip,
    fixed: &ShapeIndex,
    options: &Options,
    observer: &dyn Observer,
    inspector: &mut dyn Inspect,
) -> ChipRouting {
    chip::route(chip, fixed, options, &Control::new(observer, options.time_limit_in_force()), inspector)
}
