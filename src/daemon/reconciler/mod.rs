//! The daemon's loop. It alone holds what is known of each file, so no two decisions can race.

mod dependents;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender};
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use super::Mode;
use super::agenda::{Agenda, Cause, STAMP_GRAIN, STILLNESS};
use super::folder::scan::{Scan, scan};
use super::folder::signature::{Kind, Stamper};
use super::indexer::Indexer;
use super::jobs::journal;
use super::jobs::lanes::{Lanes, Load};
use super::jobs::live::{Activity, Ticket};
use super::jobs::work::{Order, Outcome, Workshop};
use super::known::Known;
use super::message::Message;
use super::root::Root;
use crate::formats::{is_lef_path, netlist_path};
use crate::job::CONFIG_NAME;
use crate::report::{Status, files};
use crate::store::{Fault, Turn};

/// How often the two folders are checked for being the same, and how often `--poll` scans.
const TICK: Duration = Duration::from_millis(250);
/// Where events come, scans only catch what those miss.
const BETWEEN_SCANS: Duration = Duration::from_secs(2);
/// Events that call for a scan come in crowds.
const BEFORE_SCAN: Duration = Duration::from_millis(30);

pub(super) struct Reconciler {
    root: Root,
    workshop: Arc<Workshop>,
    inbox: Sender<Message>,
    mode: Mode,
    files: FxHashMap<PathBuf, Known>,
    unreadable: Vec<(PathBuf, String)>,
    agenda: Agenda,
    lanes: Lanes,
    indexer: Indexer,
    scan_at: Instant,
    tick_at: Instant,
    worst: Status,
}

impl Reconciler {
    pub fn new(root: Root, workshop: Arc<Workshop>, inbox: Sender<Message>, mode: Mode) -> Self {
        let (mut indexer, now) = (Indexer::new(), Instant::now());
        indexer.write(&workshop, Turn::Pass);
        let (files, agenda, lanes) = (FxHashMap::default(), Agenda::default(), Lanes::new());
        Self {
            root,
            workshop,
            inbox,
            mode,
            files,
            unreadable: Vec::new(),
            agenda,
            lanes,
            indexer,
            scan_at: now,
            tick_at: now,
            worst: Status::Routed,
        }
    }

    pub fn run(mut self, messages: &Receiver<Message>) -> Result<Status, Fault> {
        let ending = self.serve(messages);
        self.lanes.cancel_all();
        if self.indexer.due_at(false).is_some() {
            self.indexer.write(&self.workshop, if self.mode == Mode::Once { Turn::Wait } else { Turn::Pass });
        }
        ending.map(
            |status| if self.mode == Mode::Once && self.indexer.fault.is_some() { Status::Invalid } else { status },
        )
    }

    fn serve(&mut self, messages: &Receiver<Message>) -> Result<Status, Fault> {
        // In the other modes the first look around makes the first scan.
        if self.mode == Mode::Once {
            self.scan();
        }
        loop {
            if self.mode != Mode::Once {
                self.look_around()?;
            }
            let now = Instant::now();
            let has_backlog = self.start_jobs(now);
            if self.indexer.due_at(has_backlog).is_some_and(|due| due <= now) {
                self.indexer.write(&self.workshop, Turn::Pass);
            }
            if self.mode == Mode::Once && self.agenda.is_empty() && self.lanes.is_empty() {
                return Ok(self.worst);
            }
            let routine = (self.mode != Mode::Once).then(|| self.scan_at.min(self.tick_at));
            let alarms =
                [routine, self.agenda.next_due(), self.lanes.next_change_after(now), self.indexer.due_at(has_backlog)];
            let patience =
                alarms.into_iter().flatten().min().map_or(TICK, |at| at.saturating_duration_since(Instant::now()));
            let mut has_lost_events = false;
            for message in messages.recv_timeout(patience).into_iter().chain(messages.try_iter()) {
                match message {
                    Message::Hint(place, cause) => self.take_hint(&place, cause),
                    Message::Rescan => self.scan_soon(),
                    Message::WatcherFailed(cause) => {
                        self.root.poll_instead(&cause);
                        self.scan_soon();
                    }
                    Message::EventsLost => has_lost_events = true,
                    Message::Done(place, outcome, took) => self.take_outcome(&place, outcome, took),
                    Message::Stop if self.mode == Mode::Once => {
                        return Err(Fault::new("stopped before every netlist was routed"));
                    }
                    Message::Stop => return Ok(Status::Routed),
                }
            }
            if has_lost_events {
                tracing::warn!("too many file events at once; scanning {}", self.root.path.display());
                self.root.listen();
                self.scan_soon();
            }
        }
    }

