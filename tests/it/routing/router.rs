//! What the router promises beyond legality.

use std::collections::HashSet;

use crate::harness::Sandbox;
use crate::harness::netlists::{chip, routable};

#[test]
fn rip_up_solves_what_one_pass_cannot() {
    let sandbox = Sandbox::new();
    sandbox.copy_in("watch", ".");
    sandbox.run("route only-rip-up-solves.in --strategy sequential").exits(1).says("`first` is in its way at (");
    sandbox.run("route only-rip-up-solves.in --strategy sequential --order shortest-first").exits(0);
    sandbox.run("route only-rip-up-solves.in --strategy sequential --order hardest-first").exits(1);
    sandbox.run("route only-rip-up-solves.in").exits(0).says("grid usage 21");
}

#[test]
fn a_random_order_follows_its_seed() {
    let sandbox = Sandbox::with(chip(40, 30, 1));
    let routes = |seed| sandbox.run(&format!("route a.txt --strategy sequential --order random --seed {seed}")).stdout;
    assert_eq!(routes(1), routes(1));
    assert_ne!(routes(1), routes(2));
}

#[test]
fn a_net_of_several_pins_gets_a_steiner_tree() {
    // A spanning tree of the four tips costs 24, and the cross through their middle 16.
    Sandbox::with("9x9\nlayers 1\na (1, 0, 4) (1, 8, 4) (1, 4, 0) (1, 4, 8)")
        .run("route a.txt")
        .exits(0)
        .says("cost 16 (optimal)");
}

#[test]
fn when_not_all_fit_the_count_comes_first() {
    // The first net would cut off both of the others.
    let run = Sandbox::with("7\nnet 0 3 6 3\nnet 2 0 2 6\nnet 4 0 4 6").run("route a.txt --json").exits(1);
    let result = run.json();
    assert_eq!(
        (&result["nets_routed"], &result["total_cost"], &result["optimal"]),
        (&2.into(), &12.into(), &true.into())
    );
}

#[test]
fn on_an_overfull_grid_negotiation_routes_more_than_one_pass() {
    let sandbox = Sandbox::with(chip(60, 220, 1));
    let routed = |flags| sandbox.run(&format!("route a.txt --json {flags}")).exits(1).json()["nets_routed"].as_u64();
    assert!(routed("--effort fast") > routed("--strategy sequential --order shortest-first"));
}

#[test]
fn the_routes_do_not_depend_on_the_threads() {
    for (netlist, effort) in
        [(routable(30, 20, 2), "normal"), (chip(110, 130, 3), "normal"), (routable(150, 250, 4), "fast")]
    {
        let sandbox = Sandbox::with(netlist);
        let routes: HashSet<_> = [1, 2, 5]
            .map(|threads| sandbox.run(&format!("route a.txt --effort {effort} --threads {threads}")).exits(0).stdout)
            .into();
        assert_eq!(routes.len(), 1);
    }
}

#[test]
fn more_effort_costs_less_and_no_result_beats_the_bound() {
    let sandbox = Sandbox::with(chip(80, 80, 5));
    let [fast, normal] =
        ["fast", "normal"].map(|effort| sandbox.run(&format!("route a.txt --json --effort {effort}")).exits(0).json());
    let figure = |result: &serde_json::Value, name| result[name].as_u64().unwrap();
    assert!(figure(&normal, "total_cost") < figure(&fast, "total_cost"));
    assert!(figure(&fast, "lower_bound").max(figure(&normal, "lower_bound")) < figure(&normal, "total_cost"));
}

#[test]
fn a_time_limit_gives_a_legal_result_that_says_so_and_is_not_kept_as_final() {
    let sandbox = Sandbox::new();
    sandbox.write("watch/a.txt", chip(150, 900, 6));
    let result =
        sandbox.run("route watch/a.txt r.txt --json --time-limit 0").exits(1).says("cut this run short").json();
    assert_eq!(result["cut_short"], true);
    assert!(result["nets"].as_array().unwrap().iter().any(|net| net["reason"] == "time_limit"));
    assert_eq!(sandbox.run("check watch/a.txt r.txt --json").json()["violations"], 0);
    for _ in 0..2 {
        sandbox.run("watch --once --time-limit 0.05").exits(1).says("cut short");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn memory_follows_the_search_and_its_lack_is_an_error() {
    let within = |megabytes: u32, netlist: &str| {
        let (sandbox, mut shell) = (Sandbox::with(netlist), std::process::Command::new("sh"));
        let script = format!("ulimit -v {}; exec \"$0\" route a.txt a.out --threads 2", megabytes << 10);
        crate::harness::finish(shell.args(["-c", &script, crate::harness::BINARY]).current_dir(sandbox.path("")), "")
    };
    within(800, "4000x4000\na (1, 0, 0) (1, 3999, 3999)\nb (1, 0, 3999) (1, 3999, 0)").exits(0);
    let crowd: Vec<_> = (0..20_000).map(|net| format!("n{net} (1, {}, {})", net % 4000, net / 4000)).collect();
    within(400, &format!("4000x4000\n{}", crowd.join("\n"))).exits(2).says("not enough memory");
}

#[test]
fn a_maze_with_many_targets_is_bounded_by_its_corridors() {
    let rows = (0..41).map(|y| match y % 4 {
        1 => format!("{}.", "#".repeat(40)),
        3 => format!(".{}", "#".repeat(40)),
        _ => format!("{}{}{}", ".".repeat(20), if y == 0 { 'S' } else { 'T' }, ".".repeat(20)),
    });
    Sandbox::with(rows.collect::<Vec<_>>().join("\n"))
        .run("route a.txt --effort fast")
        .exits(0)
        .says("cost 840 (optimal)");
}
