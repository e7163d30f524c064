//! Where a rule does not hold: against what the placed design has already, and around a shape with its own `SPACING`.

use crate::harness::tiny::{ACROSS, OVER, TABLE, Tiny};

const CORNERS: &str = "CORNERSPACING CONVEXCORNER WIDTH 0 SPACING 0.3";
const LINE_END: &str = "SPACING 0.3 ENDOFLINE 0.12 WITHIN 0.02";
const KEEPOUT: &str = "EOLKEEPOUT 0.12 EXTENSION 0.2 0.2 0.4";
const CORNER_KEEPOUT: &str = "EOLKEEPOUT 0.12 EXTENSION 0.2 0.2 0.4 CORNERONLY";

#[test]
fn a_pad_on_a_pin_is_not_blamed_for_what_the_pin_breaks() {
    let tiny = Tiny::across();
    // Each rectangle is given from the pad's centre.
    for (tiny, [left, bottom, right, top], rule) in [
        (tiny.clone(), [100, -200, 400, 200], "spacing"),
        (tiny.clone().rule("m1", TABLE), [300, -800, 1500, 800], "spacing"),
        (tiny.clone().lef58("m1", CORNERS), [200, 200, 600, 600], "corner_spacing"),
        (tiny.clone().lef58("m1", LINE_END), [200, -300, 600, 300], "line_end"),
        (tiny.clone().lef58("m1", KEEPOUT), [200, -900, 600, 900], "line_end"),
        (tiny.clone().lef58("m1", KEEPOUT), [200, 0, 900, 900], "line_end"),
        (tiny.clone().lef58("m1", CORNER_KEEPOUT), [200, 0, 900, 900], "line_end"),
    ] {
        let beside = |x| tiny.clone().metal("m1", [x + left, 6000 + bottom, x + right, 6000 + top]);
        beside(10000).passes(OVER);
        beside(6000).fails(&format!("{OVER} NEW m1 ( 6000 6000 ) v12"), rule);
    }
    let tiny = tiny.rule("m1", "AREA 0.5 ;");
    tiny.passes(OVER);
    tiny.fails(&format!("{OVER} NEW m1 ( 6000 6000 ) v12"), "area");
}

#[test]
fn new_metal_must_keep_clear_of_a_fixed_line_end() {
    let above = |rule, gap: i32| Tiny::across().lef58("m1", rule).metal("m1", [5950, 6050 + gap, 6050, 9000]);
    for (rule, reach) in [(LINE_END, 300), (KEEPOUT, 400)] {
        above(rule, reach).passes(ACROSS);
        above(rule, reach - 5).fails(ACROSS, "line_end");
    }
    above(CORNER_KEEPOUT, 300).passes(ACROSS);
    let bump = format!("{ACROSS} NEW m1 ( 6000 6000 ) RECT ( -1000 0 0 100 )");
    above(CORNER_KEEPOUT, 300).fails(&bump, "line_end");
}

#[test]
fn a_shapes_own_spacing_replaces_every_other_rule_for_spacing() {
    let wire = "m1 ( 2000 6000 ) ( 10500 * )";
    let hard = "own + HARDSPACING + LAYER m1 WIDTH 100 SPACING 400";
    let padded = format!("{ACROSS} NEW m1 ( 5000 6000 ) RECT ( 0 -1100 2000 50 )");
    let tiny = Tiny::across();
    for (tiny, wiring, rect, rule) in [
        (tiny.clone().lef58("m1", CORNERS), wire, "10.7 6.2 11.5 7", "corner_spacing"),
        (tiny.clone().lef58("m1", LINE_END), wire, "10.7 5 11.5 7", "line_end"),
        (tiny.clone().lef58("m1", LINE_END), wire, "6 6.2 6.1 9", "line_end"),
        (tiny.clone().lef58("m1", KEEPOUT), wire, "10.7 5 11.5 7", "line_end"),
        (tiny.clone().rule("m1", TABLE), &padded, "5 6.3 7 6.5", "spacing"),
        (tiny.item("NONDEFAULTRULES", hard).lists("a", "+ NONDEFAULTRULE own"), wire, "5 6.3 7 6.5", "spacing"),
    ] {
        let with = |spacing| tiny.clone().cell(&format!("OBS LAYER m1 {spacing} ; RECT {rect} ; END"));
        with("").fails(wiring, rule);
        with("SPACING 0.1").passes(wiring);
    }
}

