//! One way from a pin to a node.

use smallvec::SmallVec;

use crate::chip::lattice::Lattice;
use crate::model::Cell;
use crate::model::chip::{LayerId, PlacedVia, Point, Rect, Segment, Technology};

pub(crate) struct Access {
    pub pin: u32,
    pub node: Cell,
    /// At the stub's first point.
    pub via: Option<u32>,
    /// On the node's metal, from the pin to the node.
    pub stub: SmallVec<[Point; 3]>,
    /// On the pin's metal, where the pin is under the minimum area.
    pub patch: Option<(LayerId, Rect)>,
    /// Of the stub in parts of a step: along the metal's direction, and across it.
    pub lengths: [u32; 2],
    /// The sites that are too near to it for another net, its own node aside.
    pub shadows: SmallVec<[u32; 4]>,
    /// Whether its via lies wholly within the pin on the pin's metal.
    pub is_enclosed: bool,
}

impl Access {
    pub fn segments(&self, lattice: &Lattice) -> impl Iterator<Item = Segment> {
        let plane = lattice.plane(self.node);
        self.stub.windows(2).map(|ends| Segment::new(plane.layer, [ends[0], ends[1]], 2 * plane.half_width))
    }

    pub fn placed_via(&self) -> Option<PlacedVia> {
        self.via.map(|via| PlacedVia::new(via, self.stub[0]))
    }

    pub fn shapes(&self, lattice: &Lattice, technology: &Technology) -> SmallVec<[(LayerId, Rect); 6]> {
        let stub = self.segments(lattice).map(|segment| (segment.layer, segment.rect()));
        self.placed_via().into_iter().flat_map(|via| via.shapes(technology)).chain(stub).chain(self.patch).collect()
    }
}
