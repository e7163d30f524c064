//! Which files need a look, and when: late enough that a save has ended, and no later.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

/// The coarsest time stamps in use, those of FAT. A second write within this span may leave a file's stamp as it was.
pub(super) const STAMP_GRAIN: Duration = Duration::from_secs(2);
/// How long a file must stay as it is, where no event says that its writer is done.
pub(super) const STILLNESS: Duration = Duration::from_millis(300);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cause {
    /// Its writer closed it, or it was renamed into place.
    Saved,
    /// It is open for writing.
    BeingWritten,
    /// An event says that something happened, but not whether more will.
    Touched,
    Removed,
    /// A scan found it changed, some time ago.
    Found,
    /// A scan found it changed just now.
    FoundFresh,
    /// It was read so soon after it was written that its stamp proves nothing.
    Recheck,
    /// Its last job failed.
    Retry(Duration),
    /// Its job had run for long, and made way for another.
    Evicted,
}

impl Cause {
    fn delay(self) -> Duration {
        match self {
            Self::Found | Self::Evicted => Duration::ZERO,
            // Some editors truncate, close and open again.
            Self::Saved => Duration::from_millis(2),
            Self::Touched => Duration::from_millis(75),
            // Vim moves a file away before it writes the new one.
            Self::Removed => Duration::from_millis(200),
            Self::FoundFresh => STILLNESS,
            Self::Recheck => STAMP_GRAIN,
            // A program may keep its output open for good.
            Self::BeingWritten => Duration::from_secs(3),
            Self::Retry(delay) => delay,
        }
    }

    /// Whether nothing has happened to the file since its last job.
    pub fn is_routine(self) -> bool {
        self.weight() == 0
    }

    /// An event says more than a scan, and the start or end of a write says more than any other event.
    fn weight(self) -> u8 {
        match self {
            Self::Recheck | Self::Retry(_) | Self::Evicted => 0,
            Self::Found | Self::FoundFresh => 1,
            Self::Touched => 2,
            Self::Saved | Self::BeingWritten | Self::Removed => 3,
        }
    }
}

struct Appointment {
    at: Instant,
    cause: Cause,
    size: u64,
}

#[derive(Default)]
pub(super) struct Agenda(FxHashMap<PathBuf, Appointment>);

impl Agenda {
    pub fn note(&mut self, place: &Path, cause: Cause, size: u64) {
        if self.0.get(place).is_none_or(|earlier| cause.weight() >= earlier.cause.weight()) {
            self.0.insert(place.to_owned(), Appointment { at: Instant::now() + cause.delay(), cause, size });
        }
    }

    /// The file to look at next among those that are due and `is_free`: known long jobs last, else the smallest.
    pub fn most_urgent(&self, now: Instant, is_free: impl Fn(&Path) -> bool) -> Option<(PathBuf, Cause)> {
        let due = self.0.iter().filter(|(place, appointment)| appointment.at <= now && is_free(place));
        let rank = |appointment: &Appointment| {
            (appointment.cause == Cause::Evicted, 3 - appointment.cause.weight(), appointment.size, appointment.at)
        };
        due.min_by_key(|(_, appointment)| rank(appointment))
            .map(|(place, appointment)| (place.clone(), appointment.cause))
    }

    pub fn strike(&mut self, place: &Path) {
        self.0.remove(place);
    }

    pub fn has(&self, place: &Path) -> bool {
        self.0.contains_key(place)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn next_after(&self, now: Instant) -> Option<Instant> {
        self.0.values().map(|appointment| appointment.at).filter(|&at| at > now).min()
    }
}
