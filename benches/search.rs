//! One search beside the `pathfinding` crate's A*, on the same 1000x1000 grid with 20% obstacles.

mod support;

use mazeroute::internals::with_search;
use mazeroute::{Cell, Problem};
use pathfinding::directed::astar::astar;
use support::median_seconds;

const SIDE: u32 = 1000;
const RUNS: usize = 7;

/// The cost of a cheapest path under the default costs, with the usual distance as its estimate.
fn by_pathfinding(blocked: &[bool], layers: u32, [from, to]: [Cell; 2]) -> Option<u32> {
    let neighbours = |&Cell { layer, x, y, .. }: &Cell| {
        let [along_x, along_y] = [0, 1].map(|axis| if layers == 1 || layer == axis { 1 } else { 25 });
        [
            (Cell::new(layer, x + 1, y), along_x),
            (Cell::new(layer, x.wrapping_sub(1), y), along_x),
            (Cell::new(layer, x, y + 1), along_y),
            (Cell::new(layer, x, y.wrapping_sub(1)), along_y),
            (Cell::new(layer ^ 1, x, y), 10),
        ]
        .into_iter()
        .filter(|(next, _)| next.layer < layers && next.x < SIDE && next.y < SIDE && !blocked[index(*next)])
    };
    astar(&from, neighbours, |cell| cell.x.abs_diff(to.x) + cell.y.abs_diff(to.y), |&cell| cell == to)
        .map(|(_, cost)| cost)
}

fn index(cell: Cell) -> usize {
    ((cell.layer * SIDE + cell.y) * SIDE + cell.x) as usize
}

fn cost_of(path: &[Cell], layers: u32) -> u32 {
    let step = |pair: &[Cell]| match () {
        () if pair[0].layer != pair[1].layer => 10,
        () if layers == 1 || (pair[0].y == pair[1].y) == (pair[0].layer == 0) => 1,
        () => 25,
    };
    path.windows(2).map(step).sum()
}

fn main() {
    println!("layers  ends           pathfinding  mazeroute  ratio");
    for layers in [1, 2] {
        let mut chance = fastrand::Rng::with_seed(1);
        let cells =
            (0..layers * SIDE * SIDE).map(|place| Cell::new(place / SIDE / SIDE, place % SIDE, place / SIDE % SIDE));
        let is_by_an_end = |cell: &Cell| {
            [0, SIDE / 2, SIDE - 1].iter().any(|&y| cell.y.abs_diff(y) < 2) && !(2..SIDE - 2).contains(&cell.x)
        };
        let obstacles: Vec<_> = cells.filter(|cell| chance.u8(..5) == 0 && !is_by_an_end(cell)).collect();
        let mut blocked = vec![false; (layers * SIDE * SIDE) as usize];
        for &cell in &obstacles {
            blocked[index(cell)] = true;
        }
        let builder = obstacles
            .into_iter()
            .fold(Problem::builder(SIDE, SIDE).layers(layers), mazeroute::ProblemBuilder::obstacle);
        with_search(&builder.build().unwrap(), |search| {
            for (name, [from_y, to_y]) in [("corners", [0, SIDE - 1]), ("sides", [SIDE / 2; 2])] {
                let ends = [Cell::new(0, 0, from_y), Cell::new(0, SIDE - 1, to_y)];
                let cost = by_pathfinding(&blocked, layers, ends).unwrap();
                let theirs = median_seconds(RUNS, || assert_eq!(by_pathfinding(&blocked, layers, ends), Some(cost)));
                let ours =
                    median_seconds(RUNS, || assert_eq!(cost_of(&search(ends[0], ends[1]).unwrap(), layers), cost));
                println!(
                    "{layers:<7} {name:<14} {:>8.1} ms {:>7.1} ms {:>5.1}x",
                    theirs * 1e3,
                    ours * 1e3,
                    theirs / ours
                );
            }
        });
    }
}
