//! `mazeroute check`: validates a netlist, or judges routes.

use std::path::PathBuf;

use clap::{Args, ValueHint};

use super::output::{is_standard_stream, print, print_json, publish, read_job};
use super::{Logging, diagnostics, summary};
use crate::formats::{InputFile, Strictness};
use crate::job::{Reading, Settings};
use crate::report::Status;
use crate::store::Fault;

const AFTER_HELP: &str = "\
Examples:
  mazeroute check a.txt                                Find the netlist's errors, without routing
  mazeroute check a.txt mine.routes                    Judge routes, and print each net's cost
  mazeroute check a.txt mine.routes --report graded    Also draw them, with the violations marked
  mazeroute check placed.def routed.def                Find a chip's opens, shorts and broken rules

Exit codes: 0 no errors, 1 the routes have a violation or leave a net out, 2 bad input, usage or I/O.";

#[derive(Args)]
#[command(after_help = AFTER_HELP)]
pub(super) struct Arguments {
    /// The netlist or placed DEF, or - for stdin
    #[arg(value_hint = ValueHint::FilePath)]
    netlist: PathBuf,
    /// Routes or a routed DEF from this or any other router, or - for stdin
    #[arg(value_hint = ValueHint::FilePath)]
    routes: Option<PathBuf>,
    /// Write a report into this folder
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    report: Option<PathBuf>,
    /// Print the result as JSON, in place of the table
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    judging: Judging,
}

/// The options that `grade` has too.
#[derive(Args)]
pub(super) struct Judging {
    /// Find and accept each routes file's own habits, such as layers from 0 or a line for each branch
    #[arg(long)]
    lenient: bool,
    #[command(flatten)]
    reading: Reading,
}

impl Judging {
    pub fn strictness(&self) -> Strictness {
        if self.lenient { Strictness::Lenient } else { Strictness::Strict }
    }

    pub fn settings(&self) -> Settings {
        Settings { reading: self.reading.clone(), ..Settings::default() }
    }
}

pub(super) fn run(arguments: &Arguments, logging: Logging) -> Result<Status, Fault> {
    let Arguments { netlist, routes, report: folder, json, judging } = arguments;
    let strictness = judging.strictness();
    if is_standard_stream(netlist) && routes.as_deref().is_some_and(is_standard_stream) {
        return Err(Fault::new("the netlist and the routes cannot both come from stdin"));
    }
    let job = read_job(netlist, &judging.settings());
    if let Some(routes) = routes.as_deref().filter(|routes| job.role_of(routes).is_some()) {
        return Err(Fault::new(&format!("{} is part of the netlist, not its routes; leave it out", routes.display())));
    }
    let mut report = match (job.prepare(), routes) {
        (Ok(prepared), Some(path)) if is_standard_stream(path) => prepared.audit(InputFile::from_stdin(), strictness),
        (Ok(prepared), Some(path)) => prepared.audit(InputFile::read(path), strictness),
        (Ok(prepared), None) => prepared.validate(),
        (Err(invalid), _) => *invalid,
    };
    diagnostics::print(&report.result.diagnostics, logging);
    let page = folder.as_deref().map_or(Ok(None), |folder| publish(folder, netlist, &job, &mut report));
    let result = &report.result;
    if *json {
        print_json(&result.to_json())?;
    } else if result.checked.is_some() && report.layout.is_some() {
        print(summary::table(result))?;
    }
    summary::log(result, page.as_ref().ok().and_then(Option::as_deref), logging);
    page.map(|_| result.headline.status)
}
