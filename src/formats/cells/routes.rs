//! The routes of `cells`, which the other formats with a line for each net share.

use rustc_hash::FxHashSet;

use super::points::read_points;
use crate::formats::dialect::Dialect;
use crate::formats::parts::listing::{Coordinates, Listing};
use crate::formats::text::cursor::{Cursor, content_lines};
use crate::formats::text::diagnostic::{Finding, Findings};
use crate::formats::text::source::Source;
use crate::model::{Cell, Problem};
use crate::text::push_numbers;

/// Tells routes from a netlist without a header: in a wire, each cell touches one before it.
pub(crate) fn is_routes_file(lines: &[Cursor]) -> bool {
    const SAMPLE_CELLS: usize = 1000;
    let (mut touching, mut apart, mut longest) = (0, 0, 0);
    for mut line in lines.iter().copied() {
        if line.at_number() && line.header().is_ok() || line.keyword(&["obs"]).is_some() {
            return false;
        }
        line.name();
        let mut seen = FxHashSet::default();
        for (layer, [x, y], _) in std::iter::from_fn(|| line.bracket().ok()).take(SAMPLE_CELLS) {
            let cell = [layer.unwrap_or(0), x, y];
            let beside = |(axis, step): (usize, i64)| {
                std::array::from_fn(|own| cell[own].saturating_add(if own == axis { step } else { 0 }))
            };
            let is_touching = (0..3).flat_map(|axis| [(axis, -1), (axis, 1)]).any(|step| seen.contains(&beside(step)));
            *(if is_touching { &mut touching } else { &mut apart }) += usize::from(!seen.is_empty());
            seen.insert(cell);
        }
        longest = longest.max(seen.len());
    }
    // Another router may jump between branches.
    longest > 0 && apart == 0 || longest > 3 && touching >= 3 * apart
}

#[expect(clippy::unnecessary_wraps, reason = "the writers of all formats have one signature")]
pub(crate) fn write_routes(
    problem: &Problem,
    dialect: Dialect,
    wires: &[&[Cell]],
    out: &mut String,
) -> std::fmt::Result {
    for (net, cells) in problem.nets.iter().zip(wires) {
        out.push_str(&net.name);
        for cell in *cells {
            push_numbers(out, [" (", ", ", ", "], [cell.layer + dialect.first_layer, cell.x, cell.y]);
            out.push(')');
        }
        out.push('\n');
    }
    Ok(())
}

pub(crate) fn read_routes(coordinates: Coordinates, source: &Source, findings: &mut Findings) -> Vec<Listing> {
    let mut listings: Vec<Listing> = Vec::new();
    let mut points = Vec::new();
    for mut line in content_lines(source.content()) {
        // Some routers wrap a long net over several lines.
        if !line.rest().starts_with('(') || listings.is_empty() {
            let (name, span) = line.name();
            listings.push(Listing::new(name.to_owned(), span));
        }
        if !line.at_end() {
            findings.record(read_points(line, &mut points));
        }
        for point in points.drain(..) {
            if point.layer.is_none() && coordinates.grid.layers > 1 {
                findings.add(Finding::error(point.span, "this cell has no layer").help("write `(layer, x, y)`"));
            } else if let Some(listing) = listings.last_mut() {
                listing.add(coordinates, point);
            }
        }
    }
    listings
}
