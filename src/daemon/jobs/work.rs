//! One job: brings one file's report up to date.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use super::journal;
use super::lanes::Load;
use super::live::{Holder, Live, Ticket};
use super::memory::{MemoryGate, free_memory};
use crate::formats::Diagnostic;
use crate::job::{Job, Settings, lacked_memory};
use crate::pairing::{is_netlist, is_own_log};
use crate::report::Status;
use crate::router::{Observer, Progress};
use crate::store::{Fault, Guard, OutputFolder, Slot};

/// What all jobs and the server share.
pub(crate) struct Workshop {
    pub out: OutputFolder,
    pub live: Live,
    pub settings: Settings,
    memory: MemoryGate,
    /// A few lines can name a large grid, and should not wait for a chip even then.
    memory_of_small_files: MemoryGate,
    url: Option<String>,
}

pub(crate) struct Order {
    /// Under the watched folder as the user named it.
    pub path: PathBuf,
    pub slot: Slot,
    pub load: Load,
    /// If the job's fingerprint is this one, whatever report is there stays. That spares a result
    /// which was cut short, and one that `route --report` wrote with other flags.
    pub accepted: Option<String>,
}

pub(crate) enum Outcome {
    Reported {
        status: Status,
        fingerprint: String,
        is_new: bool,
        is_readable: bool,
        is_chip: bool,
    },
    NoNetlist,
    /// The file changed meanwhile, or the job was cancelled.
    Superseded,
    Failed(Fault),
}

impl Workshop {
    pub fn new(out: OutputFolder, settings: Settings, url: Option<String>) -> Self {
        let free = free_memory();
        // The rest is left to the editor and the browser.
        let (memory, memory_of_small_files) = (MemoryGate::new(free / 2), MemoryGate::new(free / 8));
        Self { out, live: Live::default(), settings, memory, memory_of_small_files, url }
    }

    pub fn carry_out(&self, order: &Order, ticket: &Ticket) -> Outcome {
        let attempt = catch_unwind(AssertUnwindSafe(|| self.attempt(order, ticket))).unwrap_or_else(|panic| {
            let message =
                panic.downcast_ref::<String>().map(String::as_str).or_else(|| panic.downcast_ref::<&str>().copied());
            Err(Fault::new(&format!("the job panicked, which is a bug in mazeroute: {}", message.unwrap_or_default())))
        });
        attempt.unwrap_or_else(Outcome::Failed)
    }

    fn attempt(&self, Order { path, slot, load, accepted }: &Order, ticket: &Ticket) -> Result<Outcome, Fault> {
        // A file that has had a good report stays a netlist, however badly it is broken.
        if !path.is_file() || !is_netlist(path) && !self.out.has_been_sound(slot) || is_own_log(path) {
            return Ok(Outcome::NoNetlist);
        }
        let job = Job::of_file(path, &self.settings);
        let (fingerprint, is_readable, is_chip) = (job.fingerprint(), job.is_readable(), job.is_chip());
        if let Some(headline) =
            self.out.holds(slot, Some(&*fingerprint).filter(|&now| accepted.as_deref() != Some(now)))
        {
            return Ok(Outcome::Reported { status: headline.status, fingerprint, is_new: false, is_readable, is_chip });
        }
        self.out.admit(slot, &Guard::new(&job))?;
        #[cfg(feature = "internals")]
        crate::internals::panic_on_demand(path);
        let is_current = || path.is_file() && job.is_current();
        let holder = Holder { ticket, is_current: &is_current };
        holder.progress(Progress { stage: "reading", percent: 0 });
        let gate = if *load == Load::Small { &self.memory_of_small_files } else { &self.memory };
        let Some(prepared) = gate.enter(job.memory(), || holder.is_cancelled()).map(|_memory| job.prepare()) else {
            return Ok(Outcome::Superseded);
        };
        let (mut report, _memory) = match prepared {
            Ok(prepared) => {
                let Some(memory) = gate.enter(prepared.memory(), || holder.is_cancelled()) else {
                    return Ok(Outcome::Superseded);
                };
                (prepared.route(&holder).map_err(|bug| Fault::new(&bug))?, Some(memory))
            }
            Err(invalid) => {
                if let Some(held) = invalid.result.diagnostics.iter().find(|error| error.is_of_held_file) {
                    return Err(Fault::new(&format!("another program holds {}; waiting for it", held.file)));
                } else if lacked_memory(&invalid) {
                    return Err(Fault::new(Diagnostic::OUT_OF_MEMORY));
                }
                (*invalid, None)
            }
        };
        if ticket.is_withdrawn() {
            return Ok(Outcome::Superseded);
        }
        let is_wanted = || !ticket.is_withdrawn() && is_current();
        let Some(published) = self.out.publish(slot, &mut report, Some(fingerprint.clone()), is_wanted)? else {
            return Ok(Outcome::Superseded);
        };
        journal::log_job(&report.result, &published, &slot.place, self.url.as_deref());
        Ok(Outcome::Reported { status: report.result.headline.status, fingerprint, is_new: true, is_readable, is_chip })
    }
}
