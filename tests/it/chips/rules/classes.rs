//! Non-default rules.

use serde_json::json;

use crate::harness::tiny::{ACROSS, Tiny};

/// Net `a` has one rule, as LEF and as DEF state it.
fn both(library: &str, design: &str) -> [Tiny; 2] {
    let tiny = Tiny::across().lists("a", "+ NONDEFAULTRULE own");
    [
        tiny.clone().lef(&format!("NONDEFAULTRULE own {library} END own")),
        tiny.item("NONDEFAULTRULES", &format!("own {design}")),
    ]
}

#[test]
fn a_wire_has_the_width_of_its_rule_unless_it_tapers() {
    for tiny in both("LAYER m1 WIDTH 0.6 ; END m1", "+ LAYER m1 WIDTH 600") {
        let tiny = tiny.metal("m1", [9400, 6200, 11000, 6400]).item("NONDEFAULTRULES", "less + LAYER m1 WIDTH 300");
        tiny.fails(ACROSS, "short");
        let tapered_from = |x| format!("m1 ( 2000 6000 ) ( {x} * ) NEW m1 TAPER ( {x} 6000 ) ( 10000 * )");
        tiny.passes(&tapered_from(8800));
        tiny.judge(&[("a", &tapered_from(8000))]).exits(0).says("warning: net `a` is narrower than its rule away from");
        tiny.fails("m1 ( 2000 6000 ) ( 8000 * ) NEW m1 TAPERRULE less ( 8000 6000 ) ( 10000 * )", "spacing");
        // A taper ends at the next via.
        tiny.fails("m1 ( 2000 6000 ) v12 NEW m2 TAPER ( 2000 6000 ) ( 8000 * ) v12 ( 10000 * )", "short");
    }
}

#[test]
fn hard_spacing_binds_away_from_the_pins() {
    let beside = |left| [left, 6400, left + 300, 6600];
    for tiny in both(
        "HARDSPACING ; LAYER m1 WIDTH 0.1 ; SPACING 0.4 ; END m1",
        "+ HARDSPACING + LAYER m1 WIDTH 100 SPACING 400",
    ) {
        tiny.clone().metal("m1", beside(6000)).fails(ACROSS, "spacing").says("0.4 µm");
        tiny.clone().metal("m1", beside(9800)).passes(ACROSS);
        let two = tiny.net("b", &[("m1", 5000, 7200), ("m1", 7000, 7200)]);
        let dipping_to =
            |y| two.judge(&[("a", ACROSS), ("b", &format!("m1 ( 5000 7200 ) ( * {y} ) ( 7000 * ) ( * 7200 )"))]);
        dipping_to(6500).exits(0);
        dipping_to(6495).exits(1).says("0.4 µm to net `b`");
    }
    for tiny in both("LAYER m1 WIDTH 0.1 ; SPACING 0.4 ; END m1", "+ LAYER m1 WIDTH 100 SPACING 400") {
        tiny.metal("m1", beside(6000)).passes(ACROSS);
    }
}

#[test]
fn a_via_has_the_cuts_of_its_rule_away_from_the_pins() {
    let twin = "twin + RECT m1 ( -150 -50 ) ( 150 50 ) + RECT m2 ( -150 -50 ) ( 150 50 ) \
                + RECT c1 ( -150 -50 ) ( -50 50 ) + RECT c1 ( 50 -50 ) ( 150 50 )";
    for tiny in both("MINCUTS c1 2 ;", "+ MINCUTS c1 2") {
        let tiny = tiny.item("VIAS", twin);
        tiny.passes("m1 ( 2000 6000 ) v12 ( 6000 * ) twin ( 10000 * )");
        tiny.fails("m1 ( 2000 6000 ) v12 ( 6000 * ) v12 ( 10000 * )", "cut_count").says("under the 2 cuts");
    }
}

#[test]
fn what_a_rule_states_in_vain_is_named_once_a_net_has_it() {
    let rule = "own + LAYER m1 WIDTH 200 WIREEXT 300";
    assert_eq!(Tiny::across().item("NONDEFAULTRULES", rule).read().json()["unhonoured_rules"], json!([]));
    let named = Tiny::across().lists("a", "+ NONDEFAULTRULE own");
    assert_eq!(
        named.clone().item("NONDEFAULTRULES", rule).read().json()["unhonoured_rules"],
        json!(["NONDEFAULTRULE WIREEXTENSION"])
    );
    let run = named.read().exits(0).says("warning: no file defines the rule `own`");
    assert_eq!(run.json()["unhonoured_rules"], json!(["NONDEFAULTRULE"]));
}

#[test]
fn hard_spacing_holds_neither_within_the_net_nor_at_a_short_nor_around_its_supply() {
    let rule = "own + HARDSPACING + LAYER m1 WIDTH 100 SPACING 400";
    let tiny = Tiny::across().item("NONDEFAULTRULES", rule).lists("a", "+ NONDEFAULTRULE own");
    tiny.passes(&format!("{ACROSS} NEW m1 ( 5000 6000 ) ( * 6300 ) ( 7000 * )"));
    tiny.clone().metal("m1", [5000, 3000, 5200, 9000]).fails(ACROSS, "short");
    let tied = tiny.item("SPECIALNETS", "a + USE POWER + RECT m1 ( 5900 0 ) ( 6100 12000 )");
    let tied = tied.net("b", &[("m1", 6400, 1000), ("m1", 6400, 3000)]);
    tied.judge(&[("a", ACROSS), ("b", "m1 ( 6400 1000 ) ( * 3000 )")]).exits(0);
}
