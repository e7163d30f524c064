//! The router on designs whose shortest wiring would break a rule. `check` is the judge.

use serde_json::{Value, json};

use super::antennas::gate;
use super::connections::with_more_to_reach;
use crate::harness::tiny::Tiny;

fn microns_on(result: &Value, metal: usize) -> f64 {
    result["layers"][metal - 1]["length_um"].as_f64().unwrap()
}

/// A wall across the die on the two lowest metals, or on only the first.
fn walled(tiny: Tiny, metals: usize) -> Tiny {
    (1..=metals)
        .fold(tiny, |tiny, metal| tiny.item("BLOCKAGES", &format!("LAYER m{metal} RECT ( 5800 0 ) ( 6200 12000 )")))
}

#[test]
fn all_that_the_files_give_a_net_is_reached() {
    with_more_to_reach().iter().for_each(|tiny| _ = tiny.routes());
}

#[test]
fn wires_keep_to_the_range_of_layers() {
    let (result, _) = Tiny::across().flags("--bottom-layer m3").routes();
    assert!(microns_on(&result, 1) + microns_on(&result, 2) < 1.0 && microns_on(&result, 3) > 7.0);
    let (result, _) =
        Tiny::default().net("a", &[("m1", 2000, 2000), ("m4", 8000, 8000)]).flags("--top-layer m2").routes();
    assert!(microns_on(&result, 3) + microns_on(&result, 4) < 1.0);
}

#[test]
fn a_covered_port_is_reached() {
    for port in ["6 5.95 6.6 6.05", "7.8 5.8 8.2 6.2"] {
        let cell = format!("PIN A PORT LAYER m1 ; RECT {port} ; END END A OBS LAYER m1 ; RECT 6 3 10 9 ; END");
        Tiny::default().net("a", &[("m1", 2000, 6000)]).cell(&cell).lists("a", "( u A )").routes();
    }
    // No wire may go so deep into the obstruction, and no track crosses the port: only a via off the tracks fits.
    let cell = "PIN A PORT LAYER m1 ; RECT 8.13 6.13 8.27 6.27 ; END END A OBS LAYER m1 ; RECT 6 3 10 9 ; END";
    let (_, written) = Tiny::default().net("a", &[("m2", 2000, 6000)]).cell(cell).lists("a", "( u A )").routes();
    assert_eq!(written.matches("v12").count(), 1, "{written}");
}

#[test]
fn a_wide_net_is_written_wide_and_tapers_at_a_crowded_pin() {
    let rule = "wide + LAYER m1 WIDTH 700 + LAYER m2 WIDTH 700 + LAYER m3 WIDTH 700 + LAYER m4 WIDTH 700";
    let tiny = Tiny::across().item("NONDEFAULTRULES", rule).lists("a", "+ NONDEFAULTRULE wide");
    let tiny = tiny.net("b", &[("m1", 10000, 6400)]).net("c", &[("m1", 10000, 5600)]);
    let (_, written) = tiny.net("d", &[("m1", 4000, 6400), ("m1", 8000, 6400)]).routes();
    let paths = written[written.find("\n- a ").unwrap()..written.find("\n- b ").unwrap()].lines();
    let tapered: Vec<_> = paths.filter(|path| path.contains('*')).map(|wire| wire.contains("TAPER")).collect();
    assert!(tapered.contains(&true) && tapered.contains(&false), "{written}");
}

#[test]
fn hard_spacing_and_cuts_are_kept() {
    let rule = "own + HARDSPACING + LAYER m1 WIDTH 100 SPACING 600 + MINCUTS c1 2 + MINCUTS c2 2";
    let tiny = Tiny::across().item("NONDEFAULTRULES", rule).lists("a", "+ NONDEFAULTRULE own");
    tiny.clone().net("b", &[("m1", 4000, 6400), ("m1", 8000, 6400)]).routes();
    let roofs = ["( 0 0 ) ( 4000 12000 )", "( 8000 0 ) ( 12000 12000 )"];
    let tiny = roofs.iter().fold(tiny, |tiny, roof| tiny.item("BLOCKAGES", &format!("LAYER m2 RECT {roof}")));
    let (_, written) = walled(tiny, 1).routes();
    assert!(written.contains("- v12_2"), "the via that is made for the rule is defined: {written}");
}

