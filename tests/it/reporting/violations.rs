//! Each violation is counted under its rule, and an open is told by its break.

use serde_json::json;

use crate::harness::{Run, Sandbox};

fn judge(netlist: &str, routes: &str) -> Run {
    let sandbox = Sandbox::with(netlist);
    sandbox.write("r.txt", routes);
    sandbox.run("check a.txt r.txt --json").exits(1)
}

#[test]
fn every_violation_on_a_grid_is_counted_under_a_rule() {
    let netlist = "9x9\nOBS (1, 1, 4)\na (1, 0, 0) (1, 2, 0)\nb (1, 0, 2) (1, 1, 2)\nc (1, 0, 4) (1, 1, 5)\nd (1, 8, 8) (1, 7, 8)";
    let routes = "a (1, 0, 0) (1, 2, 0)\nb (1, 0, 2) (1, 1, 2) (1, 9, 2)\nc (1, 0, 4) (1, 1, 4) (1, 1, 5)\nz (1, 5, 5)\nb (1, 0, 2)";
    let result = judge(netlist, routes).json();
    let counts =
        json!({"open": 1, "on_obstacle": 1, "outside_grid": 1, "missing_net": 1, "unknown_net": 1, "repeated_net": 1});
    assert_eq!((&result["violations_by_rule"], &result["violations"]), (&counts, &json!(6)));
}

#[test]
fn each_break_is_the_narrowest_gap_in_whatever_order_the_pieces_are_listed() {
    let routes = "a (1, 0, 0) (1, 1, 0) (1, 8, 0) (1, 7, 0) (1, 4, 0) (1, 3, 0)";
    judge("9x9\na (1, 0, 0) (1, 8, 0)", routes)
        .says("the piece at (1, 3, 0) is not connected to the rest, which breaks off at (1, 1, 0)")
        .says("the piece at (1, 7, 0) is not connected to the rest, which breaks off at (1, 4, 0)");
}

#[test]
fn a_wire_that_stops_short_is_told_with_its_end() {
    judge("9x9\na (1, 0, 0) (1, 8, 0)", "a (1, 0, 0) (1, 1, 0) (1, 2, 0)")
        .says("misses its pin at (1, 8, 0); its wire comes nearest at (1, 2, 0)");
}

#[test]
fn a_break_is_found_in_a_wire_too_long_to_compare_all_its_cells() {
    let cells: Vec<_> = (0..2100).filter(|&x| x != 1000).map(|x| format!("(1, {x}, 0)")).collect();
    let run = judge("2100x1\na (1, 0, 0) (1, 2099, 0)", &format!("a {}", cells.join(" ")));
    assert_eq!(run.json()["violations"], 1);
    run.says("the piece at (1, 1001, 0) is not connected to the rest, which breaks off at (1, 999, 0)");
}

#[test]
fn a_short_names_the_net_that_has_the_cell_and_keeps_each_pair_of_nets_apart() {
    let netlist = "5x3\nlayers 1\na (0, 0) (1, 0)\nb (3, 0) (4, 0)\nc (0, 2) (4, 2)";
    let routes =
        "a (0, 0) (1, 0) (1, 1)\nb (2, 1) (3, 1) (3, 0) (4, 0)\nc (0, 2) (1, 2) (1, 1) (2, 1) (2, 2) (3, 2) (4, 2)";
    judge(netlist, routes)
        .says("`c` is shorted to net `a` at (1, 1, 1)\n")
        .says("`c` is shorted to net `b` at (1, 2, 1)\n");
    let routes =
        "a (0, 0) (1, 0) (1, 1) (2, 1)\nb (2, 1) (3, 1) (3, 0) (4, 0)\nc (0, 2) (1, 2) (1, 1) (2, 2) (3, 2) (4, 2)";
    assert_eq!(judge(netlist, routes).json()["violations_by_rule"], json!({"short": 2}));
}

#[test]
fn a_path_has_one_violation_for_a_gap_and_one_for_running_past_its_pin() {
    let netlist = ".row 2\n.col 5\n.net 2\nA 0 0 3 0\nB 0 1 3 1\n";
    let routes = "A\nbegin\n1\n0 0 1 0\n3 0 3 0\nend\nB\nbegin\n3\n0 1 4 1\nend\n";
    let result = judge(netlist, routes).json();
    assert_eq!(result["violations_by_rule"], json!({"open": 1, "no_path": 1}));
    assert_eq!([&result["nets"][0]["routed"], &result["nets"][1]["routed"]], [false, false]);
}

#[test]
fn a_tree_costs_what_its_cheapest_edges_do_in_whatever_order_its_cells_are_listed() {
    // As a path, these cells take two steps against the layer's direction. As a tree they need only one.
    let sandbox = Sandbox::with("2x2\na (1, 0, 0) (1, 1, 0)");
    sandbox.write("r.txt", "a (1, 0, 0) (1, 0, 1) (1, 1, 1) (1, 1, 0)");
    let result = sandbox.run("check a.txt r.txt --json --wrong-way-cost 10").exits(0).json();
    assert_eq!([&result["total_cost"], &result["wrong_way"]], [12, 1]);
}
