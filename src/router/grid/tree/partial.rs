//! A net's tree while it is being edited: each cell with the cells that it is linked to.

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use crate::model::Cell;
use crate::router::grid::graph::wire::Wire;

struct Vertex {
    cell: Cell,
    links: SmallVec<[u32; 4]>,
    is_pin: bool,
}

/// The first vertex is the first pin.
pub(crate) struct PartialTree {
    vertices: Vec<Vertex>,
    indices: FxHashMap<Cell, u32>,
}

impl PartialTree {
    /// The pins, not yet joined.
    pub fn new(pins: &[Cell]) -> Self {
        Self::with_room(pins, 32 * pins.len())
    }

    pub fn of(pins: &[Cell], wire: &Wire) -> Self {
        let mut partial = Self::with_room(pins, 2 * wire.cells.len());
        let indices: Vec<_> = wire.cells.iter().map(|&cell| partial.index(cell)).collect();
        indices
            .iter()
            .zip(&wire.parents)
            .skip(1)
            .for_each(|(&index, &parent)| partial.link(indices[parent as usize], index));
        partial
    }

    fn with_room(pins: &[Cell], room: usize) -> Self {
        let mut partial = Self {
            vertices: Vec::with_capacity(room),
            indices: FxHashMap::with_capacity_and_hasher(room, FxBuildHasher),
        };
        for &pin in pins {
            let index = partial.index(pin);
            partial.vertices[index as usize].is_pin = true;
        }
        partial
    }

    fn index(&mut self, cell: Cell) -> u32 {
        *self.indices.entry(cell).or_insert_with(|| {
            self.vertices.push(Vertex { cell, links: SmallVec::new(), is_pin: false });
            self.vertices.len() as u32 - 1
        })
    }

    fn vertex(&self, index: u32) -> &Vertex {
        &self.vertices[index as usize]
    }

    fn link(&mut self, a: u32, b: u32) {
        if !self.vertex(a).links.contains(&b) {
            self.vertices[a as usize].links.push(b);
            self.vertices[b as usize].links.push(a);
        }
    }

    pub fn add(&mut self, path: &[Cell]) {
        self.edit(path, Self::link);
    }

    pub fn remove(&mut self, path: &[Cell]) {
        self.edit(path, |partial, a, b| {
            partial.vertices[a as usize].links.retain(|&mut other| other != b);
            partial.vertices[b as usize].links.retain(|&mut other| other != a);
        });
    }

    fn edit(&mut self, path: &[Cell], change: fn(&mut Self, u32, u32)) {
        let mut before = self.index(path[0]);
        for &cell in &path[1..] {
            let index = self.index(cell);
            change(self, std::mem::replace(&mut before, index), index);
        }
    }

    pub fn is_wired(&self, cell: Cell) -> bool {
        self.indices.get(&cell).is_some_and(|&index| !self.vertex(index).links.is_empty())
    }

    /// Whether a cell is a pin, a fork or an end.
    fn is_key(&self, index: u32) -> bool {
        self.vertex(index).is_pin || self.vertex(index).links.len() != 2
    }

    /// One edge of each key path of the wire: a key path runs between two pins or forks and has none inside.
    pub fn key_edges(&self, wire: &Wire) -> Vec<(Cell, Cell)> {
        wire.edges().filter(|(from, _)| self.is_key(self.indices[from])).collect()
    }

    /// The key path that holds the edge, if the edge is still there.
    pub fn key_path(&self, (from, to): (Cell, Cell)) -> Option<Vec<Cell>> {
        let mut path = vec![*self.indices.get(&from)?, *self.indices.get(&to)?];
        self.vertex(path[0]).links.iter().find(|&&index| index == path[1])?;
        for _ in 0..2 {
            while let [.., before, last] = path[..]
                && !self.is_key(last)
            {
                path.extend(self.vertex(last).links.iter().find(|&&index| index != before));
            }
            path.reverse();
        }
        Some(path.into_iter().map(|index| self.vertex(index).cell).collect())
    }

    /// About `most` cells of the piece that holds `start`, nearest along the wire first.
    pub fn piece(&self, start: Cell, most: usize) -> Vec<Cell> {
        let (mut reached, mut next) = (vec![(self.indices[&start], u32::MAX)], 0);
        while next < reached.len() && reached.len() < most {
            let (index, before) = reached[next];
            reached
                .extend(self.vertex(index).links.iter().filter(|&&other| other != before).map(|&other| (other, index)));
            next += 1;
        }
        reached.into_iter().map(|(index, _)| self.vertex(index).cell).collect()
    }

    /// The tree from the first pin, without loops or loose ends: its cells, and their parents.
    pub fn finish(&self) -> (Vec<Cell>, Vec<u32>) {
        let mut seen = vec![false; self.vertices.len()];
        let (mut visited, mut stack) = (Vec::with_capacity(seen.len()), vec![(0, 0)]);
        seen[0] = true;
        while let Some((index, parent)) = stack.pop() {
            let unseen =
                self.vertex(index).links.iter().filter(|&&other| !std::mem::replace(&mut seen[other as usize], true));
            stack.extend(unseen.map(|&other| (other, visited.len())));
            visited.push((self.vertex(index), parent));
        }
        let mut leads_to_pin = vec![false; visited.len()];
        for (index, &(vertex, parent)) in visited.iter().enumerate().rev() {
            if leads_to_pin[index] || vertex.is_pin {
                (leads_to_pin[index], leads_to_pin[parent]) = (true, true);
            }
        }
        let (mut cells, mut parents) = (Vec::with_capacity(visited.len()), Vec::with_capacity(visited.len()));
        let mut new_index = vec![0; visited.len()];
        for (index, &(vertex, parent)) in visited.iter().enumerate().filter(|&(index, _)| leads_to_pin[index]) {
            new_index[index] = cells.len() as u32;
            cells.push(vertex.cell);
            parents.push(new_index[parent]);
        }
        (cells, parents)
    }
}
