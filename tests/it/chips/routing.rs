//! Routing a chip, with `check` as the judge of what is written.

use serde_json::Value;

use super::{two_cells, with_design};
use crate::harness::Sandbox;
use crate::harness::chips::{rows, scattered};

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
    for seed in 0..12 {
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
fn threads_do_not_change_the_result() {
    let sandbox = with_design(rows(8, 1, 5));
    let outputs = [1, 3].map(|threads| sandbox.run(&format!("route a.def - --threads {threads}")).exits(0).stdout);
    assert!(outputs[0] == outputs[1]);
}
