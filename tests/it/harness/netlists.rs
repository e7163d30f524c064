//! Netlists that tests and benchmarks share.

use std::collections::HashSet;
use std::fmt::Write;

use fastrand::Rng;

/// One straight net that costs `cost`, so that a report shows which save it is from.
pub fn line(cost: u32) -> String {
    format!("{}x3\na (1, 0, 1) (1, {cost}, 1)\n", cost + 1)
}

/// Nets of two to four pins on two layers, which can all be routed.
pub fn routable(side: u32, nets: u32, seed: u64) -> String {
    mazeroute::internals::generate(&format!("--size {side}x{side} --nets {nets} --obstacles 2 --seed {seed}"))
}

/// Nets of two to five pins that lie near each other, on two layers, with some blocks. They need not all fit.
pub fn chip(side: u32, nets: u32, seed: u64) -> String {
    const REACH: u32 = 18;
    let (mut chance, mut taken) = (Rng::with_seed(seed), HashSet::new());
    let mut text = format!("{side}x{side}\n");
    for _ in 0..side * side / 4000 {
        let (left, bottom) = (chance.u32(..side - 5), chance.u32(..side - 5));
        for (x, y) in (0..25).map(|place| (left + place % 5, bottom + place / 5)) {
            taken.insert((x, y));
            writeln!(text, "OBS (1, {x}, {y})").unwrap();
        }
    }
    for net in 0..nets {
        let middle = [chance.u32(..side), chance.u32(..side)];
        let pins = [2, 2, 2, 2, 3, 3, 4, 5][chance.usize(..8)];
        let near =
            std::iter::repeat_with(|| middle.map(|at| chance.u32(at.saturating_sub(REACH)..(at + REACH).min(side))));
        write!(text, "n{net}").unwrap();
        near.filter(|&[x, y]| taken.insert((x, y)))
            .take(pins)
            .for_each(|[x, y]| write!(text, " (1, {x}, {y})").unwrap());
        text.push('\n');
    }
    text
}
