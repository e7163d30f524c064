//! Folders that come, go and overflow, and files that are no netlists.

use std::fs;

use super::Daemon;
#[cfg(unix)]
use super::shell;
use crate::harness::Sandbox;
use crate::harness::netlists::line;

#[test]
fn a_folder_that_is_moved_in_is_scanned_and_watched() {
    let sandbox = Sandbox::new();
    let daemon = Daemon::start(&sandbox, "");
    sandbox.write("lab/deep/a.txt", line(2));
    sandbox.rename("lab", "watch/lab");
    daemon.wait_for_cost("lab/deep/a.txt", 2);
    sandbox.rename("watch/lab", "watch/renamed");
    sandbox.write("watch/renamed/deep/a.txt", line(3));
    daemon.wait_for_cost("renamed/deep/a.txt", 3);
    daemon.wait_for_index("netlist deleted", 1);
}

#[test]
fn a_file_may_become_a_folder_and_the_reverse() {
    let sandbox = Sandbox::new();
    sandbox.write("watch/B.txt", line(2));
    let daemon = Daemon::start(&sandbox, "");
    daemon.wait_for_cost("B.txt", 2);
    // The second name is also that of a file in the report of `B.txt`.
    for (name, cost) in [("a.txt", 3), ("routes.txt", 5)] {
        fs::remove_file(sandbox.path("watch/B.txt")).unwrap();
        sandbox.write(&format!("watch/B.txt/{name}"), line(cost));
        daemon.wait_for_cost(&format!("B.txt/{name}"), cost);
        daemon.wait_for_index(&format!("B.txt/{name}/report.html"), 1);
        daemon.wait_for_index("netlist deleted", 1);
        fs::remove_dir_all(sandbox.path("watch/B.txt")).unwrap();
        sandbox.write("watch/B.txt", line(cost + 1));
        daemon.wait_for_cost("B.txt", cost + 1);
        daemon.wait_for_index("netlist deleted", 1);
    }
}

#[test]
fn a_burst_of_a_thousand_files_in_new_folders_is_routed_whole() {
    let sandbox = Sandbox::new();
    let daemon = Daemon::start(&sandbox, "");
    let files = || (0..1000).map(|number| (format!("{}/{number}.txt", number / 50), number % 7 + 1));
    files().for_each(|(place, cost)| sandbox.write(&format!("watch/{place}"), line(cost)));
    // Any file may be routed last, and on a slow machine that takes longer than one wait allows.
    for lines in (50..=1000).step_by(50) {
        daemon.wait_until(&format!("{lines} lines in the log"), || daemon.log.lock().unwrap().len() >= lines);
    }
    files().for_each(|(place, cost)| daemon.wait_for_cost(&place, cost));
    daemon.wait_for_index("/report.html", 1000);
}

#[cfg(target_os = "linux")]
#[test]
fn saves_during_an_overflow_of_events_are_caught_up() {
    use std::os::unix::fs::FileExt;
    let sandbox = Sandbox::new();
    let daemon = Daemon::start(&sandbox, "");
    let queue: usize = fs::read_to_string("/proc/sys/fs/inotify/max_queued_events").unwrap().trim().parse().unwrap();
    daemon.signal("STOP");
    // Events are merged unless they take turns between two files.
    let noise = [".one", ".two"].map(|name| fs::File::create(sandbox.path("watch").join(name)).unwrap());
    noise.iter().cycle().take(queue + 1000).for_each(|file| file.write_all_at(b"x", 0).unwrap());
    sandbox.write("watch/new/a.txt", line(2));
    daemon.signal("CONT");
    daemon.wait_for_log("too many file events");
    daemon.wait_for_cost("new/a.txt", 2);
}

#[test]
fn both_folders_may_be_deleted_and_come_back() {
    let sandbox = Sandbox::new();
    sandbox.write("watch/a.txt", line(2));
    let daemon = Daemon::start(&sandbox, "");
    daemon.wait_for_cost("a.txt", 2);
    fs::remove_dir_all(sandbox.path("watch")).unwrap();
    daemon.wait_for_log("watch is gone");
    sandbox.write("watch/a.txt", line(3));
    daemon.wait_for_cost("a.txt", 3);
    sandbox.rename("reports", "old");
    daemon.wait_for_cost("a.txt", 3);
    daemon.wait_for_index("a.txt/report.html", 1);
    daemon.wait_until("the folder to be claimed again", || sandbox.path("reports/.mazeroute/watched.json").exists());
    sandbox.run("watch --once").exits(2).says("another mazeroute daemon");
}

