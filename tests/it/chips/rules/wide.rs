//! The larger spacing beside wide metal.

use crate::harness::tiny::{ACROSS, TABLE, Tiny, across_with};

/// A bar `gap` above the wire.
fn bar(gap: i32, width: i32) -> [i32; 4] {
    [4000, 6050 + gap, 8000, 6050 + gap + width]
}

#[test]
fn a_range_holds_between_its_two_widths() {
    let beside = |width| Tiny::across().rule("m1", "SPACING 0.5 RANGE 1 2 ;").metal("m1", bar(300, width));
    beside(995).passes(ACROSS);
    beside(1000).fails(ACROSS, "spacing").says("0.5 µm");
    beside(2000).fails(ACROSS, "spacing");
    beside(2005).passes(ACROSS);
}

#[test]
fn two_shapes_may_be_wide_only_together() {
    let tiny = Tiny::across().rule("m1", TABLE).metal("m1", bar(300, 600));
    tiny.passes(ACROSS);
    tiny.metal("m1", bar(900, 600)).fails(ACROSS, "spacing");
}

#[test]
fn a_stack_of_strips_is_as_wide_as_all_of_them() {
    let stack = |strips| {
        let strips = (0..strips).map(|strip| bar(300 + 240 * strip, 240));
        strips.fold(Tiny::across().rule("m1", TABLE), |tiny, strip| tiny.metal("m1", strip))
    };
    stack(4).passes(ACROSS);
    stack(5).fails(ACROSS, "spacing");
    stack(5).routes();
}

#[test]
fn an_obstruction_is_wide_only_if_the_library_says_so() {
    let tiny = Tiny::across().rule("m1", TABLE).cell("OBS LAYER m1 ; RECT 4 6.3 8 9 ; END");
    tiny.passes(ACROSS);
    let run = tiny.lef("USEMINSPACING OBS OFF ;").judge(&[("a", ACROSS)]).exits(0);
    run.says("warning: net `a` breaks the spacing of 0.5 µm to an obstruction");
}

#[test]
fn the_room_is_kept_to_the_last_unit() {
    let beside = |gap| Tiny::across().rule("m1", TABLE).metal("m1", bar(gap, 1200));
    beside(500).passes(ACROSS);
    assert_eq!(beside(499).measurements(ACROSS), ["0.499 µm, required 0.5 µm"]);
}

#[test]
fn new_wide_metal_needs_its_room_only_along_a_long_enough_run() {
    let table = "SPACINGTABLE PARALLELRUNLENGTH 0 2 WIDTH 0 0.1 0.1 WIDTH 1 0.1 0.5 ;";
    let tiny = Tiny::across().rule("m1", table).metal("m1", bar(300, 100));
    tiny.passes(&across_with(&[[5000, 4900, 7000, 6050]]));
    tiny.fails(&across_with(&[[5000, 4900, 7005, 6050]]), "spacing");
}

#[test]
fn a_patch_inside_a_wide_pin_asks_for_no_room() {
    let tiny = Tiny::across().rule("m1", TABLE).metal("m1", bar(300, 100));
    let tiny = tiny.cell("PIN A PORT LAYER m1 ; RECT 4.5 4.5 7.5 6.05 ; END END A").lists("a", "( u A )");
    tiny.passes(&across_with(&[[5000, 4900, 7000, 6050]]));
}

#[test]
fn a_wire_may_leave_a_pin_beside_wide_metal_only_straight_away_from_it() {
    let ahead = |bottom| Tiny::across().rule("m1", TABLE).metal("m1", [10250, bottom, 11500, 8000]);
    ahead(4000).passes(ACROSS);
    ahead(6050).passes(ACROSS);
    ahead(4000).fails("m1 ( 2000 6000 ) ( * 5000 ) ( 10000 * ) ( * 6000 )", "spacing");
    ahead(4000).fails("m1 ( 2000 6000 ) ( 10050 * )", "spacing");
}

#[test]
fn a_staircase_off_a_wide_pad_is_no_notch() {
    let steps = [[5000, 5950, 6200, 7150], [6100, 7050, 6400, 7350], [6300, 7250, 7000, 7350]];
    Tiny::across().rule("m1", TABLE).passes(&across_with(&steps));
}

#[test]
fn a_wire_is_not_made_wide_by_an_obstruction_that_it_touches() {
    let tiny = Tiny::across().rule("m1", TABLE).cell("OBS LAYER m1 SPACING 0 ; RECT 4 4 8 5.95 ; END");
    tiny.metal("m1", bar(300, 100)).passes(ACROSS);
}

#[test]
fn a_wire_in_two_parts_beside_a_wide_obstruction_gets_one_warning() {
    let tiny =
        Tiny::across().rule("m1", TABLE).lef("USEMINSPACING OBS OFF ;").cell("OBS LAYER m1 ; RECT 4 6.3 8 9 ; END");
    let run = tiny.judge(&[("a", "m1 ( 2000 6000 ) ( 6000 * ) ( 10000 * )")]).exits(0);
    assert_eq!(run.stderr.matches("breaks the spacing").count(), 1, "{}", run.stderr);
}

#[test]
fn metal_does_not_widen_an_obstruction_or_a_pin_with_a_spacing_of_its_own() {
    let tiny = Tiny::across().rule("m1", TABLE).lef("USEMINSPACING OBS OFF ;");
    tiny.clone().cell("OBS LAYER m1 ; RECT 4 6.35 8 6.95 ; END").metal("m1", bar(900, 600)).passes(ACROSS);
    // The wire keeps 0.2 µm from the pin, but not from the thin strip that goes on from it.
    let pin = tiny.cell("PIN B PORT LAYER m1 SPACING 0.2 ; RECT 10.7 6.2 11.5 7 ; END END B");
    pin.metal("m1", [10700, 5000, 10800, 6200]).passes("m1 ( 2000 6000 ) ( 10500 * )");
}

#[test]
fn wide_metal_needs_its_room_from_its_own_net_too() {
    let pad_above = |gap: i32| across_with(&[[5000, 6050, 5100, 7000], [5000, 6050 + gap, 6200, 7750]]);
    Tiny::across().rule("m1", TABLE).passes(&pad_above(500));
    Tiny::across().rule("m1", TABLE).fails(&pad_above(495), "spacing").says("0.5 µm to its own metal");
}

#[test]
fn the_two_arms_of_a_fork_are_not_wide_together() {
    let fork = across_with(&[[5000, 6050, 5100, 7300], [6200, 6050, 6300, 7300], [4900, 5950, 6400, 6050]]);
    Tiny::across().rule("m1", TABLE).metal("m1", bar(1550, 100)).passes(&fork);
}
