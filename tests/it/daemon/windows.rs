//! What only Windows does to files.

use std::fs::File;
use std::io::Write;
use std::os::windows::fs::OpenOptionsExt;

use super::Daemon;
use crate::harness::Sandbox;
use crate::harness::netlists::line;

const SHARE_NOTHING: u32 = 0;
const SHARE_READING: u32 = 1;

#[test]
fn a_netlist_that_its_editor_holds_keeps_its_report_until_it_is_let_go() {
    let sandbox = Sandbox::new();
    sandbox.write("watch/a.txt", line(2));
    let daemon = Daemon::start(&sandbox, "");
    daemon.wait_for_cost("a.txt", 2);
    let open = || File::options().write(true).share_mode(SHARE_NOTHING).open(sandbox.path("watch/a.txt")).ok();
    let mut held = None;
    daemon.wait_until("the daemon to close the netlist", || {
        held = open();
        held.is_some()
    });
    held.as_ref().unwrap().write_all(line(3).as_bytes()).unwrap();
    daemon.wait_for_log("another program holds");
    assert_eq!(sandbox.result("a.txt")["status"], "routed");
    drop(held);
    daemon.wait_for_cost("a.txt", 3);
}

#[test]
fn a_page_that_a_browser_holds_is_replaced_once_it_is_let_go() {
    let sandbox = Sandbox::with(line(2));
    sandbox.run("route a.txt --report reports").exits(0);
    let page = sandbox.path("reports/a.txt/report.html");
    let held = File::options().read(true).share_mode(SHARE_READING).open(page).unwrap();
    sandbox.write("a.txt", line(3));
    let mut run = sandbox.command("route a.txt a.routes --report reports -q").spawn().unwrap();
    // The page's turn comes right after that of the picture.
    let picture = || std::fs::read_to_string(sandbox.path("reports/a.txt/layout.svg")).unwrap_or_default();
    while !picture().contains("cost 3") && run.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
    drop(held);
    assert!(run.wait().unwrap().success());
    assert_eq!(sandbox.result("a.txt")["total_cost"], 3);
}

#[test]
fn a_name_in_another_case_is_the_same_netlist() {
    let sandbox = Sandbox::new();
    sandbox.write("Übung.txt", line(2));
    for name in ["Übung.txt", "übung.txt"] {
        sandbox.run(&format!("route {name} --report reports")).exits(0);
    }
}

#[test]
fn a_report_is_served_in_another_case_and_under_a_long_path() {
    let (sandbox, deep) = (Sandbox::new(), vec!["folder".repeat(10); 5].join("/"));
    sandbox.write("watch/Lab/a.txt", line(2));
    sandbox.write(&format!("watch/{deep}/a.txt"), line(2));
    let daemon = Daemon::start(&sandbox, "");
    daemon.wait_for_index("/report.html", 2);
    for folder in ["lab", &deep] {
        assert_eq!(daemon.status_of(&format!("/{folder}/a.txt/report.html")), 200, "{folder}");
    }
}
