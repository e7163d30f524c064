//! What `check` does: validates a netlist without routing it, or reports on the routes of any router.

use super::Prepared;
use super::judgement::{Judgement, judge_routes};
use super::solve::unrouted_warnings;
use crate::check::grid::Judged;
use crate::formats::{Diagnostic, InputFile, Source};
use crate::model::Trace;
use crate::report::{GridLayout, Report, RunResult, Status};
use crate::router::{self, Survey};

impl Prepared {
    pub fn validate(self) -> Report {
        let Self { problem, dialect, origin, .. } = self;
        let (failures, count) = (router::screen(&problem), problem.nets.len());
        let layout = GridLayout {
            problem,
            dialect,
            wires: vec![Judged::default(); count],
            failures,
            trace: Trace::default(),
            marks: Vec::new(),
        };
        let wording = origin.wording();
        let mut result = RunResult::of(&origin.source.name, &layout, &vec![0; count], &wording);
        (result.headline.status, result.optimal) = (Status::Valid, false);
        let findings = unrouted_warnings(&result, &origin.places);
        origin.report(result, findings, layout, None)
    }

    pub fn audit(self, routes: Result<InputFile, Diagnostic>) -> Report {
        let Self { problem, dialect, origin, .. } = self;
        let checked = Some(routes.as_ref().map_or_else(|error| error.file.clone(), InputFile::name));
        let routes = routes.and_then(|file| Source::decode(&file.name(), &file.bytes)).map_err(|error| vec![error]);
        let (judgement, routes) =
            match routes.and_then(|routes| Ok((judge_routes(&problem, dialect, &routes)?, routes))) {
                Ok(judged) => judged,
                Err(diagnostics) => {
                    let mut report = Report::invalid(&origin.source.name, diagnostics);
                    report.result.checked = checked;
                    return report;
                }
            };
        let Judgement { verdict, complaints, violations, diagnostics } = judgement;
        let Survey { failures, lower_bounds } = router::survey(&problem);
        let marks = verdict.violations.iter().map(|violation| violation.cell).collect();
        let layout = GridLayout { problem, dialect, wires: verdict.nets, failures, trace: Trace::default(), marks };
        let wording = origin.wording();
        let mut result = RunResult::of(&origin.source.name, &layout, &lower_bounds, &wording);
        let findings = unrouted_warnings(&result, &origin.places);
        for (net, complaint) in result.nets.iter_mut().zip(complaints) {
            net.message = net.message.take().or(complaint);
        }
        if violations > 0 {
            (result.headline.status, result.optimal) = (Status::Partial, false);
        }
        (result.checked, result.violations, result.diagnostics) = (checked, violations, diagnostics);
        origin.report(result, findings, layout, Some(routes.text))
    }
}
