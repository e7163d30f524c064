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
