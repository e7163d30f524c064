//! `mazeroute route`: one netlist, once.

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};

use super::output::{is_standard_stream, print, publish, read_job};
use super::progress::Onlooker;
use super::{Logging, diagnostics, summary};
use crate::formats::{grid_path, netlist_path};
use crate::job::Settings;
use crate::report::Status;
use crate::store::{At, Fault, write_whole};

const AFTER_HELP: &str = "\
Examples:
  mazeroute route a.txt                       Print the routes
  mazeroute route a.txt --report reports      Also write reports/a.txt/report.html
  mazeroute route a.txt a.routes --effort best
  mazeroute route a.txt --strategy sequential --order shortest-first

Exit codes: 0 every net is routed, 1 some net is not, 2 bad input, usage or I/O.";

#[derive(Args)]
#[command(after_help = AFTER_HELP)]
pub(super) struct Arguments {
    /// The netlist, or - for stdin
    #[arg(value_hint = ValueHint::FilePath)]
    netlist: PathBuf,
    /// Where to write the routes [default: stdout]
    #[arg(value_hint = ValueHint::FilePath)]
    routes: Option<PathBuf>,
    /// Write a report into this folder
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    report: Option<PathBuf>,
    /// Print the result as JSON, in place of the routes
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    settings: Settings,
}

pub(super) fn run(arguments: &Arguments, logging: Logging) -> Result<Status, Fault> {
    let Arguments { netlist, routes, report: folder, json, settings } = arguments;
    let target = routes.as_deref().filter(|path| !is_standard_stream(path));
    if let Some(target) = target.filter(|target| is_input(netlist, target)) {
        return Err(Fault::new(&format!("{} is the netlist itself; give the routes another name", target.display())));
    }
    let job = read_job(netlist, settings);
    let report = match job.prepare() {
        Ok(prepared) => prepared.route(&Onlooker::new(logging, folder.is_some())).map_err(|bug| Fault::new(&bug))?,
        Err(invalid) => *invalid,
    };
    diagnostics::print(&report.result.diagnostics, logging);
    // One output that fails does not cost the user the others.
    let written = match (target, &report.routes) {
        (Some(target), Some(routes)) => write_whole(target, routes).at("write", target),
        (None, Some(routes)) if !json => print(routes),
        _ => Ok(()),
    };
    let page = folder.as_deref().map_or(Ok(None), |folder| publish(folder, netlist, &job, &report));
    if *json {
        print(&report.result.to_json())?;
    }
    summary::log(&report.result, page.as_ref().ok().and_then(Option::as_deref), logging);
    written.and(page).map(|_| report.result.headline.status)
}

fn is_input(netlist: &Path, target: &Path) -> bool {
    use same_file::Handle;
    // Opening a pipe to compare it would wait for its other end.
    let open = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
    let inputs = if is_standard_stream(netlist) {
        [Handle::stdin().ok(), None]
    } else {
        let netlist = netlist_path(netlist);
        [open(&netlist), grid_path(&netlist).and_then(|grid| open(&grid))]
    };
    open(target).is_some_and(|target| inputs.contains(&Some(target)))
}
