//! The output folder itself: its locks, the record of which folder is watched, and the slot in which each file's report
//! goes.

use std::ffi::OsStr;
use std::fs::{self, File, Metadata, TryLockError};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use same_file::Handle;

use super::destination::resolve;
use super::own::read_opening;
use super::record::Record;
use super::stored_path::StoredPath;
use super::{At, Error};
use crate::formats::Input;
use crate::report::{Headline, files, is_class_page, is_own_page};
use crate::sharing::replace_patiently;

const PRIVATE: &str = ".mazeroute";
const WATCHED: &str = "watched.json";
const DAEMON_LOCK: &str = "daemon.lock";

pub(crate) struct OutputFolder {
    /// As the user gave it.
    pub path: PathBuf,
}

/// Where one netlist's report goes.
pub(crate) struct Slot {
    /// From the top of the output folder.
    pub place: PathBuf,
    /// The file that the report is about. The path is canonical but for its last part. None for stdin.
    pub source: Option<PathBuf>,
}

/// What to do while another process holds a lock.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum IfLocked {
    Wait,
    Skip,
}

/// Keeps a second daemon out for as long as it lives.
pub(crate) struct DaemonLock {
    handle: Handle,
    path: PathBuf,
}

impl DaemonLock {
    /// False once someone has deleted the output folder.
    pub fn is_held(&self) -> bool {
        Handle::from_path(&self.path).is_ok_and(|now| now == self.handle)
    }
}

impl OutputFolder {
    pub fn create(path: &Path) -> Result<Self, Error> {
        fs::create_dir_all(path).at("create the output folder", path)?;
        Ok(Self { path: path.to_owned() })
    }

    /// Its canonical path. That changes when a folder above it is renamed, so it is looked up each time.
    pub fn canonical(&self) -> PathBuf {
        resolve(&self.path).unwrap_or_else(|_| self.path.clone())
    }

    /// The folder for the grades of a class. If `path` already holds netlists' reports, it keeps their index, and the
    /// grades go in `graded` below it.
    pub fn create_for_class(path: &Path) -> Result<Self, Error> {
        let top = Self::create(path)?;
        let index = read_opening(&path.join(files::INDEX));
        let has_reports = index.is_some_and(|start| is_own_page(&start) && !is_class_page(&start));
        if has_reports || top.watched().is_some() { Self::create(&path.join("graded")) } else { Ok(top) }
    }

    /// Makes this process the folder's one daemon. None if another is.
    pub fn claim(&self) -> Result<Option<DaemonLock>, Error> {
        let (file, path) = self.open_lock(DAEMON_LOCK)?;
        // A file system without locks is no reason to refuse.
        if matches!(file.try_lock(), Err(TryLockError::WouldBlock)) {
            return Ok(None);
        }
        Ok(Some(DaemonLock { handle: Handle::from_file(file).at("open", &path)?, path }))
    }

    /// Stores the canonical path of the watched folder. Only the daemon that has claimed the output folder calls this.
    pub fn record_watched(&self, watched: &Path) -> Result<(), Error> {
        let stored = serde_json::to_string(&StoredPath::new(watched, &self.canonical())).unwrap_or_default();
        self.put(&self.private(WATCHED), &stored)
    }

    /// The slot of a netlist's report. A netlist in the watched folder keeps its path from there, and any other goes by
    /// its file name.
    pub fn slot_for(&self, netlist: Option<&Path>) -> Result<Slot, Error> {
        self.slot_under(None, netlist)
    }

    /// Like [`Self::slot_for`], but tries `watched` as the watched folder before the one that a daemon has recorded.
    pub fn slot_under(&self, watched: Option<&Path>, netlist: Option<&Path>) -> Result<Slot, Error> {
        let Some(netlist) = netlist else { return Ok(Slot { place: Input::STDIN.into(), source: None }) };
        let name = netlist.file_name().ok_or_else(|| Error::new(&format!("{} is no file", netlist.display())))?;
        let folder = Path::new(".").join(netlist.parent().unwrap_or(netlist));
        let source = dunce::canonicalize(&folder).at("open", &folder)?.join(name);
        let mut watched = watched.map(Path::to_owned).into_iter().chain(self.watched().into_iter().flatten());
        let top = watched.find_map(|watched| source.ancestors().skip(1).find(|folder| is_same_entry(folder, &watched)));
        let place = top.and_then(|top| source.strip_prefix(top).ok()).map(Path::to_owned);
        Ok(Slot { place: place.unwrap_or_else(|| name.into()), source: Some(source) })
    }

    /// The headline of the slot's report, if all its files are there and it is about the slot's source. With a
    /// `fingerprint`, the report must also come from that job.
    pub fn holds(&self, slot: &Slot, fingerprint: Option<&str>) -> Option<Headline> {
        let folder = self.path.join(&slot.place);
        let record = Record::read(&folder)?;
        let is_wanted = fingerprint.is_none() || record.fingerprint.as_deref() == fingerprint;
        (is_wanted && self.is_same_source(&record, slot) && record.is_whole(&folder)).then_some(record.headline)
    }