#[cfg(unix)]
#[test]
fn the_folder_that_it_was_started_in_may_be_renamed_or_made_again() {
    let sandbox = Sandbox::new();
    sandbox.write("first/watch/lab/a.txt", line(2));
    let daemon = Daemon::of(&sandbox, sandbox.command("watch --port 0").current_dir(sandbox.path("first")));
    let expect = |project: &str, cost: u32| {
        daemon.wait_for_log(&format!("cost {cost}"));
        assert_eq!(
            sandbox.read(&format!("{project}/reports/lab/a.txt/routes.txt")).matches('(').count(),
            cost as usize + 1
        );
        for page in ["/", "/lab/a.txt/report.html"] {
            daemon.wait_until(page, || daemon.status_of(page) == 200);
        }
    };
    expect("first", 2);
    sandbox.rename("first", "second");
    daemon.wait_for_log("watch is now at");
    sandbox.write("second/watch/lab/a.txt", line(3));
    expect("second", 3);
    assert!(!sandbox.path("first").exists());
    for (deleted, made, cost) in [("second", "second", 4), ("second", "first", 5)] {
        // The daemon may write its index again meanwhile.
        daemon.wait_until("the folder to go", || fs::remove_dir_all(sandbox.path(deleted)).is_ok());
        sandbox.write(&format!("{made}/watch/lab/a.txt"), line(cost));
        expect(made, cost);
    }
}

#[cfg(unix)]
#[test]
fn a_change_that_sends_no_event_is_found_by_a_rescan() {
    let sandbox = Sandbox::with(line(2));
    shell(&sandbox, "mkdir watch; ln -s ../a.txt watch/a.txt");
    let daemon = Daemon::start(&sandbox, "");
    daemon.wait_for_cost("a.txt", 2);
    sandbox.write("a.txt", line(3));
    daemon.wait_for_cost("a.txt", 3);
}

#[cfg(unix)]
#[test]
fn other_files_are_ignored_or_skipped_with_one_line() {
    let sandbox = Sandbox::new();
    for ignored in
        [".hidden.txt", ".git/a.txt", "a.txt~", "#a.txt#", "a.txt.swp", "a.txt.crdownload", "a.txt.part", "4913"]
    {
        sandbox.write(&format!("watch/{ignored}"), line(2));
    }
    sandbox.write("watch/notes.md", "Some notes on the lab.");
    sandbox.write("watch/LOUD.TXT", line(2));
    sandbox.write("watch/no-extension", line(3));
    shell(&sandbox, "mkfifo watch/pipe.txt; ln -s . watch/loop; ln -s self.txt watch/self.txt");
    let daemon = Daemon::start(&sandbox, "");
    daemon.wait_for_log("pipe.txt: skipped");
    daemon.wait_for_log("notes.md: skipped");
    sandbox.write("watch/notes.md", "More notes.");
    daemon.wait_for_cost("LOUD.TXT", 2);
    daemon.wait_for_cost("no-extension", 3);
    daemon.catch_up();
    daemon.wait_for_index("/report.html", 3);
    daemon.wait_for_log("loop: skipped");
    assert_eq!(daemon.lines_with("skipped").len(), 3);
}

#[test]
fn an_output_folder_inside_the_watched_one_causes_no_loop() {
    let sandbox = Sandbox::new();
    sandbox.write("watch/a.txt", line(2));
    sandbox.run("watch . --once").exits(0);
    let daemon = Daemon::start(&sandbox, ".");
    daemon.catch_up();
    daemon.catch_up();
    assert_eq!(daemon.lines_with("routes.txt").len(), 0);
    assert!(!sandbox.path("reports/reports").exists());
}

