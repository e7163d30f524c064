//! The files of a report, and who may replace them.

use serde_json::Value;

use crate::harness::Sandbox;
use crate::harness::netlists::{chip, line};

#[test]
fn the_figures_of_the_nets_add_up_to_the_totals() {
    let sandbox = Sandbox::with(chip(40, 20, 1));
    sandbox.run("route a.txt r.txt --report reports").exits(0).says("report: reports");
    let result = sandbox.result("a.txt");
    let sum = |name| {
        Value::from(result["nets"].as_array().unwrap().iter().map(|net| net[name].as_u64().unwrap()).sum::<u64>())
    };
    for name in ["vias", "preferred", "wrong_way", "bends", "length", "lower_bound"] {
        assert_eq!(sum(name), result[name], "{name}");
    }
    let cost =
        [("preferred", 1), ("wrong_way", 25), ("vias", 10)].map(|(name, cost)| result[name].as_u64().unwrap() * cost);
    assert_eq!([&sum("cost"), &cost.iter().sum::<u64>().into()], [&result["total_cost"]; 2]);
    assert_eq!(sandbox.read("reports/a.txt/routes.txt"), sandbox.read("r.txt"));
}

#[test]
fn routes_and_pictures_hold_no_times() {
    let sandbox = Sandbox::with(chip(30, 10, 1));
    for out in ["one", "two"] {
        sandbox.run(&format!("route a.txt --report {out}"));
    }
    for file in ["routes.txt", "layout.svg"] {
        assert_eq!(sandbox.read(&format!("one/a.txt/{file}")), sandbox.read(&format!("two/a.txt/{file}")));
    }
}

#[test]
fn a_watched_netlist_keeps_its_place_and_another_source_is_refused() {
    let sandbox = Sandbox::with(line(5));
    sandbox.write("watch/lab/a.txt", line(2));
    sandbox.run("watch --once").exits(0);
    sandbox.write("watch/lab/a.txt", line(3));
    sandbox.run("route watch/lab/a.txt --report reports").exits(0);
    sandbox.run("route a.txt --report reports").exits(0);
    sandbox.write("other/a.txt", line(7));
    sandbox.run("route other/a.txt --report reports").exits(2).says("report of another netlist");
    assert_eq!(["lab/a.txt", "a.txt"].map(|place| sandbox.result(place)["total_cost"].as_u64()), [Some(3), Some(5)]);
}

#[test]
fn files_that_mazeroute_did_not_write_are_left_alone() {
    let sandbox = Sandbox::with(line(2));
    sandbox.write("reports/index.html", "mine");
    sandbox.write("reports/a.txt/routes.txt", "mine");
    sandbox.run("route a.txt --report reports").exits(2).says("was not written by mazeroute");
    sandbox.rename("reports/a.txt/routes.txt", "reports/a.txt/notes.txt");
    sandbox.run("route a.txt --report reports").exits(0).says("no index");
    assert_eq!([sandbox.read("reports/index.html"), sandbox.read("reports/a.txt/notes.txt")], ["mine"; 2]);
}

#[test]
fn a_picture_has_an_element_for_each_kind_of_shape_and_not_for_each_cell() {
    let sandbox = Sandbox::with(chip(200, 300, 1));
    sandbox.run("route a.txt --report reports --effort fast").exits(0);
    assert!(sandbox.read("reports/a.txt/layout.svg").matches('<').count() < 300);
}

#[test]
fn once_exits_with_the_worst_code_also_when_nothing_has_changed() {
    let sandbox = Sandbox::new();
    for (name, netlist, code) in [("a", "S.T", 0), ("b", "S#T", 1), ("c", "4x4\na (", 2)] {
        sandbox.write(&format!("watch/{name}.txt"), netlist);
        sandbox.run("watch --once").exits(code).says(&format!("{name}.txt"));
        assert_eq!(sandbox.run("watch --once").exits(code).stderr, "");
    }
}

#[test]
fn neighbours_differ_in_colour_and_no_label_covers_another() {
    let nets = (0..30).map(|y| format!("a_long_name_{y} (1, {}, {y}) (1, 39, {y})\n", y % 3));
    let sandbox = Sandbox::with(format!("40x60\n{}", nets.collect::<String>()));
    sandbox.run("route a.txt --report reports").exits(0);
    let page = sandbox.read("reports/a.txt/report.html");
    let colours: Vec<_> = page.split("class=\"net c").skip(1).map(|rest| &rest[..1]).collect();
    assert!(colours.len() == 30 && colours.windows(2).all(|pair| pair[0] != pair[1]), "{colours:?}");
    let picture = sandbox.read("reports/a.txt/layout.svg");
    let height = |label: &str| label.split('"').nth(3).unwrap().parse::<i32>().unwrap();
    let mut heights: Vec<_> = picture.split("<text class=\"name\"").skip(1).map(height).collect();
    heights.sort_unstable();
    assert!(heights.len() > 10 && heights.windows(2).all(|pair| pair[1] - pair[0] >= 12), "{heights:?}");
}
