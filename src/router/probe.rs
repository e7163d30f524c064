//! One bare search, for benchmarks.

use std::time::Duration;

use super::graph::costs::{MovePrices, UNIT};
use super::path::prices::Prices;
use super::path::terms::{ANYWHERE, Terms};
use super::run::control::Control;
use super::run::threads::PerThread;
use super::tree::worker::Worker;
use crate::model::{Cell, Problem};

/// Searches on an empty board, reusing its arrays as the router does.
pub struct Probe<'a, 'b> {
    worker: &'b mut Worker<'a>,
    prices: Prices,
}

impl Probe<'_, '_> {
    /// Lends `task` a probe on the problem's grid.
    pub fn with<T>(problem: &Problem, task: impl FnOnce(Probe) -> T) -> T {
        let control = Control::new(&(), Duration::MAX);
        task(Probe {
            worker: &mut Worker::new(problem, &control),
            prices: Prices::new(MovePrices::of(problem, UNIT), problem.grid.layers),
        })
    }

    /// The cheapest path.
    pub fn path(&mut self, from: Cell, to: Cell) -> Option<Vec<Cell>> {
        self.worker.connect(&[from], &[to], Terms::new(&self.prices, ANYWHERE)).path
    }
}
