//! The rules for the room around the end of a wire.

use crate::harness::tiny::Tiny;

#[test]
fn two_line_ends_keep_further_apart() {
    let tiny = Tiny::across().lef58("m1", "SPACING 0.15 ENDOFLINE 0.12 WITHIN 0.02 ENDTOEND 0.3");
    let wire = "m1 ( 2000 6000 ) ( 10500 * )";
    tiny.clone().metal("m1", [10700, 5000, 11000, 7000]).passes(wire);
    tiny.clone().metal("m1", [10695, 5000, 11000, 7000]).fails(wire, "line_end").says("0.15 µm");
    tiny.clone().metal("m1", [10850, 5950, 11500, 6050]).passes(wire);
    tiny.metal("m1", [10845, 5950, 11500, 6050]).fails(wire, "line_end").says("0.3 µm");
}

#[test]
fn a_line_end_rule_may_need_a_neighbour_beside_the_wire() {
    let wire = "m1 ( 2000 6000 ) ( 10500 * )";
    let with = |edges: &str| {
        let rule = format!("SPACING 0.3 ENDOFLINE 0.12 WITHIN 0.02 PARALLELEDGE 0.2 WITHIN 0.3 {edges} ;");
        Tiny::across().rule("m1", &rule).metal("m1", [10700, 5800, 11000, 6100])
    };
    let [above, below] = [[9000, 6200, 10400, 6400], [9000, 5600, 10400, 5800]];
    with("").passes(wire);
    with("").metal("m1", above).fails(wire, "line_end");
    with("TWOEDGES").metal("m1", above).passes(wire);
    with("TWOEDGES").metal("m1", above).metal("m1", below).fails(wire, "line_end");
}

#[test]
fn a_keepout_holds_no_metal_or_no_corner() {
    let wire = "m1 ( 2000 6000 ) ( 10500 * )";
    let with = |form: &str, metal| {
        Tiny::across().lef58("m1", &format!("EOLKEEPOUT 0.12 EXTENSION 0.2 0.2 0.4{form}")).metal("m1", metal)
    };
    let [wall, clear, corner_behind] =
        [[10945, 5000, 11500, 7000], [10950, 5000, 11500, 7000], [9000, 6200, 10400, 6600]];
    with("", wall).fails(wire, "line_end");
    with("", clear).passes(wire);
    with(" CORNERONLY", wall).passes(wire);
    with(" CORNERONLY", corner_behind).fails(wire, "line_end");
}
