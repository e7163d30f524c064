//! All that `route` does with a chip: keeps old wiring where it should, routes, and signs the result off.

use std::time::Instant;

use super::keep::solve_keeping;
use super::sign_off::{enter_antennas, sign_off};
use super::solve::solve;
use crate::formats::{Finding, Findings, PlacedDef, Span};
use crate::model::NetId;
use crate::report::{Layout, Report, Wording};
use crate::router::{self, Observer, Options};
use crate::text::counted;

/// An error is what the checker has found.
pub(crate) fn route(
    placed: &PlacedDef,
    options: &Options,
    wording: Wording,
    observer: &dyn Observer,
) -> Result<Report, String> {
    let (started, mut findings) = (Instant::now(), Findings::default());
    let solve_in_time = |placed: &PlacedDef| {
        let time_limit = Some(options.time_limit_in_force().saturating_sub(started.elapsed()));
        solve(placed, &Options { time_limit, ..options.clone() }, wording, observer)
    };
    let mut report = router::on_threads(router::threads_for(placed.chip.nets.len(), options.threads), |_| {
        let mut report = solve_keeping(placed, solve_in_time)?;
        if let Some(Layout::Chip(layout)) = &mut report.layout {
            let span_of = |net: NetId| wording.text.and_then(|(_, places)| places.nets.get(net.index()).copied());
            sign_off(layout, span_of, &mut findings);
            enter_antennas(layout, &mut report.result);
            report.result.nets_kept = layout.chip.nets.iter().filter(|net| net.is_wired).count();
        }
        Ok::<_, String>(report)
    })?;
    let kept = counted(report.result.nets_kept, "net");
    if placed.keeps_wiring {
        findings.add(Finding::note(Span::default(), format!("the wiring of {kept} is kept as it was")).brief());
    } else if report.result.nets_kept > 0 {
        let message = format!("routing afresh would have lost a net, so the wiring of {kept} is kept as it was");
        findings.add(Finding::note(Span::default(), message).brief());
    }
    if let Some((source, _)) = wording.text {
        report.result.diagnostics.extend(findings.finish(source));
    }
    Ok(report)
}
