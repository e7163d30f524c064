//! What is in the watched folder now, judged without reading any file.

use std::fs::{self, Metadata};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use rustc_hash::FxHashMap;
use walkdir::WalkDir;

use super::filter::is_ignored;
use crate::formats::{grid_path, netlist_path};
use crate::job::{CONFIG_NAME, nearest_config};
use crate::store::is_hidden;

/// Differs when a file was written, replaced or had its permissions changed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Stamp {
    size: u64,
    modified: Option<SystemTime>,
    identity: (u64, i64, i64),
}

impl Stamp {
    fn of(path: &Path) -> Option<Self> {
        let file = fs::metadata(path).ok()?;
        Some(Self { size: file.len(), modified: file.modified().ok(), identity: identity(&file) })
    }

    /// Of the configuration that governs `folder`.
    pub fn of_config(folder: &Path) -> Option<Self> {
        Self::of(&nearest_config(folder)?)
    }
}

/// The inode and the time of its last change, which tools that restore the time of writing cannot set.
#[cfg(unix)]
fn identity(file: &Metadata) -> (u64, i64, i64) {
    use std::os::unix::fs::MetadataExt;
    (file.ino(), file.ctime(), file.ctime_nsec())
}

#[cfg(not(unix))]
fn identity(_: &Metadata) -> (u64, i64, i64) {
    (0, 0, 0)
}

/// The stamps of all that a report depends on: the netlist, its `.grid` and its configuration.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Signature([Option<Stamp>; 3]);

impl Signature {
    /// None if `path` is gone, or is no file of its own.
    pub fn of(path: &Path) -> Option<Self> {
        Self::under(path, Stamp::of_config(path.parent()?))
    }

    fn under(path: &Path, config: Option<Stamp>) -> Option<Self> {
        let own = Stamp::of(path).filter(|_| (!path.is_dir() || path.is_symlink()) && netlist_path(path) == path)?;
        Some(Self([Some(own), grid_path(path).and_then(|grid| Stamp::of(&grid)), config]))
    }

    pub fn size(&self) -> u64 {
        self.0.iter().flatten().map(|stamp| stamp.size).sum()
    }

    /// Another machine's clock may run ahead, so this looks both ways.
    pub fn was_written_within(&self, span: Duration) -> bool {
        let times = self.0.iter().filter_map(|stamp| stamp.as_ref()?.modified);
        times.map(|time| time.elapsed().unwrap_or_else(|ahead| ahead.duration())).any(|age| age < span)
    }
}

/// Paths are from the top of the watched folder.
#[derive(Default)]
pub(super) struct Scan {
    pub found: FxHashMap<PathBuf, Signature>,
    /// Folders that could not be listed, and why.
    pub unreadable: Vec<(PathBuf, String)>,
}

/// Links to folders are not followed, so no loop can form, and `out` is left out.
pub(super) fn scan(root: &Path, out: &Path) -> Scan {
    let (mut scan, mut configs) = (Scan::default(), FxHashMap::default());
    let walk = WalkDir::new(root).min_depth(1).into_iter();
    for entry in walk.filter_entry(|entry| !is_hidden(entry.file_name()) && entry.path() != out) {
        match entry {
            Ok(file)
                if !file.file_type().is_dir() && !is_ignored(file.file_name()) && file.file_name() != CONFIG_NAME =>
            {
                let folder = file.path().parent().unwrap_or(root);
                let config = *configs.entry(folder.to_owned()).or_insert_with(|| Stamp::of_config(folder));
                scan.found.extend(
                    Signature::under(file.path(), config).map(|signature| (file.relative_path().to_owned(), signature)),
                );
            }
            Ok(_) => {}
            Err(error) => {
                // A folder that goes while it is scanned is no fault.
                let cause = error
                    .io_error()
                    .filter(|cause| !matches!(cause.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory));
                let place = error.path().and_then(|path| path.strip_prefix(root).ok());
                scan.unreadable.extend(place.zip(cause).map(|(place, cause)| (place.to_owned(), cause.to_string())));
            }
        }
    }
    scan
}
