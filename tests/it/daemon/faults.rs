//! Each fault gets a log line, spares the last good files, and is retried once its cause is gone.

use std::os::unix::fs::MetadataExt;
use std::os::unix::process::CommandExt;
use std::process::Command;

use super::{Daemon, shell};
use crate::harness::netlists::line;
use crate::harness::{BINARY, Sandbox};

/// Permissions do not bind root, so root runs a copy of the binary as nobody.
fn start_unprivileged(sandbox: &Sandbox) -> Daemon<'_> {
    const NOBODY: u32 = 65534;
    if sandbox.path("").metadata().unwrap().uid() != 0 {
        return Daemon::start(sandbox, "");
    }
    shell(sandbox, &format!("cp '{BINARY}' program; chmod -R a+rwX ."));
    let mut command = Command::new(sandbox.path("program"));
    Daemon::of(sandbox, command.args(["watch", "--no-serve"]).current_dir(sandbox.path("")).uid(NOBODY).gid(NOBODY))
}

/// `PID` in a script stands for the daemon's.
fn assert_survives(cause: &str, complaint: &str, cure: &str) {
    let sandbox = Sandbox::new();
    sandbox.write("watch/a.txt", line(2));
    let daemon = start_unprivileged(&sandbox);
    let run = |script: &str| shell(&sandbox, &script.replace("PID", &daemon.process.id().to_string()));
    daemon.wait_for_log("cost 2");
    let routes = sandbox.read("reports/a.txt/routes.txt");
    sandbox.write("new", line(3));
    run(cause);
    sandbox.rename("new", "watch/a.txt");
    assert_eq!(daemon.wait_for_log(complaint)["level"], "ERROR");
    assert_eq!(sandbox.read("reports/a.txt/routes.txt"), routes);
    run(cure);
    daemon.wait_for_cost("a.txt", 3);
}

/// Only a process of the same user may change the limit without a further privilege.
#[cfg(target_os = "linux")]
fn limit_files_to(size: &str) -> String {
    format!(
        "setpriv --reuid $(stat -c %u /proc/PID) --regid $(stat -c %g /proc/PID) --keep-groups prlimit --pid PID --fsize={size}:"
    )
}

#[cfg(target_os = "linux")]
#[test]
fn a_disk_that_takes_no_more() {
    assert_survives(&limit_files_to("2000"), "cannot write reports/a.txt", &limit_files_to("unlimited"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_disk_that_is_full_from_the_start() {
    let sandbox = Sandbox::new();
    sandbox.write("watch/a.txt", line(2));
    assert_eq!(sandbox.limited("-S -f 0", "watch --once").output().unwrap().status.code(), Some(2));
    let daemon = Daemon::of(&sandbox, &mut sandbox.limited("-S -f 0", "watch --no-serve"));
    daemon.wait_for_log("once there is room");
    daemon.wait_for_log("cannot write reports/a.txt");
    sandbox.run("watch --once").exits(2).says("another mazeroute daemon");
    shell(&sandbox, &limit_files_to("unlimited").replace("PID", &daemon.process.id().to_string()));
    daemon.wait_for_cost("a.txt", 2);
    daemon.wait_for_index("a.txt/report.html", 1);
    daemon.wait_until("the watched folder's record", || sandbox.path("reports/.mazeroute/watched.json").exists());
}

#[test]
fn an_unwritable_output_folder() {
    assert_survives("chmod a-w reports/a.txt", "cannot write reports/a.txt", "chmod u+w reports/a.txt");
}

#[test]
fn an_unreadable_input() {
    assert_survives("chmod a-r new", "cannot read this file", "chmod a+r watch/a.txt");
}

#[test]
fn a_panic_in_one_job() {
    assert_survives("touch watch/.a.txt.panic", "the job panicked", "rm watch/.a.txt.panic");
}

#[test]
fn an_unreadable_folder() {
    let sandbox = Sandbox::new();
    sandbox.write("watch/notes.md", "");
    let daemon = start_unprivileged(&sandbox);
    sandbox.write("lab/a.txt", line(2));
    shell(&sandbox, "chmod 300 lab; mv lab watch");
    daemon.wait_for_log("cannot read the folder watch/lab");
    shell(&sandbox, "chmod 755 watch/lab");
    daemon.wait_for_cost("lab/a.txt", 2);
}

#[cfg(target_os = "linux")]
#[test]
fn a_job_without_the_memory_to_read_or_route_fails_alone() {
    let sandbox = Sandbox::new();
    let mut command = Command::new("sh");
    let script = "ulimit -v 600000; exec \"$0\" watch --no-serve --threads 2 \"$@\"";
    let daemon = Daemon::of(&sandbox, command.args(["-c", script, BINARY]).current_dir(sandbox.path("")));
    let nets =
        |count: u32| (0..count).map(|net| format!("n{net} (1, {}, {})\n", net % 1000, net / 1000)).collect::<Vec<_>>();
    for (name, netlist) in [
        ("long.txt", "1000x1000\n".to_owned() + &nets(1000).concat().repeat(3000)),
        ("crowded.txt", "1000x1000\n".to_owned() + &nets(300_000).concat()),
        ("wide.txt", "8000x4000\n".to_owned() + &nets(100_000).concat()),
    ] {
        sandbox.write(&format!("watch/{name}"), netlist);
        assert!(daemon.wait_for_log(name).to_string().contains("not enough memory"), "{name}");
        std::fs::remove_file(sandbox.path(&format!("watch/{name}"))).unwrap();
    }
    daemon.catch_up();
}
