//! Routes that are saved beside their netlist are judged.

use std::fs::{self, File};
use std::io::Write;

use serde_json::{Value, json};

use super::Daemon;
use crate::harness::Sandbox;
use crate::harness::netlists::line;

const NETLIST: &str = "4x3\nlayers 1\na (1, 0, 0) (1, 2, 0)\nb (1, 0, 2) (1, 1, 2)\n";
const BEST: &str = "a (1, 0, 0) (1, 1, 0) (1, 2, 0)\nb (1, 0, 2) (1, 1, 2)\n";
const DETOUR: &str = "a (1, 0, 0) (1, 0, 1) (1, 1, 1) (1, 2, 1) (1, 2, 0)\nb (1, 0, 2) (1, 1, 2)\n";
/// This also reads as a netlist without a header.
const WITH_GAP: &str = "b (1, 0, 2) (1, 1, 2)\na (1, 0, 0) (1, 2, 0)\n";

/// Under `-v`, each routing of a grid logs this once, and no judging does.
const ROUTING: &str = "polish";

fn folder_of(files: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::new();
    files.iter().for_each(|(name, content)| sandbox.write(&format!("watch/{name}"), content));
    sandbox
}

fn without(mut result: Value, fields: &[&str]) -> Value {
    fields.iter().for_each(|field| _ = result.as_object_mut().unwrap().remove(*field));
    result
}

#[test]
fn routes_are_paired_by_the_names_that_people_give_them() {
    let names = [
        "lab.out",
        "lab.routes",
        "lab.route",
        "lab_out.txt",
        "lab.txt.out",
        "in/lab.out",
        "output1.txt",
        "one/routes.txt",
    ];
    let sandbox = folder_of(&names.map(|name| (name, DETOUR)));
    for netlist in ["lab.txt", "in/lab.in", "input1.txt", "one/only.txt"] {
        sandbox.write(&format!("watch/{netlist}"), NETLIST);
    }
    sandbox.write("watch/input2.txt", line(9));
    sandbox.run("watch --once").exits(0).says("cost 5 against mazeroute's 3");
    for name in names {
        let result = sandbox.result(name);
        assert!(result["checked"].as_str().unwrap().replace('\\', "/").ends_with(name), "{name}");
        assert_eq!([&result["violations"], &result["total_cost"]], [0, 5], "{name}");
        assert_eq!([&result["reference"]["total_cost"], &result["reference"]["nets_routed"]], [3, 2], "{name}");
        assert_eq!(sandbox.read(&format!("watch/{name}")), DETOUR);
    }
    assert_eq!(sandbox.result("lab.txt")["checked"], Value::Null);
    assert_eq!(sandbox.read("reports/index.html").matches("+66.").count(), names.len());
}

#[test]
fn the_routes_of_every_sample_are_judged_to_cost_what_they_did() {
    let sandbox = Sandbox::new();
    sandbox.copy_in("watch", "watch");
    fs::remove_dir_all(sandbox.path("watch/chip")).unwrap();
    fs::remove_file(sandbox.path("watch/large-1000x1000.txt")).unwrap();
    let code = sandbox.run("watch --once").code;
    let names =
        fs::read_dir(sandbox.path("reports")).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let names: Vec<_> = names.filter(|name| sandbox.path(&format!("reports/{name}/routes.txt")).exists()).collect();
    assert!(names.len() > 7);
    for name in &names {
        sandbox.write(&format!("watch/{name}.out"), sandbox.read(&format!("reports/{name}/routes.txt")));
    }
    // The netlists' own reports stand in for the routing.
    let run = sandbox.run("watch --once -v").exits(code);
    assert!(!run.stderr.contains(ROUTING), "{}", run.stderr);
    for name in &names {
        let (own, judged) = (sandbox.result(name), sandbox.result(&format!("{name}.out")));
        assert_eq!([&judged["total_cost"], &judged["reference"]["total_cost"]], [&own["total_cost"]; 2], "{name}");
        assert_eq!(judged["violations"], 0, "{name}");
    }
}

