//! The columns of a page's table of nets.

use crate::check::Tally;
use crate::report::outcome::result::{NetResult, RunResult};
use crate::text::grouped;

pub(crate) fn headings(result: &RunResult) -> Vec<&'static str> {
    if result.is_of_chip() {
        return vec!["Net", "Status", "Length (µm)", "Vias", "Cost", "Pins", "Bends"];
    }
    let always = ["Net", "Status", "Cost", "Lower bound", "Pins", "Length", "Preferred", "Wrong-way", "Bends", "Vias"];
    always.into_iter().chain(result.grid_usage.map(|_| "Grid usage")).collect()
}

pub(crate) fn figures(net: &NetResult) -> Vec<String> {
    columns(net.pins, net.tally, net.lower_bound, net.grid_usage, net.length_um)
}

pub(crate) fn totals(result: &RunResult) -> Vec<String> {
    let RunResult { nets, totals, lower_bound, grid_usage, length_um, .. } = result;
    columns(nets.iter().map(|net| net.pins).sum(), *totals, Some(*lower_bound), *grid_usage, *length_um)
}

/// The numbers, in the order of the headings. Without a bound there is no route to count.
fn columns(pins: usize, tally: Tally, bound: Option<u64>, usage: Option<u64>, microns: Option<f64>) -> Vec<String> {
    let Tally { length, preferred, wrong_way, bends, vias, cost } = tally;
    let if_routed = |text| if bound.is_some() { text } else { "–".to_owned() };
    let of_route = |figure: u64| if_routed(grouped(figure));
    if let Some(microns) = microns {
        let hundredths = (microns * 100.0).round() as u64;
        let length = if_routed(format!("{}.{:02}", grouped(hundredths / 100), hundredths % 100));
        return vec![length, of_route(vias), of_route(cost), grouped(pins), of_route(bends)];
    }
    let counts = [length, preferred, wrong_way, bends, vias].into_iter().chain(usage).map(of_route);
    [of_route(cost), of_route(bound.unwrap_or(0)), grouped(pins)].into_iter().chain(counts).collect()
}
