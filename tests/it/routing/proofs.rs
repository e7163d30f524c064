//! Every claim of a bound or of the optimum, against brute force on tiny problems.

use std::collections::BTreeMap;

use fastrand::Rng;
use mazeroute::{Cell, Effort, Options, Problem};

use crate::harness::distance;

/// A set of cells is a bit for each.
struct Case {
    size: [u32; 3],
    /// In their order by layer, x and y.
    cells: Vec<Cell>,
    obstacles: u32,
    nets: Vec<u32>,
    costs: [u32; 3],
    /// In the order that the rules prefer.
    edges: Vec<(u32, usize, usize)>,
}

impl Case {
    fn random(random: &mut Rng) -> Self {
        let size =
            random.choice([[4, 4, 1], [5, 3, 1], [3, 3, 1], [3, 2, 2], [2, 3, 2], [4, 2, 2], [2, 2, 3]]).unwrap();
        let cells: Vec<_> = (0..size[2])
            .flat_map(|z| (0..size[0]).flat_map(move |x| (0..size[1]).map(move |y| Cell::new(z, x, y))))
            .collect();
        let mut free: Vec<_> = (0..cells.len()).collect();
        random.shuffle(&mut free);
        let mut take = |count: usize| free.drain(..count.min(free.len())).map(|place| 1_u32 << place).sum::<u32>();
        let mut nets: Vec<_> = (0..random.usize(1..4)).map(|_| take(random.choice([2, 2, 2, 3, 4]).unwrap())).collect();
        nets.retain(|&pins| pins != 0);
        let costs @ [via, wrong_way, _] = [(); 3].map(|()| random.choice([0, 0, 1, 2, 5, 20]).unwrap());
        let pairs = (0..cells.len())
            .flat_map(|b| (0..b).map(move |a| (a, b)))
            .filter(|&(a, b)| distance(cells[a], cells[b]) == 1);
        let cost =
            |a: Cell, b: Cell| match (a.layer != b.layer, size[2] == 1 || (a.y == b.y) == a.layer.is_multiple_of(2)) {
                (true, _) => via,
                (_, true) => 1,
                _ => wrong_way,
            };
        let mut edges: Vec<_> = pairs.map(|(a, b)| (cost(cells[a], cells[b]), a, b)).collect();
        edges.sort_unstable();
        Self { size, obstacles: take(random.usize(..3)), cells, nets, costs, edges }
    }

    fn cells_of(&self, set: u32) -> impl Iterator<Item = Cell> {
        self.cells.iter().enumerate().filter(move |(place, _)| set >> place & 1 == 1).map(|(_, &cell)| cell)
    }

    fn problem(&self) -> Problem {
        let ([width, height, layers], [via, wrong_way, bend]) = (self.size, self.costs);
        let builder =
            Problem::builder(width, height).layers(layers).via_cost(via).wrong_way_cost(wrong_way).bend_cost(bend);
        let builder = self.cells_of(self.obstacles).fold(builder, mazeroute::ProblemBuilder::obstacle);
        (0..)
            .zip(&self.nets)
            .fold(builder, |builder, (net, &pins)| builder.net(format!("n{net}"), self.cells_of(pins)))
            .build()
            .unwrap()
    }

    /// By the rules of `cells`. None if the set is in pieces.
    fn cost(&self, set: u32, pins: u32) -> Option<u64> {
        let (mut pieces, mut links, mut cost) = (std::array::from_fn::<_, 16, _>(|place| place), [0_u32; 16], 0);
        for &(price, a, b) in self.edges.iter().filter(|&&(_, a, b)| set >> a & set >> b & 1 == 1) {
            let (kept, merged) = (pieces[a], pieces[b]);
            if kept != merged {
                pieces = pieces.map(|piece| if piece == merged { kept } else { piece });
                (links[a], links[b], cost) = (links[a] | 1 << b, links[b] | 1 << a, cost + price);
            }
        }
        if links.iter().map(|links| links.count_ones()).sum::<u32>() != 2 * (set.count_ones() - 1) {
            return None;
        }
        while let Some(end) = (0..16).find(|&place| links[place].is_power_of_two() && pins >> place & 1 == 0) {
            links[std::mem::take(&mut links[end]).trailing_zeros() as usize] &= !(1 << end);
        }
        let is_bend =
            |links: &&u32| matches!(self.cells_of(**links).collect::<Vec<_>>()[..], [a, b] if a.x != b.x && a.y != b.y);
        Some(u64::from(
            cost + self.costs[2] * links.iter().filter(|links| links.count_ones() == 2).filter(is_bend).count() as u32,
        ))
    }

