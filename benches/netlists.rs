//! Whole netlists through the library: each effort, and growth with the design and with a net's pins.

#[path = "../tests/it/harness/netlists.rs"]
#[expect(dead_code, reason = "the tests use the rest")]
mod netlists;
mod support;

use mazeroute::internals::generate;
use mazeroute::{Effort, Options, Problem};
use support::median_seconds;

/// Prints a row, with the time as a multiple of `base` if there is one, and gives the time.
fn measure(name: &str, problem: &Problem, effort: Effort, base: Option<f64>) -> f64 {
    let (mut options, mut last) = (Options::default(), None);
    options.effort = effort;
    let seconds =
        median_seconds(if effort == Effort::Best { 1 } else { 3 }, || last = mazeroute::route(problem, &options).ok());
    let (solution, effort) = (last.unwrap(), format!("{effort:?}"));
    let ratio = base.map(|base| format!("{:.1}x", seconds / base)).unwrap_or_default();
    println!(
        "{name:<24} {effort:<7} {:>7} {:>10} {seconds:>8.3} s {ratio:>7}",
        solution.nets_routed(),
        solution.total_cost()
    );
    seconds
}

fn one_net(pins: u32) -> Problem {
    let side = (pins * 100).isqrt();
    Problem::parse(generate(&format!("--size {side}x{side} --nets 1 --pins {pins} --obstacles 0"))).unwrap()
}

fn main() {
    let chip = |side, nets| Problem::parse(netlists::routable(side, nets, 1)).unwrap();
    println!("{:<24} {:<7} {:>7} {:>10} {:>10} {:>7}", "netlist", "effort", "routed", "cost", "time", "ratio");
    for (name, problem) in [("50x50, 25 nets", chip(50, 25)), ("316x316, 1,000 nets", chip(316, 1000))] {
        let fast = measure(name, &problem, Effort::Fast, None);
        for effort in [Effort::Normal, Effort::Best] {
            measure(name, &problem, effort, Some(fast));
        }
    }
    let (large, tenfold) = (chip(1000, 10_000), chip(3162, 100_000));
    for effort in [Effort::Fast, Effort::Normal] {
        let base = measure("1000x1000, 10,000 nets", &large, effort, None);
        measure("3162x3162, 100,000 nets", &tenfold, effort, Some(base));
    }
    let base = measure("a net of 1,000 pins", &one_net(1000), Effort::Normal, None);
    measure("a net of 10,000 pins", &one_net(10_000), Effort::Normal, Some(base));
}
