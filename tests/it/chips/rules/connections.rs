//! What the files say is one net ends as one piece of metal, or a warning names it.

use crate::harness::tiny::{ACROSS, Tiny};

/// A branch up to y = 8 at x = 6.
const BRANCH: &str = "m1 ( 2000 6000 ) ( 10000 * ) NEW m1 ( 6000 6000 ) ( * 8000 )";
const THERE: &str = "PORT LAYER m1 ; RECT 5.9 7.9 6.1 8.1 ; END";
const ON_THE_WIRE: &str = "PORT LAYER m1 ; RECT 3.9 5.9 4.1 6.1 ; END";

/// Designs in which net `a` has something at the end of the branch, and says so only indirectly.
pub fn with_more_to_reach() -> Vec<Tiny> {
    let port = |x, y| format!("+ PORT + LAYER m1 ( -50 -50 ) ( 50 50 ) + FIXED ( {x} {y} ) N");
    let (tiny, trunk) = (Tiny::across(), "( 5000 8000 ) ( 7000 * )");
    let must_join = format!("PIN A {ON_THE_WIRE} END A PIN B MUSTJOIN A ; {THERE} END B");
    let all_ports =
        format!("PIN A {ON_THE_WIRE} {THERE} PROPERTY LEF58_MUSTJOINALLPORTS \"MUSTJOINALLPORTS ;\" ; END A");
    vec![
        tiny.clone().item("PINS", &format!("q + NET a {}", port(6000, 8000))),
        tiny.clone()
            .item("PINS", &format!("q + NET a {} {}", port(4000, 6000), port(6000, 8000)))
            .lists("a", "( PIN q )"),
        tiny.clone().item("SPECIALNETS", &format!("a + ROUTED m1 200 {trunk}")),
        tiny.clone().lists("a", &format!("+ FIXED m1 {trunk}")),
        tiny.clone().lists("a", &format!("+ SUBNET s ROUTED m1 {trunk}")),
        tiny.clone().cell(&format!("PIN A {THERE} END A")).item("SPECIALNETS", "a ( u A )"),
        tiny.clone().cell(&must_join).lists("a", "( u A )"),
        tiny.cell(&all_ports).lists("a", "( u A )"),
    ]
}

#[test]
fn all_that_the_files_give_a_net_must_be_reached() {
    for tiny in with_more_to_reach() {
        tiny.fails(ACROSS, "open");
        tiny.passes(BRANCH);
    }
}

#[test]
fn no_signal_goes_through_a_pin_from_port_to_port() {
    let far = "PORT LAYER m1 ; RECT 7.9 5.9 8.1 6.1 ; END";
    let tiny = Tiny::across().cell(&format!("PIN A {THERE} {ON_THE_WIRE} {far} END A")).lists("a", "( u A )");
    tiny.passes(ACROSS);
    tiny.fails("m1 ( 2000 6000 ) ( 4000 * ) NEW m1 ( 8000 6000 ) ( 10000 * )", "open");
}

#[test]
fn a_pin_outside_nets_is_warned_of_unless_it_is_joined() {
    let tied = |y: i32| {
        let supply = format!("vdd ( u A ) + USE POWER + ROUTED m1 400 ( 0 {y} ) ( 12000 * )");
        Tiny::across().cell(&format!("PIN A {THERE} END A")).item("SPECIALNETS", &supply)
    };
    tied(9000)
        .read()
        .exits(0)
        .says("warning: net `vdd` stays open at pin `A` of cell `u` (CELL), as it is not in `NETS`");
    tied(8200).passes(ACROSS);

    let pin = |name, x| format!("{name} + NET through + LAYER m2 ( 0 0 ) ( 100 100 ) + FIXED ( {x} 0 ) N");
    let one = Tiny::across().item("PINS", &pin("in", 0));
    one.passes(ACROSS);
    one.item("PINS", &pin("out", 5000)).read().says("warning: net `through` stays open at I/O pin `out`");
}

#[test]
fn power_pins_keep_their_wiring_or_are_warned_of() {
    let pins = format!("PIN P USE POWER ; {THERE} END P PIN Q USE POWER ; {ON_THE_WIRE} END Q");
    let tiny = Tiny::default().cell(&pins).lists("core", "( u P ) ( u Q )");
    tiny.read().says("warning: net `core` stays open at pin `Q` of cell `u` (CELL), as power pins are not routed");
    let (sandbox, wired) = (tiny.sandbox(), tiny.def(&[("core", "m1 ( 4000 6000 ) ( 6000 * ) ( * 8000 )")]));
    sandbox.write("a.def", &wired);
    let run = sandbox.run("route a.def -").exits(0);
    assert!(run.stdout == wired && !run.stderr.contains("warning"), "{}{}", run.stdout, run.stderr);
}

#[test]
fn pins_that_must_join_need_a_net() {
    let tiny = Tiny::default().cell(&format!("PIN A {ON_THE_WIRE} END A PIN B MUSTJOIN A ; {THERE} END B"));
    tiny.read().says("warning: pin `A` of cell `u` stays apart from its `MUSTJOIN` pins");
    let tiny = tiny.lists("MUSTJOIN", "( u B )");
    tiny.judge(&[]).exits(1).says("net `MUSTJOIN(u/B)` is not routed");
    tiny.judge(&[("MUSTJOIN", "m1 ( 4000 6000 ) ( 6000 * ) ( * 8000 )")]).exits(0);
}
