//! The larger spacing beside wide metal.

use crate::harness::tiny::{ACROSS, TABLE, Tiny};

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
fn an_obstruction_is_wide_only_if_the_library_says_so() {
    let tiny = Tiny::across().rule("m1", TABLE).cell("OBS LAYER m1 ; RECT 4 6.3 8 9 ; END");
    tiny.passes(ACROSS);
    let run = tiny.lef("USEMINSPACING OBS OFF ;").judge(&[("a", ACROSS)]).exits(0);
    run.says("warning: net `a` breaks the spacing of 0.5 µm to an obstruction");
}
