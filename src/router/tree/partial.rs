//! A net's tree while it is being edited: for each cell, the moves that its edges make.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{Cell, Problem};
use crate::router::graph::moves::Move;
use crate::router::graph::wire::Wire;

/// The flag beside a cell's six link bits.
const PIN: u8 = 1 << 6;

/// The map is never iterated, so its order cannot reach a result.
pub(crate) struct PartialTree {
    links: FxHashMap<Cell, u8>,
    root: Cell,
}

impl PartialTree {
    /// The pins, not yet joined.
    pub fn new(pins: &[Cell]) -> Self {
        let mut links = FxHashMap::with_capacity_and_hasher(32 * pins.len(), rustc_hash::FxBuildHasher);
        links.extend(pins.iter().map(|&pin| (pin, PIN)));
        Self { links, root: pins[0] }
    }

    pub fn of(pins: &[Cell], wire: &Wire) -> Self {
        let mut partial = Self::new(pins);
        wire.edges().for_each(|(from, to)| partial.add(&[from, to]));
        partial
    }

    pub fn add(&mut self, path: &[Cell]) {
        self.edit(path, |links, bit| *links |= bit);
    }

    pub fn remove(&mut self, path: &[Cell]) {
        self.edit(path, |links, bit| *links &= !bit);
    }

    fn edit(&mut self, path: &[Cell], change: fn(&mut u8, u8)) {
        for (place, &cell) in path.iter().enumerate() {
            let beside = [path.get(place.wrapping_sub(1)), path.get(place + 1)].into_iter().flatten();
            let bits = beside.fold(0, |bits, &other| bits | 1 << Move::between(cell, other) as u8);
            change(self.links.entry(cell).or_default(), bits);
        }
    }

    pub fn is_wired(&self, cell: Cell) -> bool {
        self.bits(cell) & !PIN != 0
    }

    fn bits(&self, cell: Cell) -> u8 {
        self.links.get(&cell).copied().unwrap_or(0)
    }

    fn neighbours(&self, cell: Cell) -> impl Iterator<Item = Cell> + use<> {
        let bits = self.bits(cell);
        Move::ALL.into_iter().filter(move |&step| bits >> step as u8 & 1 != 0).map(move |step| step.from(cell))
    }

    /// Whether a cell is a pin, a fork or an end.
    fn is_key(&self, cell: Cell) -> bool {
        let bits = self.bits(cell);
        bits & PIN != 0 || bits.count_ones() != 2
    }

    /// One edge of each key path of the wire: a key path runs between two pins or forks and has none inside.
    pub fn key_edges(&self, wire: &Wire) -> Vec<(Cell, Cell)> {
        wire.edges().filter(|&(from, _)| self.is_key(from)).collect()
    }

    /// The key path that holds the edge, if the edge is still there.
    pub fn key_path(&self, (from, to): (Cell, Cell)) -> Option<Vec<Cell>> {
        self.neighbours(from).find(|&cell| cell == to)?;
        let mut path = vec![from, to];
        for _ in 0..2 {
            while let [.., before, last] = path[..]
                && !self.is_key(last)
            {
                path.extend(self.neighbours(last).find(|&cell| cell != before));
            }
            path.reverse();
        }
        Some(path)
    }

    /// About `most` cells of the piece that holds `start`, nearest along the wire first.
    pub fn piece(&self, start: Cell, most: usize) -> Vec<Cell> {
        let (mut cells, mut came_from) = (vec![start], vec![start]);
        let mut next = 0;
        while next < cells.len() && cells.len() < most {
            let (cell, before) = (cells[next], came_from[next]);
            cells.extend(self.neighbours(cell).filter(|&other| other != before));
            came_from.resize(cells.len(), cell);
            next += 1;
        }
        cells
    }

    /// The tree from the first pin, without loops or loose ends.
    pub fn finish(&self, problem: &Problem) -> Wire {
        let mut seen = FxHashSet::with_capacity_and_hasher(self.links.len(), rustc_hash::FxBuildHasher);
        let (mut visited, mut stack) = (Vec::with_capacity(self.links.len()), vec![(self.root, 0)]);
        seen.insert(self.root);
        while let Some((cell, parent)) = stack.pop() {
            let place = visited.len();
            stack.extend(self.neighbours(cell).filter(|&other| seen.insert(other)).map(|other| (other, place)));
            visited.push((cell, parent));
        }
        let mut leads_to_pin = vec![false; visited.len()];
        for (place, &(cell, parent)) in visited.iter().enumerate().rev() {
            if leads_to_pin[place] || self.bits(cell) & PIN != 0 {
                (leads_to_pin[place], leads_to_pin[parent]) = (true, true);
            }
        }
        let (mut cells, mut parents, mut new_place) = (Vec::new(), Vec::new(), vec![0; visited.len()]);
        for (place, &(cell, parent)) in visited.iter().enumerate().filter(|&(place, _)| leads_to_pin[place]) {
            new_place[place] = cells.len() as u32;
            cells.push(cell);
            parents.push(new_place[parent]);
        }
        Wire::tree(problem, cells, parents)
    }
}
