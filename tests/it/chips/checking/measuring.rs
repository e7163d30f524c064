//! A net's length, bends, cost and lower bound. A step is 0.4 µm.

use serde_json::Value;

use crate::harness::tiny::{ACROSS, Tiny};

#[track_caller]
fn net_a(tiny: &Tiny, wiring: &str) -> Value {
    tiny.judge(&[("a", wiring)]).exits(0).json()["nets"][0].take()
}

#[test]
fn a_bend_is_where_just_two_wires_meet_at_a_corner() {
    for (wiring, bends) in [
        ("m1 ( 2000 6000 ) ( 6000 * ) ( 10000 * )", 0),
        ("m1 ( 2000 6000 ) ( * 8000 ) ( 10000 * ) ( * 6000 )", 2),
        // The order in which the wires are listed does not matter.
        ("m1 ( 2000 6000 ) ( * 8000 ) NEW m1 ( 10000 6000 ) ( * 8000 ) NEW m1 ( 10000 8000 ) ( 2000 * )", 2),
        ("m1 ( 2000 6000 ) ( 6000 * ) ( 10000 * ) NEW m1 ( 6000 6000 ) ( * 8000 )", 0),
        ("m1 ( 2000 6000 ) ( * 8000 ) ( 10000 * ) ( * 6000 ) NEW m1 ( 2000 8000 ) v12", 1),
        ("m1 ( 2000 6000 ) v12 ( * 8000 ) v12 ( 10000 * ) v12 ( * 6000 ) v12", 0),
        // A wire of no length is no third one.
        ("m1 ( 2000 6000 ) ( * 8000 ) ( * 8000 ) ( 10000 * ) ( * 6000 )", 2),
    ] {
        assert_eq!(net_a(&Tiny::across(), wiring)["bends"], bends, "{wiring}");
    }
}

#[test]
fn each_kind_of_step_has_its_price_and_lengths_are_rounded_to_steps() {
    let tiny = Tiny::across().flags("--wrong-way-cost 7 --via-cost 100 --bend-cost 1000");
    // Up on m2 and along on m1 are 2.2 + 8 µm, or 25.5 steps. Down on m1 is 5.5 steps.
    let net = net_a(&tiny, "m1 ( 2000 6000 ) v12 ( * 8200 ) v12 ( 10000 * ) ( * 6000 )");
    assert_eq!(["preferred", "wrong_way", "length", "vias", "bends"].map(|figure| &net[figure]), [26, 6, 32, 2, 1]);
    assert_eq!(net["cost"], 26 + 6 * 7 + 2 * 100 + 1000);
    assert_eq!(net["length_um"], 12.4);
}

#[test]
fn the_lower_bound_spans_the_gaps_between_the_pins_at_the_cheaper_price() {
    // A pin reaches 0.45 µm from its centre. That leaves 7.1 µm or 17 whole steps, and one comes off for rounding.
    assert_eq!(net_a(&Tiny::across(), ACROSS)["lower_bound"], 16);
    assert_eq!(net_a(&Tiny::across().flags("--wrong-way-cost 3"), ACROSS)["lower_bound"], 16);

    // Along x the gaps are 3.1 µm on each side of the third pin, and along y there is one of 3.1 µm.
    let tee = Tiny::across().net("a", &[("m1", 6000, 2000)]);
    assert_eq!(net_a(&tee, &format!("{ACROSS} NEW m1 ( 6000 6000 ) ( * 2000 )"))["lower_bound"], 22);

    // A long pin covers the short one beside it, and leaves 0.15 + 1.15 µm.
    let long = Tiny::across().cell("PIN A PORT LAYER m1 ; RECT 3 5.9 8 6.1 ; END END A").lists("a", "( u A )");
    assert_eq!(net_a(&long.net("a", &[("m1", 4000, 6000)]), ACROSS)["lower_bound"], 2);
}

#[test]
fn a_net_with_a_supply_or_with_fixed_wiring_has_no_lower_bound() {
    let half = "m1 ( 2000 6000 ) ( 6000 * )";
    let trunk = Tiny::across().lists("a", "+ FIXED m1 ( 6000 6000 ) ( 7000 * )");
    assert_eq!(net_a(&trunk, ACROSS)["lower_bound"], 0);
    let rail = Tiny::across().item("SPECIALNETS", "a + USE POWER + RECT m1 ( 6000 5900 ) ( 10000 6100 )");
    assert_eq!(net_a(&rail, half)["lower_bound"], 0);
}
