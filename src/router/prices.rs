//! What a search pays. A cost is what the problem charges; a price is a cost scaled up, so that
//! fractions fit in integers, plus whatever the router adds to steer a net.

use std::sync::Arc;

use super::board::{Board, Site};
use super::lookahead::Lookahead;
use super::moves::Move;
use super::wire::Wire;
use crate::model::{Cell, Problem};

/// The price of one unit of cost.
pub(super) const UNIT: u64 = 16;
/// Above every real price, and low enough that sums and packed labels cannot overflow.
pub(super) const UNREACHABLE: u64 = 1 << 55;
/// A million users of one cell at this price still stay below [`UNREACHABLE`].
pub(super) const DEAREST_SHARING: u64 = 1 << 34;

/// The prices of moves, which are the same all over the grid.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tariff {
    pub unit: u64,
    /// Along a layer's direction, and across it.
    pub steps: [u64; 2],
    pub via: u64,
    pub bend: u64,
    /// The least that entering any cell adds.
    pub floor: u64,
}

impl Tariff {
    /// The problem's own costs, `unit` times over.
    pub fn of(problem: &Problem, unit: u64) -> Self {
        let (costs, grid) = (problem.costs, &problem.grid);
        let scaled = |cost: u32| u64::from(cost) * unit;
        let open_weights = grid.weights.iter().zip(&grid.blocked).filter(|(_, blocked)| !**blocked);
        Self {
            unit,
            steps: [scaled(costs.step), scaled(costs.wrong_way)],
            via: scaled(costs.via),
            bend: scaled(costs.bend),
            floor: scaled(open_weights.map(|(&weight, _)| weight).min().unwrap_or(0)),
        }
    }

    pub fn rescaled(&self, unit: u64) -> Self {
        let scaled = |price: u64| price / self.unit * unit;
        Self {
            unit,
            steps: self.steps.map(scaled),
            via: scaled(self.via),
            bend: scaled(self.bend),
            floor: scaled(self.floor),
        }
    }

    #[inline]
    pub fn of_move(&self, layer: u32, step: Move) -> u64 {
        match step {
            Move::East | Move::West => self.steps[layer as usize & 1],
            Move::North | Move::South => self.steps[!layer as usize & 1],
            Move::Up | Move::Down => self.via,
        }
    }

    /// The price of a path's moves and bends.
    pub fn of_path(&self, path: &[Cell]) -> u64 {
        let is_bend = |three: &&[Cell]| three[0].x != three[2].x && three[0].y != three[2].y;
        self.of_edges(path.windows(2).map(|pair| (pair[0], pair[1])), path.windows(3).filter(is_bend).count() as u64)
    }

    fn of_edges(&self, edges: impl Iterator<Item = (Cell, Cell)>, bends: u64) -> u64 {
        let moves = edges.map(|(from, to)| self.of_move(from.layer, Move::between(from, to)));
        (moves.sum::<u64>() + bends * self.bend).min(UNREACHABLE)
    }

    /// The least that a step within a layer can come to.
    pub fn least_step(&self) -> u64 {
        self.steps[0].min(self.steps[1]) + self.floor
    }
}

#[derive(Clone)]
pub(super) struct Prices {
    pub tariff: Tariff,
    pub lookahead: Arc<Lookahead>,
    /// The [`Site`] bits that bar a cell.
    pub barred: u64,
    /// Added to the lookahead for each step still to go.
    pub pull: u64,
    pub rates: Rates,
}

/// What makes up the price of entering a cell, beyond that of the move.
#[derive(Clone, Copy)]
pub(super) struct Rates {
    pub weight: u64,
    /// For each other wire on it.
    pub sharing: u64,
    /// For each point of its history.
    pub history: u64,
}

impl Rates {
    #[inline]
    pub fn toll(self, site: Site) -> u64 {
        site.weight() * self.weight + site.users() * self.sharing + site.history() * self.history
    }
}

impl Prices {
    /// Prices under which other wires are walls.
    pub fn new(tariff: Tariff, layers: u32) -> Self {
        let lookahead = Arc::new(Lookahead::new(&tariff, layers));
        Self {
            tariff,
            lookahead,
            barred: Site::CLOSED_OR_USED,
            pull: 0,
            rates: Rates { weight: tariff.unit, sharing: 0, history: 0 },
        }
    }

    /// Overrates the distance still to go by some sixteenths. A search then visits far fewer cells,
    /// and may miss the cheapest path.
    pub fn greedy(self, sixteenths: u64) -> Self {
        Self { pull: self.tariff.least_step() * sixteenths / 16, ..self }
    }

    /// The same prices, but other wires may be crossed at `price` a cell.
    pub fn sharing_at(&self, price: u64) -> Self {
        Self {
            barred: Site::CLOSED,
            rates: Rates { sharing: price.min(DEAREST_SHARING), ..self.rates },
            ..self.clone()
        }
    }

    pub fn history_at(self, price: u64) -> Self {
        Self { rates: Rates { history: price, ..self.rates }, ..self }
    }

    #[inline]
    pub fn toll(&self, site: Site) -> u64 {
        self.rates.toll(site)
    }

    /// The toll of a cell of a wire that was laid under other prices, and so may now be barred.
    pub fn of_cell(&self, board: &Board, cell: Cell) -> u64 {
        let site = board.site(cell);
        if site.is_any(self.barred & !Site::CLOSED | Site::FENCED) { UNREACHABLE } else { self.toll(site) }
    }

    /// What a search pays to follow a path from its first cell.
    pub fn of_path(&self, board: &Board, path: &[Cell]) -> u64 {
        self.with_tolls(self.tariff.of_path(path), board, path)
    }

    /// The price of a wire that is not on the board, from its root.
    pub fn of_wire(&self, board: &Board, wire: &Wire) -> u64 {
        self.with_tolls(self.tariff.of_edges(wire.edges(), wire.bends), board, &wire.cells)
    }

    fn with_tolls(&self, moves: u64, board: &Board, cells: &[Cell]) -> u64 {
        cells[1..].iter().fold(moves, |sum, &cell| (sum + self.of_cell(board, cell)).min(UNREACHABLE))
    }
}
