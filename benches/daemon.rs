//! The real daemon: save to report, a burst, idle CPU, memory over many saves, and shutdown.
//! CPU and memory are read from `/proc`, so this runs on Linux.

#[path = "../tests/it/harness/netlists.rs"]
#[expect(dead_code, reason = "the tests use the rest")]
mod netlists;
mod support;

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use support::median_seconds;

const BINARY: &str = env!("CARGO_BIN_EXE_mazeroute");
const IDLE: Duration = Duration::from_secs(10);

fn resident_kilobytes(process: u32) -> String {
    let status = fs::read_to_string(format!("/proc/{process}/status")).unwrap();
    status.lines().find_map(|line| line.strip_prefix("VmRSS:")).unwrap().trim().to_owned()
}

fn print_idle_cpu(process: u32, files: &str) {
    let nanoseconds = || -> u64 {
        let threads = fs::read_dir(format!("/proc/{process}/task")).unwrap().flatten();
        threads
            .filter_map(|thread| {
                fs::read_to_string(thread.path().join("schedstat")).ok()?.split(' ').next()?.parse::<u64>().ok()
            })
            .sum()
    };
    // Spare threads end in this time, and take their counts with them.
    std::thread::sleep(IDLE + IDLE / 2);
    let before = nanoseconds();
    std::thread::sleep(IDLE);
    println!(
        "idle CPU with {files}: {:.3}% of a core",
        (nanoseconds() - before) as f64 / IDLE.as_nanos() as f64 * 100.0
    );
}

fn main() {
    let folder = tempfile::tempdir().unwrap();
    std::env::set_current_dir(folder.path()).unwrap();
    let mut daemon = Command::new(BINARY)
        .args(["watch", "--port", "0", "--log-format", "json"])
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut log = BufReader::new(daemon.stderr.take().unwrap()).lines().map(Result::unwrap);
    log.next();
    let mut await_jobs =
        |count| assert_eq!(log.by_ref().filter(|line| line.contains("total_cost")).take(count).count(), count);
    let mut saves = 0;
    let mut save = |netlist: &str| {
        saves += 1;
        fs::write("watch/a.txt", format!("{netlist}// {saves}\n")).unwrap();
        await_jobs(1);
    };

    let sample = |name| fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("watch").join(name)).unwrap();
    for name in ["multi-pin-tree.txt", "only-rip-up-solves.in", "cannot-all-fit.txt"] {
        let netlist = sample(name);
        let watched = median_seconds(101, || save(&netlist));
        let mut route = Command::new(BINARY);
        route.args(["route", "watch/a.txt", "--report", "other", "-q"]).stdout(Stdio::null());
        let direct = median_seconds(101, || assert!(route.status().unwrap().code() < Some(2)));
        println!(
            "{name}: save to report {:.1} ms, `route --report` {:.1} ms, ratio {:.1}",
            watched * 1e3,
            direct * 1e3,
            watched / direct
        );
    }
    let netlist = sample("multi-pin-tree.txt");
    for (count, total) in [(1000, "1,000"), (9000, "10,000")] {
        (0..count).for_each(|_| save(&netlist));
        println!("memory after {total} saves: {}", resident_kilobytes(daemon.id()));
    }
    print_idle_cpu(daemon.id(), "1 file");

    let burst = median_seconds(1, || {
        for number in 0..1000 {
            fs::create_dir_all(format!("watch/{}", number / 50)).unwrap();
            fs::write(format!("watch/{}/{number}.txt", number / 50), netlists::routable(20, 4, number)).unwrap();
        }
        await_jobs(1000);
    });
    println!("1,000 files in new folders: {burst:.2} s");
    print_idle_cpu(daemon.id(), "1,001 files");

    fs::write("watch/long.txt", netlists::chip(400, 6000, 1)).unwrap();
    std::thread::sleep(Duration::from_secs(1));
    let shutdown = median_seconds(1, || {
        Command::new("kill").arg(daemon.id().to_string()).status().unwrap();
        assert!(daemon.wait().unwrap().success());
    });
    println!("shutdown during a long job: {:.0} ms", shutdown * 1e3);
}
