//! Metal that a routed DEF adds outside the wiring of its nets, as stubs, stripes or fill.

use crate::chips::with_design;
use crate::harness::Run;
use crate::harness::chips::{section, two_cells};
use crate::harness::tiny::{ACROSS, Tiny};

/// Judges a routed DEF that has one item more than the placed one.
fn adding(placed: &Tiny, section: &'static str, item: &str, wiring: &str) -> Run {
    placed.judge_def(&placed.clone().item(section, item).def(&[("a", wiring)]))
}

#[test]
fn a_stub_among_the_special_nets_is_wiring_of_its_net() {
    let sandbox = with_design(two_cells(""));
    let stub = section("SPECIALNETS", &["a + ROUTED metal1 160 ( 5000 3400 ) ( 6200 * )"]);
    sandbox.write("r.def", two_cells(&stub).replace("( v A )", "( v A ) + ROUTED metal1 ( 2200 3400 ) ( 5000 * )"));
    sandbox.run("check a.def r.def").exits(0);
}

#[test]
fn a_via_among_the_special_nets_joins_its_two_metals() {
    let tiny = Tiny::default().net("a", &[("m1", 2000, 6000), ("m2", 6000, 8000)]);
    let halves = "m1 ( 2000 6000 ) ( 6000 * ) NEW m2 ( 6000 6000 ) ( * 8000 )";
    tiny.fails(halves, "open");
    adding(&tiny, "SPECIALNETS", "a + ROUTED m1 0 ( 6000 6000 ) v12", halves).exits(0);

    let tiny = Tiny::default().net("a", &[("m1", 2000, 6000), ("m3", 10000, 6000)]);
    let stack = "a + ROUTED m1 0 ( 6000 6000 ) v12 NEW m2 0 ( 6000 6000 ) v23";
    adding(&tiny, "SPECIALNETS", stack, "m1 ( 2000 6000 ) ( 6000 * ) NEW m3 ( 6000 6000 ) ( 10000 * )").exits(0);
}

#[test]
fn an_added_piece_of_a_supply_is_not_the_supply_until_it_touches_it() {
    let tiny = Tiny::default().cell("PIN A PORT LAYER m1 ; RECT 5.9 5.9 6.1 6.1 ; END END A").lists("a", "( u A )");
    let judged = |piece: &str| {
        let rail = "a + USE POWER + RECT m1 ( 0 9000 ) ( 12000 9400 )";
        let routed = tiny.clone().item("SPECIALNETS", &format!("{rail} + RECT m1 ( 5900 7000 ) {piece}"));
        tiny.clone().item("SPECIALNETS", rail).judge_def(&routed.def(&[("a", "m1 ( 6000 6000 ) ( * 7200 )")]))
    };
    judged("( 6100 9000 )").exits(0);
    judged("( 6100 8000 )").breaks(&["open"]);
}

#[test]
fn an_added_stripe_must_keep_clear_of_the_wiring_but_may_be_on_any_layer() {
    let tiny = Tiny::across().metal("m1", [0, 0, 1000, 1000]).flags("--top-layer m2");
    let stripe = |layer| format!("other + RECT {layer} ( 5000 3000 ) ( 5400 9000 )");
    adding(&tiny, "SPECIALNETS", &stripe("m4"), ACROSS).exits(0);
    let run = adding(&tiny, "SPECIALNETS", &stripe("m1"), ACROSS).breaks(&["short"]);
    run.says("net `a` is shorted to net `other` on m1 at (5.2, 6)");
}

/// Neither fill nor an obstruction has a net, which does not make them one piece of metal.
#[test]
fn added_fill_does_not_merge_with_an_obstruction() {
    let tiny = Tiny::across().cell("OBS LAYER m2 ; RECT 4 4 8 5 ; END");
    let bar = "LAYER m2 RECT ( 5000 4900 ) ( 5100 5300 )";
    let run = adding(&tiny.clone().lef58("m2", "RECTONLY"), "FILLS", bar, ACROSS).breaks(&["on_obstruction"]);
    run.says("metal of no net lies on an obstruction");
    adding(&tiny, "FILLS", "LAYER m2 RECT ( 5000 4400 ) ( 5200 4600 )", ACROSS).breaks(&["on_obstruction"]);
    let arch = format!("{bar} RECT ( 5000 5200 ) ( 5400 5300 ) RECT ( 5300 4900 ) ( 5400 5300 )");
    adding(&tiny.rule("m2", "MINENCLOSEDAREA 0.16 ;"), "FILLS", &arch, ACROSS).breaks(&["on_obstruction"]);
}

#[test]
fn an_added_shape_cannot_ask_for_less_room_than_its_layer() {
    let placed = Tiny::across().net("b", &[("m1", 2000, 6400), ("m1", 10000, 6400)]);
    let pin = "q + NET a + LAYER m1 SPACING 20 ( 0 0 ) ( 100 300 ) + FIXED ( 6000 6000 ) N";
    let routed = placed.clone().item("PINS", pin).def(&[("a", ACROSS), ("b", "m1 ( 2000 6400 ) ( 10000 * )")]);
    placed.judge_def(&routed).breaks(&["spacing"]);
}
