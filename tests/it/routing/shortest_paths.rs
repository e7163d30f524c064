//! A two-pin net alone, against a plain Dijkstra.

use std::fmt::Write;

use fastrand::Rng;
use mazeroute::internals::read_as;
use mazeroute::{Cell, Format, Options, Problem};
use pathfinding::directed::dijkstra::dijkstra;

use crate::harness::distance;

/// A cost counts for this many bends, so that bends only break ties.
const SCALE: u64 = 1000;

struct Case {
    size: [u32; 3],
    /// By layer, row and column. None is an obstacle.
    cells: Vec<Option<u64>>,
    pins: [Cell; 2],
    /// Of a preferred step and of a wrong-way step.
    steps: [u64; 2],
    via: u64,
    bend: u64,
}

impl Case {
    fn random(chance: &mut Rng, layers: u32, weights: &[u64]) -> Self {
        let size = [chance.u32(2..10), chance.u32(2..10), layers];
        let mut weight = || chance.choice(weights).copied().filter(|_| chance.u8(..5) > 0);
        let cells = (0..size.iter().product()).map(|_| weight()).collect();
        let pins = [(); 2].map(|()| Cell::new(chance.u32(..layers), chance.u32(..size[0]), chance.u32(..size[1])));
        let [wrong_way, via, bend] = [(); 3].map(|()| chance.choice([0, 0, 1, 2, 5, 25]).unwrap());
        let mut case = Self { size, cells, pins, steps: [1, if layers == 1 { 1 } else { wrong_way }], via, bend };
        for index in pins.map(|pin| case.index(pin)) {
            case.cells[index] = Some(weights[0]);
        }
        case
    }

    fn index(&self, cell: Cell) -> usize {
        ((cell.layer * self.size[1] + cell.y) * self.size[0] + cell.x) as usize
    }

    /// The least cost, the fewest bends at that cost, and whether the walk keeps clear of itself.
    fn best(&self) -> Option<((u64, u64), bool)> {
        const THROUGH: u32 = 2;
        let moves = |&(cell, arrival, sign): &(Cell, u32, i32)| {
            let steps = (0..3).flat_map(|axis| [(axis, 1), (axis, -1)]).filter(|&step| step != (arrival, -sign));
            let steps = steps.filter_map(|(axis, sign)| {
                let mut place = [cell.x, cell.y, cell.layer];
                place[axis as usize] =
                    place[axis as usize].checked_add_signed(sign).filter(|&at| at < self.size[axis as usize])?;
                let next = Cell::new(place[2], place[0], place[1]);
                let bends = u64::from(axis != THROUGH && arrival != THROUGH && axis != arrival);
                let step = if axis == THROUGH { self.via } else { self.steps[usize::from(axis != cell.layer % 2)] };
                Some(((next, axis, sign), (step + self.cells[self.index(next)]? + bends * self.bend) * SCALE + bends))
            });
            steps.collect::<Vec<_>>()
        };
        let (walk, total) = dijkstra(&(self.pins[0], THROUGH, 0), moves, |state| state.0 == self.pins[1])?;
        let is_simple = keeps_clear(&walk.iter().map(|state| state.0).collect::<Vec<_>>());
        Some(((total / SCALE + self.cells[self.index(self.pins[0])]?, total % SCALE), is_simple))
    }

    /// A walk that runs beside itself to dodge a bend is no wire, or is costed as another. It is then only
    /// a bound. Says whether the walk kept clear.
    fn assert_router_agrees(&self, problem: &Problem, seed: u64) -> bool {
        let (solution, best) = (mazeroute::route(problem, &Options::default()).unwrap(), self.best());
        let result: serde_json::Value = serde_json::from_str(&solution.json()).unwrap();
        let (found, least) = (solution.cost(0).zip(result["bends"].as_u64()), best.map(|(least, _)| least));
        let is_exact = best.is_none_or(|(_, is_simple)| is_simple || self.bend == 0);
        assert!(solution.is_optimal() || !is_exact, "seed {seed}");
        let costs = [found, least].map(|figures| figures.map(|(cost, _)| cost));
        assert!(if is_exact { costs[0] == costs[1] } else { costs[0] >= costs[1] }, "seed {seed}: {costs:?}");
        // Bends only break ties, and are those of the cheapest tree over the cells.
        if best.zip(solution.cells(0)).is_some_and(|((_, is_simple), wire)| is_simple && keeps_clear(wire)) {
            assert_eq!(found, least, "seed {seed}");
        }
        is_exact
    }
}

fn keeps_clear(walk: &[Cell]) -> bool {
    (2..walk.len()).all(|later| walk[..later - 1].iter().all(|&earlier| distance(earlier, walk[later]) > 1))
}

#[test]
fn with_directions_vias_and_bends() {
    let agreeing = (0..1500).filter(|&seed| {
        let case = Case::random(&mut Rng::with_seed(seed), 1 + seed as u32 % 3, &[0]);
        let [width, height, layers] = case.size;
        let costs = Problem::builder(width, height)
            .layers(layers)
            .via_cost(case.via as u32)
            .wrong_way_cost(case.steps[1] as u32);
        let blocked = (0..width * height * layers).filter(|&index| case.cells[index as usize].is_none());
        let obstacles = blocked.map(|index| Cell::new(index / width / height, index % width, index / width % height));
        let builder = obstacles.fold(costs.bend_cost(case.bend as u32), mazeroute::ProblemBuilder::obstacle);
        case.assert_router_agrees(&builder.net("a", case.pins).build().unwrap(), seed)
    });
    assert!(agreeing.count() > 1300);
}

#[test]
fn with_a_cost_for_each_cell() {
    let agreeing = (0..1500).filter(|&seed| {
        let case = Case { steps: [0, 0], ..Case::random(&mut Rng::with_seed(seed), 2, &[1, 1, 0, 3, 40]) };
        let mut grid = format!("{} {} {} {}\n", case.size[0], case.size[1], case.bend, case.via);
        case.cells.iter().for_each(|cell| write!(grid, "{} ", cell.map_or(-1, u64::cast_signed)).unwrap());
        let [from, to] = case.pins.map(|pin| format!("{} {} {}", pin.layer + 1, pin.x, pin.y));
        let problem = read_as(Some(Format::Grid), format!("1\n1 {from} {to}\n").as_bytes(), Some(grid.as_bytes()));
        case.assert_router_agrees(&problem.unwrap(), seed)
    });
    assert!(agreeing.count() > 1300);
}
