//! What a release has stored must open in every later one. `tests/fixtures/schema-1` is such a project folder, and
//! `schema-1-chips` one with a chip, histories and grades. Never rewrite them.

use serde_json::Value;

use crate::harness::Sandbox;

fn stored_project(name: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy_in(&format!("tests/fixtures/{name}"), ".");
    sandbox
}

#[track_caller]
fn assert_has_fields_of(now: &Value, stored: &Value, path: &str) {
    match (stored, now) {
        (Value::Object(fields), _) => fields.iter().for_each(|(name, field)| {
            assert_has_fields_of(
                now.get(name).unwrap_or_else(|| panic!("{path}.{name} is gone")),
                field,
                &format!("{path}.{name}"),
            );
        }),
        (Value::Array(items), Value::Array(others)) => {
            items.iter().zip(others).for_each(|(item, other)| assert_has_fields_of(other, item, path));
        }
        _ => assert_eq!(std::mem::discriminant(now), std::mem::discriminant(stored), "{path} has another type"),
    }
}

#[test]
fn a_stored_report_is_listed_and_its_routes_are_accepted() {
    let sandbox = stored_project("schema-1");
    sandbox.write("new.txt", "S.T");
    sandbox.run("route new.txt --report reports --format maze").exits(0);
    let index = sandbox.read("reports/index.html");
    assert!(index.contains("lab/a.txt/report.html") && !index.contains("netlist deleted"));
    let checked = sandbox.run("check watch/lab/a.txt reports/lab/a.txt/routes.txt --json").json();
    assert_eq!(
        (&checked["violations"], &checked["total_cost"]),
        (&0.into(), &sandbox.result("lab/a.txt")["total_cost"])
    );
}

#[test]
fn a_stored_report_is_renewed_in_place_with_every_field_and_setting() {
    let sandbox = stored_project("schema-1");
    let stored = sandbox.result("lab/a.txt");
    sandbox.write("watch/lab/a.txt", sandbox.read("watch/lab/a.txt") + "// saved again\n");
    sandbox.run("route watch/lab/a.txt --report reports").exits(1);
    let renewed = sandbox.result("lab/a.txt");
    assert_ne!(renewed["seconds"], stored["seconds"]);
    assert_has_fields_of(&renewed, &stored, "result");
    for same in ["schema", "status", "costs", "options", "total_cost"] {
        assert_eq!(renewed[same], stored[same]);
    }
}

#[test]
fn a_stored_chip_is_listed_and_its_wiring_is_accepted() {
    let sandbox = stored_project("schema-1-chips");
    sandbox.write("new.txt", "S.T");
    sandbox.run("route new.txt --report reports").exits(0);
    let index = sandbox.read("reports/index.html");
    assert!(index.contains("chip/pair.def/report.html") && index.contains("chip/pair.def/layout.svg"));
    assert!(!index.contains("netlist deleted") && !index.contains("first.txt"));
    let checked = sandbox.run("check watch/chip/pair.def reports/chip/pair.def/routed.def --json").exits(0).json();
    for same in ["nets_routed", "vias", "length_um"] {
        assert_eq!(checked[same], sandbox.result("chip/pair.def")[same], "{same}");
    }
}

#[test]
fn the_next_save_is_compared_with_a_stored_history() {
    let sandbox = stored_project("schema-1-chips");
    let stored = ["a.txt", "chip/pair.def"].map(|place| (place, sandbox.result(place)));
    sandbox.write("watch/a.txt", sandbox.read("watch/a.txt").replace("en (", "renamed ("));
    sandbox.write("watch/chip/pair.def", sandbox.read("watch/chip/pair.def").replace("- back", "- renamed"));
    sandbox.run("watch --once").exits(0);
    for ((place, stored), old_name) in stored.into_iter().zip(["en", "back"]) {
        let renewed = sandbox.result(place);
        assert_has_fields_of(&renewed, &stored, place);
        for figure in ["nets_total", "nets_routed", "total_cost", "vias"] {
            assert_eq!(renewed["changes"]["earlier"][figure], stored[figure], "{figure} of {place}");
        }
        let changes = renewed["changes"]["nets"].as_array().unwrap();
        for (name, change) in [("renamed", "added"), (old_name, "removed")] {
            assert!(changes.iter().any(|net| net["name"] == name && net["change"] == change), "{changes:?}");
        }
    }
}

#[test]
fn a_stored_class_is_graded_again_in_place() {
    let sandbox = stored_project("schema-1-chips");
    let (stored, sheet) = (sandbox.result("graded/first.txt"), sandbox.read("grades.csv"));
    sandbox.run("grade watch/a.txt handed-in --csv grades.csv --report reports").exits(0);
    let renewed = sandbox.result("graded/first.txt");
    assert_ne!(renewed["seconds"], stored["seconds"]);
    assert_has_fields_of(&renewed, &stored, "result");
    let renewed = sandbox.read("grades.csv");
    assert_eq!(renewed.lines().count(), 2);
    assert!(renewed.lines().zip(sheet.lines()).all(|(now, before)| now.starts_with(before)), "{renewed}");
}