#[test]
fn only_an_obstruction_with_a_spacing_of_zero_may_be_touched() {
    let abutting = |spacing| Tiny::across().cell(&format!("OBS LAYER m1 {spacing} ; RECT 4 6.05 8 7 ; END"));
    abutting("SPACING 0").passes(ACROSS);
    abutting("SPACING 0.02").fails(ACROSS, "spacing");
    abutting("").fails(ACROSS, "spacing");
    abutting("").without_spacing("m1").fails(ACROSS, "spacing");
}

#[test]
fn a_wire_may_enter_the_room_around_an_obstruction_only_to_reach_its_own_pin_there() {
    let ahead = |x: f64| Tiny::across().cell(&format!("OBS LAYER m1 SPACING 0.5 ; RECT {x} 5 11.5 7 ; END"));
    let too_far = "m1 ( 2000 6000 ) ( 10100 * )";
    ahead(10.4).passes(too_far);
    ahead(10.55).fails(too_far, "spacing");
    let beside = Tiny::across().cell("OBS LAYER m1 SPACING 0.5 ; RECT 5.9 6.4 6.1 7 ; END");
    beside.net("b", &[("m1", 6000, 6200)]).fails(ACROSS, "spacing").says("0.5 µm to an obstruction");
}

#[test]
fn a_pins_own_spacing_does_not_hold_against_its_own_net() {
    let tiny = Tiny::across().cell("PIN A PORT LAYER m1 SPACING 0.5 ; RECT 5.9 6.3 6.1 6.5 ; END END A");
    tiny.fails(ACROSS, "spacing");
    tiny.lists("a", "( u A )").passes(&format!("{ACROSS} NEW m1 ( 6000 6000 ) ( * 6400 )"));
}

#[test]
fn a_wire_may_be_off_the_tracks_only_where_it_goes_on_from_its_own_pin() {
    let tiny = Tiny::default().lef58("m1", "RIGHTWAYONGRIDONLY").net("a", &[("m1", 2000, 6100), ("m1", 10000, 6100)]);
    let wire = "m1 ( 2000 6100 ) ( 10000 * )";
    tiny.passes(wire);
    let apart = format!("{wire} NEW m1 ( 2000 6300 ) ( 3000 * )");
    tiny.fails(&apart, "off_track");
    tiny.metal("m1", [2900, 6300, 3500, 7000]).judge(&[("a", &apart)]).breaks(&["off_track", "short"]);
}

#[test]
fn corner_spacing_holds_only_for_metal_over_its_width() {
    let rule = "CORNERSPACING CONVEXCORNER WIDTH 0.2 SPACING 0.3";
    let with = |width: i32| Tiny::across().lef58("m1", rule).metal("m1", [10700, 6200, 10700 + width, 9000]);
    with(200).passes("m1 ( 2000 6000 ) ( 10500 * )");
    with(205).fails("m1 ( 2000 6000 ) ( 10500 * )", "corner_spacing");
}

#[test]
fn a_tapered_wire_needs_no_hard_spacing() {
    let rule = "own + HARDSPACING + LAYER m1 WIDTH 200 SPACING 400";
    let tiny = Tiny::across().item("NONDEFAULTRULES", rule).lists("a", "+ NONDEFAULTRULE own");
    let tiny = tiny.metal("m1", [5000, 6300, 7000, 6500]);
    tiny.fails(ACROSS, "spacing");
    tiny.judge(&[("a", "m1 TAPER ( 2000 6000 ) ( 10000 * )")]).exits(0).says("narrower than its rule");
    // A via's pad is narrower than the rule's wires too, but is no taper.
    tiny.fails("m1 ( 2000 6000 ) v12 ( 6000 * ) v12 NEW m2 ( 6000 6000 ) ( 10000 * ) v12", "spacing");
}
