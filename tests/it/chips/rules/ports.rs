//! What is allowed on the way into a pin.

use crate::harness::tiny::{ACROSS, Tiny};

/// Net `a` goes from the left to a port under an obstruction that starts at x = 6.
fn covered(port: &str) -> Tiny {
    let cell = format!("PIN A PORT LAYER m1 ; RECT {port} ; END END A OBS LAYER m1 ; RECT 6 3 10 9 ; END");
    Tiny::default().net("a", &[("m1", 2000, 6000)]).cell(&cell).lists("a", "( u A )")
}

#[test]
fn a_wire_crosses_a_width_and_a_spacing_of_obstruction_to_its_port() {
    covered("6 5.95 6.6 6.05").passes("m1 ( 2000 6000 ) ( 6200 * )");
    covered("6.2 5.95 6.6 6.05").passes("m1 ( 2000 6000 ) ( 6400 * )");
    covered("6.205 5.95 6.6 6.05").fails("m1 ( 2000 6000 ) ( 6400 * )", "on_obstruction");
    covered("6 5.95 6.6 6.05").fails("m1 ( 2000 6000 ) ( 7000 * )", "on_obstruction");
}

#[test]
fn a_via_lies_wholly_inside_a_covered_port() {
    let (tiny, down_at) = (covered("7.8 5.8 8.2 6.2"), |x| format!("m1 ( 2000 6000 ) v12 ( {x} * ) v12"));
    tiny.passes(&down_at(8150));
    tiny.fails(&down_at(8155), "on_obstruction");
    tiny.fails(&format!("{} ( 8250 * )", down_at(8000)), "on_obstruction");
}

#[test]
fn pins_that_abut_need_no_wire() {
    let pins = "PIN A PORT LAYER m1 ; RECT 5 6 6 6.1 ; END END A PIN B PORT LAYER m1 ; RECT 6 6 7 6.1 ; END END B";
    let tiny = Tiny::default().cell(&format!("{pins} OBS LAYER m1 ; RECT 3 3 9 9 ; END")).lists("a", "( u A ) ( u B )");
    assert_eq!(tiny.judge(&[]).exits(0).json()["nets_routed"], 1);
}

#[test]
fn only_the_stack_to_a_pin_leaves_the_range_of_layers() {
    let tiny =
        Tiny::default().net("a", &[("m1", 2000, 2000), ("m4", 2000, 10000)]).flags("--bottom-layer m2 --top-layer m2");
    let with_stubs = |low: i32, high: i32| format!("m1 ( 2000 2000 ) ( * {low} ) v12 ( * {high} ) v23 v34 ( * 10000 )");
    tiny.passes(&with_stubs(3200, 8800));
    tiny.fails(&with_stubs(3205, 8800), "outside_layers").says("has wiring on m1, below the bottom layer");
    tiny.fails(&with_stubs(3200, 8795), "outside_layers").says("above the top layer");
    // A pin below the range is no reason to go above it.
    tiny.fails(&format!("{} NEW m2 ( 2000 2400 ) v23", with_stubs(2000, 10000)), "outside_layers").says("on m3");
}

#[test]
fn a_slanted_port_is_met_inside_its_real_outline() {
    let diamond = "PIN A PORT LAYER m1 ; POLYGON 8 4 10 6 8 8 6 6 ; END END A";
    let tiny = Tiny::default().net("a", &[("m2", 2000, 2000)]).cell(diamond).lists("a", "( u A )");
    tiny.passes("m2 ( 2000 2000 ) ( 8000 * ) ( * 6000 ) v12");
    tiny.judge(&[("a", "m2 ( 2000 2000 ) ( 6400 * ) ( * 4400 ) v12")]).exits(1).says("is open");
}

#[test]
fn a_wire_may_end_at_the_rim_of_an_obstruction_where_its_port_begins() {
    covered("6 5.95 6.6 6.05").passes("m1 ( 2000 6000 ) ( 5950 * )");
    covered("7.95 3 8.05 3.6").passes("m1 ( 2000 6000 ) ( * 2000 ) ( 8000 * ) ( * 2950 )");
}

#[test]
fn a_wire_that_stops_short_of_its_port_may_not_enter_the_obstruction() {
    let run = covered("6.2 5.95 6.6 6.05").judge(&[("a", "m1 ( 2000 6000 ) ( 6050 * )")]);
    run.breaks(&["on_obstruction", "open"]);
}

#[test]
fn the_port_of_another_net_overrules_no_obstruction() {
    let tiny = Tiny::across()
        .cell("PIN B PORT LAYER m1 ; RECT 5.9 5.9 6.1 6.1 ; END END B OBS LAYER m1 ; RECT 5.9 3 6.1 9 ; END");
    tiny.judge(&[("a", ACROSS)]).breaks(&["on_obstruction", "short"]);
}

#[test]
fn a_wire_that_starts_under_the_obstruction_must_stay_inside_the_port() {
    let (tiny, down) = (covered("7.8 5.8 8.2 6.2"), "m1 ( 2000 6000 ) v12 ( 8000 * ) v12");
    tiny.passes(&format!("{down} ( 8150 * )"));
    tiny.fails(&format!("{down} ( 8155 * )"), "on_obstruction");
}

#[test]
fn a_via_may_cross_the_obstruction_only_under_a_wire() {
    let tiny = covered("6.05 5.8 6.6 6.2");
    tiny.fails("m1 ( 2000 6000 ) v12 ( 6030 * ) v12", "on_obstruction");
    tiny.passes("m1 ( 2000 6000 ) ( 6030 * ) v12");
}

#[test]
fn a_port_near_an_obstruction_lets_in_what_touches_it_or_stays_close_to_it() {
    let roomy = |rect: &str| Tiny::across().cell(&format!("OBS LAYER m1 SPACING 0.5 ; RECT {rect} ; END"));
    let (along, ahead) = (roomy("5 6.3 11 7"), roomy("10.4 5 11.5 7"));
    along.passes(ACROSS);
    along.fails("m1 ( 2000 6000 ) ( 9000 * ) ( 10000 * )", "spacing");
    // The long wire turns 0.2 µm before the pin, and only the last piece touches it.
    let turning = |y: i32| format!("m1 ( 2000 6000 ) ( * {y} ) ( 10000 * ) ( * 6000 )");
    ahead.passes(&turning(6200));
    ahead.fails(&turning(6205), "spacing");
    // Another net's pin is no excuse.
    let foreign = roomy("5.95 6.9 6.05 7").net("b", &[("m1", 6000, 6600)]);
    foreign.fails(&format!("{ACROSS} NEW m1 ( 6000 6000 ) ( * 6400 )"), "spacing");
}