    /// The fewest nets left out and the least cost, over every set of cells for every net.
    fn best(&self) -> (usize, u64) {
        let free = ((1 << self.cells.len()) - 1) & !self.obstacles & !self.nets.iter().sum::<u32>();
        let subsets = |set: u32| std::iter::successors(Some(set), move |&part| Some(part.checked_sub(1)? & set));
        let mut by_cells_used = BTreeMap::from([(0, (0, 0))]);
        for &pins in &self.nets {
            let ways: Vec<_> = subsets(free)
                .filter_map(|set| Some((set, (0, self.cost(set | pins, pins)?))))
                .chain([(0, (1, 0))])
                .collect();
            for (used, (left_out, cost)) in std::mem::take(&mut by_cells_used) {
                for &(set, more) in ways.iter().filter(|(set, _)| set & used == 0) {
                    let (rank, entry) = ((left_out + more.0, cost + more.1), by_cells_used.entry(used | set));
                    entry.and_modify(|old| *old = rank.min(*old)).or_insert(rank);
                }
            }
        }
        by_cells_used.into_values().min().unwrap()
    }
}

#[test]
fn optimal_is_said_only_of_the_optimum_and_nearly_always_of_it() {
    const CASES: u64 = 3000;
    let mut options = Options::default();
    let proven = (0..CASES).filter(|&seed| {
        let case = Case::random(&mut Rng::with_seed(seed));
        options.effort = if seed % 10 == 0 { Effort::Normal } else { Effort::Fast };
        let (solution, best) = (mazeroute::route(&case.problem(), &options).unwrap(), case.best());
        let found = (case.nets.len() - solution.nets_routed(), solution.total_cost());
        assert!(
            found >= best && (found == best || !solution.is_optimal()),
            "seed {seed}: {found:?}, but {best:?} is best"
        );
        assert!(solution.lower_bound() <= if found.0 == 0 { best.1 } else { found.1 }, "seed {seed}");
        solution.is_optimal()
    });
    let proven = proven.count() as u64;
    assert!(proven >= CASES * 99 / 100, "only {proven} are proven");
}

/// A poor routing leaves the finding of the optimum to the search, so a branch that is lost shows.
#[test]
fn the_bound_that_check_proves_is_the_optimum() {
    let (sandbox, mut options) = (crate::harness::Sandbox::new(), Options::default());
    options.strategy = mazeroute::Strategy::Sequential;
    let mut bettered = 0;
    for seed in 0..1500 {
        let case = Case::random(&mut Rng::with_seed(seed));
        let (poor, best) = (mazeroute::route(&case.problem(), &options).unwrap(), case.best());
        if best.0 == 0 && poor.is_complete() && poor.total_cost() > best.1 {
            let line = |name: String, set| name + &listed(case.cells_of(set)) + "\n";
            let ([width, height, layers], [via, wrong_way, bend]) = (case.size, case.costs);
            let header = format!("{width}, {height}, {via}, {wrong_way}\nlayers {layers}\nbend_cost {bend}\n");
            let obstacles = (case.obstacles != 0).then(|| line("OBS".to_owned(), case.obstacles));
            let nets = (0..).zip(&case.nets).map(|(net, &pins)| line(format!("n{net}"), pins));
            sandbox.write("a.txt", [header].into_iter().chain(obstacles).chain(nets).collect::<String>());
            sandbox.write("r.txt", poor.routes());
            let result = sandbox.run("check a.txt r.txt --json").exits(0).json();
            assert!(result["lower_bound"] == best.1 && result["optimal"] == false, "seed {seed}");
            bettered += 1;
        }
    }
    assert!(bettered > 20, "{bettered}");
}

fn listed(cells: impl Iterator<Item = Cell>) -> String {
    cells.map(|cell| format!(" ({}, {}, {})", cell.layer + 1, cell.x, cell.y)).collect::<Vec<_>>().concat()
}
