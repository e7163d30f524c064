//! One way from a pin to a node.

use smallvec::SmallVec;

use crate::model::chip::{LayerId, PlacedVia, Point, Rect, Segment, Technology, Wiring};
use crate::router::chip::tracks::clearance::Metal;

/// Its places are measured from an origin that its pin keeps, so that all cells of one kind can share it.
#[derive(Clone, Default)]
pub(crate) struct AccessPoint {
    /// That of the node.
    pub metal: u8,
    /// At the stub's first point, from the pin's metal to the node's. Only a pin outside the layers needs several.
    pub vias: SmallVec<[u32; 2]>,
    /// On the node's metal, from the pin to the node.
    pub stub: SmallVec<[Point; 3]>,
    /// For the minimum area of the pin, and of the metals that a stack passes.
    pub patches: SmallVec<[(LayerId, Rect); 1]>,
    /// All of that, but for a pad that lies wholly within the pin and so is in nobody's way.
    pub shapes: SmallVec<[Metal; 3]>,
}

impl AccessPoint {
    pub fn end(&self) -> Point {
        self.stub[self.stub.len() - 1]
    }

    pub fn moved(mut self, by: Point) -> Self {
        self.stub.iter_mut().for_each(|point| *point = point.moved(by));
        self.patches.iter_mut().for_each(|patch| patch.1 = patch.1.moved(by));
        self.shapes.iter_mut().for_each(|shape| *shape = shape.moved(by));
        self
    }

    pub fn segments(&self, technology: &Technology, origin: Point) -> impl Iterator<Item = Segment> {
        let (layer, width) = (2 * self.metal, technology.layer(2 * self.metal).width);
        self.stub.windows(2).map(move |ends| Segment::new(layer, [ends[0].moved(origin), ends[1].moved(origin)], width))
    }

    pub fn draw(&self, technology: &Technology, origin: Point, wiring: &mut Wiring) {
        wiring.segments.extend(self.segments(technology, origin));
        wiring.vias.extend(self.vias.iter().map(|&via| PlacedVia::new(via, self.stub[0].moved(origin))));
        wiring.patches.extend(self.patches.iter().map(|&(layer, rect)| (layer, rect.moved(origin))));
    }

    /// Also the pad within the pin.
    pub fn all_shapes(&self, technology: &Technology) -> SmallVec<[Metal; 6]> {
        let pads = self.vias.iter().flat_map(|&via| PlacedVia::new(via, self.stub[0]).shapes(technology));
        let stub = self.segments(technology, Point::default()).map(|wire| Metal::wire(wire.layer, wire.rect()));
        pads.chain(self.patches.iter().copied()).map(Metal::pad).chain(stub).collect()
    }
}
