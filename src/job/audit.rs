//! What `check` does: validates a netlist without routing it, or judges the routes of any router.

use rustc_hash::FxHashMap;

use super::Prepared;
use super::solve::unrouted_warnings;
use crate::check::{Judged, Verdict, judge};
use crate::formats::{Diagnostic, Finding, Findings, InputFile, Listing, Source, Span, read_routes};
use crate::model::{Cell, Problem, Trace};
use crate::report::{Layout, NOT_ROUTED, Report, RunResult, Status, Wording};
use crate::router::{self, Survey};

/// A routes file, judged.
pub(crate) struct Judgement {
    pub verdict: Verdict,
    /// By net, what is wrong with it, if it is not routed.
    pub complaints: Vec<Option<String>>,
    pub violations: usize,
    pub diagnostics: Vec<Diagnostic>,
}

impl Prepared {
    pub fn validate(self) -> Report {
        let Self { problem, origin, .. } = self;
        let (failures, count) = (router::screen(&problem), problem.nets.len());
        let layout = Layout {
            problem,
            wires: vec![Judged::default(); count],
            failures,
            trace: Trace::default(),
            marks: Vec::new(),
        };
        let wording = Wording { text: Some((&origin.source, &origin.places)), time_limit: None };
        let mut result = RunResult::of(&origin.source.name, &layout, &vec![0; count], &wording);
        (result.headline.status, result.optimal) = (Status::Valid, false);
        let findings = unrouted_warnings(&result, &origin.places);
        origin.report(result, findings, layout, None)
    }

    pub fn audit(self, routes: Result<InputFile, Diagnostic>) -> Report {
        let Self { problem, origin, .. } = self;
        let routes = routes.and_then(|file| Source::decode(&file.name(), &file.bytes)).map_err(|error| vec![error]);
        let (judgement, routes) = match routes.and_then(|routes| Ok((judge_routes(&problem, &routes)?, routes))) {
            Ok(judged) => judged,
            Err(diagnostics) => return Report::invalid(&origin.source.name, diagnostics),
        };
        let Judgement { verdict, complaints, violations, diagnostics } = judgement;
        let Survey { failures, lower_bounds } = router::survey(&problem);
        let marks = verdict.violations.iter().map(|violation| violation.cell).collect();
        let layout = Layout { problem, wires: verdict.nets, failures, trace: Trace::default(), marks };
        let wording = Wording { text: Some((&origin.source, &origin.places)), time_limit: None };
        let mut result = RunResult::of(&origin.source.name, &layout, &lower_bounds, &wording);
        let findings = unrouted_warnings(&result, &origin.places);
        for (net, complaint) in result.nets.iter_mut().zip(complaints) {
            net.message = net.message.take().or(complaint);
        }
        if violations > 0 {
            (result.headline.status, result.optimal) = (Status::Partial, false);
        }
        (result.checked, result.violations, result.diagnostics) = (Some(routes.name), violations, diagnostics);
        origin.report(result, findings, layout, Some(routes.text))
    }
}

/// Fails if the routes cannot be read. Each violation is an error at its line.
pub(crate) fn judge_routes(problem: &Problem, routes: &Source) -> Result<Judgement, Vec<Diagnostic>> {
    let mut findings = Findings::default();
    let listings = read_routes(problem, routes, &mut findings);
    if findings.has_errors() {
        return Err(findings.finish(routes));
    }
    let listings = by_net(problem, &listings, routes, &mut findings);
    let wires: Vec<&[Cell]> =
        listings.iter().map(|listing| listing.map_or(&[][..], |listing| &listing.cells)).collect();
    let mut verdict = judge(problem, &wires);
    let mut complaints: Vec<Option<String>> = vec![None; listings.len()];
    let mut complain = |net: usize, span, breach: &str| {
        findings.add(Finding::error(span, format!("net `{}` {breach}", problem.nets[net].name)));
        complaints[net].get_or_insert_with(|| format!("it {breach}"));
    };
    let end = routes.text.trim_end().len();
    for (net, listing) in listings.iter().enumerate() {
        let Some(listing) = listing else {
            complain(net, Span::new(end, end), "is missing from the routes");
            continue;
        };
        for (span, breach) in &listing.faults {
            complain(net, *span, breach);
            verdict.nets[net].is_routed = false;
        }
    }
    for of_one_net in verdict.violations.chunk_by(|a, b| a.net == b.net) {
        let net = of_one_net[0].net.index();
        let Some(listing) = listings[net] else { continue };
        let spans: FxHashMap<_, _> = listing.cells.iter().zip(&listing.spans).rev().collect();
        for violation in of_one_net {
            complain(net, spans.get(&violation.cell).map_or(listing.span, |&&span| span), &violation.describe(problem));
        }
    }
    for (net, listing) in listings.iter().enumerate() {
        if let Some(listing) = listing.filter(|_| !verdict.nets[net].is_routed && complaints[net].is_none()) {
            let complaint =
                if listing.cells.is_empty() { "the routes give it no cells" } else { "a later net is shorted to it" };
            findings.add(Finding::warning(listing.span, format!("net `{}` {NOT_ROUTED} {complaint}", listing.name)));
            complaints[net] = Some(complaint.to_owned());
        }
    }
    Ok(Judgement { verdict, complaints, violations: findings.error_count(), diagnostics: findings.finish(routes) })
}

/// Each net's entry. An entry for no net, or a second one for a net, is an error.
fn by_net<'a>(
    problem: &Problem,
    listings: &'a [Listing],
    routes: &Source,
    findings: &mut Findings,
) -> Vec<Option<&'a Listing>> {
    let places: FxHashMap<&str, usize> = problem.net_names().zip(0..).collect();
    let mut found: Vec<Option<&Listing>> = vec![None; problem.nets.len()];
    for listing in listings {
        let breach = match places.get(listing.name.as_str()).map(|&place| &mut found[place]) {
            None => "is not in the netlist".to_owned(),
            Some(Some(first)) => format!("is listed already on line {}", routes.line_of(first.span)),
            Some(slot) => {
                *slot = Some(listing);
                continue;
            }
        };
        findings.add(Finding::error(listing.span, format!("net `{}` {breach}", listing.name)));
    }
    found
}
