//! Antenna ratios, against figures that are worked out by hand.

use serde_json::{Value, json};

use crate::harness::tiny::{ACROSS, OVER, Tiny};

/// Net `a` goes from a pin at x = 2 to a gate of 0.01 µm² at x = 10. Between the two pins, a straight wire has an area
/// of 0.79 µm² and a perimeter of 16 µm.
pub fn gate(more: &str, driver: &str) -> Tiny {
    let port = |x: f64| format!("PORT LAYER m1 ; RECT {} 5.95 {} 6.05 ; END", x - 0.05, x + 0.05);
    let pins = format!("PIN A ANTENNAGATEAREA 0.01 ; {more} {} END A PIN Z {driver} {} END Z", port(10.0), port(2.0));
    Tiny::default().cell(&pins).lists("a", "( u Z ) ( u A )")
}

/// The one gate's layer, kind, ratio and limit, if it is over.
fn excess(tiny: &Tiny, wiring: &str) -> Value {
    let result = tiny.judge(&[("a", wiring)]).exits(0).json();
    assert_eq!(result["unhonoured_rules"], json!([]));
    let rounded = |number: &Value| (number.as_f64().unwrap() * 100.0).round() / 100.0;
    let found = result["antennas"].as_array().unwrap().first();
    found.map_or(Value::Null, |one| json!([one["layer"], one["kind"], rounded(&one["ratio"]), rounded(&one["limit"])]))
}

#[test]
fn each_statement_enters_the_ratio_or_its_limit() {
    let diffusion = "ANTENNADIFFAREA 0.5 ;";
    let curve = "ANTENNADIFFAREARATIO PWL ( ( 0 20 ) ( 1 100 ) ) ;";
    for (rules, at_gate, driver, ratio, limit) in [
        ("ANTENNAAREARATIO 78 ;", "", "", 79.0, 78.0),
        (curve, "", "", 79.0, 20.0),
        (curve, "", diffusion, 79.0, 60.0),
        ("ANTENNADIFFAREARATIO PWL ((0 10) (0.1 20)) ;", "", diffusion, 79.0, 60.0),
        ("ANTENNAAREARATIO 9 ; ANTENNAAREAFACTOR 2 ;", "", "", 158.0, 9.0),
        ("ANTENNAAREARATIO 9 ; ANTENNAAREAFACTOR 2 DIFFUSEONLY ;", "", "", 79.0, 9.0),
        ("ANTENNADIFFAREARATIO 9 ; ANTENNAGATEPLUSDIFF 0.02 ;", "", diffusion, 39.5, 9.0),
        ("ANTENNADIFFAREARATIO 9 ; ANTENNAAREAMINUSDIFF 1 ;", "", diffusion, 29.0, 9.0),
        ("ANTENNADIFFAREARATIO 9 ; ANTENNAAREADIFFREDUCEPWL ( ( 0 1 ) ( 1 0 ) ) ;", "", diffusion, 39.5, 9.0),
        ("ANTENNAAREARATIO 9 ;", "ANTENNAPARTIALMETALAREA 0.21 LAYER m1 ;", "", 100.0, 9.0),
        ("ANTENNADIFFAREARATIO 9 ; ANTENNAAREAFACTOR 2 DIFFUSEONLY ;", "", diffusion, 158.0, 9.0),
        ("ANTENNAAREARATIO 9 ;", "ANTENNAPARTIALMETALAREA 0.21 ;", "", 100.0, 9.0),
        ("ANTENNAAREARATIO 9 ;", "ANTENNAPARTIALMETALAREA 0.21 LAYER m2 ; ANTENNAPARTIALCUTAREA 0.3 ;", "", 79.0, 9.0),
        ("ANTENNAAREARATIO 9 ;", "ANTENNAGATEAREA 0.02 LAYER m1 ; ANTENNAGATEAREA 0.04 LAYER m2 ;", "", 39.5, 9.0),
        ("ANTENNAAREARATIO 9 ;", "", "ANTENNADIFFAREA 0.5 LAYER m2 ;", 79.0, 9.0),
        ("ANTENNAAREARATIO 9 ;", "", "ANTENNAGATEAREA 0.03 ;", 19.75, 9.0),
        ("ANTENNAMODEL OXIDE2 ; ANTENNAAREARATIO 9 ;", "ANTENNAMODEL OXIDE2 ; ANTENNAGATEAREA 0.02 ;", "", 39.5, 9.0),
    ] {
        assert_eq!(
            excess(&gate(at_gate, driver).rule("m1", rules), ACROSS),
            json!(["m1", "area", ratio, limit]),
            "{rules}"
        );
    }
    assert_eq!(excess(&gate("", "").rule("m1", "ANTENNAAREARATIO 80 ;"), ACROSS), Value::Null);
    assert_eq!(excess(&gate("", diffusion).rule("m1", "ANTENNAAREARATIO 9 ;"), ACROSS), Value::Null);
}

