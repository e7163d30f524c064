//! `mazeroute.toml`, and which value wins.

use serde_json::json;

use crate::harness::Sandbox;
use crate::harness::netlists::line;

#[test]
fn a_flag_beats_the_netlist_which_beats_the_config_which_beats_the_default() {
    let sandbox = Sandbox::with("4x4\nvia_cost 3\nwrong_way_cost 4\na (1, 0, 0) (1, 3, 3)");
    assert_eq!(sandbox.run("route a.txt --json").json()["costs"]["bend"], json!({"value": 0, "from": "default"}));
    sandbox.write("mazeroute.toml", "via-cost = 5\nwrong-way-cost = 6\nbend-cost = 7\n");
    let expected = json!({
        "via": {"value": 1, "from": "flag"},
        "wrong_way": {"value": 4, "from": "netlist"},
        "bend": {"value": 7, "from": "config"},
    });
    let result = sandbox.run("route a.txt --json --via-cost 1").json();
    assert_eq!((&result["costs"], &result["total_cost"]), (&expected, &8.into()));
}

#[test]
fn only_the_nearest_config_counts() {
    let sandbox = Sandbox::new();
    sandbox.write("mazeroute.toml", "seed = 4\neffort = \"fast\"");
    sandbox.write("lab/mazeroute.toml", "seed = 9");
    sandbox.write("lab/one/a.txt", line(2));
    let options = &sandbox.run("route lab/one/a.txt --json").json()["options"];
    assert_eq!((&options["seed"], &options["effort"]), (&9.into(), &"normal".into()));
}

#[test]
fn a_bad_config_is_an_error_at_its_line() {
    let sandbox = Sandbox::with(line(2));
    sandbox.write("mazeroute.toml", "seed = 1\nvia-cots = 5\neffort = \"quick\"\n");
    sandbox
        .run("route a.txt")
        .exits(2)
        .says("mazeroute.toml:2:1: error: unknown key `via-cots`")
        .says("did you mean `via-cost`?")
        .says("mazeroute.toml:3:10: error");
    sandbox.write("mazeroute.toml", "\nseed = ");
    sandbox.run("check a.txt").exits(2).says("mazeroute.toml:2:");
}

#[test]
fn two_spellings_of_a_key_must_agree() {
    let sandbox = Sandbox::with(line(2));
    for (first, second) in [("via-cost", "via_cost"), ("via_cost", "via-cost"), ("wrong_way-cost", "wrong-way_cost")] {
        sandbox.write("mazeroute.toml", format!("{first} = 3\nseed = 1\n{second} = 5\n"));
        sandbox.run("route a.txt").exits(2).says(&format!("mazeroute.toml:3:1: error: `{second}` and `{first}`"));
    }
    sandbox.write("mazeroute.toml", "via-cost = 3\nvia_cost = 3.0\n");
    assert_eq!(sandbox.run("route a.txt --json").exits(0).json()["costs"]["via"]["value"], 3);
}

#[test]
fn a_flag_that_does_not_apply_gets_a_warning() {
    Sandbox::with("S.T").run("route a.txt --via-cost 3").exits(0).says("warning: --via-cost does not apply");
}
