//! Long jobs, and ending with one under way.

use std::fs::File;
use std::time::SystemTime;

use super::Daemon;
use crate::harness::Sandbox;
use crate::harness::netlists::{chip, line};

/// At effort `best` this takes minutes, far longer than a test waits.
fn long_netlist() -> String {
    chip(400, 6000, 1)
}

fn wait_for_routing(daemon: &Daemon, jobs: usize) {
    daemon.wait_until("long jobs to start", || daemon.lines_with("nets alone").len() >= jobs);
}

#[test]
fn a_save_cancels_the_run_of_the_content_before() {
    let sandbox = Sandbox::new();
    sandbox.write("watch/a.txt", long_netlist());
    let daemon = Daemon::start(&sandbox, "--effort best -v");
    wait_for_routing(&daemon, 1);
    sandbox.write("watch/a.txt", line(2));
    daemon.wait_for_cost("a.txt", 2);
    daemon.catch_up();
    assert_eq!(daemon.lines_with("6,000 nets").len(), 0);
    assert_eq!(sandbox.result("a.txt")["total_cost"], 2);
}

#[test]
fn a_new_time_stamp_cancels_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("watch/a.txt", long_netlist());
    let daemon = Daemon::start(&sandbox, "--effort best -v");
    wait_for_routing(&daemon, 1);
    let file = File::options().append(true).open(sandbox.path("watch/a.txt")).unwrap();
    file.set_modified(SystemTime::now()).unwrap();
    drop(file);
    daemon.catch_up();
    let seen = daemon.lines_with("overuse").len();
    daemon.wait_until("the run to go on", || daemon.lines_with("overuse").len() > seen + 2);
    // One is the marker's.
    assert_eq!(daemon.lines_with("nets alone").len(), 2);
}

#[test]
fn long_jobs_on_every_lane_do_not_hold_up_a_small_file() {
    let (sandbox, cores) = (Sandbox::new(), std::thread::available_parallelism().unwrap().get());
    (0..=2 * cores).for_each(|job| sandbox.write(&format!("watch/long-{job}.txt"), long_netlist()));
    let daemon = Daemon::start(&sandbox, "--effort best -v");
    wait_for_routing(&daemon, 2 * cores);
    sandbox.write("watch/a.txt", line(2));
    daemon.wait_for_cost("a.txt", 2);
    assert_eq!(daemon.lines_with("6,000 nets").len(), 0);
}

#[cfg(unix)]
#[test]
fn signals_end_the_daemon_with_a_job_running_and_a_client_connected() {
    for signal in ["INT", "TERM"] {
        let sandbox = Sandbox::new();
        sandbox.write("watch/a.txt", long_netlist());
        let mut daemon = Daemon::start(&sandbox, "--effort best -v");
        let _client = daemon.open_live_socket();
        wait_for_routing(&daemon, 1);
        daemon.signal(signal);
        assert_eq!(daemon.process.wait().unwrap().code(), Some(0));
        assert!(sandbox.result("a.txt").is_null());
    }
}
