//! Routes a problem, and lets nothing out that the checker has not passed.

use super::Prepared;
use crate::check::grid::judge;
use crate::formats::{Dialect, Finding, Findings, Places, Span, write_routes};
use crate::model::Problem;
use crate::report::{GridLayout, NOT_ROUTED, Report, RunResult, Wording};
use crate::router::{self, Observer, Options};

/// An error here is a bug in the router, described for a bug report.
pub(crate) fn solve(
    name: &str,
    problem: Problem,
    dialect: Dialect,
    options: &Options,
    wording: Wording,
    observer: &dyn Observer,
) -> Result<(RunResult, GridLayout, String), String> {
    let routing = router::route(&problem, options, observer);
    let wires = routing.wires();
    let verdict = judge(&problem, &wires);
    let fault = verdict.violations.first().map(|violation| {
        format!(
            "net `{}` {}",
            problem.net(violation.net).name,
            violation.describe(&problem, &dialect.label(violation.cell))
        )
    });
    if let Some(fault) = fault.or_else(|| verdict.is_untidy.then(|| "a net's cells are out of order".to_owned())) {
        return Err(format!("the checker refused the router's result, which is a bug in mazeroute: {fault}"));
    }
    let routes = write_routes(&problem, dialect, &wires);
    let failures = routing.outcomes.into_iter().map(Result::err).collect();
    let layout =
        GridLayout { problem, dialect, wires: verdict.nets, failures, trace: routing.trace, marks: Vec::new() };
    let wording = Wording { time_limit: Some(options.time_limit_in_force()), ..wording };
    let mut result = RunResult::of(name, &layout, &routing.lower_bounds, &wording);
    result.cut_short = routing.cut_short;
    result.options = Some(options.into());
    Ok((result, layout, routes))
}

impl Prepared {
    pub fn route(self, observer: &dyn Observer) -> Result<Report, String> {
        let Self { problem, dialect, options, origin } = self;
        let wording = origin.wording();
        let (result, layout, routes) = solve(&origin.source.name, problem, dialect, &options, wording, observer)?;
        let mut findings = unrouted_warnings(&result, &origin.places);
        if result.cut_short {
            let message =
                format!("the time limit of {} s cut this run short", options.time_limit_in_force().as_secs_f64());
            findings.add(
                Finding::warning(Span::default(), message)
                    .help("a higher --time-limit may route more nets or lower the cost"),
            );
        }
        Ok(origin.report(result, findings, layout, Some(routes)))
    }
}

/// One at the line of each net that has a reason.
pub(super) fn unrouted_warnings(result: &RunResult, places: &Places) -> Findings {
    let mut findings = Findings::default();
    for (net, &span) in result.nets.iter().zip(&places.nets) {
        if let Some(message) = net.message.as_ref().filter(|_| net.reason.is_some()) {
            findings.add(Finding::warning(span, format!("net `{}` {NOT_ROUTED} {message}", net.name)));
        }
    }
    findings
}
