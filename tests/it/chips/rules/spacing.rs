//! The rules for the room between two shapes.

use super::tiny::{ACROSS, Tiny};

const TABLE: &str = "SPACINGTABLE PARALLELRUNLENGTH 0 WIDTH 0 0.1 WIDTH 1 0.5 ;";

/// A bar `gap` above the wire.
fn bar(gap: i32, width: i32) -> [i32; 4] {
    [4000, 6050 + gap, 8000, 6050 + gap + width]
}

#[test]
fn a_jog_is_no_notch() {
    let tiny = Tiny::default().rule("m1", "SPACING 0.2 ;");
    let to = |x| tiny.clone().net("a", &[("m1", 2000, 6000), ("m1", x, 6150)]);
    to(10000).passes("m1 ( 2000 6000 ) ( 6000 * ) ( * 6150 ) ( 10000 * )");
    to(3000).fails("m1 ( 2000 6000 ) ( 6000 * ) ( * 6150 ) ( 3000 * )", "spacing").says("0.2 µm");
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
fn a_shape_may_ask_for_more_room_than_its_layer() {
    for (in_lef, in_def) in [("SPACING 0.5", "SPACING 500"), ("DESIGNRULEWIDTH 1.5", "DESIGNRULEWIDTH 1500")] {
        let kinds = |gap: i32| {
            let (tiny, y) = (Tiny::across().rule("m1", TABLE), 6050 + gap);
            let shape = format!("LAYER m1 {in_lef} ; RECT 4 {} 8 7 ;", f64::from(y) / 1000.0);
            [
                tiny.clone().cell(&format!("OBS {shape} END")),
                tiny.clone().cell(&format!("PIN B PORT {shape} END END B")),
                tiny.clone().item("BLOCKAGES", &format!("LAYER m1 + {in_def} RECT ( 4000 {y} ) ( 8000 7000 )")),
                tiny.item("PINS", &format!("b + NET b + LAYER m1 {in_def} ( 0 0 ) ( 900 200 ) + FIXED ( 4000 {y} ) N")),
            ]
        };
        kinds(495).iter().for_each(|tiny| _ = tiny.fails(ACROSS, "spacing").says("spacing of 0.5 µm"));
        kinds(500).iter().for_each(|tiny| tiny.passes(ACROSS));
    }
}

#[test]
fn a_shape_may_ask_for_less() {
    let above = |y| Tiny::across().cell(&format!("OBS LAYER m1 SPACING 0.02 ; RECT 4 {y} 8 7 ; END"));
    above("6.07").passes(ACROSS);
    above("6.065").fails(ACROSS, "spacing").says("0.02 µm");
}

#[test]
fn an_obstruction_is_wide_only_if_the_library_says_so() {
    let tiny = Tiny::across().rule("m1", TABLE).cell("OBS LAYER m1 ; RECT 4 6.3 8 9 ; END");
    tiny.passes(ACROSS);
    let run = tiny.lef("USEMINSPACING OBS OFF ;").judge(&[("a", ACROSS)]).exits(0);
    run.says("warning: net `a` breaks the spacing of 0.5 µm to an obstruction");
}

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

#[test]
fn facing_corners_keep_apart() {
    let wire = "m1 ( 2000 6000 ) ( 10500 * )";
    let with = |metal| Tiny::across().lef58("m1", "CORNERSPACING CONVEXCORNER WIDTH 0 SPACING 0.3").metal("m1", metal);
    with([10845, 6345, 11500, 7000]).fails(wire, "corner_spacing");
    with([10850, 6345, 11500, 7000]).passes(wire);
    with([10500, 6200, 11500, 7000]).passes(wire);
}

#[test]
fn a_cut_with_neighbours_needs_more_room() {
    let tiny = Tiny::across().rule("c1", "SPACING 0.25 ADJACENTCUTS 2 WITHIN 0.3 ;");
    let cuts = |places: &[i32]| {
        let vias = places.iter().map(|x| format!(" NEW m1 ( {x} 6000 ) v12"));
        format!("{ACROSS}{}", vias.collect::<Vec<_>>().concat())
    };
    tiny.passes(&cuts(&[5000, 5300]));
    tiny.passes(&cuts(&[5000, 5350, 5700]));
    tiny.passes(&cuts(&[5000, 5300, 5700]));
    tiny.fails(&cuts(&[5000, 5300, 5695]), "adjacent_cuts").says("0.25 µm");
    // The new cut is far enough off, but it crowds a fixed pair.
    let pair = tiny.metal("c1", [4950, 6300, 5050, 6400]).metal("c1", [4950, 6600, 5050, 6700]);
    pair.fails(&cuts(&[5000]), "adjacent_cuts");
}

#[test]
fn a_table_of_cut_classes_gives_its_default_spacing() {
    let with = |entry: &str| Tiny::across().lef58("c1", &format!("SPACINGTABLE DEFAULT 0.3 CUTCLASS A A - {entry}"));
    with("-").fails(&format!("{ACROSS} NEW m1 ( 5000 6000 ) v12 NEW m1 ( 5395 6000 ) v12"), "spacing").says("on c1");
    assert_eq!(with("0.5").read().json()["unhonoured_rules"][0], "LEF58_SPACINGTABLE");
}
