//! Generated chips through the real binary: time and memory as the wiring grows, and as only the die does.

#[path = "../tests/it/harness/chips.rs"]
#[expect(dead_code, reason = "the tests use the rest")]
mod chips;
mod support;

use std::process::Command;

use support::median_seconds;

/// The seconds and the peak kilobytes, which GNU time tells.
fn measure(design: &str) -> [f64; 2] {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("cells.lef"), chips::LIBRARY).unwrap();
    std::fs::write(folder.path().join("a.def"), design).unwrap();
    let mut command = Command::new("time");
    command.args(["-f", "%M", env!("CARGO_BIN_EXE_mazeroute"), "route", "a.def", "b.def"]).current_dir(folder.path());
    let mut kilobytes = 0.0;
    let seconds = median_seconds(3, || {
        let output = command.output().expect("this needs GNU time");
        let stderr = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{stderr}");
        kilobytes = stderr.lines().last().unwrap().parse().unwrap();
    });
    [seconds, kilobytes]
}

fn main() {
    let mut base = None;
    println!("{:<36} {:>9} {:>6} {:>9} {:>6}", "design", "time", "ratio", "memory", "ratio");
    for (name, rows, die_factor) in
        [("30 rows of cells", 30, 1), ("10 times the cells", 95, 1), ("the same cells, 100 times the die", 30, 10)]
    {
        let [seconds, kilobytes] = measure(&chips::rows(rows, die_factor, 1));
        let base = base.get_or_insert([seconds, kilobytes]);
        let (time, memory) = (seconds / base[0], kilobytes / base[1]);
        println!("{name:<36} {seconds:>7.2} s {time:>5.1}x {:>6.0} MB {memory:>5.1}x", kilobytes / 1000.0);
    }
}
