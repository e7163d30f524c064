//! What moves cost. A cost is what the problem charges; a price is a cost scaled up, so that
//! fractions fit in integers.

use super::moves::Move;
use crate::model::{Axis, Cell, Problem};

/// The price of one unit of cost.
pub(crate) const UNIT: u64 = 16;
/// Above every real price, and low enough that sums and packed labels cannot overflow.
pub(crate) const UNREACHABLE: u64 = 1 << 55;

/// The prices of moves, which are the same all over the grid.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MovePrices {
    pub unit: u64,
    /// Along a layer's direction, and across it.
    pub steps: [u64; 2],
    /// A bit for each layer whose direction is along y.
    pub vertical: u32,
    pub via: u64,
    pub bend: u64,
    /// The least that entering any cell adds.
    pub least_weight: u64,
}

impl MovePrices {
    /// The problem's own costs, `unit` times over.
    pub fn of(problem: &Problem, unit: u64) -> Self {
        let (costs, grid) = (problem.costs, &problem.grid);
        let scaled = |cost: u32| u64::from(cost) * unit;
        let open_weights = grid.weights.iter().zip(&grid.blocked).filter(|(_, blocked)| !**blocked);
        Self {
            unit,
            steps: [scaled(costs.step), scaled(costs.wrong_way)],
            vertical: (0..)
                .zip(&grid.directions)
                .map(|(layer, &axis)| u32::from(is_vertical(layer, axis)) << layer)
                .sum(),
            via: scaled(costs.via),
            bend: scaled(costs.bend),
            least_weight: scaled(open_weights.map(|(&weight, _)| weight).min().unwrap_or(0)),
        }
    }

    pub fn rescaled(&self, unit: u64) -> Self {
        let scaled = |price: u64| price / self.unit * unit;
        Self {
            unit,
            steps: self.steps.map(scaled),
            vertical: self.vertical,
            via: scaled(self.via),
            bend: scaled(self.bend),
            least_weight: scaled(self.least_weight),
        }
    }

    #[inline]
    pub fn is_vertical(&self, layer: u32) -> bool {
        self.vertical >> layer & 1 != 0
    }

    #[inline]
    pub fn of_move(&self, layer: u32, step: Move) -> u64 {
        match step {
            Move::East | Move::West => self.steps[usize::from(self.is_vertical(layer))],
            Move::North | Move::South => self.steps[usize::from(!self.is_vertical(layer))],
            Move::Up | Move::Down => self.via,
        }
    }

    /// The price of a path's moves and bends.
    pub fn of_path(&self, path: &[Cell]) -> u64 {
        let is_bend = |three: &&[Cell]| three[0].x != three[2].x && three[0].y != three[2].y;
        self.of_edges(path.windows(2).map(|pair| (pair[0], pair[1])), path.windows(3).filter(is_bend).count() as u64)
    }

    pub fn of_edges(&self, edges: impl Iterator<Item = (Cell, Cell)>, bends: u64) -> u64 {
        let moves = edges.map(|(from, to)| self.of_move(from.layer, Move::between(from, to)));
        (moves.sum::<u64>() + bends * self.bend).min(UNREACHABLE)
    }

    /// The least that a step within a layer can come to.
    pub fn least_step(&self) -> u64 {
        self.steps[0].min(self.steps[1]) + self.least_weight
    }
}

/// Where no layer has a direction, both steps cost the same, and either answer gives the same prices.
fn is_vertical(layer: u32, direction: Option<Axis>) -> bool {
    direction.map_or(layer % 2 == 1, |axis| axis == Axis::Y)
}
