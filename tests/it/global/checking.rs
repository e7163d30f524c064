//! Judging the global routes of any router.

use serde_json::json;

use super::EXAMPLES;
use crate::harness::{Run, Sandbox};

/// Checks an example's routes with one change.
fn changed(dialect: &str, [from, to]: [&str; 2], flags: &str) -> Run {
    let (_, netlist, routes) = EXAMPLES.into_iter().find(|example| example.0 == dialect).unwrap();
    assert!(routes.contains(from), "{from}");
    let sandbox = Sandbox::with(netlist);
    sandbox.write("r", routes.replacen(from, to, 1));
    sandbox.run(&format!("check a.txt r --json {flags}"))
}

#[test]
fn each_fault_is_one_violation_at_its_line_also_under_lenient() {
    for (dialect, change, rule, error) in [
        ("course", ["0 2\n2 0 1 0\n", "0 1\n"], "open", "r:1:1: error: net `0` is open"),
        ("course", ["0 2\n2 0 1 0\n1 0 0 0", "0 0"], "open", "r:1:1: error: net `0` is open: it has no route"),
        ("course", ["7 0\n", ""], "missing_net", "r:3:8: error: net `7` is missing"),
        ("course", ["7 0\n", "7 0\n8 0\n"], "unknown_net", "r:5:1: error: net `8` is not in the netlist"),
        ("course", ["7 0\n", "7 0\n7 0\n"], "repeated_net", "r:5:1: error: net `7` is listed a second time"),
        ("course", ["2 0 1 0", "2 0 1 1"], "diagonal", "r:2:1: error: net `0` has a diagonal segment"),
        ("ece556", ["(3,0)", "(4,0)"], "outside_grid", "r:3:1: error: net `n0` leaves the grid"),
        ("ece556", ["lone\n", "lone\n(2,0)-(3,0)\n"], "open", "at (2, 0) that is joined to none of its pins"),
        ("ispd98", ["net0 4", "net0 0"], "wrong_id", "r:1:6: error: net `net0` has the id 4"),
        ("ispd08", ["(-5,110,1)", "(-5,110,2)"], "open", "to the one at (-5, 150, 3)"),
        ("ispd08", ["A 0 2\n(-5,110,1)-(-5,110,3)\n(-5,110,3)-(-5,150,3)\n!\n", ""], "missing_net", "net `A`"),
    ] {
        for flags in ["", "--lenient"] {
            let result = changed(dialect, change, flags).exits(1).says(error).json();
            assert_eq!((&result["violations_by_rule"], &result["optimal"]), (&json!({rule: 1}), &json!(false)));
        }
    }
}

#[test]
fn what_only_the_evaluator_refuses_is_a_habit() {
    for (dialect, change, habit) in [
        ("course", ["0 2\n2 0 1 0\n1 0 0 0", "0 1\n2 0 0 0"], "long_steps"),
        ("course", ["2 0 1 0\n1 0 0 0", "0 0 1 0\n1 0 2 0"], "loose_joints"),
        ("ece556", ["(0,0)-(2,0)\n(2,0)-(3,0)", "(0,0)-(3,0)"], "loose_joints"),
        ("ece556", ["(0,0)", "(0, 0)"], "spaces_in_segments"),
        ("ispd08", ["!", "(-5,110,1)-(-4,111,1)\n!"], "empty_segments"),
    ] {
        changed(dialect, change, "").exits(1).says("`--lenient` accepts that").says("1 violation");
        assert_eq!(changed(dialect, change, "--lenient").exits(0).json()["habits"], json!([habit]));
    }
    let sandbox = Sandbox::with(EXAMPLES[2].1.replace("net 1", "net 2") + "b 5 1\n0 0\n");
    sandbox.write("r", format!("b 5\n!\n{}", EXAMPLES[2].2));
    sandbox.run("check a.txt r").exits(1).says("r:3:1: error: the nets are in another order");
    sandbox.run("check a.txt r --lenient").exits(0);
}

