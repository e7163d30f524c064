//! Routes a chip, and lets nothing out that the checker has not passed.

use std::sync::Arc;

use crate::check::chip::{Party, Routes, Verdict, judge};
use crate::formats::PlacedDef;
use crate::model::chip::{Chip, ShapeIndex, Wiring};
use crate::report::{ChipLayout, Layout, Report, Wording};
use crate::router::{self, ChipRouting, Fault, Observer, Options};

/// An error is what the checker has found.
pub(crate) fn solve(
    placed: &PlacedDef,
    options: &Options,
    wording: Wording,
    observer: &dyn Observer,
) -> Result<Report, String> {
    let chip = &*placed.chip;
    let threads = router::threads_for(chip.nets.len(), options.threads);
    let (routing, verdict) = router::on_threads(threads, |_| route_and_judge(chip, options, observer));
    let ChipRouting { wiring, failures, cut_short, trace } = routing;
    if let Some(violation) = verdict.violations.first() {
        return Err(format!(
            "net `{}` {}",
            violation.net.map_or("", |net| chip.net_name(net)),
            violation.describe(chip)
        ));
    }
    let mut nets = chip.nets.iter().zip(&verdict.nets).zip(&failures);
    if let Some(((net, _), _)) = nets.find(|((_, judged), failure)| !judged.is_routed && failure.is_none()) {
        return Err(format!("net `{}` is open", net.name));
    }
    // Pins that abut need no wire, whatever the router made of them.
    let failures = failures
        .into_iter()
        .zip(&verdict.nets)
        .map(|(failure, judged)| failure.filter(|_| !judged.is_routed))
        .collect();
    let routes = placed.write(&wiring);
    let layout = ChipLayout { failures, trace, ..ChipLayout::new(Arc::clone(&placed.chip), wiring, verdict.nets) };
    let mut result = layout.result(&wording);
    result.cut_short = cut_short;
    Ok(Report { result, layout: Some(Layout::Chip(layout)), routes: Some(routes) })
}

fn route_and_judge(chip: &Chip, options: &Options, observer: &dyn Observer) -> (ChipRouting, Verdict) {
    let fixed = ShapeIndex::new(&chip.shapes, chip.technology.layers.len());
    let mut last: Option<(Vec<Wiring>, Verdict)> = None;
    let routing = router::route_chip(chip, &fixed, options, observer, &mut |wiring| {
        let verdict = judge(chip, &fixed, Routes::of(wiring));
        let faults = verdict.violations.iter().filter_map(|violation| {
            tracing::debug!(violation = violation.describe(chip));
            let is_with_fixed = matches!(violation.other, Some(Party::Fixed(_)));
            Some(Fault { net: violation.net?, layer: violation.layer, place: violation.place, is_with_fixed })
        });
        let faults = faults.collect();
        last = Some((wiring.to_vec(), verdict));
        faults
    });
    let verdict = last.filter(|(judged, _)| *judged == routing.wiring).map(|(_, verdict)| verdict);
    let verdict = verdict.unwrap_or_else(|| judge(chip, &fixed, Routes::of(&routing.wiring)));
    (routing, verdict)
}
