//! What a report says of the save before.

use serde_json::{Value, json};

use crate::harness::Sandbox;

fn save(sandbox: &Sandbox, netlist: &str, flags: &str) -> Value {
    sandbox.write("a.txt", format!("9x9\nlayers 1\n{netlist}"));
    sandbox.run(&format!("route a.txt --report reports {flags}"));
    sandbox.result("a.txt")["changes"].clone()
}

#[test]
fn each_kind_of_change_is_named_even_across_a_broken_save() {
    let sandbox = Sandbox::new();
    let nets = "same (0, 0) (3, 0)\nmoves (0, 2) (3, 2)\nloses (0, 4) (3, 4)\nwins (0, 6) (3, 6)\n";
    assert!(save(&sandbox, &format!("{nets}goes (0, 8) (3, 8)\nOBS (0, 6)"), "").is_null());
    assert!(save(&sandbox, "broken (", "").is_null());
    let changes = save(&sandbox, &format!("comes (5, 8) (8, 8)\n{nets}OBS (1, 2)\nOBS (0, 4)"), "");
    let expected = [("loses", "lost"), ("wins", "won"), ("comes", "added"), ("goes", "removed"), ("moves", "moved")];
    assert_eq!(changes["nets"], json!(expected.map(|(name, change)| json!({"name": name, "change": change}))));
    assert_eq!(changes["earlier"]["total_cost"], 12);
    // As when a hook and the daemon both report it.
    sandbox.run("route a.txt --report reports").says("since the last report: cost +2, 1 net lost, 1 won");
    assert_eq!(sandbox.read("reports/a.txt/routes.txt"), sandbox.run("route a.txt").stdout);
}

#[test]
fn a_change_of_options_counts() {
    let sandbox = Sandbox::new();
    save(&sandbox, "a (0, 0) (3, 3)", "");
    let changes = save(&sandbox, "a (0, 0) (3, 3)", "--bend-cost 2");
    assert_eq!(changes["options"], json!([{"name": "bend-cost", "from": "0", "to": "2"}]));
}

#[test]
fn a_wire_that_stays_and_costs_more_has_changed() {
    let sandbox = Sandbox::new();
    let nets = "turns (0, 0) (1, 1)\nstraight (0, 5) (3, 5)\nOBS (0, 1)";
    save(&sandbox, nets, "");
    let changes = save(&sandbox, nets, "--bend-cost 2");
    assert_eq!(changes["nets"], json!([{"name": "turns", "change": "repriced"}]));
    assert_eq!(changes["design"], json!([]));
}

#[test]
fn an_obstacle_that_moves_no_wire_is_named() {
    let sandbox = Sandbox::new();
    save(&sandbox, "a (0, 0) (3, 0)", "");
    let added = save(&sandbox, "a (0, 0) (3, 0)\nOBS (5, 5)", "");
    assert_eq!(added["design"], json!([{"name": "obstacles", "from": 0, "to": 1}]));
    let moved = save(&sandbox, "a (0, 0) (3, 0)\nOBS (6, 5)", "");
    assert_eq!(moved["design"], json!([{"name": "obstacles", "from": 1, "to": 1}]));
    assert!(sandbox.read("reports/a.txt/report.html").contains("obstacles changed, and no wire moved"));
}

#[test]
fn a_net_keeps_its_colour_as_others_come_and_go() {
    let sandbox = Sandbox::new();
    let colour_among = |others: std::ops::Range<u32>| {
        let others: Vec<_> = others.map(|y| format!("n{y} (0, {y}) (8, {y})\n")).collect();
        save(&sandbox, &(others.concat() + "mine (0, 0) (8, 0)"), "");
        let page = sandbox.read("reports/a.txt/report.html");
        page.split_once("\"><span>mine").unwrap().0.rsplit_once("class=\"net c").unwrap().1[..1].to_owned()
    };
    let first = colour_among(1..9);
    assert_eq!([colour_among(1..1), colour_among(4..9)], [first.clone(), first]);
}
