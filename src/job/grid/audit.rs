//! What `check` does: validates a netlist without routing it, or reports on the routes of any router.

use super::judgement::{Judgement, judge_routes};
use crate::check::grid::Judged;
use crate::formats::{Diagnostic, Dialect, InputFile, Source, Strictness};
use crate::model::{Problem, RoutingBound};
use crate::report::{GridLayout, Layout, Report, Wording};
use crate::router::{self, Survey};

pub(crate) fn validate(problem: Problem, dialect: Dialect, wording: Wording) -> Report {
    let (failures, count) = (router::screen(&problem), problem.nets.len());
    let wires = vec![Judged::default(); count];
    let layout = GridLayout::new(problem, dialect, wires, failures);
    Report::new(layout.result(&vec![0; count], RoutingBound::default(), &wording), Layout::Grid(layout), None)
}

pub(crate) fn audit(
    problem: Problem,
    dialect: Dialect,
    routes: &InputFile,
    strictness: Strictness,
    survey: Option<&Survey>,
    wording: Wording,
) -> Result<Report, Vec<Diagnostic>> {
    let routes = Source::decode(&routes.name(), &routes.bytes).map_err(|error| vec![error])?;
    let Judgement { verdict, complaints, violations, marked, habits, diagnostics } =
        judge_routes(&problem, dialect, &routes, strictness)?;
    let costs = verdict.nets.iter().filter(|net| net.is_routed).map(|net| net.tally.cost);
    let reached = RoutingBound { left_out: problem.nets.len() - costs.clone().count(), cost: costs.sum() };
    let Survey { failures, lower_bounds, bound } = survey.cloned().unwrap_or_else(|| router::survey(&problem, reached));
    let layout = GridLayout::new(problem, dialect, verdict.nets, failures).with_violations(marked);
    let mut result = layout.result(&lower_bounds, bound, &wording);
    result.add_judgement(complaints, violations, diagnostics);
    result.habits = habits;
    Ok(Report::new(result, Layout::Grid(layout), Some(routes.text.into_bytes())))
}
