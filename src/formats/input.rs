//! A netlist's bytes, with those of the second file that the `grid` format needs.

use std::io;
use std::path::{Path, PathBuf};

use super::detect::has_extension;
use super::text::diagnostic::Diagnostic;
use super::text::load::{read_file, read_stream};

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct InputFile {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
}

impl InputFile {
    pub fn read(path: &Path) -> Result<Self, Diagnostic> {
        let bytes = read_file(path).map_err(|cause| Diagnostic::unreadable(&path.to_string_lossy(), &cause))?;
        Ok(Self { path: path.to_owned(), bytes })
    }

    pub fn from_stdin() -> Result<Self, Diagnostic> {
        let bytes = read_stream(io::stdin().lock()).map_err(|cause| Diagnostic::unreadable(Input::STDIN, &cause))?;
        Ok(Self { path: Input::STDIN.into(), bytes })
    }

    pub fn name(&self) -> String {
        self.path.to_string_lossy().into_owned()
    }
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Input {
    pub netlist: InputFile,
    /// The `.grid` file beside a `.nl`.
    pub grid: Option<InputFile>,
}

impl Input {
    /// What messages call standard input.
    pub const STDIN: &str = "stdin";

    /// Reads the netlist at `path`, which [`netlist_path`] has resolved.
    pub fn read(path: &Path) -> Result<Self, Diagnostic> {
        let netlist = InputFile::read(path)?;
        Ok(Self { netlist, grid: grid_path(path).map(|grid| InputFile::read(&grid)).transpose()? })
    }

    /// A netlist that is no file.
    pub fn lone(name: &str, bytes: Vec<u8>) -> Self {
        Self { netlist: InputFile { path: name.into(), bytes }, grid: None }
    }

    pub fn from_stdin() -> Result<Self, Diagnostic> {
        Ok(Self { netlist: InputFile::from_stdin()?, grid: None })
    }
}

/// The file that names the problem: for `NAME.grid` that is `NAME.nl`, if it exists.
pub(crate) fn netlist_path(path: &Path) -> PathBuf {
    partner(path, "grid", ["nl", "NL", "Nl"]).unwrap_or_else(|| path.to_owned())
}

/// The `.grid` file beside a `.nl`, if it exists.
pub(crate) fn grid_path(netlist: &Path) -> Option<PathBuf> {
    partner(netlist, "nl", ["grid", "GRID", "Grid"])
}

fn partner(path: &Path, own: &str, spellings: [&str; 3]) -> Option<PathBuf> {
    let candidates = spellings.into_iter().filter(|_| has_extension(path, own));
    candidates.map(|extension| path.with_extension(extension)).find(|other| other.is_file())
}
