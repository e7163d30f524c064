//! The rules for one piece of metal.

use crate::harness::tiny::{ACROSS, Tiny};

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
