//! The rules for the room around the end of a wire.

use crate::harness::tiny::{ACROSS, Tiny, across_with};

/// Its end is at x = 10.55, from y = 5.95 to 6.05.
const WIRE: &str = "m1 ( 2000 6000 ) ( 10500 * )";

#[test]
fn the_room_ahead_reaches_past_both_corners_in_every_direction() {
    for [ahead_x, ahead_y] in [[1, 0], [-1, 0], [0, 1], [0, -1]] {
        // A point that lies so far ahead of the middle of the die, and so far to one side.
        let at = |ahead: i32, aside: i32| {
            [6000 + ahead * ahead_x + aside * ahead_y, 6000 + ahead * ahead_y + aside * ahead_x]
        };
        let ([pin_x, pin_y], [end_x, end_y]) = (at(-1000, 0), at(0, 0));
        let wire = format!("m1 ( {pin_x} {pin_y} ) ( {end_x} {end_y} )");
        let tiny =
            Tiny::default().rule("m1", "SPACING 0.3 ENDOFLINE 0.12 WITHIN 0.04 ;").net("a", &[("m1", pin_x, pin_y)]);
        for side in [1, -1] {
            let with_block = |aside: i32| {
                let [[x1, y1], [x2, y2]] = [at(250, side * aside), at(900, side * 900)];
                tiny.clone().metal("m1", [x1.min(x2), y1.min(y2), x1.max(x2), y1.max(y2)])
            };
            with_block(90).passes(&wire);
            with_block(85).fails(&wire, "line_end");
        }
    }
}

#[test]
fn an_end_that_two_shapes_make_wide_enough_is_no_line_end() {
    let tiny = Tiny::across().rule("m1", "SPACING 0.3 ENDOFLINE 0.12 WITHIN 0.02 ;");
    let tiny = tiny.metal("m1", [10700, 5000, 11000, 7000]);
    let widened = |top| across_with(&[[10000, 5950, 10550, 6050], [10000, 5970, 10550, top]]);
    tiny.passes(&widened(6070));
    tiny.fails(&widened(6065), "line_end");
    // An end on the next track is no part of it.
    tiny.metal("m1", [9000, 6150, 10550, 6300]).fails(WIRE, "line_end");
}

#[test]
fn metal_beside_the_end_or_level_with_it_is_not_ahead_of_it() {
    // The wall is near enough for the end to be looked at, but keeps the rule.
    let tiny = Tiny::across().lef58("m1", "SPACING 0.15 ENDOFLINE 0.12 WITHIN 0.2 ENDTOEND 0.3");
    let tiny = tiny.metal("m1", [10750, 5000, 11000, 7000]);
    tiny.clone().metal("m1", [10550, 6200, 11000, 6600]).passes(WIRE);
    tiny.clone().metal("m1", [10600, 6250, 11000, 6600]).passes(WIRE);
    tiny.metal("m1", [10555, 6200, 11000, 6600]).fails(WIRE, "line_end");
}

#[test]
fn a_wire_that_is_hidden_in_its_pin_is_not_ahead_of_a_fixed_end() {
    let tiny = Tiny::across().rule("m1", "SPACING 0.3 ENDOFLINE 0.12 WITHIN 0.02 ;");
    let tiny = tiny.cell("PIN A PORT LAYER m1 ; RECT 5 5.8 7 6.1 ; END END A").lists("a", "( u A )");
    tiny.metal("m1", [5950, 6250, 6050, 9000]).passes(ACROSS);
}

#[test]
fn ends_that_pass_each_other_keep_further_apart_unless_the_rule_needs_a_neighbour() {
    let with = |more: &str, bottom: i32| {
        let tiny = Tiny::across().lef58("m1", &format!("SPACING 0.15 ENDOFLINE 0.12 WITHIN 0.05 ENDTOEND 0.3{more}"));
        tiny.metal("m1", [10750, bottom, 11500, bottom + 100]).metal("m1", [9000, 5600, 10400, 5800])
    };
    let beside = " PARALLELEDGE 0.2 WITHIN 0.3";
    with("", 6050).fails(WIRE, "line_end");
    with(beside, 6050).passes(WIRE);
    with(beside, 6045).fails(WIRE, "line_end");
}

#[test]
fn two_line_ends_keep_further_apart() {
    let tiny = Tiny::across().lef58("m1", "SPACING 0.15 ENDOFLINE 0.12 WITHIN 0.02 ENDTOEND 0.3");
    tiny.clone().metal("m1", [10700, 5000, 11000, 7000]).passes(WIRE);
    tiny.clone().metal("m1", [10695, 5000, 11000, 7000]).fails(WIRE, "line_end").says("0.15 µm");
    tiny.clone().metal("m1", [10850, 5950, 11500, 6050]).passes(WIRE);
    tiny.metal("m1", [10845, 5950, 11500, 6050]).fails(WIRE, "line_end").says("0.3 µm");
}

#[test]
fn a_line_end_rule_may_need_a_neighbour_beside_the_wire() {
    let with = |edges: &str| {
        let rule = format!("SPACING 0.3 ENDOFLINE 0.12 WITHIN 0.02 PARALLELEDGE 0.2 WITHIN 0.3 {edges} ;");
        Tiny::across().rule("m1", &rule).metal("m1", [10700, 5800, 11000, 6100])
    };
    let [above, below] = [[9000, 6200, 10400, 6400], [9000, 5600, 10400, 5800]];
    with("").passes(WIRE);
    with("").metal("m1", above).fails(WIRE, "line_end");
    with("TWOEDGES").metal("m1", above).passes(WIRE);
    with("TWOEDGES").metal("m1", above).metal("m1", below).fails(WIRE, "line_end");
}

#[test]
fn a_keepout_holds_no_metal_or_no_corner() {
    let with = |form: &str, metal| {
        Tiny::across().lef58("m1", &format!("EOLKEEPOUT 0.12 EXTENSION 0.2 0.2 0.4{form}")).metal("m1", metal)
    };
    let [wall, clear, corner_behind] =
        [[10945, 5000, 11500, 7000], [10950, 5000, 11500, 7000], [9000, 6200, 10400, 6600]];
    with("", wall).fails(WIRE, "line_end");
    with("", clear).passes(WIRE);
    with(" CORNERONLY", wall).passes(WIRE);
    with(" CORNERONLY", corner_behind).fails(WIRE, "line_end");
    // Where two rectangles make one wall, their corners are none of its outline.
    with(" CORNERONLY", [10800, 5000, 11500, 6000]).metal("m1", [10800, 6000, 11500, 7000]).passes(WIRE);
    assert_eq!(with("", wall).measurements(WIRE), ["0.395 µm, required 0.4 µm"]);
    assert_eq!(with("", corner_behind).measurements(WIRE), ["0.15 µm, required 0.2 µm"]);
}
