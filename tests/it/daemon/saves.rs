//! Saves as editors and tools make them.

use std::fs::{self, File};
use std::io::Write;

use fastrand::Rng;

use super::Daemon;
#[cfg(unix)]
use super::shell;
use crate::harness::Sandbox;
use crate::harness::netlists::line;

#[test]
fn every_sample_that_is_dropped_gets_checked_routes_and_a_report() {
    let sandbox = Sandbox::new();
    let daemon = Daemon::start(&sandbox, "");
    sandbox.copy_in("watch", "watch/lab");
    for (name, format, status) in [
        ("crossing-needs-vias.txt", "cells", "routed"),
        ("multi-pin-tree.txt", "cells", "routed"),
        ("large-1000x1000.txt", "cells", "routed"),
        ("cannot-all-fit.txt", "cells", "partial"),
        ("only-rip-up-solves.in", "rowcol", "routed"),
        ("one-layer-obstructions.nets", "obstruction", "routed"),
        ("picture-of-a.maze", "maze", "routed"),
        ("weighted-cells.nl", "grid", "routed"),
    ] {
        let place = format!("lab/{name}");
        daemon.wait_for(&place, "status", status);
        let (result, checked) = (
            sandbox.result(&place),
            sandbox.run(&format!("check watch/{place} reports/{place}/routes.txt --json")).json(),
        );
        assert_eq!(
            [&result["format"], &checked["violations"], &checked["total_cost"]],
            [&format.into(), &0.into(), &result["total_cost"]]
        );
        assert!(sandbox.read(&format!("reports/{place}/report.html")).contains("Cost of each net"));
        assert!(sandbox.read(&format!("reports/{place}/layout.svg")).contains("wire c"));
        daemon.wait_for_index(&format!("{place}/report.html"), 1);
    }
}

#[cfg(unix)]
#[test]
fn each_way_of_saving_is_noticed_with_events_and_by_polling() {
    for flags in ["", "--poll"] {
        let sandbox = Sandbox::new();
        let daemon = Daemon::start(&sandbox, flags);
        let ways = [
            "cat new > watch/a.txt",
            "cat new > watch/a.txt",
            "cp new watch/.a.tmp; mv watch/.a.tmp watch/a.txt",
            "touch watch/4913; rm watch/4913; mv watch/a.txt watch/a.txt~; cat new > watch/a.txt; rm watch/a.txt~",
            "touch -r watch/a.txt new; cp -p new watch/a.txt",
            "mv new watch/a.txt",
            "rm watch/a.txt; ln new watch/a.txt",
        ];
        for (way, cost) in ways.into_iter().zip(2..) {
            sandbox.write("new", line(cost));
            shell(&sandbox, way);
            daemon.wait_for_cost("a.txt", cost);
        }
        assert_eq!(daemon.wait_for_log("cost 3 (+1)")["cost_change"], 1);
        daemon.wait_for_index("/report.html", 1);
    }
}

#[test]
fn a_slow_writer_ends_with_the_report_of_its_whole_file() {
    let sandbox = Sandbox::new();
    let daemon = Daemon::start(&sandbox, "");
    let mut file = File::create(sandbox.path("watch/a.txt")).unwrap();
    file.write_all(b"9x3\na (1, 0, 1) (1,").unwrap();
    daemon.catch_up();
    file.write_all(b" 8, 1)\n").unwrap();
    drop(file);
    daemon.wait_for_cost("a.txt", 8);
}

#[test]
fn a_grid_file_may_come_late_change_alone_and_go() {
    let sandbox = Sandbox::new();
    let daemon = Daemon::start(&sandbox, "");
    sandbox.write("watch/p.nl", "1\n1 1 0 0 1 1 0\n");
    daemon.wait_for("p.nl", "status", "invalid");
    for cost in [3, 4] {
        sandbox.write("watch/p.grid", format!("2 1 0 0\n1 {}\n1 1\n", cost - 1));
        daemon.wait_for_cost("p.nl", cost);
    }
    fs::remove_file(sandbox.path("watch/p.grid")).unwrap();
    daemon.wait_for("p.nl", "status", "invalid");
    assert!(!sandbox.path("reports/p.grid").exists());
}

