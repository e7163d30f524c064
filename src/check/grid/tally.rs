//! What a net's cells cost, and the tree that they are costed as.

use crate::check::sets::Sets;
use crate::check::tally::Tally;
use crate::model::{Cell, Problem};

impl Tally {
    pub(super) fn of(problem: &Problem, cells: &[Cell], edges: &[[u32; 2]]) -> Self {
        let mut tally =
            Self { cost: cells.iter().map(|&cell| u64::from(problem.grid.weight(cell))).sum(), ..Self::default() };
        // For each cell, its edges along x, along y and through vias.
        let mut meeting = vec![[0_u8; 3]; cells.len()];
        for &[a, b] in edges {
            let (from, to) = (cells[a as usize], cells[b as usize]);
            let axis = if from.layer == to.layer { usize::from(from.x == to.x) } else { 2 };
            meeting[a as usize][axis] += 1;
            meeting[b as usize][axis] += 1;
            tally.cost += u64::from(edge_cost(problem, from, to));
            *match axis {
                2 => &mut tally.vias,
                _ if problem.grid.is_wrong_way(from, to) => &mut tally.wrong_way,
                _ => &mut tally.preferred,
            } += 1;
        }
        tally.length = tally.preferred + tally.wrong_way;
        tally.bends = meeting.iter().filter(|&&edges| edges == [1, 1, 0]).count() as u64;
        tally.cost += tally.bends * u64::from(problem.costs.bend);
        tally
    }
}

fn edge_cost(problem: &Problem, from: Cell, to: Cell) -> u32 {
    if from.layer != to.layer {
        problem.costs.via
    } else if problem.grid.is_wrong_way(from, to) {
        problem.costs.wrong_way
    } else {
        problem.costs.step
    }
}

/// Kruskal's cheapest spanning forest over the cells, and the first cell of each piece but the first.
/// Ties go to the edge whose cells stand closest in the list, and then to the earliest.
pub(super) fn cheapest_tree(
    problem: &Problem,
    cells: &[Cell],
    place_of: impl Fn(Cell) -> Option<u32>,
) -> (Vec<[u32; 2]>, Vec<Cell>) {
    let mut candidates = Vec::with_capacity(cells.len());
    for (place, &cell) in (0..).zip(cells) {
        let Cell { layer, x, y } = cell;
        for other in [Cell::new(layer, x + 1, y), Cell::new(layer, x, y + 1), Cell::new(layer + 1, x, y)] {
            if problem.grid.contains(other)
                && let Some(other_place) = place_of(other)
            {
                candidates.push((edge_cost(problem, cell, other), other_place.abs_diff(place), other_place.min(place)));
            }
        }
    }
    candidates.sort_unstable();
    let mut sets = Sets::new(cells.len());
    let mut edges = Vec::with_capacity(cells.len());
    for (_, apart, first) in candidates {
        if sets.find(first) != sets.find(first + apart) {
            sets.join(first, first + apart);
            edges.push([first, first + apart]);
        }
    }
    let pieces = (1..cells.len()).filter(|&place| sets.find(place as u32) as usize == place);
    (edges, pieces.map(|place| cells[place]).collect())
}