#[test]
fn global_routes_are_judged_too() {
    let sandbox = folder_of(&[("lab.gr", "grid 4 4\ncapacity 1\nnum net 2\n0 0 0 2 0\n1 0 1 0 3\n")]);
    sandbox.write("watch/lab.out", "0 2\n0 0 1 0\n1 0 2 0\n1 4\n0 1 1 1\n1 1 1 2\n1 2 1 3\n1 3 0 3\n");
    sandbox.write("watch/lab_out.txt", "0 1\n0 0 1 0\n");
    sandbox.run("watch --once").exits(0);
    let result = sandbox.result("lab.out");
    assert_eq!([&result["violations"], &result["total_cost"], &result["reference"]["total_cost"]], [0, 6, 4]);
    assert_eq!(sandbox.result("lab_out.txt")["violations"], 2);
}

#[test]
fn content_has_the_last_word() {
    let sandbox = folder_of(&[
        ("lab.txt", NETLIST),
        ("lab_out.txt", &line(7)),
        ("lab.result", "The router ran for a while, and all went well.\n"),
        ("lab.route", WITH_GAP),
        ("lab.routes", ""),
        ("lab.out", "\x7fELF\0\0\0\x01\x02\0"),
        ("bare.txt", WITH_GAP),
        ("bare_out.txt", WITH_GAP),
        ("routing.txt", WITH_GAP),
    ]);
    sandbox.run("watch --once").exits(0).says("lab.result: skipped").says("lab.out: skipped");
    for netlist in ["lab_out.txt", "bare_out.txt", "routing.txt"] {
        assert_eq!(
            [&sandbox.result(netlist)["status"], &sandbox.result(netlist)["checked"]],
            [&json!("routed"), &Value::Null]
        );
    }
    let gap = sandbox.result("lab.route");
    assert_eq!([&gap["violations"], &gap["diagnostics"][0]["line"]], [1, 2]);
    assert_eq!(sandbox.result("lab.routes")["violations"], 2);
    sandbox.write("watch/lab.route", "Segmentation fault\n");
    sandbox.run("watch --once").exits(0);
    assert_eq!(sandbox.result("lab.route")["nets_routed"], 0);
}

#[test]
fn the_report_says_if_two_netlists_could_be_meant_or_none_and_follows_them() {
    let sandbox = folder_of(&[("lab.out", BEST), ("lone_out.txt", BEST)]);
    sandbox.run("watch --once").exits(0);
    let daemon = Daemon::start(&sandbox, "");
    let wait_for_error = |words: &str| {
        daemon.wait_until(words, || sandbox.result("lab.out")["diagnostics"].to_string().contains(words));
        assert_eq!(sandbox.result("lab.out")["status"], "invalid");
    };
    wait_for_error("no netlist of a matching name");
    sandbox.write("watch/lab.txt", NETLIST);
    daemon.wait_for_cost("lab.out", 3);
    sandbox.write("watch/lab.in", NETLIST);
    wait_for_error("`lab.in` or `lab.txt`");
    fs::remove_file(sandbox.path("watch/lab.txt")).unwrap();
    daemon.wait_for_cost("lab.out", 3);
    sandbox.write("watch/lab.in", "4x3\na (1, 0, 0) (1, 9, 0)\n");
    wait_for_error("lab.in");
}

