//! Tells that a netlist, or a file that it depends on, has changed, without reading either.

use std::fs::{self, Metadata};
use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::formats::{grid_path, is_def_path, netlist_path};
use crate::job::{Settings, lefs_of, nearest_config};
use crate::store::is_in_report;

/// Differs when a file was written, replaced or had its permissions changed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Stamp {
    size: u64,
    modified: Option<SystemTime>,
    identity: (u64, i64, i64),
}

impl Stamp {
    fn of(path: &Path) -> Option<Self> {
        let file = fs::metadata(path).ok()?;
        Some(Self { size: file.len(), modified: file.modified().ok(), identity: identity(&file) })
    }

    /// Also differs when one of the files comes or goes.
    fn of_all(paths: &[PathBuf]) -> Self {
        let stamps: Vec<_> = paths.iter().filter_map(|path| Self::of(path)).collect();
        Self {
            size: stamps.iter().map(|stamp| stamp.size).sum(),
            modified: stamps.iter().filter_map(|stamp| stamp.modified).max(),
            identity: (FxBuildHasher.hash_one(&stamps), 0, 0),
        }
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

/// The stamps of all that a report depends on: the netlist, its `.grid` or LEF files, and its configuration.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Signature([Option<Stamp>; 3]);

impl Signature {
    pub fn size(&self) -> u64 {
        self.0.iter().flatten().map(|stamp| stamp.size).sum()
    }

    /// Another machine's clock may run ahead, so this looks both ways.
    pub fn was_written_within(&self, span: Duration) -> bool {
        let times = self.0.iter().filter_map(|stamp| stamp.as_ref()?.modified);
        times.map(|time| time.elapsed().unwrap_or_else(|ahead| ahead.duration())).any(|age| age < span)
    }
}

/// One look at the files. What the netlists of a folder share is looked at once.
pub(crate) struct Stamper<'a> {
    flags: &'a Settings,
    configs: FxHashMap<PathBuf, Option<Stamp>>,
    libraries: FxHashMap<PathBuf, Stamp>,
}

impl<'a> Stamper<'a> {
    pub fn new(flags: &'a Settings) -> Self {
        Self { flags, configs: FxHashMap::default(), libraries: FxHashMap::default() }
    }

    /// None if `path` is gone, or is no file of its own, or is part of a report. `is_chip` tells of a DEF whose name does not.
    pub fn signature(&mut self, path: &Path, is_chip: bool) -> Option<Signature> {
        let own = Stamp::of(path).filter(|_| (!path.is_dir() || path.is_symlink()) && netlist_path(path) == path)?;
        let folder = path.parent().filter(|_| !is_in_report(path))?;
        let config = *self.configs.entry(folder.to_owned()).or_insert_with(|| Stamp::of_config(folder));
        let companions = if is_chip || is_def_path(path) {
            Some(*self.libraries.entry(folder.to_owned()).or_insert_with(|| Stamp::of_all(&lefs_of(path, self.flags))))
        } else {
            grid_path(path).and_then(|grid| Stamp::of(&grid))
        };
        Some(Signature([Some(own), companions, config]))
    }
}