#[test]
fn what_the_evaluator_accepts_is_counted_as_it_counts() {
    for (dialect, change, [overflow, wirelength]) in [
        ("course", ["0 2\n", "0 4\n2 0 1 0\n1 0 2 0\n"], [2, 4]),
        ("ece556", ["!", "(0,0)-(3,0)\n!"], [0, 3]),
        ("ispd98", ["!", "(0,0,1)-(0,2,1)\n!"], [2, 4]),
        ("ispd08", ["B 1 0\n!\n", ""], [0, 4]),
        ("ispd08", ["A 0 2\n(-5,110,1)", "A 0\n(-10,119,1)"], [0, 4]),
        ("ispd08", ["(-5,110,1)-(-5,110,3)\n(-5,110,3)", "(-5,110,1)-(-5,150,1)\n(-5,150,1)"], [4, 4]),
    ] {
        let result = changed(dialect, change, "").exits(i32::from(overflow > 0)).json();
        assert_eq!(["violations", "total_overflow", "wirelength"].map(|name| &result[name]), [0, overflow, wirelength]);
    }
}

#[test]
fn overflow_and_bends_are_counted_for_each_net() {
    let pins = "a 2\n0 0\n2 0\nb 2\n0 0\n2 0\nc 3\n0 1\n3 2\n1 2\nd 2\n1 0\n3 1\n";
    let sandbox = Sandbox::with(format!("grid 4 3\ncapacity 1\nnum net 4\n{pins}"));
    let fork = "(0,1)-(1,1)\n(1,1)-(1,2)\n(1,1)-(2,1)\n(2,1)-(2,2)\n(2,2)-(3,2)";
    sandbox.write("r", format!("a\n(0,0)-(2,0)\n!\nb\n(2,0)-(0,0)\n!\nc\n{fork}\n!\nd\n(1,0)-(3,0)\n(3,0)-(3,1)\n!\n"));
    let result = sandbox.run("check a.txt r --json --report reports").exits(1).json();
    assert!(sandbox.read("reports/a.txt/report.html").contains(">2 overfull edges<"));
    assert_eq!(["violations", "total_overflow", "max_overflow"].map(|name| &result[name]), [0, 3, 2]);
    let of_nets = |figure| [0, 1, 2, 3].map(|net| result["nets"][net][figure].as_u64().unwrap());
    assert_eq!([of_nets("overfull_edges"), of_nets("bends")], [[2, 2, 0, 1], [0, 0, 2, 1]]);
}

#[test]
fn a_wire_that_leaves_the_middle_of_another_is_a_fork_and_no_bend() {
    let sandbox =
        Sandbox::with("grid 3 2\nvertical capacity 1\nhorizontal capacity 1\nnum net 1\nn 0 3\n0 0\n2 0\n1 1\n");
    sandbox.write("r", "n 0\n(0, 0, 1)-(2, 0, 1)\n(1, 0, 1)-(1, 1, 1)\n!\n");
    let result = sandbox.run("check a.txt r --json").exits(0).json();
    assert_eq!([&result["bends"], &result["wirelength"]], [0, 3]);
}

#[test]
fn a_via_joins_the_layers_that_it_passes_through() {
    let sandbox = Sandbox::with(EXAMPLES[3].1.replace("A 0 2 1\n", "A 0 3 1\n-1 100 2\n"));
    sandbox.write("r", EXAMPLES[3].2);
    assert_eq!(sandbox.run("check a.txt r --json").exits(0).json()["wirelength"], 4);
}

#[test]
fn routes_that_cannot_be_read_are_an_error_at_their_line() {
    for (dialect, change, error) in [
        ("course", ["0 2", "0 3"], "r:1:3: error: this net has 3 steps by this count, but 2 listed"),
        ("course", ["1 0 0 0", "1 0 0"], "r:3:6: error: expected y2"),
        ("ece556", ["!\nlone", "lone"], "r:4:1: error: expected a segment `(x1,y1)-(x2,y2)`, or the `!`"),
        ("ece556", ["lone\n!", "lone"], "r:5:1: error: the file ends before the `!` that closes net `lone`"),
        ("ispd98", ["net0 4\n", ""], "r:1:1: error: expected a net's name"),
        ("ispd08", ["(-5,110,1)", "(-5,110)"], "r:2:1: error: expected a segment"),
    ] {
        changed(dialect, change, "").exits(2).says(error);
    }
}
