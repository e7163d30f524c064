//! What a release has stored must open in every later one. `tests/fixtures/schema-1` is such a
//! project folder; never rewrite it.

use serde_json::Value;

use crate::harness::Sandbox;

fn stored_project() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy_in("tests/fixtures/schema-1", ".");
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
    let sandbox = stored_project();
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
    let sandbox = stored_project();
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
