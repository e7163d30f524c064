//! The rules for one piece of metal.

use crate::harness::tiny::{ACROSS, Tiny, across_with};

#[test]
fn a_hole_has_a_least_area() {
    let tiny = Tiny::across().rule("m1", "MINENCLOSEDAREA 0.16 ;");
    let arch = |to: i32, down_to: i32| format!("{ACROSS} NEW m1 ( 5000 6000 ) ( * 6500 ) ( {to} * ) ( * {down_to} )");
    tiny.passes(&arch(5500, 6000));
    tiny.passes(&arch(5400, 6200));
    tiny.fails(&arch(5495, 6000), "enclosed_area").says("0.16 µm² on m1 at (5.2475, 6.25)");
}

#[test]
fn a_wire_may_close_a_hole_in_a_pin() {
    let fork = "PIN A PORT LAYER m1 ; RECT 5 6 5.1 6.5 ; RECT 5 6.4 5.5 6.5 ; RECT 5.4 6 5.5 6.5 ; END END A";
    let tiny = Tiny::across().rule("m1", "MINENCLOSEDAREA 0.16 ;").cell(fork).lists("a", "( u A )");
    tiny.fails(ACROSS, "enclosed_area");
}

#[test]
fn a_hole_is_closed_by_a_touch_of_two_corners_but_not_by_a_slit_or_by_another_net() {
    let tiny = Tiny::across().rule("m1", "MINENCLOSEDAREA 0.16 ;");
    let [post, roof] = [[5000, 6050, 5100, 6500], [5000, 6400, 5400, 6500]];
    let cornered = across_with(&[post, roof, [5400, 6050, 5500, 6400]]);
    assert!(tiny.measurements(&cornered).contains(&"0.105 µm², required 0.16 µm²".to_owned()));
    tiny.fails(&across_with(&[post, roof, [5400, 6070, 8000, 6500]]), "spacing");
    tiny.metal("m1", [5400, 6050, 5500, 6500]).fails(&across_with(&[post, roof]), "short");
}

#[test]
fn the_area_of_shapes_that_overlap_counts_once() {
    let tiny = Tiny::across().rule("m2", "AREA 0.09 ;");
    let in_parts = |to| format!("{ACROSS} v12 ( * 6300 ) NEW m2 ( 10000 6200 ) ( * 6500 ) ( * {to} )");
    tiny.passes(&in_parts(6800));
    assert_eq!(tiny.measurements(&in_parts(6795)), ["0.0895 µm², required 0.09 µm²"]);
    tiny.metal("m2", [10150, 5000, 11000, 8000]).fails(&in_parts(6795), "area");
}

#[test]
fn only_the_outline_must_be_on_the_manufacturing_grid() {
    Tiny::across().passes(&across_with(&[[5001, 5950, 5502, 6050]]));
    Tiny::across().fails(&across_with(&[[5001, 5950, 5500, 6150]]), "off_grid");
}

#[test]
fn a_via_has_its_origin_on_the_die() {
    let at = |x| format!("{ACROSS} NEW m2 ( {x} 3000 ) v23");
    Tiny::across().passes(&at(12000));
    Tiny::across().fails(&at(12005), "outside_die").says("on m2 at (12.005, 3)");
}

#[test]
fn only_a_new_concave_corner_of_the_nets_own_outline_is_no_rectangle() {
    let tiny = Tiny::across().lef58("m1", "RECTONLY");
    tiny.passes(&across_with(&[[1950, 6050, 6000, 6150], [6000, 6050, 10050, 6150]]));
    tiny.clone().metal("m1", [5000, 3000, 5200, 9000]).fails(ACROSS, "short");

    let ell = "PIN A PORT LAYER m1 ; RECT 5.95 5.95 7 6.05 ; RECT 5.95 5.95 6.05 7 ; END END A";
    let tiny = Tiny::default().lef58("m1", "RECTONLY").net("a", &[("m2", 6000, 2000)]).cell(ell).lists("a", "( u A )");
    tiny.passes("m2 ( 6000 2000 ) ( * 6000 ) v12 ( 6500 * )");
}

#[test]
fn a_layer_may_allow_only_rectangles() {
    let tiny = Tiny::across().lef58("m1", "RECTONLY");
    tiny.passes("m1 ( 2000 6000 ) ( 6000 * ) v12 NEW m1 ( 5000 6000 ) ( 10000 * )");
    tiny.fails(&format!("{ACROSS} ( * 7000 )"), "not_rectangle");
    tiny.fails(&format!("{ACROSS} NEW m1 ( 5000 6000 ) RECT ( 0 0 300 60 )"), "not_rectangle");
}

#[test]
fn a_layer_may_allow_only_its_direction_and_its_tracks() {
    let tiny = Tiny::across().lef58("m2", "RIGHTWAYONGRIDONLY");
    tiny.passes(&format!("{ACROSS} NEW m1 ( 4000 6000 ) v12 ( * 8000 )"));
    tiny.fails(&format!("{ACROSS} NEW m1 ( 4000 6000 ) v12 ( 5000 * )"), "wrong_way");
    tiny.fails(&format!("{ACROSS} NEW m1 ( 4100 6000 ) v12 ( * 8000 )"), "off_track");
}

#[test]
fn a_pad_may_be_narrow_under_a_wire() {
    let tiny = Tiny::across().rule("m2", "WIDTH 0.2 ;");
    tiny.passes(&format!("{ACROSS} v12 ( * 8000 )"));
    tiny.fails(&format!("{ACROSS} v12"), "width");
}

#[test]
fn a_minimum_area_can_be_added_to_the_library() {
    let (tiny, stub) = (Tiny::across(), format!("{ACROSS} v12 ( * 6400 )"));
    tiny.clone().flags("--min-area m3=9 --min-area m2=0.05").passes(&stub);
    tiny.clone().flags("--min-area all=0.051").fails(&stub, "area").says("0.051 µm² on m2");
    tiny.clone().rule("m2", "AREA 0.06 ;").flags("--min-area all=0.01").fails(&stub, "area").says("0.06 µm²");

    let sandbox = tiny.sandbox();
    sandbox.write("r.def", tiny.def(&[("a", &stub)]));
    sandbox.write("mazeroute.toml", r#"min-area = ["m1=0.1", "m2=0.1"]"#);
    sandbox.run("check a.def r.def").exits(1).says("0.1 µm² on m2");
    sandbox.run("check a.def --min-area m9=1").exits(2).says("unknown layer `m9`").says("correct `--min-area`");
    for value in ["m1", "m1=-1", "m1=nan", "m1=1e9"] {
        sandbox.run(&format!("check a.def --min-area {value}")).exits(2).says("such as metal2=0.24");
    }
}
