//! What conducts and what does not, and where an open is marked.

use crate::harness::tiny::{ACROSS, Tiny};

const LEFT_HALF: &str = "m1 ( 2000 6000 ) ( 5000 * )";

#[test]
fn an_open_names_the_first_pin_that_is_cut_off_and_marks_the_gap() {
    let tiny = Tiny::across().net("a", &[("m1", 4000, 9000), ("m1", 8000, 9000)]);
    tiny.fails(ACROSS, "open").says("I/O pin `p2` is not joined to the rest; the break is on m1 at (4, 7.5)");
    let nearly = format!("{ACROSS} NEW m1 ( 4000 6000 ) ( * 9000 ) NEW m1 ( 8000 9000 ) v12 ( * 6400 )");
    tiny.fails(&nearly, "open").says("I/O pin `p3` is not joined to the rest; the break is on m2 at (8, 6.2)");
}

#[test]
fn a_via_joins_only_what_it_touches() {
    Tiny::across().fails(&format!("{LEFT_HALF} NEW m1 ( 10000 6000 ) v12"), "open");
}

#[test]
fn a_pin_is_not_reached_from_the_metal_above_or_below_it() {
    Tiny::across().fails("m1 ( 2000 6000 ) v12 ( 10000 * )", "open");
    Tiny::default().net("a", &[("m1", 2000, 6000), ("m4", 10000, 6000)]).fails(ACROSS, "open");
}

#[test]
fn the_shapes_of_one_port_conduct_even_if_they_do_not_touch() {
    let port = "PIN A PORT LAYER m1 ; RECT 4.9 5.9 5.1 6.1 ; RECT 6.9 5.9 7.1 6.1 ; END END A";
    let tiny = Tiny::across().cell(port).lists("a", "( u A )");
    tiny.passes(&format!("{LEFT_HALF} NEW m1 ( 7000 6000 ) ( 10000 * )"));
}

#[test]
fn the_metal_of_another_net_closes_no_gap() {
    let tiny = Tiny::across().metal("m1", [2000, 5950, 10000, 6050]);
    tiny.judge(&[]).exits(1).says("net `a` is not routed");
    // Both nets list both pins, and only the first has wiring.
    let twins = Tiny::across().lists("b", "( PIN p0 ) ( PIN p1 )");
    twins.judge(&[("a", ACROSS)]).exits(1).says("net `b` is not routed");
}

#[test]
fn tied_pins_must_reach_the_supply_and_not_only_each_other() {
    let pin = |name, x| format!("PIN {name} PORT LAYER m1 ; RECT {x}.9 5.9 {}.1 6.1 ; END END {name}", x + 1);
    let tiny = Tiny::default().cell(&format!("{} {}", pin("A", 1), pin("B", 9))).lists("a", "( u A ) ( u B )");
    let tiny = tiny.item("SPECIALNETS", "a + USE POWER + RECT m1 ( 0 9000 ) ( 12000 9400 )");
    tiny.fails(ACROSS, "open").says("pin `A` of cell `u`");
    tiny.passes(&format!("{ACROSS} ( * 9200 )"));
}

#[test]
fn a_net_of_one_pin_needs_no_wire_even_if_the_pin_has_no_shape() {
    let tiny = Tiny::across().item("PINS", "q + NET b").lists("b", "( PIN q )");
    assert_eq!(tiny.judge(&[("a", ACROSS)]).exits(0).json()["violations"], 0);
}

#[test]
fn a_pin_without_a_shape_cannot_be_reached() {
    let first = Tiny::default().item("PINS", "q + NET a").net("a", &[("m1", 2000, 6000), ("m1", 10000, 6000)]);
    first.lists("a", "( PIN q )").fails(ACROSS, "open").says("I/O pin `q` is not joined");
    let last = Tiny::default().lists("a", "( PIN q )").net("a", &[("m1", 2000, 6000)]).item("PINS", "q + NET a");
    last.judge(&[]).exits(1).says("net `a` is not routed");
}
