//! How many jobs run at once. There are twice as many lanes as cores, and long jobs may keep only
//! half of them, so a small file never waits for a large one to finish.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use super::live::Ticket;

/// A job that has run for this long counts as a long one.
const SHORT: Duration = Duration::from_millis(200);

struct Lane {
    ticket: Arc<Ticket>,
    long_from: Instant,
}

pub(crate) struct Lanes {
    cores: usize,
    running: FxHashMap<PathBuf, Lane>,
}

impl Lanes {
    pub fn new() -> Self {
        Self { cores: std::thread::available_parallelism().map_or(1, usize::from), running: FxHashMap::default() }
    }

    pub fn admits(&self, is_long: bool, now: Instant) -> bool {
        let (all, short) = (self.running.len(), self.running.values().filter(|lane| lane.long_from > now).count());
        if is_long { all < self.cores } else { short < self.cores && all < 2 * self.cores }
    }

    /// If long jobs hold every lane, cancels the one that has least to lose.
    pub fn evict(&self, now: Instant) -> Option<PathBuf> {
        let is_jammed = self.running.len() >= 2 * self.cores
            && self.running.values().all(|lane| lane.long_from <= now && !lane.ticket.is_withdrawn());
        let (place, lane) = self.running.iter().filter(|_| is_jammed).max_by_key(|(_, lane)| lane.long_from)?;
        lane.ticket.withdraw();
        Some(place.clone())
    }

    pub fn enter(&mut self, place: PathBuf, ticket: Arc<Ticket>) {
        self.running.insert(place, Lane { ticket, long_from: Instant::now() + SHORT });
    }

    pub fn leave(&mut self, place: &Path) {
        self.running.remove(place);
    }

    pub fn cancel(&self, place: &Path) {
        if let Some(lane) = self.running.get(place) {
            lane.ticket.withdraw();
        }
    }

    /// Cancels the job if its files no longer say the same.
    pub fn cast_doubt(&self, place: &Path) {
        if let Some(lane) = self.running.get(place) {
            lane.ticket.cast_doubt();
        }
    }

    pub fn cancel_all(&self) {
        self.running.values().for_each(|lane| lane.ticket.withdraw());
    }

    pub fn has(&self, place: &Path) -> bool {
        self.running.contains_key(place)
    }

    pub fn is_empty(&self) -> bool {
        self.running.is_empty()
    }

    /// When the next job turns into a long one, which may let another start.
    pub fn next_change_after(&self, now: Instant) -> Option<Instant> {
        self.running.values().map(|lane| lane.long_from).filter(|&at| at > now).min()
    }
}
