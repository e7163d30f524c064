//! Routing a design that has wiring already.

use std::collections::BTreeMap;

use super::{two_cells, with_design};
use crate::harness::chips::{design, scattered, section};

/// Each net's statement, by its name.
fn statements(def: &str) -> BTreeMap<&str, &str> {
    let nets = def[def.find("\nNETS").unwrap()..].split("\n- ").skip(1);
    nets.map(|net| (net.split(' ').next().unwrap(), net)).collect()
}

#[test]
fn after_a_cell_has_moved_only_nets_near_it_change() {
    let sandbox = with_design(scattered(5, 3));
    let routed = sandbox.run("route a.def -").exits(0).stdout;
    let cell = routed.lines().find(|line| line.starts_with("- c12 ")).unwrap();
    let x: i32 = cell.split(' ').nth(6).unwrap().parse().unwrap();
    let moved = routed.replace(cell, &cell.replacen(&format!("( {x} "), &format!("( {} ", x + 600), 1));
    ["a.def", "old.def"].into_iter().for_each(|name| sandbox.write(name, &moved));
    let broken = sandbox.run("check a.def old.def --json").exits(1).json();

    let run = sandbox.run("route a.def b.def --keep-wiring --json").exits(0).says("is kept as it was");
    assert!(!run.stderr.contains("set aside"));
    sandbox.run("check a.def b.def").exits(0);
    let written = sandbox.read("b.def");
    let (before, after) = (statements(&moved), statements(&written));
    let unchanged = before.iter().filter(|(name, net)| net.contains("ROUTED") && after[*name] == **net).count();
    assert_eq!(run.json()["nets_kept"], unchanged);
    let changed = before.iter().filter(|(name, net)| after[*name] != **net).count() as u64;
    let to_mend = broken["nets_total"].as_u64().unwrap() - broken["nets_routed"].as_u64().unwrap();
    assert!((to_mend..=to_mend + 4).contains(&changed) && unchanged > 5, "{to_mend} {changed} {unchanged}");
}

#[test]
fn a_design_that_is_whole_comes_out_as_it_went_in() {
    let sandbox = with_design(scattered(3, 1));
    let first = sandbox.run("route a.def b.def --json").exits(0).json();
    sandbox.write("mazeroute.toml", "keep-wiring = true");
    let again = sandbox.run("route b.def c.def --json --seed 5").exits(0).json();
    assert!(sandbox.read("c.def") == sandbox.read("b.def") && again["total_cost"] == first["total_cost"]);
    assert_eq!(sandbox.run("route b.def c.def --json --keep-wiring=false").says("set aside").json()["nets_kept"], 0);
}

#[test]
fn kept_wiring_makes_way_for_a_pin_that_it_shuts_in() {
    // Net `b` goes round the pin of `a` on metal1, and over it on metal2.
    let pins = [("a", "p", 5000, 7000), ("a", "q", 9000, 9000), ("b", "r", 4600, 6600), ("b", "s", 1000, 6600)];
    let pins = pins.map(|(net, name, x, y)| {
        format!("{name} + NET {net} + LAYER metal1 ( -80 -80 ) ( 80 80 ) + FIXED ( {x} {y} ) N")
    });
    let cage = "b ( PIN r ) ( PIN s ) + ROUTED metal1 ( 1000 6600 ) ( 5400 * ) ( * 7400 ) ( 4600 * ) ( * 6600 ) \
                NEW metal1 ( 5000 6600 ) via12 ( * 7400 )";
    let def = design(10_000, &(section("PINS", &pins) + &section("NETS", &["a ( PIN p ) ( PIN q )", cage])));
    let sandbox = with_design(def);
    sandbox.write("old.def", sandbox.read("a.def"));
    assert_eq!(sandbox.run("check a.def old.def --json").exits(1).json()["nets"][1]["routed"], true);
    assert_eq!(sandbox.run("route a.def b.def --keep-wiring --json").exits(0).json()["nets_kept"], 0);
}

#[test]
fn good_wiring_is_not_lost_to_a_run_that_fails() {
    let wired = two_cells("").replace("( v A )", "( v A ) + ROUTED metal1 ( 2200 3400 ) ( 6200 * )");
    let run = with_design(&wired).run("route a.def - --time-limit 0").exits(0).says("would have lost a net");
    assert_eq!(run.stdout, wired);
}
