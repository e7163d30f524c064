//! The routing database that all threads share, as in Dr. CU. Routes put their shapes in and take them out. It tells
//! them which other routes they conflict with, and tells a search how crowded each node is and has been.
//!
//! The schedule lets a thread change only tiles that no other is in, so relaxed atomics are enough.

mod classes;
mod overlay;
mod shapes;
mod usage;

pub(super) use classes::NetClass;
pub(super) use overlay::Overlay;
pub(super) use shapes::OwnedShape;
pub(super) use usage::{History, Usage, UsagePage};

use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::access::Pins;
use super::tracks::clearance::RouteShape;
use super::tracks::obstacles::Obstacles;
use super::tracks::{BlockedMoves, Lattice, Plane};
use crate::model::NetId;
use crate::model::chip::{Chip, Layer, LayerId, Rect, Technology};
use shapes::ShapeBins;
use usage::{Count, UsageMap};

/// A shape of one route that is too near to a shape of another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Conflict {
    pub own: RouteShape,
    pub other: OwnedShape,
}

impl Conflict {
    /// What the two shapes share, or else the gap between them.
    pub fn area(&self) -> Rect {
        self.own.rect.meeting(self.other.shape.rect)
    }
}

pub(super) struct Database<'a> {
    pub chip: &'a Chip,
    pub lattice: &'a Lattice,
    pub pins: &'a Pins,
    pub blocked_moves: BlockedMoves<'a>,
    pub usage: UsageMap,
    bins: ShapeBins,
    classes: FxHashMap<NetId, NetClass<'a>>,
    /// By access point, its history cost.
    access_history: Vec<AtomicU8>,
    /// By tile, what each node in it costs extra because conflicts there do not clear.
    tolls: Vec<AtomicU8>,
    /// By layer. It is `None` for a cut layer that needs no check, because its cuts keep their spacing whenever the
    /// pads around them do.
    layers: Vec<Option<LayerRules<'a>>>,
}

struct LayerRules<'a> {
    layer: &'a Layer,
    /// Two routes' shapes that are this far apart are never in conflict.
    reach: i32,
    /// The shapes that a route can put at a node (a wire, a via up and a via down), each with its field in [`Usage`].
    /// They are in the plane's coordinates, relative to the node.
    footprints: SmallVec<[(RouteShape, Count); 3]>,
}

impl<'a> Database<'a> {
    pub fn new(obstacles: &'a Obstacles, lattice: &'a Lattice, pins: &'a Pins) -> Self {
        let (chip, layers) = (obstacles.chip, obstacles.chip.technology.layers.len());
        let rules = |id: LayerId| LayerRules::new(&chip.technology, &lattice.planes[usize::from(id / 2)], id);
        let class = |net| Some((net, NetClass::of(chip, net)?));
        Self {
            chip,
            lattice,
            pins,
            blocked_moves: BlockedMoves::new(obstacles, lattice),
            usage: UsageMap::new(lattice.node_numbers),
            bins: ShapeBins::new(lattice.tile_count(), layers),
            classes: pins.subnets.iter().map(|subnet| subnet.0).filter_map(class).collect(),
            access_history: pins.accesses.iter().map(|_| AtomicU8::new(0)).collect(),
            tolls: (0..lattice.tile_count()).map(|_| AtomicU8::new(0)).collect(),
            layers: (0..layers as LayerId).map(rules).collect(),
        }
    }

