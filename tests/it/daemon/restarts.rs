//! What a daemon finds of the one before.

use std::fs;

use super::Daemon;
use crate::harness::Sandbox;
use crate::harness::netlists::line;

#[test]
fn a_restart_routes_only_what_changed_or_was_lost() {
    let sandbox = Sandbox::new();
    for name in ["same", "edited", "lost", "emptied"] {
        sandbox.write(&format!("watch/{name}.txt"), line(2));
    }
    sandbox.run("watch --once").exits(0);
    sandbox.write("watch/same.txt", line(2));
    sandbox.write("watch/edited.txt", line(3));
    fs::remove_dir_all(sandbox.path("reports/lost.txt")).unwrap();
    sandbox.write("reports/emptied.txt/layout.svg", "");
    let log =
        sandbox.run("watch --once --threads 1").exits(0).says("edited.txt").says("lost.txt").says("emptied.txt").stderr;
    assert_eq!(log.lines().count(), 3);
    assert_eq!(sandbox.run("watch --once --seed 1").stderr.lines().count(), 4);
}

#[test]
fn a_kill_at_any_moment_leaves_whole_files_and_a_restart_catches_up() {
    let sandbox = Sandbox::new();
    let places: Vec<_> = (0..30).map(|number| format!("{number}.txt")).collect();
    for round in 1..=12 {
        let daemon = Daemon::start(&sandbox, "");
        places.iter().for_each(|place| sandbox.write(&format!("watch/{place}"), line(round)));
        daemon.wait_until("some jobs", || daemon.lines_with("net routed").len() >= round as usize);
        drop(daemon);
        for place in &places {
            for (file, end) in
                [("report.html", "</html>"), ("layout.svg", "</svg>"), ("result.json", "}"), ("routes.txt", ")")]
            {
                let text = fs::read_to_string(sandbox.path(&format!("reports/{place}/{file}"))).ok();
                assert!(text.is_none_or(|text| text.trim_end().ends_with(end)), "{place}/{file}");
            }
        }
    }
    sandbox.run("watch --once").exits(0);
    for place in &places {
        assert_eq!(sandbox.result(place)["total_cost"], 12);
        assert_eq!(fs::read_dir(sandbox.path(&format!("reports/{place}"))).unwrap().count(), 6);
    }
    let private = fs::read_dir(sandbox.path("reports/.mazeroute")).unwrap();
    assert!(private.count() <= 11, "four lasting files, and at most one staged file of each name");
}

#[test]
fn files_that_a_power_cut_has_emptied_are_made_again() {
    let sandbox = Sandbox::new();
    sandbox.write("watch/a.txt", line(2));
    sandbox.run("watch --once").exits(0);
    for file in ["index.html", "a.txt/.record.json", "a.txt/report.html"] {
        sandbox.write(&format!("reports/{file}"), "");
    }
    sandbox.run("watch --once").exits(0).says("cost 2");
    assert!(sandbox.read("reports/index.html").contains("a.txt/report.html"));
}

#[test]
fn a_second_daemon_on_one_output_folder_is_refused() {
    let sandbox = Sandbox::new();
    let _first = Daemon::start(&sandbox, "");
    sandbox.run("watch other --no-serve").exits(2).says("another mazeroute daemon is writing to reports");
}

#[test]
fn a_folder_that_was_moved_takes_its_reports_over_and_a_copy_does_not() {
    let sandbox = Sandbox::new();
    sandbox.write("watch/deep/a.txt", line(2));
    sandbox.run("watch --once").exits(0);
    sandbox.rename("watch", "lab");
    sandbox.write("lab/deep/a.txt", line(3));
    sandbox.run("watch lab --once").exits(0).says("cost 3 (+1)");
    assert!(!sandbox.read("reports/index.html").contains("netlist deleted"));
    sandbox.write("copy/deep/a.txt", line(4));
    sandbox.run("watch copy --once").exits(2).says("another netlist");
}
