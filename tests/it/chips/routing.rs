//! Routing a chip, with `check` as the judge of what is written.

use serde_json::Value;

use super::{two_cells, with_design};
use crate::harness::Sandbox;
use crate::harness::chips::{rows, scattered, section};

/// Routes `a.def`, and requires that `check` finds the same figures in the file and no violation.
#[track_caller]
fn routed(sandbox: &Sandbox, flags: &str, code: i32) -> Value {
    let result = sandbox.run(&format!("route a.def b.def --json {flags}")).exits(code).json();
    let checked = sandbox.run("check a.def b.def --json").exits(code).json();
    assert_eq!(checked["violations"], 0);
    for figure in ["nets_routed", "length_um", "vias", "layers"] {
        assert!(!result[figure].is_null() && checked[figure] == result[figure], "{figure}");
    }
    result
}

#[test]
fn the_output_is_the_input_with_wiring_added() {
    let placed = two_cells("").replace("DESIGN test ;", "DESIGN test ;\t# kept\r\nHISTORY any  text ;");
    let sandbox = with_design(&placed);
    routed(&sandbox, "", 0);
    let (before, after) = placed.split_at(placed.rfind(";\nEND NETS").unwrap());
    let written = sandbox.read("b.def");
    let wiring = written.strip_prefix(before.trim_end()).unwrap().strip_suffix(after).unwrap();
    assert!(wiring.trim_start().starts_with("+ ROUTED"), "{wiring}");
}

#[test]
fn cells_off_the_tracks_in_every_orientation_are_routed_clean() {
    for seed in 0..8 {
        routed(&with_design(scattered(4, seed)), "", 0);
    }
}

#[test]
fn abutting_rows_are_routed_clean_at_each_effort() {
    for (seed, effort) in (0..).zip(["fast", "normal", "normal", "best"]) {
        routed(&with_design(rows(3, 1, seed)), &format!("--effort {effort}"), 0);
    }
}

#[test]
fn more_effort_gives_cheaper_wiring() {
    let sandbox = with_design(rows(3, 1, 7));
    let costs =
        ["fast", "best"].map(|effort| routed(&sandbox, &format!("--effort {effort}"), 0)["total_cost"].as_u64());
    assert!(costs[1] < costs[0], "{costs:?}");
}

#[test]
fn wires_stay_below_the_top_layer() {
    let wall =
        section("BLOCKAGES", &["metal1", "metal2"].map(|on| format!("LAYER {on} RECT ( 4000 0 ) ( 4400 10000 )")));
    let sandbox = with_design(two_cells(&wall));
    assert!(routed(&sandbox, "", 0)["layers"][2]["length_um"].as_f64() > Some(0.0));
    assert_eq!(routed(&sandbox, "--top-layer metal2", 1)["nets"][0]["reason"], "walled_in");
}

#[test]
fn a_pin_without_access_is_named_with_what_blocks_it() {
    let cover =
        section("BLOCKAGES", &["metal1", "metal2"].map(|on| format!("LAYER {on} RECT ( 5600 2000 ) ( 6800 5000 )")));
    let sandbox = with_design(two_cells(&cover));
    assert_eq!(routed(&sandbox, "", 1)["nets"][0]["reason"], "no_access");
    for command in ["route a.def b.def", "check a.def"] {
        sandbox.run(command).says("its pin `A` of cell `v` (INV) has no legal access: an obstruction is in the way");
    }
}

#[test]
fn a_design_that_is_too_full_gives_clean_wiring_for_some_nets() {
    // On a busy machine the usual time limit would end the run first.
    let result = routed(&with_design(rows(7, 1, 2)), "--top-layer metal2 --effort fast --time-limit 900", 1);
    let nets = result["nets"].as_array().unwrap();
    assert!(nets.iter().any(|net| net["reason"] == "congested"));
    assert!(nets.iter().filter_map(|net| net["message"].as_str()).any(|why| why.contains("in its way, first at (")));
    assert!(result["length_um"].as_f64() > Some(0.0));
}

#[test]
fn the_time_limit_leaves_a_clean_file() {
    let result = routed(&with_design(rows(6, 1, 1)), "--time-limit 0.001", 1);
    assert_eq!(result["cut_short"], true);
    assert!(result["nets"].as_array().unwrap().iter().any(|net| net["reason"] == "time_limit"));
}
