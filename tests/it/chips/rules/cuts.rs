//! The rules for the cuts of vias.

use crate::harness::tiny::{ACROSS, Tiny};

const CROWDING: &str = "SPACING 0.25 ADJACENTCUTS 2 WITHIN 0.3 ;";

/// The wire, with a via at each of these places along it.
fn cuts(places: &[i32]) -> String {
    places.iter().fold(ACROSS.to_owned(), |wiring, x| format!("{wiring} NEW m1 ( {x} 6000 ) v12"))
}

/// A via with the usual pads, and a cut that reaches this far to its left and right.
fn via(name: &str, reach: f64) -> String {
    let pad = "RECT -0.05 -0.05 0.05 0.05 ;";
    format!("VIA {name} LAYER c1 ; RECT -{reach} -0.05 {reach} 0.05 ; LAYER m1 ; {pad} LAYER m2 ; {pad} END {name}")
}

#[test]
fn a_new_cut_has_a_least_width() {
    let (tiny, wiring) = (Tiny::across().lef(&via("thin", 0.04)), format!("{ACROSS} thin"));
    tiny.fails(&wiring, "width").says("0.1 µm on c1");
    tiny.item("SPECIALNETS", "a + RECT c1 ( 9960 5950 ) ( 10040 6050 )").passes(&wiring);
}

#[test]
fn cuts_of_one_net_may_overlap_only_if_one_holds_the_other_or_they_need_no_room() {
    let tiny = Tiny::across().lef(&via("long", 0.1));
    tiny.passes(&format!("{ACROSS} v12 NEW m1 ( 10000 6000 ) long"));
    tiny.passes(&format!("{ACROSS} long NEW m1 ( 10000 6000 ) v12"));
    tiny.fails(&cuts(&[5000, 5050]), "spacing");
    tiny.without_spacing("c1").passes(&cuts(&[5000, 5050]));
}

#[test]
fn two_cuts_in_one_place_are_one_neighbour() {
    Tiny::across().rule("c1", CROWDING).passes(&cuts(&[5000, 5300, 5300]));
    let tiny = Tiny::across().rule("c1", "SPACING 0.25 ADJACENTCUTS 3 WITHIN 0.3 ;");
    let fixed =
        tiny.item("SPECIALNETS", "a + RECT c1 ( 4650 5950 ) ( 4750 6050 ) + RECT c1 ( 5250 5950 ) ( 5350 6050 )");
    fixed.passes(&cuts(&[4700, 5000]));
}

#[test]
fn an_obstruction_between_two_cuts_is_not_crowded_by_them() {
    let tiny = Tiny::across().rule("c1", CROWDING).cell("OBS LAYER c1 ; RECT 4.95 5.95 5.05 6.05 ; END");
    tiny.passes(&cuts(&[4700, 5300]));
}

#[test]
fn a_new_cut_on_top_of_a_crowded_fixed_one_is_not_blamed() {
    let tiny = Tiny::across().rule("c1", CROWDING).item("SPECIALNETS", "a + RECT c1 ( 4950 5950 ) ( 5050 6050 )");
    tiny.metal("c1", [4950, 6250, 5050, 6350]).metal("c1", [4950, 5650, 5050, 5750]).passes(&cuts(&[5000]));
}

#[test]
fn only_one_of_two_new_cuts_near_a_crowded_fixed_one_is_blamed() {
    let tiny = Tiny::default().lef(&via("same", 0.05)).rule("c1", CROWDING).metal("c1", [4950, 6250, 5050, 6350]);
    let tiny = tiny.net("a", &[("m1", 5000, 6000), ("m2", 5000, 6000)]);
    let both = tiny.clone().net("b", &[("m1", 5000, 6675), ("m2", 5000, 6675)]);
    let run = both.judge(&[("a", "m1 ( 5000 6000 ) same"), ("b", "m1 ( 5000 6675 ) same")]);
    assert_eq!(run.breaks(&["adjacent_cuts"]).says("net `a` breaks").json()["nets"][1]["routed"], true);

    // If the cut that is too near is a fixed one, the blame goes to the new cut that completes the crowd.
    let tiny = Tiny::default().lef(&via("same", 0.05)).rule("c1", CROWDING).metal("c1", [4950, 6325, 5050, 6425]);
    let tiny = tiny.metal("c1", [4950, 6625, 5050, 6725]).net("a", &[("m1", 5000, 6000), ("m2", 5000, 6000)]);
    let with_bystander = tiny.net("b", &[("m1", 4610, 6010), ("m2", 4610, 6010)]);
    let run = with_bystander.judge(&[("a", "m1 ( 5000 6000 ) same"), ("b", "m1 ( 4610 6010 ) same")]);
    assert_eq!(run.breaks(&["adjacent_cuts"]).says("net `a` breaks").json()["nets"][1]["routed"], true);
}

#[test]
fn a_cut_with_neighbours_needs_more_room() {
    let tiny = Tiny::across().rule("c1", CROWDING);
    tiny.passes(&cuts(&[5000, 5300]));
    tiny.passes(&cuts(&[5000, 5350, 5700]));
    tiny.passes(&cuts(&[5000, 5300, 5700]));
    tiny.fails(&cuts(&[5000, 5300, 5695]), "adjacent_cuts").says("0.25 µm");
    let between = tiny.clone().metal("c1", [4950, 6250, 5050, 6350]).metal("c1", [4950, 5650, 5050, 5750]);
    between.fails(&cuts(&[5000]), "adjacent_cuts");
    // The new cut is far enough off, but it crowds a fixed pair.
    let pair = tiny.metal("c1", [4950, 6300, 5050, 6400]).metal("c1", [4950, 6600, 5050, 6700]);
    pair.fails(&cuts(&[5000]), "adjacent_cuts");
}

#[test]
fn a_new_cut_is_not_blamed_for_fixed_cuts_that_were_crowded_before() {
    let tiny = Tiny::across().rule("c1", CROWDING);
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
