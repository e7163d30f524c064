//! What `route`, `check` and `grade` all do with their input and their results.

use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::formats::{is_lef_path, netlist_path};
use crate::job::{Job, Settings, lacked_memory};
use crate::report::{Report, files};
use crate::store::{At, Content, Fault, Guard, OutputFolder, Turn};
use crate::text::printable_json;

/// As a path, `-` stands for stdin or stdout.
pub(super) fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub(super) fn read_job(netlist: &Path, flags: &Settings) -> Job {
    if is_standard_stream(netlist) { Job::of_stdin(flags) } else { Job::of_file(netlist, flags) }
}

/// Writes to stdout. A reader that has gone has all that it wanted.
pub(super) fn print(text: impl AsRef<[u8]>) -> Result<(), Fault> {
    let mut stdout = std::io::stdout().lock();
    match stdout.write_all(text.as_ref()).and_then(|()| stdout.flush()) {
        Err(cause) if cause.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => written.at("write to", Path::new("stdout")),
    }
}

pub(super) fn print_json(json: &str) -> Result<(), Fault> {
    print(&*printable_json(json))
}

/// Writes the report and the index, and gives the page's path.
pub(super) fn publish(folder: &Path, netlist: &Path, job: &Job, report: &mut Report) -> Result<Option<PathBuf>, Fault> {
    publish_as_watched(folder, None, netlist, job, report)
}

/// A netlist under `watched` gets the place that a daemon on that folder would give it.
pub(super) fn publish_as_watched(
    folder: &Path,
    watched: Option<&Path>,
    netlist: &Path,
    job: &Job,
    report: &mut Report,
) -> Result<Option<PathBuf>, Fault> {
    let source = (!is_standard_stream(netlist)).then(|| netlist_path(netlist));
    // A mistyped path or a library is no netlist, and should not turn up in the index.
    if source.as_ref().is_some_and(|source| !source.exists() || source.is_dir() || is_lef_path(source)) {
        return Ok(None);
    }
    if lacked_memory(report) {
        return Ok(None);
    }
    // A pipe has no lasting name.
    let source = source.filter(|source| source.is_file());
    let guard = Guard::new(job);
    guard.allow(&folder.join(files::INDEX), Content::Report)?;
    let folder = OutputFolder::create(folder)?;
    let slot = folder.slot_under(watched, source.as_deref())?;
    folder.admit(&slot, &guard)?;
    // Only this program's own routing can stand in for the daemon's.
    let fingerprint = report.result.options.map(|_| job.fingerprint());
    let published = folder.publish(&slot, report, fingerprint, || job.is_current())?;
    if published.is_some() {
        if let Err(fault) = folder.write_index(Turn::Wait) {
            tracing::warn!("{fault}");
        }
    } else {
        tracing::warn!("{} changed meanwhile, so its report is not written", netlist.display());
    }
    Ok(published.map(|published| published.page))
}
