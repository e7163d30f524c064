//! The router's options on a chip, and what its report tells of the run.

use serde_json::{Value, json};

use super::with_design;
use crate::harness::Sandbox;
use crate::harness::chips::rows;
use crate::harness::tiny::Tiny;

/// A long net and then a short one, which must both pass a gate of one track at (6, 6).
fn gate(flags: &str) -> (Sandbox, Value) {
    let walls = [
        "m1 RECT ( 5000 0 ) ( 7000 5850 )",
        "m1 RECT ( 5000 6150 ) ( 7000 12000 )",
        "m2 RECT ( 5000 0 ) ( 7000 12000 )",
    ];
    let tiny = walls.iter().fold(Tiny::default(), |tiny, wall| tiny.item("BLOCKAGES", &format!("LAYER {wall}")));
    let tiny = tiny
        .net("long", &[("m1", 800, 800), ("m1", 11200, 11200)])
        .net("short", &[("m1", 4000, 6800), ("m1", 8000, 5200)]);
    let sandbox = tiny.sandbox();
    let result =
        sandbox.run(&format!("route a.def b.def --top-layer m2 --json --report reports {flags}")).exits(1).json();
    (sandbox, result)
}

/// The data behind the report's layout.
fn scene(sandbox: &Sandbox) -> Value {
    let page = sandbox.read("reports/a.def/report.html");
    let (_, data) = page.split_once(r#"id="scene">"#).unwrap();
    serde_json::from_str(data.split_once("</script>").unwrap().0).unwrap()
}

fn rip_ups(scene: &Value) -> usize {
    scene["replay"].as_array().unwrap().iter().filter(|step| !step["net"].is_null() && step["wire"].is_null()).count()
}

#[test]
fn the_order_decides_who_wins_a_single_pass() {
    let winner = |flags: &str| {
        let (_, result) = gate(&format!("--strategy sequential {flags}"));
        assert_eq!(result["nets_routed"], 1);
        result["nets"][usize::from(result["nets"][1]["routed"] == true)]["name"].as_str().unwrap().to_owned()
    };
    assert_eq!(["", "--order hardest-first", "--order shortest-first"].map(winner), ["long", "long", "short"]);
    let shuffled: Vec<_> = (0..8).map(|seed| winner(&format!("--order random --seed {seed}"))).collect();
    assert!(shuffled.iter().any(|name| *name != shuffled[0]));
}

#[test]
fn a_net_that_is_left_out_names_the_one_in_its_way() {
    for flags in ["", "--strategy sequential"] {
        let (_, result) = gate(flags);
        let loser = usize::from(result["nets"][0]["routed"] == true);
        let (winner, loser) = (result["nets"][1 - loser]["name"].as_str().unwrap(), &result["nets"][loser]);
        assert_eq!(loser["reason"], "congested");
        assert!(loser["message"].as_str().unwrap().contains(&format!("`{winner}` is in its way")), "{loser}");
    }
}

#[test]
fn the_replay_has_rip_ups_unless_there_is_one_pass() {
    let [negotiated, sequential] = ["", "--strategy sequential"].map(|flags| scene(&gate(flags).0));
    assert!(rip_ups(&negotiated) > 0 && rip_ups(&sequential) == 0);
    let steps = |scene: &Value| scene["replay"].as_array().unwrap().clone();
    assert!(steps(&negotiated).iter().any(|step| step["stage"].is_array()), "an iteration has its heading");
    let laid: Vec<_> =
        steps(&sequential).iter().filter(|step| !step["wire"].is_null()).map(|step| step["net"].clone()).collect();
    assert_eq!(laid, [json!(0)]);
}

#[test]
fn the_heat_map_is_hottest_where_the_nets_fought() {
    let scene = scene(&gate("").0);
    let microns = scene["heat"]["side"].as_f64().unwrap() / scene["unitsPerMicron"].as_f64().unwrap();
    let hottest = scene["heat"]["squares"].as_array().unwrap().iter().max_by_key(|square| square[2].as_u64()).unwrap();
    let centre = [0, 1].map(|axis| (hottest[axis].as_f64().unwrap() + 0.5) * microns);
    assert!(centre.iter().all(|at| (at - 6.0).abs() <= microns), "{centre:?}");
}

#[test]
fn each_cost_steers_the_wires_and_enters_the_total() {
    let corner = Tiny::default().net("a", &[("m1", 2000, 2000), ("m1", 6000, 6000)]);
    let figures = |flags| {
        let (result, _) = corner.clone().flags(flags).routes();
        ["vias", "wrong_way", "bends", "total_cost"].map(|figure| result[figure].as_u64().unwrap())
    };
    assert_eq!(figures(""), [2, 0, 0, 20 + 2 * 3]);
    let [vias, wrong_way, bends, total] = figures("--via-cost 20 --bend-cost 1");
    assert_eq!([vias, wrong_way, total], [0, 10, 10 + 10 * 2 + bends]);
    assert_eq!(figures("--via-cost 20 --wrong-way-cost 9"), [2, 0, 0, 20 + 2 * 20]);
    assert_eq!(figures("--via-cost 20 --bend-cost 90"), [2, 0, 0, 20 + 2 * 20]);
}

#[test]
fn whatever_route_calls_clean_check_does_too() {
    let all = [
        "--effort fast --top-layer metal2",
        "--bottom-layer metal2",
        "--bottom-layer metal3 --effort fast",
        "--bottom-layer metal2 --top-layer metal2 --effort fast",
        "--strategy sequential --order hardest-first",
        "--min-area all=0.12 --effort fast",
    ];
    for (seed, flags) in (0..).zip(all) {
        let sandbox = with_design(rows(3, 1, seed));
        let routed = sandbox.run(&format!("route a.def b.def --json {flags}"));
        let words: Vec<_> = flags.split(' ').collect();
        let of_chips = words.chunks(2).filter(|flag| !["--effort", "--strategy", "--order"].contains(&flag[0]));
        let flags = of_chips.flatten().copied().collect::<Vec<_>>().join(" ");
        let checked = sandbox.run(&format!("check a.def b.def --json {flags}")).exits(routed.code).json();
        assert_eq!(checked["violations"], 0, "{flags}");
        assert!(
            checked["nets_routed"] == routed.json()["nets_routed"] && checked["vias"].as_u64() > Some(0),
            "{flags}"
        );
    }
}
