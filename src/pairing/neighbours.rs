//! Decides what a file in a folder is. Its path goes in. Out comes the job that routes it, the job that judges it against a
//! netlist beside it, or nothing.

use std::path::{Path, PathBuf};

use super::filter::{is_ignored, is_netlist};
use super::names::Name;
use crate::formats::{Diagnostic, Fit, InputFile, Looks, has_extension, is_def_path, is_lef_path};
use crate::job::{CONFIG_NAME, Job, Settings};
use crate::store::{Past, is_in_report};
use crate::text::grouped;

pub(crate) struct Neighbour {
    pub path: PathBuf,
    pub name: Name,
}

/// The entries of a folder that may, going by their names, be the netlist for some routes. They are sorted by path.
pub(crate) fn neighbours(folder: &Path) -> Vec<Neighbour> {
    let names = Path::new(".").join(folder).read_dir().into_iter().flatten().flatten().map(|entry| entry.file_name());
    let names = names.filter(|name| !is_ignored(name) && name != CONFIG_NAME);
    let mut found: Vec<_> = names.map(|name| Neighbour { name: Name::of(&name), path: folder.join(name) }).collect();
    found.retain(|Neighbour { path, .. }| !is_def_path(path) && !is_lef_path(path));
    found.sort_unstable_by(|a, b| a.path.cmp(&b.path));
    found
}

/// `path` is a regular file, and `past` says what it was taken for the last time. If its content does not decide, as
/// while it is half written, it is taken for the same again.
pub(crate) fn job_for(path: &Path, flags: &Settings, past: Past) -> Option<Job> {
    let (name, looks) = (Name::of(path.file_name()?), Looks::of_file(path));
    let as_netlist = || (past == Past::Netlist || is_netlist(path)).then(|| Job::of_file(path, flags));
    let is_expected = name.is_of_routes() || past == Past::Routes;
    let is_named_as_netlist = is_def_path(path) || has_extension(path, "nl") || has_extension(path, "grid");
    if matches!(looks, Looks::Def | Looks::Netlist) || is_named_as_netlist || !is_expected && looks != Looks::Routes {
        return as_netlist();
    }
    let netlists = netlists_for(path, &name);
    let are_routes = if looks == Looks::Routes {
        is_expected || !netlists.is_empty()
    } else {
        are_routes(path, &name, looks, past, &netlists, flags)
    };
    match &netlists[..] {
        _ if !are_routes => as_netlist(),
        [netlist] => Some(Job::of_file(&netlist.path, flags).with_routes(InputFile::read(path))),
        _ => Some(Job::of_unpaired(path, why_unpaired(path, &netlists), flags)),
    }
}

/// The netlists beside `routes` that its name is closest to.
fn netlists_for(routes: &Path, name: &Name) -> Vec<Neighbour> {
    let mut others = neighbours(routes.parent().unwrap_or(routes));
    others.retain(|Neighbour { path, name: other }| {
        name.could_mean(other)
            && path.file_name() != routes.file_name()
            && path.is_file()
            && !is_in_report(path)
            && is_netlist(path)
    });
    let (mut likely, mut doubtful) = (Vec::new(), Vec::new());
    for other in others {
        match (Looks::of_file(&other.path), other.name.is_of_routes()) {
            (Looks::Def | Looks::Routes, _) | (Looks::Other | Looks::Unclear, true) => {}
            // This is probably another version of the same routes, so it counts only if there is nothing better.
            (Looks::NetlistOrRoutes, true) => doubtful.push(other),
            _ => likely.push(other),
        }
    }
    name.closest(if likely.is_empty() { doubtful } else { likely }, |netlist| &netlist.name)
}

/// Decides for a file whose start does not plainly show routes or a netlist, but which is named as routes or was judged
/// before. The file is read as routes for each of the `netlists`, to see how well it fits them.
fn are_routes(path: &Path, name: &Name, looks: Looks, past: Past, netlists: &[Neighbour], flags: &Settings) -> bool {
    /// A name that fits more netlists than this is refused anyway.
    const MOST_TRIED: usize = 3;
    let own = InputFile::read(path).map(|file| file.bytes).unwrap_or_default();
    // The best fit, or None if no netlist can be read. A copy of a netlist lists all its pins, but holds no routes.
    let fit = netlists.iter().take(MOST_TRIED).filter_map(|netlist| {
        let job = Job::of_file(&netlist.path, flags);
        Some(if job.is_copy(&own) { Fit::None } else { job.prepare().ok()?.fit(&own) })
    });
    let fit = fit.max();
    let is_named_after = netlists.iter().any(|netlist| name.is_named_after(&netlist.name));
    // A file that is a valid netlist too counts as routes only on the strongest evidence.
    if looks != Looks::Other && Job::of_file(path, flags).prepare().is_ok() {
        let was_judged = past == Past::Routes && !netlists.is_empty();
        return fit.map_or(was_judged, |fit| fit >= Fit::Cells && (is_named_after || was_judged));
    }
    match past {
        Past::Routes => true,
        Past::Netlist => fit >= Some(Fit::Cells) && is_named_after,
        Past::Nothing => fit >= Some(Fit::Names) || looks == Looks::Unclear && is_named_after,
    }
}

fn why_unpaired(routes: &Path, netlists: &[Neighbour]) -> Diagnostic {
    const MOST_NAMED: usize = 4;
    let error = |message: &str| Diagnostic::file_error(&routes.to_string_lossy(), message);
    let names = netlists.iter().take(MOST_NAMED).filter_map(|netlist| netlist.path.file_name());
    let names: Vec<_> = names.map(|name| name.to_string_lossy()).collect();
    let Some(first) = names.first() else {
        return error("these are routes, but no netlist of a matching name is beside them")
            .with_help("`lab.out` is judged against `lab.txt` or `lab.in` in the same folder, and `output1.txt` against `input1.txt`");
    };
    let more = netlists.len() - names.len();
    let more = if more > 0 { format!(" or {} more", grouped(more)) } else { String::new() };
    error(&format!("these routes could be for more than one netlist: `{}`{more}", names.join("` or `")))
        .with_help(&format!("put the netlist's whole name in theirs, as in `{first}.out`"))
}
