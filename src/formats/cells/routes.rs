//! The routes of `cells`, which the other formats with a line for each net share.

use super::points::read_points;
use crate::formats::dialect::Dialect;
use crate::formats::parts::listing::{Coordinates, Listing};
use crate::formats::text::cursor::content_lines;
use crate::formats::text::diagnostic::{Finding, Findings};
use crate::formats::text::source::Source;
use crate::model::{Cell, Problem};
use crate::text::push_numbers;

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