#[test]
fn a_gate_is_listed_once_and_only_from_the_layer_that_reaches_it() {
    let pins_over = |at_gate, driver| {
        let result = gate(at_gate, driver).rule("m1", "ANTENNAAREARATIO 9 ;").judge(&[("a", ACROSS)]).json();
        result["antennas"].as_array().unwrap().iter().map(|antenna| antenna["pin"].clone()).collect::<Vec<_>>()
    };
    assert_eq!(pins_over("ANTENNAGATEAREA 0.02 LAYER m2 ;", ""), ["A"]);
    assert_eq!(pins_over("", "ANTENNAGATEAREA 0.01 LAYER m2 ;"), ["A"]);
}

#[test]
fn fixed_wiring_and_the_ratio_within_the_cell_count_too() {
    let branch = gate("", "").item("SPECIALNETS", "a + RECT m1 ( 5950 6050 ) ( 6050 8150 )");
    assert_eq!(excess(&branch.rule("m1", "ANTENNAAREARATIO 9 ;"), ACROSS)[2], 100.0);
    let inner = gate("ANTENNAMAXAREACAR 21 LAYER m1 ;", "").rule("m1", "ANTENNACUMAREARATIO 90 ;");
    assert_eq!(excess(&inner, ACROSS), json!(["m1", "cumulative_area", 100.0, 90.0]));
}

#[test]
fn a_gate_is_not_judged_on_a_layer_where_the_wiring_adds_no_metal() {
    let inner = gate("ANTENNAMAXAREACAR 95 LAYER m1 ;", "").rule("m1", "ANTENNACUMAREARATIO 90 ;");
    assert_eq!(excess(&inner, OVER), Value::Null);
}

#[test]
fn neither_a_tied_net_nor_an_open_one_is_an_antenna() {
    let tiny = gate("", "").rule("m1", "ANTENNAAREARATIO 9 ;");
    let tied = tiny.clone().item("SPECIALNETS", "a + USE POWER + RECT m1 ( 5900 0 ) ( 6100 12000 )");
    assert_eq!(excess(&tied, ACROSS), Value::Null);
    assert_eq!(tiny.fails("m1 ( 3000 6000 ) ( 10000 * )", "open").json()["antennas"], json!([]));
}

#[test]
fn the_sides_are_those_of_the_merged_wire() {
    let tiny = gate("", "").rule("m1", "THICKNESS 0.5 ; ANTENNASIDEAREARATIO 400 ;");
    assert_eq!(excess(&tiny, ACROSS), json!(["m1", "side_area", 800.0, 400.0]));
    let in_parts = "m1 ( 2000 6000 ) ( 7000 * ) NEW m1 ( 5000 6000 ) ( 10000 * ) NEW m1 ( 6000 6000 ) ( * 7000 )";
    assert_eq!(excess(&tiny, in_parts), json!(["m1", "side_area", 900.0, 400.0]));
    let unmeasured = gate("", "").rule("m1", "ANTENNASIDEAREARATIO 400 ;").read().json();
    assert_eq!(unmeasured["unhonoured_rules"], json!(["ANTENNASIDEAREARATIO without THICKNESS"]));
}

#[test]
fn a_hop_cuts_the_wire_off_but_the_layers_add_up() {
    // At the gate hang 0.1 µm² of m1, one cut and 0.11 µm² of m2, which has the second cut under it.
    let hop = "m1 ( 2000 6000 ) ( 8000 * ) v12 ( 9000 * ) v12 ( 10000 * )";
    let tiny = gate("", "").rule("m1", "ANTENNAAREARATIO 11 ;");
    assert_eq!(excess(&tiny, hop), Value::Null);
    assert_eq!(excess(&tiny.clone().rule("c1", "ANTENNAAREARATIO 0.5 ;"), hop), json!(["c1", "area", 1.0, 0.5]));
    assert_eq!(excess(&tiny.clone().rule("c1", "ANTENNAAREARATIO 1 ;"), hop), Value::Null);
    let with_metal = tiny.clone().rule("c1", "ANTENNACUMAREARATIO 10 ; ANTENNACUMROUTINGPLUSCUT ;");
    assert_eq!(excess(&with_metal, hop), json!(["c1", "cumulative_area", 11.0, 10.0]));
    let summed = tiny.rule("m2", "ANTENNACUMAREARATIO 20 ;");
    assert_eq!(excess(&summed, hop), json!(["m2", "cumulative_area", 21.0, 20.0]));
    assert_eq!(excess(&summed.rule("m2", "ANTENNACUMROUTINGPLUSCUT ;"), hop)[2], 22.0);
}

#[test]
fn an_antenna_is_a_warning_a_failure_or_nothing() {
    let judged = |flags| gate("", "").rule("m1", "ANTENNAAREARATIO 50 ;").flags(flags).judge(&[("a", ACROSS)]);
    let warning = "warning: net `a` is an antenna at pin `A` of cell `u` (CELL): its area ratio on m1 is 79.00, \
                   over the limit of 50.00; it needs a diode";
    let result = judged("").exits(0).says(warning).json();
    assert_eq!(
        [&result["antennas"][0]["net"], &result["antennas"][0]["cell"], &result["antennas"][0]["pin"]],
        ["a", "u", "A"]
    );
    assert_eq!(judged("--antenna strict").exits(1).says(warning).json()["nets_routed"], 1);
    let ignored = judged("--antenna ignore").exits(0).json();
    assert_eq!([&ignored["antennas"], &ignored["unhonoured_rules"]], [&json!([]), &json!(["ANTENNA"])]);
}
