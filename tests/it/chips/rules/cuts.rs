//! The rules for the cuts of vias.

use crate::harness::tiny::{ACROSS, Tiny};

#[test]
fn a_cut_has_a_least_width() {
    let pad = "RECT -0.05 -0.05 0.05 0.05 ;";
    let via = format!("VIA thin LAYER m1 ; {pad} LAYER c1 ; RECT -0.04 -0.05 0.04 0.05 ; LAYER m2 ; {pad} END thin");
    Tiny::across().lef(&via).fails(&format!("{ACROSS} thin"), "width").says("0.1 µm on c1");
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
fn a_new_cut_is_not_blamed_for_fixed_cuts_that_were_crowded_before() {
    let tiny = Tiny::across().rule("c1", "SPACING 0.25 ADJACENTCUTS 2 WITHIN 0.3 ;");
    let via = format!("{ACROSS} NEW m1 ( 5000 6000 ) v12");
    let pair = tiny.clone().metal("c1", [4950, 6300, 5050, 6400]).metal("c1", [4950, 6600, 5050, 6700]);
    pair.fails(&via, "adjacent_cuts");
    pair.metal("c1", [5300, 6350, 5400, 6450]).passes(&via);
    // An obstruction is no cut.
    tiny.cell("OBS LAYER c1 ; RECT 4.95 6.2 5.05 6.3 ; RECT 4.95 5.7 5.05 5.8 ; END").passes(&via);
}

#[test]
fn a_table_of_cut_classes_gives_its_default_spacing() {
    let with = |entry: &str| Tiny::across().lef58("c1", &format!("SPACINGTABLE DEFAULT 0.3 CUTCLASS A A - {entry}"));
    with("-").fails(&format!("{ACROSS} NEW m1 ( 5000 6000 ) v12 NEW m1 ( 5395 6000 ) v12"), "spacing").says("on c1");
    assert_eq!(with("0.5").read().json()["unhonoured_rules"][0], "LEF58_SPACINGTABLE");
}
