//! The exceptions that hold on the way into a pin. There, wiring may cross an obstruction, leave the allowed range of
//! layers, and taper from its non-default rule to the default one.

use std::ops::Range;

use smallvec::SmallVec;

use super::neighbourhood::Neighbourhood;
use crate::check::chip::metal::{Metal, MetalShape};
use crate::model::NetId;
use crate::model::chip::{Chip, LayerId, Rect, Rule, ShapeKind};

impl Neighbourhood<'_> {
    /// A port overrules an obstruction over it: for metal that lies inside the port, and for a wire that comes to
    /// it from outside, across no more than a width and a spacing. The obstruction touches the shape.
    pub fn port_overrules(&self, obstruction: MetalShape) -> bool {
        let own = self.own;
        let of_net = || self.near.iter().filter(|shape| shape.net == own.net && !shape.is_obstruction());
        let ports = || of_net().filter(|shape| !shape.is_new() && shape.rect.touches(own.rect)).map(|shape| shape.rect);
        // Where the two only abut, this is the obstruction's rim.
        let shared = own.rect.intersection(obstruction.rect);
        let shared = shared.grown_by((shared.width() == 0).into(), (shared.height() == 0).into());
        let crossed = shared.intersection(obstruction.rect);
        if own.is_of_via() {
            // A wire is checked on its own, so a via that lies under one adds nothing.
            let ports_and_wires = of_net().filter(|shape| !shape.is_of_via()).map(|shape| shape.rect);
            return crossed.without(ports_and_wires).is_empty();
        }
        let obstructions = self.near.iter().filter(|shape| shape.is_obstruction()).map(|shape| shape.rect);
        crossed.without(ports()).is_empty()
            || crossed.without(ports().map(|port| port.grown(self.crossing()))).is_empty()
                && !own.rect.without(obstructions).is_empty()
    }

    /// Whether some metal of a net is on its way to a port that lies within `spacing` of an obstruction itself.
    /// `near` holds all that is within [`Self::crossing`] of `rect`.
    pub fn leads_to_port_beside(
        &self,
        shape: MetalShape,
        rect: Rect,
        obstruction: Rect,
        spacing: i32,
        near: &[MetalShape],
    ) -> bool {
        let ports = near.iter().filter(|port| port.kind == ShapeKind::Pin && port.net == shape.net);
        let mut ports = ports.map(|port| port.rect).filter(|port| port.is_nearer_than(obstruction, spacing));
        ports.any(|port| port.touches(shape.rect) || port.grown(self.crossing()).contains(rect))
    }

    pub fn crossing(&self) -> i32 {
        self.layer.width + self.layer.spacing
    }

    /// Metal outside the allowed range of layers is legal only close to a pin on that layer or further out, as part of
    /// the via stack that reaches it.
    pub fn range_of_layers(&mut self) {
        let (chip, own, layer) = (self.metal.chip, self.own, self.layer_id);
        let pins_on = match layer {
            _ if layer < chip.bottom_layer => 0..layer + 1,
            _ if layer > chip.top_layer => layer..chip.technology.layers.len() as LayerId,
            _ => return,
        };
        let Some(net) = own.net.filter(|net| net.index() < chip.nets.len()) else { return };
        if let Some(bbox) = away_from_pins(self.metal, net, layer, own.rect, pins_on).into_iter().reduce(Rect::hull) {
            self.report(Rule::OutsideLayers, bbox, None, 0);
        }
    }
}

/// The parts of a rectangle on `layer` that are not on the way into any of the net's fixed shapes on `pins_on`.
pub(super) fn away_from_pins(
    metal: &Metal,
    net: NetId,
    layer: LayerId,
    rect: Rect,
    pins_on: Range<LayerId>,
) -> SmallVec<[Rect; 6]> {
    let (reach, mut zones) = (metal.chip.pin_reach(layer), SmallVec::<[Rect; 8]>::new());
    for pin_layer in pins_on {
        metal.each_fixed(pin_layer, rect.grown(reach), |pin| {
            zones.extend((pin.net == Some(net)).then(|| pin.rect.grown(reach)));
        });
    }
    rect.without(zones)
}

/// The parts of a rectangle of a net's wiring in which the net's own rule binds.
pub(super) fn untapered(chip: &Chip, net: NetId, layer: LayerId, rect: Rect) -> SmallVec<[Rect; 6]> {
    rect.without(chip.pin_rects(net).map(|pin| pin.grown(chip.pin_reach(layer))))
}
