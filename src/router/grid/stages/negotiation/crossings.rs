//! What each net pays for touching the nets that it keeps crossing.
//!
//! History makes an overused cell dearer, but two nets that must not cross at all just cross one
//! cell further on. A crossing penalty makes the whole of the other wire dearer, so that the net
//! looks for a way round it, or crosses a third net that may have an easier way out.

use crate::model::NetId;
use crate::router::grid::tree::worker::Worker;

pub(crate) struct CrossingPenalties(Vec<Vec<(NetId, u64)>>);

impl CrossingPenalties {
    pub fn new(nets: usize) -> Self {
        Self(vec![Vec::new(); nets])
    }

    pub fn forget(&mut self) {
        self.0.iter_mut().for_each(Vec::clear);
    }

    pub fn add(&mut self, net: NetId, against: NetId, points: u64) {
        let held = &mut self.0[net.index()];
        match held.iter_mut().find(|(other, _)| *other == against) {
            Some((_, sum)) => *sum += points,
            None => held.push((against, points)),
        }
    }

    /// Runs `task` with the net's penalties added to the history of the other wires' cells.
    pub fn applied<'a, T>(&self, net: NetId, worker: &mut Worker<'a>, task: impl FnOnce(&mut Worker<'a>) -> T) -> T {
        let mut added = Vec::new();
        for &(other, points) in &self.0[net.index()] {
            if let Some(wire) = worker.board.wire(other).clone() {
                added.extend(worker.board.add_penalty(&wire.cells, points));
            }
        }
        worker.meter.spend(added.len() as u64 / 8);
        let result = task(worker);
        worker.board.remove_penalty(added);
        result
    }
}
