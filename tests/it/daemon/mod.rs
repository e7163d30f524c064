//! The daemon, and a handle on one that runs.

mod chips;
#[cfg(unix)]
mod faults;
mod folders;
mod jobs;
mod judging;
mod restarts;
mod saves;
mod server;
#[cfg(windows)]
mod windows;

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::harness::Sandbox;

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(90);

struct Daemon<'a> {
    sandbox: &'a Sandbox,
    process: Child,
    log: Arc<Mutex<Vec<Value>>>,
    /// Of the index.
    url: String,
}

impl<'a> Daemon<'a> {
    fn start(sandbox: &'a Sandbox, flags: &str) -> Self {
        Self::of(sandbox, &mut sandbox.command(&format!("watch --port 0 {flags}")))
    }

    fn of(sandbox: &'a Sandbox, command: &mut Command) -> Self {
        let mut process = command.args(["--log-format", "json"]).stderr(Stdio::piped()).spawn().unwrap();
        let (lines, log) = (BufReader::new(process.stderr.take().unwrap()).lines(), Arc::new(Mutex::new(Vec::new())));
        let shared = Arc::clone(&log);
        std::thread::spawn(move || {
            for line in lines.map_while(Result::ok) {
                shared.lock().unwrap().push(serde_json::from_str(&line).unwrap_or(Value::String(line)));
            }
        });
        let mut daemon = Self { sandbox, process, log, url: String::new() };
        daemon.wait_for_log("reports are at")["url"].as_str().unwrap().clone_into(&mut daemon.url);
        daemon
    }

    #[track_caller]
    fn wait_until(&self, what: &str, mut holds: impl FnMut() -> bool) {
        let deadline = Instant::now() + PATIENCE;
        while !holds() {
            assert!(
                Instant::now() < deadline,
                "gave up waiting for {what}; the log ends {:#?}",
                self.lines_with("").iter().rev().take(8).collect::<Vec<_>>()
            );
            std::thread::sleep(Duration::from_millis(5));
        }
    }

    #[track_caller]
    fn wait_for(&self, place: &str, field: &str, value: impl Into<Value>) {
        let value = value.into();
        self.wait_until(&format!("{field} {value} in {place}"), || self.sandbox.result(place)[field] == value);
    }

    #[track_caller]
    fn wait_for_cost(&self, place: &str, cost: u32) {
        self.wait_for(place, "total_cost", cost);
    }

    #[track_caller]
    fn wait_for_index(&self, words: &str, count: usize) {
        let index = || std::fs::read_to_string(self.sandbox.path("reports/index.html")).unwrap_or_default();
        self.wait_until(&format!("{count} of `{words}` in the index"), || index().matches(words).count() == count);
    }

    #[track_caller]
    fn wait_for_log(&self, words: &str) -> Value {
        self.wait_until(words, || !self.lines_with(words).is_empty());
        self.lines_with(words).remove(0)
    }

    fn lines_with(&self, words: &str) -> Vec<Value> {
        self.log.lock().unwrap().iter().filter(|line| line.to_string().contains(words)).cloned().collect()
    }

    /// Saves a new netlist and waits for its log line, by when earlier events have been seen.
    fn catch_up(&self) {
        let name = format!("marker-{}.txt", self.lines_with("").len());
        self.sandbox.write(&format!("watch/{name}"), "S.T");
        self.wait_for_log(&name);
    }

    #[cfg(unix)]
    fn signal(&self, name: &str) {
        shell(self.sandbox, &format!("kill -{name} {}", self.process.id()));
    }
}

impl Drop for Daemon<'_> {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

#[cfg(unix)]
#[track_caller]
fn shell(sandbox: &Sandbox, script: &str) {
    assert!(
        Command::new("sh").args(["-ec", script]).current_dir(sandbox.path("")).status().unwrap().success(),
        "{script}"
    );
}
