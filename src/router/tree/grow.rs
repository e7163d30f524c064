//! Routing one whole net: growing a tree from all of its wire, and exchanging its key paths.
//! The net is off the board and its pins are open (see [`Worker::with_ripped_up`]).

use super::partial::PartialTree;
use super::spanning::prim_order;
use super::worker::Worker;
use crate::model::Cell;
use crate::router::graph::costs::UNREACHABLE;
use crate::router::graph::window::Window;
use crate::router::graph::wire::Wire;
use crate::router::path::terms::{Algorithm, Terms};
use crate::router::tuning::FEW_PINS;

/// Which key paths to exchange.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Paths {
    All,
    /// Only those that touch another wire. The net's legal branches stay.
    InConflict,
}

impl Worker<'_> {
    /// Grows a tree from the pin at index `start`, joining the nearest pin first.
    pub fn grow(&mut self, pins: &[Cell], start: usize, terms: Terms) -> Option<Wire> {
        let problem = self.board.problem;
        match pins {
            [_] => return Some(Wire::path(problem, pins.to_vec())),
            [_, _] => {
                let mut path = self.connect(&[pins[start]], &[pins[1 - start]], terms).path?;
                if start == 1 {
                    path.reverse();
                }
                return Some(Wire::path(problem, path));
            }
            _ => {}
        }
        let (mut partial, mut tree, mut terms) = (PartialTree::new(pins), vec![pins[start]], terms);
        for (pin, distance) in prim_order(pins, start) {
            if partial.is_wired(pin) {
                continue;
            }
            let path = if pins.len() <= FEW_PINS {
                self.connect(&tree, &[pin], terms.by(Algorithm::AStar)).path?
            } else {
                self.connect(&self.tree_near(&partial, &tree, pin, distance), &[pin], terms).path?
            };
            // A path from the near part of the tree may cross a far part.
            let path = &path[path.iter().rposition(|&cell| partial.is_wired(cell)).unwrap_or(0)..];
            if terms.cutoff < UNREACHABLE {
                terms.cutoff = terms.cutoff.saturating_sub(terms.prices.of_path(&self.board, path));
            }
            partial.add(path);
            tree.extend(&path[1..]);
        }
        self.meter.spend(tree.len() as u64);
        Some(partial.finish(problem))
    }

    /// The tree's cells within `distance` of the pin along each axis, and a little more.
    fn tree_near(&self, partial: &PartialTree, tree: &[Cell], pin: Cell, distance: u64) -> Vec<Cell> {
        let grid = &self.board.problem.grid;
        let near = Window::around([&pin]).grown(distance as u32 + 2, grid);
        if tree.len() <= near.area() {
            tree.iter().copied().filter(|&cell| near.holds(cell, grid.layers)).collect()
        } else {
            near.cells(grid.layers).filter(|&cell| partial.is_wired(cell)).collect()
        }
    }

    /// Replaces each key path by a cheaper link between the two pieces that it joins, if there is one.
    /// Returns the new wire if anything changed.
    pub fn exchange(&mut self, pins: &[Cell], wire: &Wire, paths: Paths, terms: Terms) -> Option<Wire> {
        if pins.len() <= 2 {
            return self.grow(pins, 0, terms.below(terms.prices.of_wire(&self.board, wire)));
        }
        let mut partial = PartialTree::of(pins, wire);
        let (mut held, mut changed) = (wire.cells.clone(), false);
        self.board.hold(&held);
        for edge in partial.key_edges(wire) {
            let Some(old) = partial.key_path(edge).filter(|_| !self.meter.is_spent()) else { continue };
            if paths == Paths::InConflict && old.iter().all(|&cell| self.board.site(cell).occupancy() == 0) {
                continue;
            }
            partial.remove(&old);
            // The rest of the tree takes its share of the cutoff, at no less than its cost.
            let others = (wire.cost * terms.prices.moves.unit).saturating_sub(terms.prices.moves.of_path(&old));
            let reach = if pins.len() <= FEW_PINS { usize::MAX } else { 32 + 4 * old.len() };
            let new = self.relink(
                &partial,
                &old,
                reach,
                terms.below(if changed { terms.cutoff } else { terms.cutoff.saturating_sub(others) }),
            );
            changed |= new.is_some();
            held.extend(new.iter().flatten());
            let path = new.unwrap_or(old);
            self.board.hold(&path);
            partial.add(&path);
        }
        self.board.release(&held);
        self.meter.spend(held.len() as u64);
        changed.then(|| partial.finish(self.board.problem))
    }

    /// A link cheaper than `old`, between cells within `reach` of its two ends.
    fn relink(&mut self, partial: &PartialTree, old: &[Cell], reach: usize, terms: Terms) -> Option<Vec<Cell>> {
        let mut old = old.to_vec();
        let [mut sources, mut goals] = [old[0], old[old.len() - 1]].map(|end| {
            let mut piece = partial.piece(end, reach);
            // A fork on a contested cell can only get off it if no link may end there.
            piece.retain(|&cell| self.board.site(cell).occupancy() == 0);
            if piece.is_empty() { vec![end] } else { piece }
        });
        self.meter.spend((sources.len() + goals.len()) as u64 / 2);
        // The smaller piece makes the sharper target.
        if sources.len() < goals.len() {
            std::mem::swap(&mut sources, &mut goals);
            old.reverse();
        }
        let leaves_contested_fork = sources[0] != old[0];
        let extra = if leaves_contested_fork { terms.prices.of_cell(&self.board, old[0]) } else { 0 };
        let cutoff = (terms.prices.of_path(&self.board, &old) + extra).min(terms.cutoff);
        self.board.release(&old[1..old.len() - 1]);
        self.board.release(&goals);
        let new = self.connect(&sources, &goals, terms.below(cutoff)).path;
        self.board.hold(&goals);
        new
    }

    /// Exchanges key paths until that no longer lowers the price, at most `passes` times.
    pub fn refine(&mut self, pins: &[Cell], mut wire: Wire, passes: u32, terms: Terms) -> Wire {
        for _ in 0..passes {
            let price = |wire: &Wire, worker: &Self| terms.prices.of_wire(&worker.board, wire);
            match self.exchange(pins, &wire, Paths::All, terms) {
                Some(new) if price(&new, self) < price(&wire, self) => wire = new,
                _ => break,
            }
            if pins.len() <= 2 {
                break;
            }
        }
        wire
    }
}
