//! The rules for the room between two shapes.

use crate::harness::tiny::{ACROSS, TABLE, Tiny};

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
    with([10500, 6200, 11500, 7000]).passes(wire);
}
