//! `mazeroute grade`: judges and ranks many routes files for one netlist.

mod columns;
mod sheet;
mod submissions;

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use rayon::prelude::*;

use super::check::Judging;
use super::output::{is_standard_stream, print, print_json, read_job};
use super::progress::Onlooker;
use super::{Logging, diagnostics, summary};
use crate::formats::netlist_path;
use crate::job::{Job, lacked_memory, on_all_cores};
use crate::report::{Class, Grade, Reference, Standing, Status};
use crate::store::{At, Content, Destination, Fault, Guard, OutputFolder, Slot, holds_grades, is_same_entry};
use crate::text::counted;
use submissions::Submission;

const AFTER_HELP: &str = "\
Examples:
  mazeroute grade lab.txt handed-in/                     Rank every file in a folder
  mazeroute grade lab.txt handed-in/ --csv grades.csv --report graded
  mazeroute grade lab.txt */routes.txt --lenient

Exit codes: 0 all are legal and complete, 1 some are not, 2 a bad netlist, usage or I/O.";

#[derive(Args)]
#[command(after_help = AFTER_HELP)]
pub(super) struct Arguments {
    /// The netlist or placed DEF, or - for stdin
    #[arg(value_hint = ValueHint::FilePath)]
    netlist: PathBuf,
    /// Routes files, or folders in which every file that is not hidden is one
    #[arg(value_name = "SUBMISSION", required = true, value_hint = ValueHint::AnyPath)]
    submissions: Vec<PathBuf>,
    /// Write the grades to this file, or with - to stdout in place of the table
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    csv: Option<PathBuf>,
    /// Write a page for the class and a report for each submission into this folder
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    report: Option<PathBuf>,
    /// Print the grades as JSON, in place of the table
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    judging: Judging,
}

pub(super) fn run(arguments: &Arguments, logging: Logging) -> Result<Status, Fault> {
    let Arguments { netlist, csv, report, json, judging, .. } = arguments;
    if *json && csv.as_deref().is_some_and(is_standard_stream) {
        return Err(Fault::new("the CSV and the JSON cannot both go to stdout"));
    }
    let job = read_job(netlist, &judging.settings());
    let mut prepared = match job.prepare() {
        Ok(prepared) => prepared,
        Err(invalid) => {
            diagnostics::print(&invalid.result.diagnostics, logging);
            summary::log(&invalid.result, None, logging);
            return Ok(Status::Invalid);
        }
    };
    diagnostics::print(prepared.diagnostics(), logging);
    let submissions = find_submissions(arguments, &job)?;
    let guard = Guard::with_submissions(&job, submissions.iter().map(|submission| submission.path.as_path()));
    let csv_file = csv.as_deref().filter(|csv| !is_standard_stream(csv));
    let csv_file = csv_file.map(|csv| guard.allow(csv, Content::Grades)).transpose()?;
    let folder = report.as_deref().map(OutputFolder::create_for_class).transpose()?;
    let netlist_file = Some(netlist_path(netlist)).filter(|path| !is_standard_stream(path) && path.is_file());
    let source = folder
        .as_ref()
        .map(|folder| folder.slot_for(netlist_file.as_deref()))
        .transpose()?
        .and_then(|slot| slot.source);
    let slots: Vec<_> =
        submissions::places(&submissions).into_iter().map(|place| Slot { place, source: source.clone() }).collect();
    if let Some(folder) = &folder {
        slots.iter().try_for_each(|slot| folder.admit(slot, &guard))?;
    }
    let own = prepared.afresh().route(&Onlooker::new(logging, false)).map_err(|bug| Fault::new(&bug))?.result;
    prepared.survey(own.headline);
    let reference = Reference::of(&own);
    let grade = |(submission, slot): (&Submission, Slot)| {
        let mut report = prepared.afresh().audit(submission.read(), job.strictness());
        if lacked_memory(&report) {
            return Err(Fault::new(&format!("there is not enough memory to judge {}", submission.name)));
        }
        let published = folder.as_ref().map(|folder| folder.publish(&slot, &mut report, None, || true));
        let place = matches!(published, Some(Ok(_))).then_some(slot.place);
        Ok((
            Grade { place, ..Grade::new(&submission.name, &report.result, &reference) },
            published.and_then(Result::err),
        ))
    };
    let (grades, faults): (_, Vec<_>) =
        on_all_cores(|| submissions.par_iter().zip(slots).map(grade).collect::<Result<_, _>>())?;
    let class = Class::ranked(own.source, reference, grades);

    // One output that fails does not cost the user the others.
    let written = csv.as_ref().map_or(Ok(()), |_| write_csv(&class, csv_file.as_ref()));
    let page = folder.map(|folder| folder.write_class(&class)).transpose();
    if *json {
        print_json(&class.to_json())?;
    } else if !csv.as_deref().is_some_and(is_standard_stream) {
        print(sheet::table(&class))?;
    }
    let counts: Vec<_> = class.counts().iter().map(|(word, count)| format!("{count} {word}")).collect();
    tracing::info!("{}: {}, {}", class.source, counted(class.submissions.len(), "submission"), counts.join(", "));
    if let Ok(Some(page)) = &page {
        tracing::info!("  report: {}", page.display());
    }
    if let Some(fault) = faults.into_iter().chain([page.err()]).flatten().next() {
        return Err(fault);
    }
    let are_legal = class.submissions.iter().all(|grade| grade.status == Standing::Legal);
    written.map(|()| if are_legal { Status::Routed } else { Status::Partial })
}

/// The netlist and what an earlier run has written may lie among them.
fn find_submissions(arguments: &Arguments, job: &Job) -> Result<Vec<Submission>, Fault> {
    let Arguments { submissions, report, .. } = arguments;
    let is_report_folder = |path: &Path| report.as_deref().is_some_and(|report| is_same_entry(report, path));
    let found = submissions::collect(submissions, |path| {
        job.role_of(path).is_some() || is_report_folder(path) || holds_grades(path)
    });
    if found.is_empty() {
        return Err(Fault::new(
            "there is no submission: give routes files, or folders that hold some and are not the `--report` folder",
        ));
    }
    Ok(found)
}

/// Without a file it goes to stdout.
fn write_csv(class: &Class, file: Option<&Destination>) -> Result<(), Fault> {
    let csv = sheet::csv(class).at("write", file.map_or(Path::new("stdout"), Destination::path))?;
    file.map_or_else(|| print(&csv), |file| file.write(&csv))
}