#[test]
fn reports_that_lie_in_the_watched_folder_are_not_routed() {
    let sandbox = Sandbox::new();
    sandbox.copy_in("tests/fixtures/schema-1-chips/reports", "watch/old");
    // A copy that left the hidden files behind.
    fs::remove_file(sandbox.path("watch/old/a.txt/.record.json")).unwrap();
    sandbox.write("watch/old/a.txt/mine.txt", line(2));
    sandbox.write("watch/lab/routes.txt", line(3));
    let daemon = Daemon::start(&sandbox, "");
    daemon.wait_for_cost("old/a.txt/mine.txt", 2);
    daemon.wait_for_cost("lab/routes.txt", 3);
    sandbox.run("route watch/lab/routes.txt --report watch/old").exits(0);
    sandbox.run("check watch/old/a.txt/mine.txt reports/old/a.txt/mine.txt/routes.txt --report watch/old").exits(0);
    daemon.catch_up();
    daemon.wait_for_index("/report.html", 3);
    assert_eq!(daemon.lines_with("not routed").len() + daemon.lines_with("result.json").len(), 0);
}

#[test]
fn a_download_is_routed_only_once_it_has_left_its_folder() {
    let sandbox = Sandbox::new();
    let daemon = Daemon::start(&sandbox, "");
    sandbox.write("watch/a.txt.download/a.txt", line(2));
    sandbox.write("watch/4913/a.txt", line(3));
    daemon.wait_for_cost("4913/a.txt", 3);
    sandbox.rename("watch/a.txt.download/a.txt", "watch/a.txt");
    daemon.wait_for_cost("a.txt", 2);
    assert!(!sandbox.path("reports/a.txt.download").exists());
}

#[test]
fn the_index_says_why_a_netlist_is_invalid() {
    let sandbox = Sandbox::new();
    sandbox.write("watch/a.txt", "4x4\n\na (");
    sandbox.write("watch/lab/b.txt", line(2));
    sandbox.write("watch/lab/mazeroute.toml", "colour = 1");
    sandbox.run("watch --once").exits(2);
    let index = sandbox.read("reports/index.html");
    assert!(index.contains(">line 3: ") && index.contains("mazeroute.toml:1: unknown key colour"), "{index}");
}

#[test]
fn prose_is_skipped_unless_it_was_a_netlist() {
    const PROSE: &str = "Lab 3: maze routing\n\nRoute all 12 nets (see a.txt), and hand in by 5 May.\n";
    let sandbox = Sandbox::new();
    sandbox.write("watch/README.txt", PROSE);
    sandbox.write("watch/a.txt", line(2));
    sandbox.run("watch --once").exits(0).says("README.txt: skipped");
    for broken in [PROSE, "Other words"] {
        sandbox.write("watch/a.txt", broken);
        sandbox.run("watch --once").exits(2).says("a.txt is not routed");
    }
    sandbox.run("watch --once -v").exits(2).says("a.txt: unchanged, and still invalid");
    sandbox.write("watch/numbers.txt", "wire 1 2 3 4 5\nwire 6 7 8 9 10\n");
    sandbox.run("watch --once").says("numbers.txt is not routed");
    sandbox.write("watch/titled.txt", format!("{PROSE}Second try, by the whole of the group\n{}", line(2)));
    sandbox.run("watch --once").says("titled.txt is not routed").says("titled.txt:3:1: ");
}

#[cfg(target_os = "linux")]
#[test]
fn only_the_folders_that_are_scanned_take_a_watch() {
    let sandbox = Sandbox::new();
    (0..20).for_each(|number| sandbox.write(&format!(".git/objects/{number}/blob"), ""));
    let daemon = Daemon::start(&sandbox, ".");
    let watches = || {
        let files = fs::read_dir(format!("/proc/{}/fdinfo", daemon.process.id())).unwrap().flatten();
        files.filter_map(|file| fs::read_to_string(file.path()).ok()).collect::<String>().matches("inotify wd").count()
    };
    sandbox.write("lab/.cache/deep/blob", "");
    sandbox.write("lab/deep/a.txt", line(2));
    daemon.wait_for_cost("lab/deep/a.txt", 2);
    daemon.wait_until("three watches", || watches() == 3);
    sandbox.rename("lab", ".lab");
    daemon.wait_until("one watch", || watches() == 1);
}
