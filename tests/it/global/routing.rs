//! What the global router promises, on seeded problems of every dialect.

use std::time::Duration;

use mazeroute::{Effort, Options, Order, Problem, Solution, Strategy};
use serde_json::Value;

use super::OVERFULL;
use super::recount::recount;
use crate::harness::Sandbox;
use crate::harness::gcells::{DIALECTS, Design};

/// Routes it, and holds the result against the recount and the checker. Gives the overflow and the wirelength.
fn routed(design: &Design, set: impl Fn(&mut Options)) -> (Solution, [u64; 2]) {
    let (problem, mut options) = (Problem::parse(design.text()).unwrap(), Options::default());
    set(&mut options);
    let solution = mazeroute::route(&problem, &options).unwrap();
    let result: Value = serde_json::from_str(&solution.json()).unwrap();
    let figure = |name: &str| result[name].as_u64().unwrap();
    let [overflow, worst, wirelength] = recount(design, solution.routes());
    assert_eq!(result["format"], design.dialect);
    assert_eq!(["total_overflow", "max_overflow", "wirelength"].map(figure), [overflow, worst, wirelength]);
    assert_eq!((solution.total_cost(), solution.is_complete()), (wirelength, overflow == 0));
    assert!(figure("overflow_lower_bound") <= overflow, "{}", design.text());
    for net in result["nets"].as_array().unwrap() {
        let [length, vias, bound] = ["length", "vias", "lower_bound"].map(|name| net[name].as_u64().unwrap());
        assert!(net["cost"] == length + vias && bound <= length + vias, "{net}");
    }
    let verdict = mazeroute::check(&problem, solution.routes()).unwrap();
    assert!(verdict.is_legal(), "{:?}", verdict.violations());
    assert_eq!([verdict.total_overflow(), verdict.total_cost()], [overflow, wirelength]);
    (solution, [overflow, wirelength])
}

#[test]
fn every_net_is_a_tree_and_the_figures_and_bounds_hold_under_any_options() {
    let mut overfull = 0;
    for (seed, dialect) in (0..120).zip(DIALECTS.into_iter().cycle()) {
        let mut chance = fastrand::Rng::with_seed(seed);
        let design = Design::random(dialect, [chance.i64(1..10), 5], chance.usize(1..25), chance.u64(..7), seed);
        let effort = chance.choice([Effort::Fast, Effort::Normal]).unwrap();
        let strategy = chance.choice([Strategy::Negotiate, Strategy::Negotiate, Strategy::Sequential]).unwrap();
        let order = chance.choice([Order::Input, Order::HardestFirst, Order::ShortestFirst, Order::Random]).unwrap();
        let (_, [overflow, _]) = routed(&design, |options| {
            (options.effort, options.strategy, options.order, options.seed) = (effort, strategy, order, seed);
        });
        overfull += u32::from(overflow > 0);
    }
    assert!((30..90).contains(&overfull), "{overfull} overflow, so one side is hardly tried");
}

/// Its first routes overflow, and there is room for all.
fn crowded(dialect: &'static str) -> Design {
    Design::random(dialect, [24, 5], if dialect == "course" { 560 } else { 300 }, 6, 1)
}

#[test]
fn the_routes_depend_on_the_seed_and_not_on_the_threads() {
    for design in DIALECTS.map(crowded) {
        let routes = |threads, seed| {
            routed(&design, |options| (options.threads, options.seed, options.order) = (threads, seed, Order::Random))
                .0
                .routes()
                .to_owned()
        };
        let alone = routes(1, 0);
        assert!([2, 5].iter().all(|&threads| routes(threads, 0) == alone), "{}", design.dialect);
        assert!(routes(2, 1) != alone, "{}", design.dialect);
    }
}

#[test]
fn negotiation_beats_one_pass_at_every_effort() {
    for design in DIALECTS.map(crowded) {
        let (_, sequential) = routed(&design, |options| options.strategy = Strategy::Sequential);
        for effort in [Effort::Fast, Effort::Normal, Effort::Best] {
            let (_, negotiated) = routed(&design, |options| options.effort = effort);
            assert!(negotiated < sequential, "{} at {effort:?}: {negotiated:?}, {sequential:?}", design.dialect);
        }
    }
}

#[test]
fn a_run_that_is_cut_short_still_connects_every_net() {
    for design in DIALECTS.map(crowded) {
        for strategy in [Strategy::Negotiate, Strategy::Sequential] {
            let (solution, _) = routed(&design, |options| {
                (options.strategy, options.time_limit) = (strategy, Some(Duration::from_nanos(1)));
            });
            assert!(solution.is_cut_short() && solution.nets_routed() == design.nets.len());
        }
    }
}

#[test]
fn a_cut_proves_overflow_and_only_what_is_proven_is_called_optimal() {
    let run = Sandbox::with(OVERFULL).run("route a.txt --json").exits(1);
    let result = run.says("3 of 3 nets routed, overflow 1 (the least possible), wirelength 3 (optimal)").json();
    assert_eq!([&result["status"], &result["kind"]], ["partial", "global"]);
    assert_eq!([&result["overflow_lower_bound"], &result["nets"][0]["overfull_edges"]], [1, 1]);
    Sandbox::with(OVERFULL).run("check a.txt").exits(0).says("an overflow of 1 is unavoidable");

    let detour = Sandbox::with("grid 2 2\ncapacity 1\nnum net 2\n0 0 0 1 0\n1 0 0 1 0\n");
    let result = detour.run("route a.txt --json").exits(0).says("no overflow, wirelength 4 (lower bound 2)").json();
    assert_eq!(result["optimal"], false);
}

#[test]
fn a_steiner_point_saves_wire() {
    let cross = Problem::parse("grid 9 9\ncapacity 1\nnum net 1\nn 4\n0 4\n8 4\n4 0\n4 8\n").unwrap();
    assert_eq!(mazeroute::route(&cross, &Options::default()).unwrap().total_cost(), 16);
}