#[test]
fn a_broken_save_keeps_the_last_good_routes_and_a_deleted_netlist_its_report() {
    let sandbox = Sandbox::new();
    sandbox.write("watch/unusual.name", line(2));
    let daemon = Daemon::start(&sandbox, "");
    daemon.wait_for_cost("unusual.name", 2);
    let routes = sandbox.read("reports/unusual.name/routes.txt");
    sandbox.write("watch/unusual.name", "no netlist at all");
    daemon.wait_for("unusual.name", "status", "invalid");
    assert!(sandbox.read("reports/unusual.name/report.html").contains("out of date"));
    sandbox.rename("watch/unusual.name", "away");
    daemon.wait_for_index("netlist deleted", 1);
    assert_eq!(sandbox.read("reports/unusual.name/routes.txt"), routes);
    sandbox.rename("away", "watch/unusual.name");
    daemon.wait_for_index("netlist deleted", 0);
}

#[test]
fn saving_a_config_reroutes_the_netlists_that_it_governs() {
    let sandbox = Sandbox::new();
    for place in ["a.txt", "lab/a.txt"] {
        sandbox.write(&format!("watch/{place}"), "2x2\na (1, 0, 0) (2, 0, 0)");
    }
    let daemon = Daemon::start(&sandbox, "");
    daemon.wait_for_cost("lab/a.txt", 10);
    sandbox.write("watch/lab/mazeroute.toml", "via-cost = 3");
    daemon.wait_for_cost("lab/a.txt", 3);
    sandbox.write("mazeroute.toml", "via-cost = 4");
    daemon.wait_for_cost("a.txt", 4);
    fs::remove_file(sandbox.path("watch/lab/mazeroute.toml")).unwrap();
    daemon.wait_for_cost("lab/a.txt", 4);
}

#[test]
fn after_random_writes_renames_and_deletions_each_report_matches_a_fresh_route() {
    const PLACES: [&str; 6] = ["a.txt", "b.txt", "x/a.txt", "x/b.txt", "y/a.txt", "y/b.txt"];
    for seed in 0..3 {
        let (sandbox, mut chance) = (Sandbox::new(), Rng::with_seed(seed));
        let daemon = Daemon::start(&sandbox, "");
        for step in 1..=300 {
            let [one, other] = [(); 2].map(|()| format!("watch/{}", chance.choice(PLACES).unwrap()));
            // A file that an earlier step has taken away is not missed.
            let _ = match chance.u8(..12) {
                0 => fs::remove_file(sandbox.path(&one)),
                1 | 2 => fs::rename(sandbox.path(&one), sandbox.path(&other)),
                3 => fs::remove_dir_all(sandbox.path("watch/y"))
                    .and_then(|()| fs::rename(sandbox.path("watch/x"), sandbox.path("watch/y"))),
                4 | 5 => fs::write(sandbox.path(&one), "4x4\na ("),
                _ => fs::create_dir_all(sandbox.path(&one).with_file_name(""))
                    .and_then(|()| fs::write(sandbox.path(&one), line(step))),
            };
            if step % 40 == 0 {
                daemon.catch_up();
            }
        }
        for place in PLACES.into_iter().filter(|place| sandbox.path(&format!("watch/{place}")).exists()) {
            let fresh = sandbox.run(&format!("route watch/{place}"));
            let routes =
                || fs::read_to_string(sandbox.path(&format!("reports/{place}/routes.txt"))).unwrap_or_default();
            daemon.wait_for(place, "status", if fresh.code == 0 { "routed" } else { "invalid" });
            daemon.wait_until(place, || fresh.code != 0 || routes() == fresh.stdout);
        }
    }
}