    /// The path of the index or of a report's file, if `place` is one and is reached through no link.
    pub fn public_file(&self, place: &Path) -> Option<PathBuf> {
        let path = self.path.join(place);
        let has_link = path.ancestors().take(place.iter().count()).any(Path::is_symlink);
        if place.iter().any(is_hidden) || has_link || !path.is_file() {
            return None;
        }
        let is_own = match place.file_name()?.to_str() {
            Some(files::INDEX) => is_own_page(&read_opening(&path)?),
            _ => Record::read(path.parent()?)?.files.contains_key(place.file_name()?.to_str()?),
        };
        is_own.then_some(path)
    }

    pub(super) fn is_same_source(&self, record: &Record, slot: &Slot) -> bool {
        match (&record.source, &slot.source) {
            (Some(stored), Some(source)) => {
                stored.candidates(&self.canonical()).iter().any(|stored| is_same_entry(stored, source))
            }
            (stored, source) => stored.is_none() && source.is_none(),
        }
    }

    pub(super) fn watched(&self) -> Option<[PathBuf; 2]> {
        let stored: StoredPath = serde_json::from_slice(&fs::read(self.private(WATCHED)).ok()?).ok()?;
        Some(stored.candidates(&self.canonical()))
    }

    pub(super) fn private(&self, name: &str) -> PathBuf {
        self.path.join(PRIVATE).join(name)
    }

    /// Shuts out all other threads and processes until the file is dropped. None if another holds the lock and this one
    /// does not wait.
    pub(super) fn lock(&self, name: &str, if_locked: IfLocked) -> Result<Option<File>, Error> {
        let (file, _) = self.open_lock(name)?;
        // A file system without locks is no reason to refuse.
        let is_busy = matches!(file.try_lock(), Err(TryLockError::WouldBlock));
        Ok((!is_busy || if_locked == IfLocked::Wait && file.lock().is_ok()).then_some(file))
    }

    fn open_lock(&self, name: &str) -> Result<(File, PathBuf), Error> {
        let path = self.private(name);
        fs::create_dir_all(self.path.join(PRIVATE)).at("write to", &self.path)?;
        Ok((File::options().create(true).write(true).truncate(false).open(&path).at("write", &path)?, path))
    }

    /// Writes the content for `target` to a temporary file. Its name is fixed, so that crashes cannot pile files up.
    /// The caller holds the lock that guards files of `target`'s name.
    pub(super) fn stage<'a>(&self, target: &'a Path, content: &[u8]) -> Result<Staged<'a>, Error> {
        let name = target.file_name().unwrap_or_default().to_string_lossy();
        let staged = Staged { path: self.private(&format!("next-{name}.part")), target };
        fs::write(&staged.path, content).at("write", target)?;
        Ok(staged)
    }

    pub(super) fn put(&self, target: &Path, content: &str) -> Result<(), Error> {
        self.stage(target, content.as_bytes())?.commit()
    }
}

/// A file that is written but not yet in place. It is removed unless it is committed.
pub(super) struct Staged<'a> {
    path: PathBuf,
    target: &'a Path,
}

impl Staged<'_> {
    pub fn commit(self) -> Result<(), Error> {
        replace_patiently(|| fs::rename(&self.path, self.target)).at("write", self.target)
    }
}

impl Drop for Staged<'_> {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}

pub(crate) fn is_hidden(name: &OsStr) -> bool {
    name.as_encoded_bytes().starts_with(b".")
}

/// Whether there is surely no such file or folder. What cannot be looked at may still be there.
pub(super) fn is_missing(path: &Path, is_of_kind: fn(&Metadata) -> bool) -> bool {
    path.metadata().map_or_else(
        |cause| matches!(cause.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory),
        |entry| !is_of_kind(&entry),
    )
}

/// Whether two paths name one file or folder. They may differ in letter case or Unicode normal form, and on Windows by
/// `\\?\`.
pub(crate) fn is_same_entry(a: &Path, b: &Path) -> bool {
    // Opening a pipe to compare it would wait for its other end.
    let is_plain = |path: &Path| path.is_file() || path.is_dir();
    a == b || is_plain(a) && is_plain(b) && same_file::is_same_file(a, b).unwrap_or(false)
}

#[cfg(test)]
mod tests {
    use super::is_same_entry;

    #[test]
    fn an_entry_is_known_under_another_name_and_under_its_own_when_it_is_gone() {
        let folder = tempfile::tempdir().unwrap();
        let [file, link, twin, gone] = ["file", "link", "twin", "gone"].map(|name| folder.path().join(name));
        [&file, &twin].into_iter().for_each(|path| std::fs::write(path, "same").unwrap());
        std::fs::hard_link(&file, &link).unwrap();
        assert!(is_same_entry(&file, &link) && is_same_entry(&gone, &gone));
        assert!(!is_same_entry(&file, &twin) && !is_same_entry(&file, &gone));
    }

    /// A pipe is not opened either, as that would wait for its other end.
    #[cfg(unix)]
    #[test]
    fn a_pipe_is_not_the_same_as_a_file() {
        let folder = tempfile::tempdir().unwrap();
        let pipe = folder.path().join("pipe");
        assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        assert!(!is_same_entry(&pipe, folder.path()) && !is_same_entry(folder.path(), &pipe));
    }
}
