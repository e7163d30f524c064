//! What the parts of an SVG picture share.

use svg::node::element::Group;

pub(crate) fn moved(group: Group, (x, y): (u32, u32)) -> Group {
    group.set("transform", format!("translate({x} {y})"))
}
