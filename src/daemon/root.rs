//! The daemon's hold on its two folders, renewed when either is deleted, moved or made again.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;

use same_file::Handle;

use super::Mode;
use super::events::{Listener, listen};
use super::folder::signature::Stamp;
use super::message::Message;
use crate::store::{At, DaemonLock, Fault, OutputFolder, Slot};

pub(super) struct Root {
    /// As the user gave it.
    pub path: PathBuf,
    pub canonical: PathBuf,
    /// Held open, so that a new folder cannot get the old one's number. None while the folder is gone.
    handle: Option<Handle>,
    /// A configuration above the folder sends no events.
    config: Option<Stamp>,
    lock: DaemonLock,
    watcher: Option<Listener>,
    /// None if no events are wanted.
    inbox: Option<Sender<Message>>,
}

impl Root {
    pub fn open(path: PathBuf, out: &OutputFolder, mode: Mode, inbox: Sender<Message>) -> Result<Self, Fault> {
        let canonical = dunce::canonicalize(&path).at("open", &path)?;
        if canonical.starts_with(&out.canonical) {
            let (path, out) = (path.display(), out.path.display());
            return Err(Fault::new(&format!(
                "the watched folder {path} is, or lies in, the output folder {out}; choose another --out"
            )));
        }
        let lock = out.claim(&canonical)?.ok_or_else(|| taken(out))?;
        let (handle, config) = (Handle::from_path(&path).ok(), Stamp::of_config(&path));
        let mut root = Self {
            path,
            canonical,
            handle,
            config,
            lock,
            watcher: None,
            inbox: (mode == Mode::Events).then_some(inbox),
        };
        root.listen(out);
        Ok(root)
    }

    /// Starts afresh, which also covers folders that were made while events were lost.
    pub fn listen(&mut self, out: &OutputFolder) {
        self.watcher = None;
        if let Some(inbox) = self.inbox.clone().filter(|_| self.handle.is_some()) {
            match listen(&self.canonical, &out.canonical, inbox) {
                Ok(listener) => self.watcher = Some(listener),
                Err(cause) => self.poll_instead(&cause),
            }
        }
    }

    /// Says whether any folder is newly watched, and so may have had events that were missed.
    pub fn follow(&mut self, folders: &BTreeSet<PathBuf>) -> bool {
        let followed = self.watcher.as_mut().map_or(Ok(false), |listener| listener.follow(folders));
        followed.map_err(|cause| self.poll_instead(&cause)).unwrap_or(false)
    }

    pub fn note_removal(&mut self, place: &Path) {
        self.watcher.iter_mut().for_each(|listener| listener.forget(&self.canonical.join(place)));
    }

    /// For good, so that it is said once, and other programs get the watches back.
    pub fn poll_instead(&mut self, cause: &notify::Error) {
        self.watcher = None;
        if self.inbox.take().is_some() {
            let cause = match cause.kind {
                notify::ErrorKind::MaxFilesWatch => {
                    "the limit of watches (fs.inotify.max_user_watches) is reached".to_owned()
                }
                _ => cause.to_string(),
            };
            tracing::warn!("{} is polled, as it cannot be watched for events: {cause}", self.path.display());
        }
    }

    pub fn has_events(&self) -> bool {
        self.watcher.is_some()
    }

    /// Says whether the folder needs a scan. Fails if another daemon has taken the output folder over.
    pub fn renew(&mut self, out: &OutputFolder) -> Result<bool, Fault> {
        let handle = self.path.is_dir().then(|| Handle::from_path(&self.path).ok()).flatten();
        let (is_replaced, config) = (handle != self.handle, Stamp::of_config(&self.path));
        if is_replaced {
            match dunce::canonicalize(&self.path) {
                Ok(canonical) if handle.is_some() => {
                    tracing::info!("watching the new {}", self.path.display());
                    self.canonical = canonical;
                }
                _ => tracing::warn!("{} is gone; waiting for it to come back", self.path.display()),
            }
            self.handle = handle;
            self.listen(out);
        }
        // A folder that cannot be written yet is claimed at a later try.
        let lock = (!self.lock.is_held()).then(|| out.claim(&self.canonical).ok()).flatten();
        let is_reclaimed = lock.is_some();
        if let Some(lock) = lock {
            self.lock = lock.ok_or_else(|| taken(out))?;
        }
        Ok(std::mem::replace(&mut self.config, config) != config || is_replaced || is_reclaimed)
    }

    pub fn slot(&self, place: &Path) -> Slot {
        Slot { place: place.to_owned(), source: Some(self.canonical.join(place)) }
    }
}

fn taken(out: &OutputFolder) -> Fault {
    Fault::new(&format!(
        "another mazeroute daemon is writing to {}; stop it, or choose another --out",
        out.path.display()
    ))
}
