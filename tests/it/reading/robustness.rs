//! No bytes panic a reader, and whatever is routed reads back the same.

use fastrand::Rng;
use mazeroute::internals::read_as;
use mazeroute::{Effort, Format, Options};

use crate::harness::project_file;

const FORMATS: [Option<Format>; 8] = [
    None,
    Some(Format::Cells),
    Some(Format::Rowcol),
    Some(Format::Obstruction),
    Some(Format::Maze),
    Some(Format::Grid),
    Some(Format::Infile),
    Some(Format::Wires),
];
const SAMPLES: [&str; 8] = [
    "several-sinks.infile",
    "rows-and-columns.in",
    "multi-pin-tree.txt",
    "cannot-all-fit.txt",
    "only-rip-up-solves.in",
    "one-layer-obstructions.nets",
    "picture-of-a.maze",
    "weighted-cells.nl",
];
const SCRAPS: [&str; 16] = [
    "(",
    ")",
    "\n",
    "\r",
    "-",
    "0",
    "1",
    " ",
    "×",
    "\u{a0}",
    "99999999999999999999",
    "4294967295",
    "//",
    ".net 1",
    "layers 0",
    "\u{feff}",
];

fn mutated(original: &[u8], chance: &mut Rng) -> Vec<u8> {
    let mut bytes = original.to_vec();
    for _ in 0..chance.usize(..4) {
        let start = chance.usize(..=bytes.len());
        let end = (start + chance.usize(..3)).min(bytes.len());
        let scrap = if chance.usize(..4) == 0 { vec![chance.u8(..)] } else { chance.choice(SCRAPS).unwrap().into() };
        bytes.splice(start..end, scrap);
    }
    bytes
}

#[test]
fn damaged_files_are_refused_or_routed_and_their_routes_read_back_equal() {
    let read = |name| std::fs::read(project_file("watch").join(name)).unwrap();
    let (samples, grid) = (SAMPLES.map(read), read("weighted-cells.grid"));
    let mut options = Options::default();
    options.effort = Effort::Fast;
    let (mut routed, mut caught) = (0, 0);
    for seed in 0..1200 {
        let mut chance = Rng::with_seed(seed);
        let (netlist, grid) =
            (mutated(&samples[seed as usize % samples.len()], &mut chance), mutated(&grid, &mut chance));
        let Some(problem) = FORMATS.map(|format| read_as(format, &netlist, Some(&grid))).into_iter().flatten().next()
        else {
            continue;
        };
        let solution = mazeroute::route(&problem, &options).unwrap();
        let verdict =
            mazeroute::check(&problem, solution.routes()).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        assert!(verdict.is_legal(), "seed {seed}: {:?}", verdict.violations());
        assert!((0..problem.net_names().len()).all(|net| verdict.cost(net) == solution.cost(net)), "seed {seed}");
        if let Ok(damaged) = mazeroute::check(&problem, mutated(solution.routes().as_bytes(), &mut chance)) {
            let is_whole = damaged.is_legal() && damaged.nets_routed() == problem.net_names().len();
            assert!(!is_whole || damaged.total_cost() >= solution.lower_bound(), "seed {seed}");
            caught += usize::from(!damaged.is_legal());
        }
        routed += 1;
    }
    assert!((200..1100).contains(&routed), "{routed} files could be read, so one outcome is hardly tested");
    assert!(caught >= 20, "only {caught} damaged routings were found to break a rule");
}

#[test]
fn random_bytes_never_read_as_a_netlist_with_nets() {
    let mut chance = Rng::with_seed(1);
    for _ in 0..2000 {
        let bytes: Vec<_> = (0..chance.usize(16..200)).map(|_| chance.u8(..)).collect();
        let mut problems = FORMATS.iter().filter_map(|&format| read_as(format, &bytes, Some(&bytes)));
        assert!(problems.all(|problem| problem.net_names().len() == 0), "{bytes:?}");
    }
}
