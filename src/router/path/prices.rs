//! What a search pays: the prices of moves, plus whatever the router adds to steer a net.

use std::sync::Arc;

use super::lookahead::Lookahead;
use crate::model::Cell;
use crate::router::graph::board::{Board, Site};
use crate::router::graph::costs::{Tariff, UNREACHABLE};
use crate::router::graph::wire::Wire;

/// A million users of one cell at this price still stay below [`UNREACHABLE`].
pub(crate) const DEAREST_SHARING: u64 = 1 << 34;

#[derive(Clone)]
pub(crate) struct Prices {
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
pub(crate) struct Rates {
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
