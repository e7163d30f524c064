//! `layout.svg`: a title, a panel for each layer, and a legend.

use svg::node::element::{Element, Rectangle, Style, Text, Title};
use svg::{Document, Node};

use super::assets::PICTURE_STYLE;
use super::grid::legend;
use super::grid::panel::Panels;
use super::svg_parts::moved;
use super::{GridLayout, RunResult, Status};
use crate::text::{grouped, printable};

/// Room around a panel for its axes and its name.
const LEFT: u32 = 56;
const ABOVE: u32 = 38;
const BELOW: u32 = 30;
const TITLE: u32 = 52;
/// Narrow panels still leave room for the title and the legend.
const LEAST_WIDTH: u32 = 760;

pub(crate) struct Picture {
    /// Without styles, which a page has already.
    pub(super) markup: String,
    /// For the viewer's legend.
    pub(super) symbols: Vec<legend::Item>,
}

impl Picture {
    pub(super) fn new(layout: &GridLayout, result: &RunResult) -> Self {
        let panels = Panels::new(layout);
        let (layers, [panel_width, panel_height]) = (layout.problem.grid.layers, panels.size());
        let columns = if layers == 1 || panel_width > 3 * panel_height { 1 } else { 2 };
        let (column_width, row_height) = (LEFT + panel_width, ABOVE + panel_height + BELOW);
        let width = (columns * column_width + LEFT / 2).max(LEAST_WIDTH);
        let legend_top = TITLE + layers.div_ceil(columns) * row_height;
        let (legend, legend_height) = legend::draw(layout, width - LEFT);
        let height = legend_top + legend_height;

        let (title, subtitle) = (printable(&result.source).into_owned(), subtitle(result));
        // The index shows just the panels, through `layout.svg#thumbnail`.
        let mut thumbnail = Element::new("view");
        thumbnail.assign("id", "thumbnail");
        let shown = (columns * column_width - LEFT + 8, layers.div_ceil(columns) * row_height - ABOVE - BELOW + 8);
        thumbnail.assign("viewBox", (LEFT - 4, TITLE + ABOVE - 4, shown.0, shown.1));
        let mut document = Document::new()
            .set("class", "picture")
            .set("role", "img")
            .set("viewBox", (0, 0, width, height))
            .set("width", width)
            .set("height", height)
            .add(Title::new(format!("{title}: {subtitle}")))
            .add(thumbnail)
            .add(
                Rectangle::new()
                    .set("class", "paper")
                    .set("x", -5000)
                    .set("y", -5000)
                    .set("width", 15_000)
                    .set("height", 15_000),
            )
            .add(Text::new(title).set("class", "title").set("x", LEFT).set("y", 24))
            .add(Text::new(subtitle).set("x", LEFT).set("y", 43));
        for layer in 0..layers {
            let corner = (layer % columns * column_width + LEFT, TITLE + layer / columns * row_height + ABOVE);
            document.append(moved(panels.draw(layer), corner));
        }
        Self { markup: document.add(moved(legend, (LEFT, legend_top))).to_string(), symbols: legend::symbols(layout) }
    }

    pub fn standalone(&self) -> String {
        let body = self.markup.strip_suffix("</svg>").unwrap_or(&self.markup);
        format!("{body}{}\n</svg>\n", Style::new(PICTURE_STYLE))
    }
}

fn subtitle(result: &RunResult) -> String {
    match result.headline.status {
        Status::Valid => "checked, not routed".to_owned(),
        _ => format!("{}, cost {}", result.headline.nets_in_words(), grouped(result.headline.total_cost)),
    }
}
