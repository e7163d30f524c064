//! A global routing's `layout.svg`: the wires of a small one from above, and the overfull edges.

use std::fmt::Write;

use svg::node::element::{Group, Path, Rectangle};

use super::layout::GlobalLayout;
use crate::model::Axis;
use crate::model::global::{Gcell, GcellSegment};
use crate::report::assets::{NET_COLOURS, PICTURE_STYLE};
use crate::report::drawing::mark::MOST_MARKS;
use crate::report::drawing::picture::{Drawing, LEAST_WIDTH, LEFT, TITLE};
use crate::report::drawing::svg_parts::moved;

/// In pixels.
const SIDE: u32 = LEAST_WIDTH - 2 * LEFT;
/// More would only hide each other.
const MOST_NETS: usize = 500;

pub(in crate::report) fn draw(layout: &GlobalLayout) -> Drawing {
    let problem = &layout.design.problem;
    let pitch = f64::from(SIDE) / f64::from(problem.columns.max(problem.rows));
    let [width, height] = [problem.columns, problem.rows].map(|gcells| (f64::from(gcells) * pitch).ceil() as u32);
    let path = |class: String, segments: &mut dyn Iterator<Item = GcellSegment>| {
        let mut data = String::new();
        for (command, end) in segments.flat_map(|[a, b]| [('M', a), ('L', b)]) {
            let [x, y] = [end.x, problem.rows - 1 - end.y].map(|at| (f64::from(at) + 0.5) * pitch);
            let _ = write!(data, "{command}{x:.1} {y:.1}");
        }
        Path::new().set("class", class).set("d", data)
    };
    let mut panel = Group::new().add(Rectangle::new().set("class", "frame").set("width", width).set("height", height));
    for (net, route) in layout.routes.iter().enumerate().filter(|_| layout.routes.len() <= MOST_NETS) {
        panel = panel.add(path(format!("wire c{}", net % NET_COLOURS), &mut route.iter().copied()));
    }
    let mut overfull = layout.verdict.overfull.iter().take(MOST_MARKS).map(|edge| match edge.axis {
        Axis::X => [edge.from, Gcell { x: edge.from.x + 1, ..edge.from }],
        Axis::Y => [edge.from, Gcell { y: edge.from.y + 1, ..edge.from }],
    });
    let panel = panel.add(path("violation".to_owned(), &mut overfull));
    Drawing {
        size: [LEAST_WIDTH, TITLE + height + LEFT / 2],
        thumbnail: (LEFT - 4, TITLE - 4, width + 8, height + 8),
        parts: vec![moved(panel, (LEFT, TITLE))],
        style: PICTURE_STYLE,
    }
}
