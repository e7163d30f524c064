//! What each phase of the chip router adds: guides, negotiation on many threads, repair, and the word on a full design.

use super::with_design;
use crate::harness::Sandbox;
use crate::harness::chips::{design, rows, section};
use crate::harness::tiny::Tiny;

const TOO_FEW_LAYERS: &str = "--top-layer m2 --effort fast";

/// A wall on the two lowest metals has a gap for the two tracks at y = 6 and 6.4.
fn five_nets_at_a_gap() -> Sandbox {
    let walls = [
        "m1 RECT ( 3000 0 ) ( 9000 5850 )",
        "m1 RECT ( 3000 6550 ) ( 9000 12000 )",
        "m2 RECT ( 3000 0 ) ( 9000 12000 )",
    ];
    let tiny = walls.iter().fold(Tiny::default(), |tiny, wall| tiny.item("BLOCKAGES", &format!("LAYER {wall}")));
    let nets = ["a", "b", "c", "d", "e"].into_iter().zip((4400..).step_by(800));
    nets.fold(tiny, |tiny, (net, y)| tiny.net(net, &[("m1", 800, y), ("m1", 11200, y)])).sandbox()
}

/// The lines that `-v` logs for the rounds of repair.
fn rounds_of_repair(tiny: &Tiny) -> Vec<String> {
    let run = tiny.sandbox().run("route a.def b.def -v").exits(0);
    run.stderr.lines().filter(|line| line.contains("markers=")).map(str::to_owned).collect()
}

/// Requires that the first routes break a rule and the last do not, which a check of the whole confirms.
#[track_caller]
fn is_repaired(tiny: &Tiny) {
    let rounds = rounds_of_repair(tiny);
    let is_clean: Vec<_> = rounds.iter().map(|round| round.contains("markers=0")).collect();
    assert!(!is_clean[0] && is_clean.ends_with(&[true, true]), "{rounds:?}");
    tiny.routes();
}

#[test]
fn guides_take_a_bus_round_a_large_blockage() {
    let bits = 0..8;
    let pin = |bit, end, x| {
        let y = 100_200 + 800 * bit;
        format!("{end}{bit} + NET n{bit} + LAYER metal3 ( -100 -100 ) ( 100 100 ) + FIXED ( {x} {y} ) N")
    };
    let pins: Vec<_> = bits.clone().flat_map(|bit| [pin(bit, "west", 70_200), pin(bit, "east", 130_200)]).collect();
    let nets: Vec<_> = bits.map(|bit| format!("n{bit} ( PIN west{bit} ) ( PIN east{bit} )")).collect();
    let block = [1, 2, 3, 4].map(|metal| format!("LAYER metal{metal} RECT ( 80000 0 ) ( 120000 160000 )"));
    let sections = section("PINS", &pins) + &section("BLOCKAGES", &block) + &section("NETS", &nets);
    let sandbox = with_design(design(200_000, &sections));
    sandbox.run("route a.def b.def").exits(0);
    // The mean bit goes 57 µm up to the blockage's top, 60 across and 57 down.
    let mean = sandbox.run("check a.def b.def --json").exits(0).json()["length_um"].as_f64().unwrap() / 8.0;
    assert!((174.0..185.0).contains(&mean), "{mean}");
}

#[test]
fn a_pin_beside_the_tree_waits_until_its_guide_leads_there() {
    let pin = |pin| {
        let [x, y] = [pin * pin * 37 % 487, pin * 151 % 479].map(|track| 2200 + 800 * track);
        format!("p{pin} + NET clock + LAYER metal3 ( -100 -100 ) ( 100 100 ) + FIXED ( {x} {y} ) N")
    };
    let pins: Vec<_> = (0..60).map(pin).collect();
    let net = (0..60).fold("clock".to_owned(), |net, pin| format!("{net} ( PIN p{pin} )"));
    let sandbox = with_design(design(400_000, &(section("PINS", &pins) + &section("NETS", &[net]))));
    let log = sandbox.run("route a.def b.def -v").exits(0).stderr;
    let work = log.split("work=").nth(1).and_then(|rest| rest.split_whitespace().next()).unwrap();
    // A search that has to follow the guide the long way round floods all of it, which takes ten times as much.
    assert!(work.parse::<u32>().unwrap() < 40_000, "{work}");
}

