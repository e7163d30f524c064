//! The checker, on wiring that breaks each rule on purpose.

mod added;
mod measuring;
mod opens;

use serde_json::json;

use super::{two_cells, with_design};
use crate::harness::Run;
use crate::harness::chips::section;

/// On metal1, from the output of `u` to the input of `v`.
const WIRE: &str = "metal1 ( 2200 3400 ) ( 6200 * )";

/// `more` stands in both files, and `wiring` is that of net `a`.
fn judge(more: &str, wiring: &str) -> Run {
    let sandbox = with_design(two_cells(more));
    sandbox.write("r.def", two_cells(more).replace("( v A )", &format!("( v A ) + ROUTED {wiring}")));
    sandbox.run("check a.def r.def --json")
}

#[test]
fn clean_wiring_is_measured() {
    let over = "metal2 ( 2200 3000 ) ( * 3400 ) via23 ( 6200 * ) via23 ( * 3000 ) via12_upright NEW metal1 ( 2200 3000 ) via12_upright";
    let result = judge("", over).exits(0).json();
    assert_eq!(
        [&result["length_um"], &result["vias"], &result["total_cost"]],
        [&json!(4.8), &json!(4), &json!(12 + 4 * 3)]
    );
    assert_eq!(result["layers"][1], json!({"name": "metal2", "length_um": 0.8, "vias": 2}));
    assert_eq!(judge("", WIRE).exits(0).json()["total_cost"], 10);
}

#[test]
fn each_rule_is_caught_with_its_net_layer_and_place() {
    let stripe = |path: &str| section("SPECIALNETS", &[format!("VDD + ROUTED {path}")]);
    let blockage = section("BLOCKAGES", &["LAYER metal1 RECT ( 4000 3000 ) ( 4400 3600 )"]);
    let with = |more: &str| format!("{WIRE} NEW {more}");
    let over = "metal2 ( 4000 3400 ) ( * 6000 ) NEW metal1 ( 4000 3400 ) via12";
    for (more, wiring, rule, says) in [
        (
            stripe("metal1 400 ( 4000 2400 ) ( * 4000 )"),
            WIRE.to_owned(),
            "short",
            "is shorted to fixed wiring of net `VDD` on metal1 at (4, 3.4)",
        ),
        (
            String::new(),
            "metal1 ( 2200 3400 ) ( 5000 * )".to_owned(),
            "open",
            "is open: pin `A` of cell `v` (INV) is not joined",
        ),
        (blockage, WIRE.to_owned(), "on_obstruction", "lies on an obstruction on metal1 at (4.2, 3.4)"),
        (
            stripe("metal1 200 ( 3000 3730 ) ( 5000 * )"),
            WIRE.to_owned(),
            "spacing",
            "breaks the spacing of 0.16 µm to fixed wiring",
        ),
        (
            String::new(),
            with("metal1 ( 3000 3400 ) ( * 3700 ) ( 4000 * )"),
            "spacing",
            "breaks the spacing of 0.16 µm to its own metal",
        ),
        (
            stripe("metal2 800 ( 4870 3000 ) ( * 7000 )"),
            with(over),
            "spacing",
            "breaks the spacing of 0.4 µm to fixed wiring of net `VDD` on metal2",
        ),
        (
            stripe("metal2 200 ( 3000 6370 ) ( 5000 * )"),
            with(over),
            "line_end",
            "breaks the line end spacing of 0.2 µm",
        ),
        (
            String::new(),
            with(&format!("{over} NEW metal2 ( 4000 3400 ) RECT ( 0 -140 290 140 ) ( 4290 * ) via12")),
            "spacing",
            "0.18 µm to its own metal on via1",
        ),
        (
            String::new(),
            with(&format!(
                "{over} NEW metal2 ( 4000 3400 ) RECT ( 0 -140 200 260 ) NEW metal1 ( 4120 3520 ) via12 \
                 NEW metal1 ( 4000 3400 ) RECT ( -140 0 260 200 )"
            )),
            "spacing",
            "0.18 µm to its own metal on via1 at (4.06, 3.46)",
        ),
        (
            String::new(),
            with("metal1 ( 4000 3400 ) RECT ( 0 0 100 400 )"),
            "width",
            "is under the minimum width of 0.16 µm on metal1",
        ),
        (
            String::new(),
            with("metal1 ( 4000 3400 ) via12"),
            "area",
            "is under the minimum area of 0.06 µm² on metal2 at (4, 3.4)",
        ),
        (String::new(), WIRE.replace("3400", "3405"), "off_grid", "is off the manufacturing grid of 0.01 µm"),
        (
            String::new(),
            with(&over.replace("6000", "10200")),
            "outside_die",
            "is outside the die on metal2 at (4, 10.2)",
        ),
    ] {
        let run = judge(&more, &wiring).exits(1).says(says).says(": error: net `a` ");
        assert_eq!(run.json()["violations_by_rule"], json!({rule: 1}), "{}", run.stderr);
    }
}

#[test]
fn one_step_further_off_is_clean() {
    let stripe = |path: &str| section("SPECIALNETS", &[format!("VDD + ROUTED {path}")]);
    let over = format!("{WIRE} NEW metal2 ( 4000 3400 ) ( * 6000 ) NEW metal1 ( 4000 3400 ) via12");
    judge(&stripe("metal1 200 ( 3000 3740 ) ( 5000 * )"), WIRE).exits(0);
    judge(&stripe("metal2 800 ( 4880 3000 ) ( * 7000 )"), &over).exits(0);
    judge(&stripe("metal2 800 ( 4870 4000 ) ( * 5000 )"), &over).exits(0);
    judge(&stripe("metal2 200 ( 3000 6380 ) ( 5000 * )"), &over).exits(0);
}

#[test]
fn a_wide_pad_needs_no_room_from_its_own_wire() {
    let corner = "metal1 ( 4000 3400 ) RECT ( 0 0 700 1200 ) NEW metal1 ( 4000 3400 ) RECT ( 600 1000 800 1500 ) NEW metal1 ( 4000 3400 ) RECT ( 750 1250 1400 1500 )";
    let run = judge("", &format!("{WIRE} NEW {corner}"));
    assert_eq!(run.json()["violations"], 0, "{}", run.stderr);
}

#[test]
fn what_the_placement_breaks_by_itself_is_not_counted() {
    judge(&section("SPECIALNETS", &["VDD + ROUTED metal1 200 ( 6450 2800 ) ( * 3200 )"]), WIRE).exits(0);
}

#[test]
fn a_moved_cell_and_a_net_without_wiring_are_told_apart() {
    let sandbox = with_design(two_cells(""));
    sandbox.write("r.def", two_cells(""));
    let run = sandbox.run("check a.def r.def --json").exits(1).says("warning: net `a` is not routed");
    assert_eq!(run.json()["violations"], 0);
    sandbox.write("r.def", two_cells("").replace("6000", "8000"));
    sandbox.run("check a.def r.def").exits(1).says("has lost or moved a shape of the placed design");
}

#[test]
fn the_wire_of_a_net_with_a_violation_is_counted_but_has_no_cost() {
    let result = judge("", &format!("{WIRE} NEW metal1 ( 4000 3400 ) via12")).exits(1).json();
    assert_eq!([&result["length_um"], &result["vias"], &result["total_cost"]], [&json!(4.0), &json!(1), &json!(0)]);
    assert_eq!(result["layers"][0], json!({"name": "metal1", "length_um": 4.0, "vias": 1}));
}