#[test]
fn a_spacing_that_is_a_wish_is_kept_only_where_there_is_room() {
    let tiny = Tiny::across().item("NONDEFAULTRULES", "own + LAYER m1 WIDTH 100 SPACING 600");
    let tiny = tiny.lists("a", "+ NONDEFAULTRULE own").net("b", &[("m1", 2000, 6400), ("m1", 10000, 6400)]);
    let tiny = tiny.flags("--top-layer m1");
    assert!(microns_on(&tiny.routes().0, 1) > 16.0, "one of the two steps aside");
    let banks = ["( 0 0 ) ( 12000 5800 )", "( 0 6600 ) ( 12000 12000 )"];
    let channel = banks.iter().fold(tiny, |tiny, bank| tiny.item("BLOCKAGES", &format!("LAYER m1 RECT {bank}")));
    assert_eq!(channel.routes().0["layers"][0]["length_um"], 16.0);
}

#[test]
fn a_trunk_is_tapped_by_the_rule_of_its_net() {
    let rule = "own + LAYER m1 WIDTH 300 + LAYER m2 WIDTH 300 + LAYER m3 WIDTH 300 + MINCUTS c1 2 + MINCUTS c2 2";
    for trunk in ["m1 ( 5000 9000 ) ( 7000 * )", "m3 ( 5000 9000 ) ( 7000 * )"] {
        let tiny = Tiny::across().item("NONDEFAULTRULES", rule);
        tiny.lists("a", &format!("+ NONDEFAULTRULE own + FIXED {trunk}")).routes();
    }
}

#[test]
fn other_nets_keep_the_hard_spacing_of_fixed_wiring() {
    let tiny = Tiny::across().item("NONDEFAULTRULES", "own + HARDSPACING + LAYER m1 WIDTH 100 SPACING 1500");
    let tiny = tiny.net("b", &[("m1", 400, 6400), ("m1", 11600, 6400)]).flags("--top-layer m1");
    for end in [10000, 8000] {
        tiny.clone().lists("a", &format!("+ NONDEFAULTRULE own + FIXED m1 ( 2000 6000 ) ( {end} * )")).routes();
    }
}

#[test]
fn the_rules_for_shapes_are_kept() {
    let stepping = Tiny::default().net("a", &[("m1", 2000, 6000), ("m1", 10000, 6400)]);
    for rule in ["RECTONLY", "RIGHTWAYONGRIDONLY"] {
        let (result, _) =
            ["m1", "m2", "m3"].into_iter().fold(stepping.clone(), |tiny, layer| tiny.lef58(layer, rule)).routes();
        assert_eq!(result["bends"], 0);
    }
    let turning = Tiny::default().net("a", &[("m1", 2000, 6000), ("m2", 6000, 10000)]);
    turning.clone().lef58("m1", "EOLKEEPOUT 0.12 EXTENSION 0 0.1 0.6").metal("m1", [6400, 5000, 7000, 7000]).routes();
    turning
        .lef58("m1", "CORNERSPACING CONVEXCORNER WIDTH 0 SPACING 0.5")
        .metal("m1", [6400, 6400, 7000, 7000])
        .routes();
    Tiny::default().net("a", &[("m1", 6000, 6000), ("m4", 6000, 6000)]).flags("--min-area all=0.08").routes();
    Tiny::across().item("BLOCKAGES", "LAYER m1 + SPACING 900 RECT ( 5000 6400 ) ( 7000 6600 )").routes();
}

#[test]
fn an_antenna_is_cured_by_a_hop_unless_it_is_ignored() {
    let tiny = gate("", "").rule("m1", "ANTENNAAREARATIO 30 ;");
    let (result, _) = tiny.clone().flags("--antenna strict").routes();
    assert!(result["antennas"] == json!([]) && result["vias"].as_u64() >= Some(2));
    assert_eq!(tiny.flags("--antenna ignore").routes().0["vias"], 0);
}

#[test]
fn a_net_that_stays_an_antenna_is_still_written() {
    let sandbox = gate("", "").rule("m1", "ANTENNAAREARATIO 30 ;").sandbox();
    for (flags, code) in [("", 0), ("--antenna strict", 1)] {
        let run = sandbox.run(&format!("route a.def - --top-layer m1 {flags}")).exits(code);
        assert!(
            run.says("warning: net `a` is an antenna at pin `A`").says("it needs a diode").stdout.contains("+ ROUTED")
        );
    }
}