#[test]
fn a_save_of_either_file_or_of_the_settings_judges_again() {
    for flags in ["", "--poll"] {
        let sandbox = folder_of(&[("lab.txt", NETLIST), ("lab.out", DETOUR)]);
        let daemon = Daemon::start(&sandbox, &format!("-v {flags}"));
        daemon.wait_for_cost("lab.out", 5);
        sandbox.write("watch/lab.out", BEST);
        daemon.wait_for_cost("lab.out", 3);
        let changes = &sandbox.result("lab.out")["changes"];
        assert_eq!((&changes["earlier"]["total_cost"], &changes["nets"][0]["name"]), (&json!(5), &json!("a")));
        assert_eq!(daemon.lines_with(ROUTING).len(), 1, "the reference is routed once");
        sandbox.write("watch/lab.txt", format!("{NETLIST}OBS (1, 0)\n"));
        daemon.wait_for("lab.out", "violations", 1);
        assert_eq!(sandbox.result("lab.out")["reference"]["total_cost"], 5);
        sandbox.write("watch/lab.out", DETOUR.replace("(1, ", "(0, "));
        daemon.wait_for("lab.out", "nets_routed", 0);
        sandbox.write("watch/mazeroute.toml", "lenient = true");
        daemon.wait_for_cost("lab.out", 5);
    }
}

#[test]
fn half_of_the_routes_is_not_the_last_word() {
    let sandbox = folder_of(&[("lab.txt", NETLIST), ("lab.out", DETOUR)]);
    let daemon = Daemon::start(&sandbox, "");
    daemon.wait_for_cost("lab.out", 5);
    let mut file = File::create(sandbox.path("watch/lab.out")).unwrap();
    let (first, rest) = BEST.split_at(BEST.find('b').unwrap());
    file.write_all(first.as_bytes()).unwrap();
    daemon.wait_for("lab.out", "violations", 1);
    file.write_all(rest.as_bytes()).unwrap();
    drop(file);
    daemon.wait_for_cost("lab.out", 3);
    // Only Linux tells that a file is still open.
    if cfg!(target_os = "linux") {
        daemon.wait_until("the comparison", || sandbox.result("lab.out")["changes"]["earlier"]["total_cost"] == 5);
    }
}

#[test]
fn an_editors_hook_and_check_give_the_report_of_the_daemon() {
    let saves = |command: &str, place: &str| {
        let sandbox = folder_of(&[("sub/lab.txt", NETLIST), ("sub/lab_out.txt", DETOUR)]);
        sandbox.run(command).exits(0);
        sandbox.write("watch/sub/lab_out.txt", WITH_GAP);
        let run = sandbox.run(command);
        let page = sandbox.read(&format!("reports/{place}/report.html"));
        let scene = page.split("id=\"scene\">").nth(1).unwrap().split("</script>").next().unwrap().to_owned();
        let result = without(sandbox.result(place), &["seconds"]).to_string().replace("\\\\", "/");
        (run, (result, scene))
    };
    let (run, of_daemon) = saves("watch --once", "sub/lab_out.txt");
    run.exits(0);
    let (run, of_hook) = saves("route watch/sub/lab_out.txt --report reports --watched watch", "sub/lab_out.txt");
    assert_eq!(run.exits(1).says("watch/sub/lab_out.txt:2:").stdout, "");
    assert_eq!(of_hook, of_daemon);
    assert_eq!(saves("check watch/sub/lab.txt watch/sub/lab_out.txt --report reports", "lab.txt").1, of_daemon);
    assert_eq!(saves("check watch/sub/lab_out.txt --report reports", "lab_out.txt").1, of_daemon);
}

#[test]
fn check_compares_only_saves_of_one_routes_file_and_keeps_the_netlists_history() {
    let sandbox = folder_of(&[("lab.txt", NETLIST), ("mine", DETOUR), ("theirs", BEST)]);
    sandbox.run("route watch/lab.txt --report reports").exits(0);
    for routes in ["mine", "theirs"] {
        sandbox.run(&format!("check watch/lab.txt watch/{routes} --report reports")).exits(0);
        assert_eq!(sandbox.result("lab.txt")["changes"], Value::Null);
    }
    sandbox.write("watch/lab.txt", format!("{NETLIST}OBS (1, 0)\n"));
    sandbox.run("route watch/lab.txt --report reports").exits(0);
    assert_eq!(sandbox.result("lab.txt")["changes"]["earlier"]["total_cost"], 3);
}
