//! `mazeroute route`: one netlist, once.

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};

use super::output::{is_input, is_standard_stream, print, publish, read_job};
use super::progress::Onlooker;
use super::{Logging, diagnostics, summary};
use crate::formats::{is_lef_path, starts_like_netlist};
use crate::job::{Job, Settings};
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
    let job = read_job(netlist, settings);
    if let Some(target) = target.filter(|target| is_input(netlist, &job, target)) {
        return Err(Fault::new(&format!("{} is the netlist itself; give the routes another name", target.display())));
    }
    if let Some(target) = target.filter(|target| is_netlist(target, &job)) {
        let advice = "`route` takes one netlist and then where to write its routes, and `watch --once` routes many";
        return Err(Fault::new(&format!("{} is a netlist and is left alone; {advice}", target.display())));
    }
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
        print(report.result.to_json())?;
    }
    summary::log(&report.result, page.as_ref().ok().and_then(Option::as_deref), logging);
    written.and(page).map(|_| report.result.headline.status)
}

/// `route *.txt` with two files would otherwise cost the user the second.
fn is_netlist(path: &Path, job: &Job) -> bool {
    let other = (path.is_file() && starts_like_netlist(path)).then(|| Job::of_file(path, &Settings::default()));
    // A routed DEF is as good a design as a placed one, and has to be replaced all the same.
    path.is_file() && is_lef_path(path)
        || other.is_some_and(|other| if other.is_chip() { !job.is_chip() } else { other.prepare().is_ok() })
}
