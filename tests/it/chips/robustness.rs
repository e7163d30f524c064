//! No damage to a LEF or DEF file panics, and whatever is routed reads back clean.

use std::time::Duration;

use fastrand::Rng;
use mazeroute::internals::read_as;
use mazeroute::{Effort, Format, Options};

use crate::harness::chips::LIBRARY;

const DESIGN: &str = include_str!("../../fixtures/every-section.def");
const NUMBERS: [&str; 10] = ["0", "1", "-1", "0.005", "0.33", "7", "2500", "-4000", "67000000", "1e30"];
const SCRAPS: [&str; 10] = ["", ";", "(", "*", "+", "-", "END", "\"", "#", "\u{a0}"];

/// Damages whole words, since a changed byte seldom gets past the reader.
fn mutated(original: &str, chance: &mut Rng) -> String {
    let mut words: Vec<_> = original.split(' ').collect();
    for _ in 0..chance.usize(1..4) {
        let place = chance.usize(..words.len());
        words[place] = match chance.usize(..4) {
            1.. if words[place].parse::<f64>().is_ok() => chance.choice(NUMBERS).unwrap(),
            0 => chance.choice(SCRAPS).unwrap(),
            _ => words[chance.usize(..words.len())],
        };
    }
    words.join(" ")
}

#[test]
fn damaged_files_are_refused_or_routed_clean() {
    let mut options = Options::default();
    (options.effort, options.threads, options.time_limit) = (Effort::Fast, 1, Some(Duration::from_millis(200)));
    let (mut routed, mut caught) = (0, 0);
    for seed in 0..400 {
        let (mut chance, mut files) = (Rng::with_seed(seed), [DESIGN, LIBRARY].map(str::to_owned));
        files[seed as usize % 2] = mutated(&files[seed as usize % 2], &mut chance);
        let Some(problem) = read_as(Some(Format::Def), files[0].as_bytes(), Some(files[1].as_bytes())) else {
            continue;
        };
        let solution = mazeroute::route(&problem, &options).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        let verdict =
            mazeroute::check(&problem, solution.routes()).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        assert!(verdict.is_legal(), "seed {seed}: {:?}", verdict.violations());
        assert_eq!(verdict.nets_routed(), solution.nets_routed(), "seed {seed}");
        if let Ok(damaged) = mazeroute::check(&problem, mutated(solution.routes(), &mut chance)) {
            let is_whole = damaged.is_legal() && damaged.nets_routed() == problem.net_names().len();
            assert!(!is_whole || damaged.total_cost() >= solution.lower_bound(), "seed {seed}");
            caught += usize::from(!damaged.is_legal());
        }
        routed += 1;
    }
    assert!((60..340).contains(&routed), "{routed} files could be read, so one outcome is hardly tested");
    assert!(caught >= 5, "only {caught} damaged routings were found to break a rule");
}