    fn look_around(&mut self) -> Result<(), Fault> {
        let now = Instant::now();
        if now >= self.tick_at.min(self.scan_at) {
            self.tick_at = now + TICK;
            if self.root.renew(&self.workshop.out)? {
                self.scan_soon();
            }
        }
        if now >= self.scan_at {
            let folders = self.scan();
            let has_new_watches = self.root.follow(&folders);
            // A large folder is scanned less often, so that an idle daemon stays idle.
            let (least, factor) = if self.root.has_events() { (BETWEEN_SCANS, 500) } else { (TICK, 20) };
            self.scan_at = Instant::now() + least.max(now.elapsed() * factor).min(30 * BETWEEN_SCANS);
            if has_new_watches {
                self.scan_soon();
            }
        }
        Ok(())
    }

    fn scan_soon(&mut self) {
        self.scan_at = self.scan_at.min(Instant::now() + BEFORE_SCAN);
    }

    /// Gives the folders that it has found.
    fn scan(&mut self) -> BTreeSet<PathBuf> {
        let (out, flags) = (&self.root.out, &self.workshop.settings);
        let Scan { found, folders, unreadable } = scan(&self.root.canonical, out, flags, |place| self.kind_of(place));
        for (place, cause) in unreadable.iter().filter(|folder| !self.unreadable.contains(folder)) {
            tracing::error!("cannot read the folder {}: {cause}", self.root.path.join(place).display());
            self.worst = Status::Invalid;
        }
        self.unreadable = unreadable;
        let missing = self.files.keys().filter(|place| !found.contains_key(*place) && !self.agenda.has(place));
        missing.cloned().collect::<Vec<_>>().iter().for_each(|place| self.forget(place));
        let out = &self.workshop.out;
        for (place, signature) in found {
            let known = self.files.entry(place.clone()).or_default();
            if known.signature.replace(signature) != Some(signature) {
                let is_fresh = self.mode != Mode::Once && signature.was_written_within(STILLNESS);
                self.lanes.cast_doubt(&place);
                self.agenda.note(&place, if is_fresh { Cause::FoundFresh } else { Cause::Found }, signature.size());
            } else if known.fingerprint.is_some()
                && !self.lanes.has(&place)
                && out.holds(&self.root.slot(&place), None).is_none()
            {
                self.agenda.note(&place, Cause::Found, signature.size());
            }
        }
        if !out.path.join(files::INDEX).exists() {
            self.indexer.mark_stale();
        }
        folders
    }

    fn kind_of(&self, place: &Path) -> Kind {
        self.files.get(place).map(|known| known.kind).unwrap_or_default()
    }

    fn forget(&mut self, place: &Path) {
        if !self.root.path.join(place).is_file() {
            self.lanes.cancel(place);
        }
        self.workshop.live.set(place, None);
        if self.files.remove(place).is_some_and(|known| !known.is_skipped || known.fingerprint.is_some()) {
            self.indexer.mark_stale();
        }
        self.wake_routes_of(place);
    }

    fn take_hint(&mut self, place: &Path, cause: Cause) {
        let path = self.root.canonical.join(place);
        if cause == Cause::Removed {
            self.root.note_removal(place);
        }
        if is_lef_path(place) && !path.is_dir() {
            return self.take_library_hint(cause);
        }
        let netlist = place.with_file_name(netlist_path(&path).file_name().unwrap_or_default());
        let is_known = self.files.contains_key(&netlist);
        // A folder's events say nothing of the files in it.
        if place.ends_with(CONFIG_NAME) || path.is_dir() || cause == Cause::Removed && !is_known {
            self.scan_soon();
            if !is_known && !self.agenda.has(&netlist) {
                return;
            }
        }
        self.lanes.cast_doubt(&netlist);
        self.agenda.note(&netlist, cause, path.metadata().map_or(0, |file| file.len()));
    }

    /// Says whether a file that is due still waits for a lane.
    fn start_jobs(&mut self, now: Instant) -> bool {
        let has_backlog = self.start_in_turn(now, |_| true);
        if has_backlog {
            // A small file does not queue behind a large one that has no lane.
            self.start_in_turn(now, |load| load == Load::Small);
        }
        has_backlog
    }

    /// Says whether it stopped at a file that got no lane.
    fn start_in_turn(&mut self, now: Instant, is_wanted: fn(Load) -> bool) -> bool {
        while let Some((place, cause, load)) =
            self.agenda.most_urgent(now, |place, load| is_wanted(load) && !self.lanes.has(place))
        {
            if self.lanes.admits(load, now) {
                self.agenda.strike(&place);
                self.start(place, cause, load);
                continue;
            }
            if let Some(evicted) =
                (!cause.is_routine() && self.mode != Mode::Once).then(|| self.lanes.evict(load, now)).flatten()
            {
                self.agenda.note(&evicted, Cause::Evicted, 0);
            }
            return true;
        }
        false
    }

