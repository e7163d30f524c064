//! A DEF in the watched folder, and the LEF files that it depends on.

use super::Daemon;
#[cfg(unix)]
use super::shell;
use crate::harness::Sandbox;
use crate::harness::chips::{LIBRARY, two_cells};

/// With a rule that is not honoured, so that a result shows which library it is from.
fn marked_library() -> String {
    LIBRARY.replace("TYPE ROUTING", "MINSTEP 0.1 ; TYPE ROUTING")
}

#[test]
fn the_sample_chip_is_routed_and_served() {
    let sandbox = Sandbox::new();
    sandbox.copy_in("watch/chip", "watch/chip");
    let daemon = Daemon::start(&sandbox, "");
    daemon.wait_for("chip/accumulator.def", "status", "routed");
    sandbox.run("check watch/chip/accumulator.def reports/chip/accumulator.def/routed.def").exits(0);
    assert_eq!(daemon.status_of("/chip/accumulator.def/routed.def"), 200);
    assert_eq!(daemon.status_of("/chip/accumulator.def/routes.txt"), 404);
}

#[cfg(unix)]
#[test]
fn a_design_follows_the_lef_files_beside_it() {
    let (technology, cells) = LIBRARY.split_at(LIBRARY.find("MACRO").unwrap());
    for (flags, name) in [("", "a.def.gz"), ("--poll", "a.def.gz"), ("", "placed")] {
        let sandbox = Sandbox::with(two_cells(""));
        let daemon = Daemon::start(&sandbox, flags);
        let wait_for_error = |words: &str| {
            daemon.wait_until(words, || sandbox.result(name)["diagnostics"].to_string().contains(words));
            assert_eq!(sandbox.result(name)["status"], "invalid");
        };
        shell(&sandbox, &format!("gzip a.txt; mv a.txt.gz watch/{name}"));
        wait_for_error("the LEF files of this design are missing");
        sandbox.write("watch/tech.tlef", technology);
        wait_for_error("unknown macro `INV`");
        sandbox.write("cells.lef", cells);
        shell(&sandbox, "gzip cells.lef; mv cells.lef.gz watch");
        daemon.wait_for(name, "status", "routed");
        sandbox.write("watch/tech.tlef", marked_library());
        daemon.wait_for(name, "unhonoured_rules", vec!["MINSTEP"]);
        std::fs::remove_file(sandbox.path("watch/tech.tlef")).unwrap();
        wait_for_error("LEF file is missing");

        assert!(sandbox.read(&format!("reports/{name}/routed.def")).contains("ROUTED"));
        daemon.wait_for_index("/report.html", 1);
        assert!(daemon.lines_with("skipped").is_empty());
    }
}

#[test]
fn a_lef_file_that_is_named_outside_the_folder_is_followed() {
    for (flags, config) in [("--lef pdk/cells.lef", ""), ("", r#"lef = ["../pdk/cells.lef"]"#)] {
        let sandbox = Sandbox::new();
        sandbox.write("watch/mazeroute.toml", config);
        sandbox.write("watch/a.def", two_cells(""));
        let daemon = Daemon::start(&sandbox, flags);
        daemon.wait_for_log("pdk/cells.lef:1:1: error: cannot read");
        sandbox.write("pdk/cells.lef", LIBRARY);
        daemon.wait_for("a.def", "status", "routed");
        sandbox.write("pdk/cells.lef", marked_library());
        daemon.wait_for("a.def", "unhonoured_rules", vec!["MINSTEP"]);
    }
}

#[test]
fn a_report_holds_one_kind_of_routes() {
    let sandbox = Sandbox::new();
    sandbox.write("watch/cells.lef", LIBRARY);
    for (netlist, kinds) in [("S.T", [true, false]), (&two_cells(""), [false, true]), ("S.T", [true, false])] {
        sandbox.write("watch/a.txt", netlist);
        sandbox.run("watch --once").exits(0);
        let exists = |name| sandbox.path("reports/a.txt").join(name).exists();
        assert_eq!(["routes.txt", "routed.def"].map(exists), kinds);
    }
}
