//! A tree as shapes: those that the database holds while it is routed, and its wiring in the end.

use super::patches::{area_patches, notch_patches};
use super::tree::{Link, Tree};
use crate::model::chip::{LayerId, PlacedVia, Rect, Segment, Wiring};
use crate::router::chip::database::Database;
use crate::router::chip::tracks::Node;
use crate::router::chip::tracks::clearance::Metal;

#[derive(Clone, Default)]
pub(crate) struct Drawing {
    /// With the patches last.
    pub shapes: Vec<Metal>,
    patches: usize,
}

impl Drawing {
    /// The patches go where they are least in the way of what the database holds.
    pub fn of(database: &Database, tree: &Tree) -> Self {
        let mut shapes = Vec::with_capacity(2 * tree.0.len() + 4);
        tree.links().for_each(|link| each_shape(database, link, |shape| shapes.push(shape)));
        let plain = shapes.len();
        area_patches(database, tree, &mut shapes);
        notch_patches(database.chip, &mut shapes);
        Self { patches: shapes.len() - plain, shapes }
    }

    /// Of access points alone, which a net holds until it is routed.
    pub fn of_accesses(database: &Database, accesses: impl Iterator<Item = u32>) -> Self {
        Self { shapes: accesses.flat_map(|access| database.pins.shapes_of(access)).collect(), patches: 0 }
    }

    pub fn wiring(&self, database: &Database, tree: &Tree) -> Wiring {
        let (technology, mut wiring) = (&database.chip.technology, Wiring::default());
        for link in tree.links() {
            match link {
                Link::Wire(from, to) => wiring.segments.push(segment(database, from, to)),
                Link::Via(from, to) => wiring.vias.push(via(database, from.min(to))),
                Link::Leave(access) | Link::Enter(access) => {
                    database.pins.access(access).point.draw(technology, database.pins.origin_of(access), &mut wiring);
                }
            }
        }
        join_segments(&mut wiring.segments);
        let patches = self.shapes[self.shapes.len() - self.patches..].iter();
        wiring.patches.extend(patches.map(|patch| -> (LayerId, Rect) { (patch.layer, patch.rect) }));
        wiring
    }
}

fn segment(database: &Database, from: Node, to: Node) -> Segment {
    let (lattice, plane) = (database.lattice, database.lattice.plane(from));
    Segment::new(plane.layer(), [lattice.point(from), lattice.point(to)], 2 * plane.half_width)
}

fn via(database: &Database, lower: Node) -> PlacedVia {
    PlacedVia::new(database.lattice.plane(lower).vias[0], database.lattice.point(lower))
}

pub(crate) fn each_shape(database: &Database, link: Link, mut visit: impl FnMut(Metal)) {
    match link {
        Link::Wire(from, to) => visit(Metal::wire(2 * from.metal, segment(database, from, to).rect())),
        Link::Via(from, to) => {
            via(database, from.min(to)).shapes(&database.chip.technology).map(Metal::pad).for_each(visit);
        }
        Link::Leave(access) | Link::Enter(access) => database.pins.shapes_of(access).for_each(visit),
    }
}

/// Makes one of the segments that continue or overlap each other.
fn join_segments(segments: &mut Vec<Segment>) {
    segments.iter_mut().for_each(|segment| segment.ends.sort_unstable());
    let line = |segment: &Segment| {
        let [from, to] = segment.ends;
        if from.y == to.y { (segment.layer, false, from.y) } else { (segment.layer, true, from.x) }
    };
    segments.sort_unstable_by_key(|segment| (line(segment), segment.ends));
    segments.dedup_by(|next, kept| {
        let continues = line(next) == line(kept) && next.ends[0] <= kept.ends[1];
        if continues {
            kept.ends[1] = kept.ends[1].max(next.ends[1]);
        }
        continues
    });
}
