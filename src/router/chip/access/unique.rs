//! Unique instances, as in TritonRoute. Cells that have the same shapes, orientation and offset to the tracks have the
//! same access points. These are found once, on the first such cell, and each cell then drops those that its neighbours
//! block.

use std::hash::{Hash, Hasher};
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use xxhash_rust::xxh3::Xxh3;

use super::candidates::{ENOUGH, reach, via_targets};
use super::point::AccessPoint;
use super::surroundings::{Guard, Scope, Surroundings};
use crate::model::chip::{Chip, Component, LayerId, Point, Rect, Terminal};
use crate::model::{Axis, NetId};
use crate::router::chip::tracks::Lattice;
use crate::router::chip::tracks::obstacles::{Obstacle, Obstacles};

/// The access points of one pin, whose coordinates are relative to `origin`.
pub(super) struct PinAccess {
    pub origin: Point,
    pub points: Vec<Arc<AccessPoint>>,
}

/// An access point of a unique instance, and the room that it needs around it.
struct SharedPoint {
    point: Arc<AccessPoint>,
    guards: Vec<Guard>,
}

pub(super) struct UniqueInstances {
    /// By cell, the cell that represents its unique instance.
    representatives: Vec<u32>,
    /// The access points of each pin of a representative cell, relative to the cell's corner. The key is the pin's
    /// first shape.
    points: FxHashMap<u32, OnceLock<Vec<SharedPoint>>>,
}

impl UniqueInstances {
    pub fn new(chip: &Chip, lattice: &Lattice) -> Self {
        let terminals = || chip.nets.iter().filter(|net| net.pin_count() > 1).flat_map(|net| &net.terminals);
        let mut pin_metals = vec![0_u32; chip.components.len()];
        for (cell, terminal) in terminals().filter_map(|terminal| Some((terminal.component?, terminal))) {
            chip.shapes_of(&terminal.shapes)
                .iter()
                .for_each(|shape| pin_metals[cell as usize] |= 1 << (shape.layer / 2));
        }
        let cells = chip.components.par_iter().zip(pin_metals);
        let keys: Vec<_> =
            cells.map(|(cell, metals)| (metals != 0).then(|| instance_key(chip, lattice, cell, metals))).collect();
        let mut firsts = FxHashMap::default();
        let representatives =
            (0..).zip(keys).map(|(cell, key)| key.map_or(cell, |key| *firsts.entry(key).or_insert(cell)));
        let mut unique = Self { representatives: representatives.collect(), points: FxHashMap::default() };
        let pins = terminals().filter_map(|terminal| unique.representative_pin(chip, terminal));
        unique.points = pins.map(|(_, pin)| (pin.start, OnceLock::new())).collect();
        unique
    }

    /// The cell that represents a terminal's cell, and the shapes of the same pin in it.
    fn representative_pin<'a>(&self, chip: &'a Chip, terminal: &Terminal) -> Option<(&'a Component, Range<u32>)> {
        let cell = terminal.component? as usize;
        let (own, first) = (&chip.components[cell], &chip.components[self.representatives[cell] as usize]);
        let same = |shape: u32| shape - own.shapes.start + first.shapes.start;
        own.shapes
            .contains(&terminal.shapes.start)
            .then(|| (first, same(terminal.shapes.start)..same(terminal.shapes.end)))
    }

    /// The shared access points of a pin, without those that shapes outside its cell block. `None` if too few are left,
    /// so that the pin needs a search of its own. `find` is called once for each unique pin, to search it as if its
    /// cell stood alone.
    pub fn access(
        &self,
        obstacles: &Obstacles,
        (net, terminal): (NetId, &Terminal),
        find: impl FnOnce(Scope, Range<u32>) -> Vec<AccessPoint>,
    ) -> Option<PinAccess> {
        let chip = obstacles.chip;
        let (first, pin) = self.representative_pin(chip, terminal)?;
        let all = self.points.get(&pin.start)?.get_or_init(|| {
            let back = Point::new(-first.outline.left, -first.outline.bottom);
            let own: Vec<_> = chip.shapes_of(&pin).iter().map(|shape| (shape.layer, shape.rect.moved(back))).collect();
            let found = find(Scope::Cell { shapes: first.shapes.clone(), pin: pin.clone() }, pin);
            let moved = found.into_iter().map(|point| Arc::new(point.moved(back)));
            moved.map(|point| SharedPoint { guards: Guard::all_of(chip, &point.shapes, &own), point }).collect()
        });
        let cell = &chip.components[terminal.component? as usize];
        let (origin, shapes) = (cell.outline.corners()[0], || all.iter().flat_map(|shared| &shared.point.shapes));
        let area = shapes().map(|shape| shape.rect).reduce(Rect::hull)?.moved(origin);
        let layers = shapes().fold(0_u64, |layers, shape| layers | 1 << shape.layer);
        let mut foreign = SmallVec::<[_; 16]>::new();
        for layer in (0..64).filter(|layer| layers >> layer & 1 == 1) {
            obstacles.each_near_but(layer, area, &cell.shapes, |obstacle| foreign.push((layer, obstacle)));
        }
        let mut around = Surroundings::new(obstacles, Scope::Chip(net), area);
        let is_clean = |SharedPoint { point, guards }: &&SharedPoint| {
            let is_far = |(layer, obstacle): &(LayerId, Obstacle)| {
                obstacle.net != Some(net) && !guards.iter().any(|guard| guard.meets(chip, origin, *layer, obstacle))
            };
            let shapes = || point.shapes.iter().map(|shape| shape.moved(origin)).collect::<SmallVec<[_; 4]>>();
            chip.is_on_die(point.stub[0].moved(origin))
                && (foreign.iter().all(is_far) || around.blocker(&shapes()).is_none())
        };
        let points: Vec<_> = all.iter().filter(is_clean).map(|shared| Arc::clone(&shared.point)).collect();
        (points.len() >= ENOUGH.min(all.len())).then_some(PinAccess { origin, points })
    }
}

/// A hash that is the same for the cells of one unique instance. It covers the cell's shapes and the tracks near its
/// pins, both relative to the cell's corner.
fn instance_key(chip: &Chip, lattice: &Lattice, cell: &Component, pin_metals: u32) -> u64 {
    let (corner, grid) = (cell.outline.corners()[0], chip.placement_grid);
    let mut numbers = vec![corner.x.rem_euclid(grid), corner.y.rem_euclid(grid)];
    for shape in chip.shapes_of(&cell.shapes) {
        let Rect { left, bottom, right, top } = shape.rect.moved(Point::new(-corner.x, -corner.y));
        numbers.extend([shape.layer.into(), left, bottom, right, top]);
    }
    for metal in (0..lattice.planes.len() as u8).filter(|metal| pin_metals >> metal & 1 == 1) {
        let area = cell.outline.grown(reach(chip, lattice, metal));
        for plane in via_targets(lattice, metal).chain([&lattice.planes[usize::from(metal)]]) {
            for (axis, origin) in [(Axis::X, corner.x), (Axis::Y, corner.y)] {
                let (lines, (low, high)) = (plane.lines(axis), area.span(axis));
                numbers.extend(lines.within(low, high).map(|line| lines.get(line).at - origin).chain([i32::MAX]));
            }
        }
    }
    let mut hasher = Xxh3::new();
    (&cell.kind, numbers).hash(&mut hasher);
    hasher.finish()
}
