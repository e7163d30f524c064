//! Rules as conflicts: the sites that a piece of metal is too near to for another net to use them.

use super::clearance::{clash, spacing};
use super::lattice::{Lattice, Plane};
use crate::model::Cell;
use crate::model::chip::{LayerId, Point, Rect, Technology};

/// What can lie on one layer at a node, about that node.
#[derive(Default)]
struct Footprints {
    wire: Option<Rect>,
    via_up: Option<Rect>,
    via_down: Option<Rect>,
    /// None of them concerns what is further off than this, along x and along y.
    reach: [i32; 2],
    /// Whether the pitch alone keeps them all apart.
    is_roomy: bool,
    /// Whether a plain wire shadows anything on the next track.
    reaches_next_track: bool,
}

/// By layer.
pub(super) struct Shadows(Vec<Footprints>);

impl Shadows {
    pub fn new(lattice: &Lattice, technology: &Technology) -> Self {
        let of_layer = |id: LayerId| {
            let (metal, layer) = (usize::from(id / 2), technology.layer(id));
            let plane = &lattice.planes[metal];
            let pad = |lower: usize| {
                let [lower, _] = lattice
                    .planes
                    .get(lower..lower.checked_add(2)?)
                    .filter(|pair| pair.iter().all(Plane::has_nodes))?
                else {
                    return None;
                };
                technology.vias[*lower.vias.first()? as usize].extent(id)
            };
            let is_metal = layer.direction.is_some();
            let wire = is_metal.then(|| Rect::default().grown(plane.half_width));
            let (via_up, via_down) = (pad(metal), pad(metal.wrapping_sub(1)).filter(|_| is_metal));
            let all: Vec<_> = [wire, via_up, via_down].into_iter().flatten().collect();
            let extent = all.iter().fold(Rect::default(), |all, &shape| all.hull(shape));
            let room = layer
                .line_ends
                .iter()
                .map(|rule| rule.spacing)
                .fold(spacing(layer, extent.shorter_side(), i32::MAX), i32::max);
            let [next_column, next_row] =
                plane.lines.each_ref().map(|lines| lines.windows(2).map(|pair| pair[1] - pair[0]).min());
            let steps = [next_column.map(|gap| Point::new(gap, 0)), next_row.map(|gap| Point::new(0, gap))];
            let meets = |a: Rect, by: Option<Point>| {
                by.is_some_and(|by| all.iter().any(|&b| clash(layer, a, b.moved(by)) || clash(layer, a.moved(by), b)))
            };
            Footprints {
                wire,
                via_up,
                via_down,
                reach: [room + extent.right.max(-extent.left), room + extent.top.max(-extent.bottom)],
                is_roomy: !all.iter().any(|&shape| steps.into_iter().any(|by| meets(shape, by))),
                reaches_next_track: wire.is_some_and(|wire| meets(wire, steps[usize::from(!plane.is_vertical)])),
            }
        };
        Self((0..technology.layers.len() as LayerId).map(of_layer).collect())
    }

    /// Whether wires and vias at the nodes of a layer need no shadows.
    pub fn is_roomy(&self, layer: LayerId) -> bool {
        self.0[usize::from(layer)].is_roomy
    }

    /// Whether even the middle of a straight wire casts some.
    pub fn reaches_next_track(&self, layer: LayerId) -> bool {
        self.0[usize::from(layer)].reaches_next_track
    }

    /// Calls `shadow` with each site. A via's is left out where that of its node is given.
    pub fn cast(
        &self,
        lattice: &Lattice,
        technology: &Technology,
        (id, rect): (LayerId, Rect),
        mut shadow: impl FnMut(u32),
    ) {
        let (footprints, layer, metal) = (&self.0[usize::from(id)], technology.layer(id), u32::from(id / 2));
        let plane = &lattice.planes[metal as usize];
        let mut lines = plane.within(rect.grown_by(footprints.reach[0], footprints.reach[1]));
        let along = &mut lines[plane.along() as usize];
        // It lies on a track between two nodes that are far apart, and stands for both.
        let is_between = footprints.wire.is_some() && along.start == along.end;
        if is_between {
            *along =
                along.start.saturating_sub(1)..(along.end + 1).min(plane.lines[plane.along() as usize].len() as u32);
        }
        for node in lines[1].clone().flat_map(|y| lines[0].clone().map(move |x| Cell::new(metal, x, y))) {
            let meets = |footprint: Option<Rect>| {
                footprint.is_some_and(|shape| clash(layer, rect, shape.moved(lattice.point(node))))
            };
            if is_between || meets(footprints.wire) {
                shadow(lattice.number(node));
                continue;
            }
            if lattice.above(node).is_some() && meets(footprints.via_up) {
                shadow(lattice.node_numbers + lattice.number(node));
            }
            if let Some(lower) = lattice.below(node).filter(|_| meets(footprints.via_down)) {
                shadow(lattice.node_numbers + lattice.number(lower));
            }
        }
    }
}
