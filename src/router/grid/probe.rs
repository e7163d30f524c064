//! One bare search, for benchmarks.

use std::time::Duration;

use super::graph::costs::MovePrices;
use super::path::params::{ANYWHERE, SearchParams};
use super::path::prices::Prices;
use super::tree::worker::Worker;
use crate::model::{Cell, Problem};
use crate::router::run::control::Control;

/// Searches on an empty board, reusing its arrays as the router does.
pub(crate) fn with_search(problem: &Problem, task: impl FnOnce(&mut dyn FnMut(Cell, Cell) -> Option<Vec<Cell>>)) {
    let control = Control::new(&(), Duration::MAX);
    let mut worker = Worker::new(problem, &control);
    let prices = Prices::new(MovePrices::of(problem));
    task(&mut |from, to| worker.connect(&[from], &[to], SearchParams::new(&prices, ANYWHERE)).path);
}