    /// The net's non-default rule, if it has one.
    pub fn class_of(&self, net: NetId) -> Option<&NetClass<'a>> {
        self.classes.get(&net)
    }

    /// The furthest that a node can be from a shape and still have its occupancy changed by it.
    pub fn reach(&self) -> i32 {
        let of_layer = |rules: &LayerRules| {
            let sizes =
                rules.footprints.iter().map(|(footprint, _)| footprint.rect.width().max(footprint.rect.height()));
            rules.reach + sizes.max().unwrap_or(0)
        };
        let of_classes = self.classes.values().map(NetClass::reach).max();
        self.layers.iter().flatten().map(of_layer).max().unwrap_or(0) + of_classes.unwrap_or(0)
    }

    /// Adds a shape of a route, and appends its conflicts with other routes to `conflicts`.
    fn add_shape(&self, route: u32, shape: RouteShape, conflicts: &mut Vec<Conflict>) {
        let Some(rules) = self.count(shape, 1) else { return };
        let near = shape.rect.grown(rules.reach);
        for tile in self.tiles_under(near) {
            let mut bin = self.bins.bin(tile, shape.layer);
            for &other in bin.iter().filter(|other| other.shape.rect.overlaps(near) && other.route != route) {
                let conflict = Conflict { own: shape, other };
                if shape.clashes_with(other.shape, rules.layer) && conflicts.last() != Some(&conflict) {
                    conflicts.push(conflict);
                }
            }
            bin.push(OwnedShape { shape, route });
        }
    }

    /// Removes shapes that a route has added.
    pub fn remove_shapes(&self, route: u32, shapes: &[RouteShape]) {
        shapes.iter().for_each(|&shape| self.remove_shape(route, shape));
    }

    fn remove_shape(&self, route: u32, shape: RouteShape) {
        let Some(rules) = self.count(shape, -1) else { return };
        for tile in self.tiles_under(shape.rect.grown(rules.reach)) {
            let mut bin = self.bins.bin(tile, shape.layer);
            let index = bin.iter().position(|other| *other == OwnedShape { shape, route });
            debug_assert!(index.is_some(), "only a shape that was added is removed");
            index.map(|index| bin.swap_remove(index));
        }
    }

    /// Replaces the route's `old` shapes by its `new` ones. Only the shapes that differ are removed or added. The
    /// route's `conflicts` are brought up to date.
    pub fn replace(&self, route: u32, [old, new]: [&[RouteShape]; 2], conflicts: &mut Vec<Conflict>) {
        let same = old.iter().zip(new).take_while(|(old, new)| old == new).count();
        let mut unmatched = FxHashMap::<RouteShape, u32>::with_capacity_and_hasher(old.len() - same, FxBuildHasher);
        old[same..].iter().for_each(|&shape| *unmatched.entry(shape).or_default() += 1);
        let mut take_old = |shape: &RouteShape| {
            unmatched.get_mut(shape).filter(|copies| **copies > 0).map(|copies| *copies -= 1).is_some()
        };
        new[same..].iter().filter(|shape| !take_old(shape)).for_each(|&shape| self.add_shape(route, shape, conflicts));
        old[same..].iter().filter(|shape| take_old(shape)).for_each(|&shape| self.remove_shape(route, shape));
        conflicts.retain(|conflict| self.holds(OwnedShape { shape: conflict.own, route }, conflict));
    }

    /// The wires of a route in an area, clipped to that area.
    pub fn wires_in(&self, area: Rect, route: u32) -> Vec<RouteShape> {
        let mut found = Vec::new();
        for (tile, layer) in self
            .tiles_under(area)
            .flat_map(|tile| (0..self.layers.len() as LayerId).step_by(2).map(move |layer| (tile, layer)))
        {
            let Some(bin) = self.bins.bin_if_made(tile, layer) else { continue };
            let wires = bin
                .iter()
                .filter(|owned| owned.route == route && !owned.shape.has_line_ends && owned.shape.rect.overlaps(area));
            found.extend(wires.map(|owned| RouteShape::wire(layer, owned.shape.rect.intersection(area))));
        }
        found.sort_unstable_by_key(|wire| (wire.layer, wire.rect));
        found.dedup();
        found
    }

    /// Raises the occupancy of the nodes near a shape in a private view, as if the shape were added so many more times.
    /// A negative number lowers it.
    pub fn count_in(&self, view: &mut Overlay, shape: RouteShape, times: i32) {
        self.each_count(shape, times, |number, amount| view.add(number, amount));
    }

    fn count(&self, shape: RouteShape, times: i32) -> Option<&LayerRules<'a>> {
        self.each_count(shape, times, |number, amount| self.usage.add(number, amount))
    }

    fn each_count(&self, shape: RouteShape, times: i32, add: impl FnMut(u32, u32)) -> Option<&LayerRules<'a>> {
        let rules = self.layers[usize::from(shape.layer)].as_ref()?;
        let plane = &self.lattice.planes[usize::from(shape.layer / 2)];
        usage::count(plane, (rules.layer, rules.reach), shape, &rules.footprints, times, add);
        Some(rules)
    }

    /// Whether the other route of a conflict still has its shape.
    pub fn still_has(&self, conflict: &Conflict) -> bool {
        self.holds(conflict.other, conflict)
    }

    /// Whether one of a conflict's two shapes is still in the database.
    fn holds(&self, owned: OwnedShape, conflict: &Conflict) -> bool {
        let tile = self.lattice.tile_at(conflict.area().centre());
        let bin = self.bins.bin_if_made(self.lattice.tile_index(tile), owned.shape.layer);
        bin.is_some_and(|bin| bin.contains(&owned))
    }

    /// Whether a shape of a route would be too near to one of another route.
    pub fn clashes(&self, route: u32, shape: RouteShape) -> bool {
        let Some(rules) = &self.layers[usize::from(shape.layer)] else { return false };
        let near = shape.rect.grown(rules.reach);
        let clashes = |other: &OwnedShape| {
            other.shape.rect.overlaps(near) && other.route != route && shape.clashes_with(other.shape, rules.layer)
        };
        let mut bins = self.tiles_under(shape.rect).filter_map(|tile| self.bins.bin_if_made(tile, shape.layer));
        bins.any(|bin| bin.iter().any(clashes))
    }

    fn tiles_under(&self, rect: Rect) -> impl Iterator<Item = usize> {
        self.lattice.tiles_under(rect).gcells(0).map(|tile| self.lattice.tile_index(tile))
    }

    #[inline]
    pub fn toll(&self, tile: usize) -> u8 {
        self.tolls[tile].load(Relaxed)
    }

    pub fn set_toll(&self, tile: usize, toll: u8) {
        self.tolls[tile].store(toll, Relaxed);
    }

    pub fn access_history(&self, access: u32) -> u32 {
        self.access_history[access as usize].load(Relaxed).into()
    }

    pub fn add_access_history(&self, access: u32, amount: u32) {
        let history = (self.access_history(access) + amount).min(u8::MAX.into());
        self.access_history[access as usize].store(history as u8, Relaxed);
    }
}

