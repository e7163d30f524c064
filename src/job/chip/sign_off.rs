//! What a fab would ask about a result that breaks no design rule. The wiring goes in, and its antennas and stray
//! tapers come out in its warnings, its figures and its exit code.

use rayon::prelude::*;

use crate::check::chip::{Judged, antennas, stray_taper};
use crate::formats::{Finding, Findings, Span};
use crate::model::NetId;
use crate::model::chip::{Antenna, AntennaPolicy, Wiring};
use crate::report::{ChipLayout, RunResult, Status};
use crate::text::counted;

/// Warns of each net at its place in a file.
pub(super) fn sign_off(layout: &mut ChipLayout, span_of: impl Fn(NetId) -> Option<Span>, findings: &mut Findings) {
    let (chip, technology) = (&*layout.chip, &layout.chip.technology);
    for (net, wiring) in (0..).map(NetId).zip(&layout.wiring) {
        if let Some(wire) = stray_taper(chip, net, wiring) {
            let (layer, at) = (&technology.layer(wire.layer).name, technology.label(wire.rect().centre()));
            let message = format!(
                "net `{}` is narrower than its rule away from its pins, on {layer} at {at}",
                chip.net_name(net)
            );
            findings.add(Finding::warning(span_of(net).unwrap_or_default(), message));
        }
    }
    find_antennas(layout, span_of, findings);
}

/// Of the nets whose pins are joined.
fn find_antennas(layout: &mut ChipLayout, span_of: impl Fn(NetId) -> Option<Span>, findings: &mut Findings) {
    let chip = &*layout.chip;
    if chip.antenna_policy == AntennaPolicy::Ignore {
        return;
    }
    let is_whole = |&(net, (wiring, judged)): &(usize, (&Wiring, &Judged))| {
        judged.is_routed || !wiring.is_empty() && !layout.pieces.contains_key(&NetId(net as u32))
    };
    let nets = layout.wiring.par_iter().zip(&layout.judged).enumerate().filter(is_whole);
    layout.antennas = nets.flat_map_iter(|(net, (wiring, _))| antennas(chip, NetId(net as u32), wiring)).collect();
    for of_net in layout.antennas.chunk_by(|a, b| a.net == b.net) {
        let excess = |antenna: &&Antenna| antenna.ratio / antenna.limit;
        let Some(worst) = of_net.iter().max_by(|a, b| excess(a).total_cmp(&excess(b))) else { continue };
        let (name, breach) = (chip.net_name(worst.net), worst.describe(chip));
        let others = (of_net.len() > 1).then(|| format!(", as at {} more", counted(of_net.len() - 1, "pin")));
        let message = format!("net `{name}` {breach}{}; it needs a diode", others.unwrap_or_default());
        let help = "place a diode near that pin, add it to the net, and route again with `--keep-wiring`";
        findings.add(Finding::warning(span_of(worst.net).unwrap_or_default(), message).help(help));
    }
}

/// Enters in the result what [`sign_off`] has found.
pub(super) fn enter_antennas(layout: &ChipLayout, result: &mut RunResult) {
    result.antennas = layout.antenna_results();
    if layout.chip.antenna_policy == AntennaPolicy::Strict && !layout.antennas.is_empty() {
        (result.headline.status, result.optimal) = (Status::Partial, false);
    }
}
