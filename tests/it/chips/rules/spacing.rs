//! The rules for the room between two shapes.

use crate::harness::tiny::{ACROSS, OVER, TABLE, Tiny, across_with};

#[test]
fn spacing_between_corners_is_a_straight_line() {
    let wire = "m1 ( 2000 6000 ) ( 10500 * )";
    let off_the_corner = |x: i32, y: i32| Tiny::across().metal("m1", [10550 + x, 6050 + y, 11500, 7000]);
    off_the_corner(60, 80).passes(wire);
    assert_eq!(off_the_corner(60, 75).measurements(wire), ["0.096 µm, required 0.1 µm"]);
    off_the_corner(0, 95).fails(wire, "spacing");
}

#[test]
fn metal_that_lies_wholly_inside_another_nets_is_a_short() {
    Tiny::across().metal("m2", [5000, 5000, 7000, 7000]).fails(&format!("{ACROSS} NEW m1 ( 6000 6000 ) v12"), "short");
}

#[test]
fn a_pad_is_not_blamed_for_a_short_that_its_pin_has() {
    let tiny = Tiny::across().metal("m1", [10050, 5000, 11000, 7000]);
    tiny.passes(OVER);
    tiny.fails("m1 ( 2000 6000 ) ( 10100 * )", "short");
}

#[test]
fn the_order_of_two_nets_does_not_change_who_is_blamed() {
    for (over, beside) in [("a", "b"), ("b", "a")] {
        let tiny = Tiny::default().net(over, &[("m1", 2000, 6000), ("m1", 10000, 6000)]);
        let tiny = tiny.net(beside, &[("m1", 10150, 4000), ("m1", 10150, 8000)]);
        let run = tiny.judge(&[(over, OVER), (beside, "m1 ( 10150 4000 ) ( * 8000 )")]).breaks(&["spacing"]);
        assert_eq!(run.json()["nets_routed"], 0);
    }
}

#[test]
fn a_notch_that_is_filled_is_none() {
    let posts = [[5000, 6050, 5100, 6500], [5150, 6050, 5250, 6500]];
    Tiny::across().fails(&across_with(&posts), "spacing");
    Tiny::across().passes(&across_with(&[posts[0], posts[1], [5100, 6050, 5150, 6500]]));
}

#[test]
fn a_jog_is_no_notch() {
    let tiny = Tiny::default().rule("m1", "SPACING 0.2 ;");
    let to = |x| tiny.clone().net("a", &[("m1", 2000, 6000), ("m1", x, 6150)]);
    to(10000).passes("m1 ( 2000 6000 ) ( 6000 * ) ( * 6150 ) ( 10000 * )");
    to(3000).fails("m1 ( 2000 6000 ) ( 6000 * ) ( * 6150 ) ( 3000 * )", "spacing").says("0.2 µm");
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
fn facing_corners_keep_apart() {
    let wire = "m1 ( 2000 6000 ) ( 10500 * )";
    let with = |metal| Tiny::across().lef58("m1", "CORNERSPACING CONVEXCORNER WIDTH 0 SPACING 0.3").metal("m1", metal);
    with([10845, 6345, 11500, 7000]).fails(wire, "corner_spacing");
    with([10850, 6345, 11500, 7000]).passes(wire);
    // No corners face each other if the shapes lie side by side, end to end or in line, or if one is part of a wall.
    with([10500, 6200, 11500, 7000]).passes(wire);
    with([10750, 5950, 11500, 6050]).passes(wire);
    with([10550, 6200, 11500, 7000]).passes(wire);
    with([10750, 6200, 11500, 7000]).metal("m1", [10750, 5000, 11500, 6200]).passes(wire);
}
