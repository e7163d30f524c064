//! One net's route: a tree of cells rooted at its first pin.

use crate::model::Cell;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Wire {
    /// Branch by branch, each cell after the one that it hangs from.
    pub cells: Vec<Cell>,
    /// The index of the cell that each hangs from. The root's is its own.
    pub parents: Vec<u32>,
    /// At the graph's true costs.
    pub cost: u64,
    pub bends: u64,
}

impl Wire {
    /// The parents of a path of so many cells.
    pub fn path_parents(cells: usize) -> Vec<u32> {
        (0..cells as u32).map(|place| place.saturating_sub(1)).collect()
    }

    /// Each cell of the tree but the root, after its parent.
    pub fn edges(&self) -> impl Iterator<Item = (Cell, Cell)> {
        self.cells.iter().zip(&self.parents).skip(1).map(|(&cell, &parent)| (self.cells[parent as usize], cell))
    }

    /// Lower is better.
    pub fn rank(&self) -> (u64, u64) {
        (self.cost, self.bends)
    }
}
