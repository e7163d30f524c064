//! A temporary folder to run the binary in.

pub mod chips;
pub mod gcells;
pub mod netlists;
pub mod tiny;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use flate2::Compression;
use flate2::write::GzEncoder;
use mazeroute::Cell;
use serde_json::Value;
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_mazeroute");

pub fn project_file(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn distance(a: Cell, b: Cell) -> u32 {
    a.layer.abs_diff(b.layer) + a.x.abs_diff(b.x) + a.y.abs_diff(b.y)
}

/// The values under one heading of a CSV.
pub fn column(sheet: &str, heading: &str) -> Vec<String> {
    let mut sheet = csv::Reader::from_reader(sheet.as_bytes());
    let place = sheet.headers().unwrap().iter().position(|found| found == heading).unwrap();
    sheet.records().map(|row| row.unwrap()[place].to_owned()).collect()
}

pub fn zipped(text: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

pub struct Sandbox(TempDir);

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{}", self.stderr);
        self
    }

    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(self.stderr.contains(words), "no `{words}` in:\n{}", self.stderr);
        self
    }

    /// Requires that `check --json` has found violations of just these rules, which are in alphabetical order.
    #[track_caller]
    pub fn breaks(self, rules: &[&str]) -> Self {
        let broken: Vec<_> = self.json()["violations_by_rule"].as_object().unwrap().keys().cloned().collect();
        assert_eq!(broken, rules, "{}", self.stderr);
        self.exits(1)
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// With one netlist, `a.txt`.
    pub fn with(netlist: impl AsRef<[u8]>) -> Self {
        let sandbox = Self::new();
        sandbox.write("a.txt", netlist);
        sandbox
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    pub fn write(&self, path: &str, content: impl AsRef<[u8]>) {
        let path = self.path(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    /// Copies a folder of the project.
    pub fn copy_in(&self, from: &str, to: &str) {
        for entry in walkdir::WalkDir::new(project_file(from))
            .into_iter()
            .map(Result::unwrap)
            .filter(|entry| entry.file_type().is_file())
        {
            self.write(&format!("{to}/{}", entry.relative_path().display()), fs::read(entry.path()).unwrap());
        }
    }

    #[track_caller]
    pub fn read(&self, path: &str) -> String {
        fs::read_to_string(self.path(path)).unwrap_or_else(|cause| panic!("{path}: {cause}"))
    }

    pub fn rename(&self, from: &str, to: &str) {
        fs::rename(self.path(from), self.path(to)).unwrap();
    }

    /// A report's `result.json`, or null while there is none.
    pub fn result(&self, place: &str) -> Value {
        let text = fs::read(self.path(&format!("reports/{place}/result.json")));
        text.map_or(Value::Null, |text| serde_json::from_slice(&text).expect("a result is never half written"))
    }

    /// `arguments` are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(BINARY);
        command
            .args(arguments.split_whitespace())
            .current_dir(self.path(""))
            .env_remove("CLICOLOR_FORCE")
            .env_remove("NO_COLOR");
        command
    }

    /// The same under a limit, which is given as to `ulimit`.
    #[cfg(target_os = "linux")]
    pub fn limited(&self, limit: &str, arguments: &str) -> Command {
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("ulimit -c 0; ulimit {limit}; exec \"$0\" \"$@\""), BINARY]);
        shell.args(arguments.split_whitespace()).current_dir(self.path(""));
        shell
    }

    pub fn run(&self, arguments: &str) -> Run {
        finish(&mut self.command(arguments), "")
    }
}

pub fn finish(command: &mut Command, stdin: &str) -> Run {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(stdin.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { code: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
}