impl<'a> LayerRules<'a> {
    fn new(technology: &'a Technology, plane: &Plane, id: LayerId) -> Option<Self> {
        let layer = technology.layer(id);
        let vias = || plane.vias.iter().map(|&via| &technology.vias[via as usize]);
        let mut footprints = SmallVec::<[(RouteShape, Count); 3]>::new();
        if layer.direction.is_some() {
            footprints.push((RouteShape::wire(id, Rect::default().grown(plane.half_width)), Count::Wire));
            let pads = plane.pads.into_iter().zip([Count::ViaUp, Count::ViaDown]);
            footprints.extend(pads.filter_map(|(pad, count)| Some((RouteShape::pad((id, pad?)), count))));
        } else {
            let keeps_cuts_apart = |metal: LayerId| {
                let margin = (layer.spacing - technology.layer(metal).spacing + 1) / 2;
                vias().all(|via| {
                    via.extent(metal).zip(via.extent(id)).is_some_and(|(pad, cut)| pad.contains(cut.grown(margin)))
                })
            };
            if keeps_cuts_apart(id + 1) {
                return None;
            }
            let cut = vias().next().and_then(|via| via.extent(id)).filter(|_| plane.pads[0].is_some());
            footprints.extend(cut.map(|cut| (RouteShape::pad((id, plane.turned(cut))), Count::ViaUp)));
        }
        let classes = technology.classes.iter().map(|class| class.layers[usize::from(id)].width);
        let widest = classes.chain(footprints.iter().map(|(footprint, _)| footprint.rect.shorter_side())).max();
        let reach = layer.narrow_reach().max(layer.spacing_beside(widest.unwrap_or(0), i32::MAX)).max(1);
        Some(Self { layer, reach, footprints })
    }
}
