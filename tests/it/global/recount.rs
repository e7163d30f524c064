//! Scores routes from their text, in the plainest way, and with no code of the program.

use std::collections::{BTreeMap, BTreeSet};

use pathfinding::prelude::bfs_reach;

use crate::harness::gcells::{Design, GCELL, Gcell, ORIGIN};

/// The total overflow, the largest, and the wirelength. It panics if a net is open.
pub fn recount(design: &Design, routes: &str) -> [u64; 3] {
    let is_heading = |line: &str| line.starts_with('n') || design.dialect == "course" && line.split(' ').count() == 2;
    let lines: Vec<_> = routes.lines().filter(|&line| line != "!").collect();
    let blocks: Vec<_> = lines.chunk_by(|_, next| !is_heading(next)).collect();
    assert_eq!(blocks.len(), design.nets.len());
    let (mut demands, mut wirelength) = (BTreeMap::<[Gcell; 2], u64>::new(), 0);
    for (block, (width, pins)) in blocks.iter().zip(&design.nets) {
        let edges: Vec<_> = block[1..].iter().flat_map(|line| edges_on(design, line)).collect();
        let beside = |&at: &Gcell| {
            edges.iter().filter(move |edge| edge.contains(&at)).map(move |&[a, b]| if a == at { b } else { a })
        };
        let reached: BTreeSet<_> = bfs_reach(pins[0], beside).collect();
        let needs_route = pins.iter().any(|pin| pin[..2] != pins[0][..2]);
        assert!(!needs_route || pins.iter().all(|pin| reached.contains(pin)), "{block:?} is open");
        assert_eq!(reached.len(), edges.len() + 1, "{block:?} is no tree");
        wirelength += edges.len() as u64;
        for &edge in edges.iter().filter(|[a, b]| a[2] == b[2]) {
            *demands.entry(edge).or_default() += width + u64::from(design.dialect == "ispd08");
        }
    }
    let adjusted: BTreeMap<_, _> = design.adjusted.iter().copied().collect();
    let overflows = demands.iter().map(|(edge @ [a, b], demand)| {
        demand
            .saturating_sub(*adjusted.get(edge).unwrap_or(&design.capacities[a[2] as usize][usize::from(a[0] == b[0])]))
    });
    [overflows.clone().sum(), overflows.max().unwrap_or(0), wirelength]
}

fn edges_on(design: &Design, line: &str) -> Vec<[Gcell; 2]> {
    let numbers = line.replace(")-(", " ");
    let numbers: Vec<i64> = numbers.split(['(', ')', ',', ' ']).filter_map(|word| word.parse().ok()).collect();
    let gcell = |end: &[i64]| match *end {
        [x, y, layer] if design.dialect == "ispd08" => {
            [(x - ORIGIN[0]) / GCELL[0], (y - ORIGIN[1]) / GCELL[1], layer - 1]
        }
        _ => [end[0], end[1], 0],
    };
    let (a, b) = numbers.split_at(numbers.len() / 2);
    let (low, high) = (gcell(a).min(gcell(b)), gcell(a).max(gcell(b)));
    let changed: Vec<_> = (0..3).filter(|&axis| low[axis] != high[axis]).collect();
    let [axis] = changed[..] else { panic!("{line} is not straight") };
    let at = |place| std::array::from_fn(|own| if own == axis { place } else { low[own] });
    (low[axis]..high[axis]).map(|place| [at(place), at(place + 1)]).collect()
}
