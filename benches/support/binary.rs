//! Measures the real binary.

use std::path::Path;
use std::process::Command;

use crate::support::median_seconds;

/// The time, and the peak memory, which GNU time tells. The run must succeed.
pub fn seconds_and_kilobytes(folder: &Path, arguments: &[&str]) -> [f64; 2] {
    let mut command = Command::new("time");
    command.args(["-f", "%M", env!("CARGO_BIN_EXE_mazeroute")]).args(arguments).current_dir(folder);
    let mut kilobytes = 0.0;
    let seconds = median_seconds(3, || {
        let output = command.output().expect("this needs GNU time");
        let stderr = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success(), "{stderr}");
        kilobytes = stderr.lines().last().unwrap().parse().unwrap();
    });
    [seconds, kilobytes]
}