    fn start(&mut self, place: PathBuf, cause: Cause, load: Load) {
        let path = self.root.path.join(&place);
        let (mut stamper, kind) = (Stamper::new(&self.workshop.settings), self.kind_of(&place));
        let Some(signature) = stamper.signature(&path, kind) else { return self.forget(&place) };
        let as_routes = kind.name_if_paired(&path);
        let must_wait = as_routes.as_ref().is_some_and(|name| self.awaits_netlist(&place, name, &mut stamper));
        let known = self.files.entry(place.clone()).or_default();
        known.as_routes = as_routes;
        if must_wait {
            known.signature = None;
            return;
        }
        if known.signature.replace(signature) != Some(signature) && cause == Cause::FoundFresh {
            return self.agenda.note(&place, cause, signature.size());
        }
        known.is_routine = cause.is_routine();
        known.is_doubtful = signature.was_written_within(STAMP_GRAIN);
        let accepted = known.fingerprint.clone().filter(|_| cause == Cause::Recheck);
        let order =
            Order { path, slot: self.root.slot(&place), accepted, load, is_unfinished: cause == Cause::BeingWritten };
        let ticket = Arc::new(Ticket::default());
        if known.fault.is_none() {
            self.workshop.live.set(&place, Some(Activity::Routing(Arc::clone(&ticket))));
        }
        self.lanes.enter(place.clone(), load, Arc::clone(&ticket));
        let (workshop, inbox) = (Arc::clone(&self.workshop), self.inbox.clone());
        tokio::task::spawn_blocking(move || {
            let started = Instant::now();
            let outcome = workshop.carry_out(&order, &ticket);
            // The receiver is gone only when the daemon is ending.
            let _ = inbox.send(Message::Done(place, outcome, started.elapsed()));
        });
    }

    fn take_outcome(&mut self, place: &Path, outcome: Outcome, took: Duration) {
        self.lanes.leave(place);
        let (known, path) = (self.files.entry(place.to_owned()).or_default(), self.root.path.join(place));
        let (earlier_fault, recheck) = (known.fault.take(), known.is_doubtful.then_some(Cause::Recheck));
        let (retry, size) = (Some(known.retry(took)), known.signature.map_or(0, |signature| signature.size()));
        let (status, next) = match outcome {
            Outcome::Reported { status, fingerprint, is_new, is_readable, kind } => {
                known.kind = if kind == Kind::Netlist && status == Status::Invalid { Kind::Unsound } else { kind };
                (known.fingerprint, known.as_routes) = (Some(fingerprint), known.kind.name_if_paired(&path));
                // The exit code is about netlists.
                let status = if kind == Kind::Routes { Status::Routed } else { status };
                // A file that was away for a moment may have been marked as deleted.
                if is_new || !known.is_routine {
                    self.indexer.mark_stale();
                }
                if !is_new && self.mode == Mode::Once && status != Status::Routed {
                    journal::log_unchanged(&path, status);
                }
                (status, if is_readable { recheck } else { retry })
            }
            Outcome::NoNetlist => {
                if path.exists() && !std::mem::replace(&mut known.is_skipped, true) {
                    journal::log_skipped(&path);
                }
                known.fingerprint = None;
                (Status::Routed, recheck)
            }
            Outcome::Superseded => {
                if !self.agenda.has(place) {
                    self.agenda.note(place, Cause::Touched, size);
                }
                (Status::Routed, None)
            }
            Outcome::Failed(fault) => {
                if earlier_fault.as_ref() != Some(&fault) {
                    let file = path.to_string_lossy();
                    tracing::error!(file = &*file, status = "failed", "{file}: {fault}");
                }
                (known.fault, known.fingerprint) = (Some(fault), None);
                (Status::Invalid, retry)
            }
        };
        known.failures = if matches!(next, Some(Cause::Retry(_))) { known.failures.saturating_add(1) } else { 0 };
        self.workshop.live.set(place, known.fault.clone().map(Activity::Failed));
        self.workshop.live.ring();
        self.worst = std::cmp::max_by_key(self.worst, status, |status| status.exit_code());
        if let Some(cause) = next.filter(|_| self.mode != Mode::Once) {
            self.agenda.note(place, cause, size);
        }
        self.wake_routes_of(place);
    }
}
