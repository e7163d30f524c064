//! Finds which links of a route cause a conflict or a marker. A tree and the location go in, and out come the links to
//! reroute. It also adds history cost to them, so that the next search avoids them.

use super::link::{Link, nodes_between};
use super::shapes::RouteGeometry;
use super::tree::Tree;
use crate::model::chip::{LayerId, Rect};
use crate::router::chip::database::{Conflict, Database, History};
use crate::router::chip::tracks::Node;

/// The part of a link that is near an area on a layer. That is all of a via or an access point, but only some nodes of
/// a wire.
fn part_near(database: &Database, link: Link, layer: LayerId, area: Rect) -> Link {
    let layer = database.chip.technology.layer(layer);
    link.part_in(database.lattice, area.grown(layer.spacing + layer.width / 2 - 1))
}

/// Appends to `found` the parts of the tree's links that cause a conflict.
pub(super) fn in_conflict(geometry: RouteGeometry, tree: &Tree, conflict: &Conflict, found: &mut Vec<Link>) {
    let (database, own, other, before) = (geometry.database, conflict.own, conflict.other.shape, found.len());
    let tiles = database.lattice.tiles_under(own.rect).grown_within(1, database.lattice.tiles);
    let near = || tree.0.iter().filter(|edge| edge.tiles.meets(tiles)).map(|edge| edge.link);
    for link in near() {
        let mut is_own = false;
        geometry.each_shape(link, |shape| {
            is_own |= shape == own;
            geometry.each_margin(shape, |margin| is_own |= margin == own);
        });
        found.extend(is_own.then(|| part_near(database, link, own.layer, other.rect)));
    }
    // If no link has the shape, it is a patch. The vias and access points that it touches are then blamed.
    for link in
        near().filter(|link| !matches!(link, Link::Wire(..))).take(if found.len() == before { usize::MAX } else { 0 })
    {
        let mut is_touched = false;
        geometry.each_shape(link, |shape| is_touched |= shape.layer == own.layer && shape.rect.touches(own.rect));
        found.extend(is_touched.then_some(link));
    }
    if found.len() == before {
        found.extend(likeliest_cause(geometry, tree, own.layer, own.rect).map(|(_, links)| links));
    }
}

/// The part of a link that most likely causes a marker, with a score that is lower the more likely it is. A link scores
/// higher if it is far from the marker, or has been blamed before and so has history cost.
pub(crate) fn likeliest_cause(geometry: RouteGeometry, tree: &Tree, layer: LayerId, area: Rect) -> Option<(u64, Link)> {
    let (database, step) = (geometry.database, geometry.database.chip.technology.step() as u64);
    let scores = tree.links().filter_map(|link| {
        let mut distance = None::<u64>;
        let mut measure = |rect: Rect| {
            let own = u64::from(rect.distance_to(area));
            distance = Some(distance.map_or(own, |other| other.min(own)));
        };
        geometry.each_shape(link, |shape| {
            if shape.layer.abs_diff(layer) <= u8::from(link.access().is_some()) {
                measure(shape.rect);
            }
        });
        let (distance, part) = (distance?, part_near(database, link, layer, area));
        let [start, end] = part.extent(database).corners();
        // Vias and access points are the usual cause, then jogs, and then short stretches of wire on a track. A pin's
        // only access point comes last, because it cannot move.
        let score = match link {
            Link::Leave(access) | Link::Enter(access) => {
                if database.pins.pin(database.pins.access(access).pin).accesses.len() == 1 { 4 } else { 0 }
            }
            Link::Via(..) => 0,
            // A wire that runs along a long marker is its cause, whatever else touches it.
            Link::Wire(..) if start.distance(end) > 4 * step => 0,
            Link::Wire(from, to) => {
                if from.track == to.track {
                    2
                } else {
                    1
                }
            }
        };
        Some((4 * distance + (score + u64::from(history(database, part)) / 16) * step, part))
    });
    scores.min_by_key(|&(score, _)| score)
}

fn history(database: &Database, link: Link) -> u32 {
    let usage = |node: Node| database.usage.get(database.lattice.number(node));
    match link {
        Link::Wire(from, _) => usage(from).history(History::Node),
        Link::Via(from, to) => usage(from.min(to)).history(History::Via),
        Link::Leave(access) | Link::Enter(access) => database.access_history(access),
    }
}

/// Adds history cost to a via, an access point, or each node of a wire.
pub(crate) fn add_history(database: &Database, link: Link, amount: u32) {
    each_history(database, link, amount, |number, of| database.usage.add_history(number, of, amount));
}

/// Like [`add_history`], but it leaves the nodes to `add`. An access point's history is raised at once, since only its
/// own route reads it.
pub(super) fn each_history(database: &Database, link: Link, amount: u32, mut add: impl FnMut(u32, History)) {
    let number = |node: Node| database.lattice.number(node);
    match link {
        Link::Wire(from, to) => nodes_between(from, to).for_each(|node| add(number(node), History::Node)),
        Link::Via(from, to) => add(number(from.min(to)), History::Via),
        Link::Leave(access) | Link::Enter(access) => database.add_access_history(access, amount),
    }
}
