//! What open pages are told: which netlists are being routed, and which reports are out of date.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde::Serialize;
use tokio::sync::watch;

use crate::report::place_name;
use crate::router::{Observer, Progress};
use crate::store::Fault;

/// The index names no more netlists than this at a time.
const MOST_NEWS: usize = 4;

/// One job's link to the rest of the daemon.
#[derive(Default)]
pub(crate) struct Ticket {
    is_withdrawn: AtomicBool,
    is_in_doubt: AtomicBool,
    progress: Mutex<Option<Progress>>,
}

impl Ticket {
    pub fn withdraw(&self) {
        self.is_withdrawn.store(true, Ordering::Relaxed);
    }

    pub fn is_withdrawn(&self) -> bool {
        self.is_withdrawn.load(Ordering::Relaxed)
    }

    /// Its files may have changed.
    pub fn cast_doubt(&self) {
        self.is_in_doubt.store(true, Ordering::Relaxed);
    }
}

/// A job's side of its ticket, once it has read its files.
pub(crate) struct Holder<'a> {
    pub ticket: &'a Ticket,
    /// Reads the files again.
    pub is_current: &'a (dyn Fn() -> bool + Sync),
}

impl Observer for Holder<'_> {
    fn is_cancelled(&self) -> bool {
        let doubt = &self.ticket.is_in_doubt;
        if doubt.load(Ordering::Relaxed) && doubt.swap(false, Ordering::Relaxed) && !(self.is_current)() {
            self.ticket.withdraw();
        }
        self.ticket.is_withdrawn()
    }

    fn progress(&self, progress: Progress) {
        *lock(&self.ticket.progress) = Some(progress);
    }
}

pub(crate) enum Activity {
    Routing(Arc<Ticket>),
    Failed(Fault),
}

#[derive(Serialize)]
#[serde(untagged)]
pub(crate) enum News {
    Routing { name: String, stage: &'static str, percent: u64 },
    Failed { name: String, fault: String },
}

#[derive(Default)]
pub(crate) struct Live {
    activities: Mutex<BTreeMap<PathBuf, Activity>>,
    bell: watch::Sender<()>,
}

impl Live {
    pub fn set(&self, place: &Path, activity: Option<Activity>) {
        let mut activities = lock(&self.activities);
        match activity {
            Some(activity) => activities.insert(place.to_owned(), activity),
            None => activities.remove(place),
        };
    }

    /// Has open pages look for a new revision at once.
    pub fn ring(&self) {
        self.bell.send_replace(());
    }

    pub fn listen(&self) -> watch::Receiver<()> {
        self.bell.subscribe()
    }

    /// Of the netlists at or under `place`.
    pub fn news(&self, place: &Path) -> Vec<News> {
        let activities = lock(&self.activities);
        let news =
            activities.iter().filter(|(netlist, _)| netlist.starts_with(place)).filter_map(|(netlist, activity)| {
                let name = place_name(netlist);
                Some(match activity {
                    Activity::Routing(ticket) => {
                        let Progress { stage, percent } = (*lock(&ticket.progress))?;
                        News::Routing { name, stage, percent }
                    }
                    Activity::Failed(fault) => News::Failed { name, fault: fault.to_string() },
                })
            });
        news.take(MOST_NEWS).collect()
    }
}

/// Each guarded value is whole after every statement, so a panic elsewhere cannot spoil it.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