#[test]
fn threads_do_not_change_a_byte() {
    for (sandbox, flags, code) in [(with_design(rows(6, 1, 5)), "", 0), (five_nets_at_a_gap(), TOO_FEW_LAYERS, 1)] {
        let [one, two, twelve] = [1, 2, 12]
            .map(|threads| sandbox.run(&format!("route a.def - --threads {threads} {flags}")).exits(code).stdout);
        assert!(one.contains("+ ROUTED") && one == two && one == twelve, "{flags}");
    }
}

#[test]
fn a_net_that_is_walled_in_keeps_no_room_from_others() {
    // Only the track at y = 6.4 leads through the wall. Net `a` would reach its second pin from that track.
    let walls = ["3000 0 ) ( 9000 6050", "3000 6550 ) ( 9000 12000", "0 1350 ) ( 1450 1450", "1350 0 ) ( 1450 1450"];
    let tiny =
        walls.iter().fold(Tiny::default(), |tiny, wall| tiny.item("BLOCKAGES", &format!("LAYER m1 RECT ( {wall} )")));
    let tiny =
        tiny.net("a", &[("m1", 800, 800), ("m1", 6000, 6200)]).net("b", &[("m1", 800, 8000), ("m1", 11200, 8000)]);
    let result = tiny.sandbox().run("route a.def b.def --top-layer m1 --json").exits(1).json();
    assert_eq!((&result["nets"][0]["reason"], &result["nets_routed"]), (&"walled_in".into(), &1.into()));
}

#[test]
fn wires_make_room_only_where_conflicts_last() {
    let replays_making_room = |flags: &str, code| {
        let sandbox = with_design(rows(7, 1, 2));
        sandbox.run(&format!("route a.def b.def --report r {flags}")).exits(code);
        sandbox.read("r/a.def/report.html").contains("make room")
    };
    assert!(replays_making_room("--top-layer metal2 --effort fast", 1) && !replays_making_room("", 0));
}

#[test]
fn repair_moves_a_via_that_has_too_many_neighbours() {
    let bare = Tiny::default().net("a", &[("m1", 2000, 6000), ("m2", 6000, 10000)]);
    let bare = bare.metal("c1", [6300, 5950, 6400, 6050]).metal("c1", [5950, 5600, 6050, 5700]);
    assert_eq!(rounds_of_repair(&bare).len(), 1);
    is_repaired(&bare.rule("c1", "SPACING 0.3 ADJACENTCUTS 2 WITHIN 0.3 ;"));
}

#[test]
fn repair_opens_a_hole_that_is_too_small() {
    // The straight wire from one end to the other touches both prongs.
    let fork =
        "PIN A PORT LAYER m1 ; RECT 5.15 6 5.25 6.45 ; RECT 5.15 6.35 5.65 6.45 ; RECT 5.55 6 5.65 6.45 ; END END A";
    let bare = Tiny::across().cell(fork).lists("a", "( u A )");
    assert_eq!(rounds_of_repair(&bare).len(), 1);
    is_repaired(&bare.rule("m1", "MINENCLOSEDAREA 0.16 ;"));
}

#[test]
fn a_design_that_does_not_fit_gets_one_sentence_with_figures() {
    let sandbox = five_nets_at_a_gap();
    let run = sandbox.run(&format!("route a.def b.def {TOO_FEW_LAYERS}")).exits(1).says("2 of 5 nets routed");
    let run = run.says("wires want 5 tracks across that line, and it has 2 tracks on m1; allow more layers, or place");
    assert_eq!(run.stderr.matches("the design is too full between (").count(), 1);
    assert!(!sandbox.run("route a.def b.def").exits(0).stderr.contains("too full"));
}

#[test]
fn verbose_names_each_phase_in_order() {
    let sandbox = with_design(rows(2, 1, 1));
    let log = sandbox.run("route a.def b.def -v").exits(0).stderr;
    let phases = ["tracks", "pin access", "global routing", "first routes", "negotiation", "polish", "repair"];
    let places = phases.map(|phase| log.find(&format!("phase=\"{phase}\" ms=")));
    assert!(places[0].is_some() && places.is_sorted(), "{log}");
    assert!(!sandbox.run("route a.def b.def").stderr.contains("phase="));
}
