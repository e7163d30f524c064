//! Decides what each net has to join. A net's terminals go in, and its subnets come out, with the access points of
//! their pins. Terminals that fixed metal joins already become one pin, and each tie-off is paired with a nearby shape
//! of its supply.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::candidates::find;
use super::point::AccessPoint;
use super::surroundings::Scope;
use super::unique::{PinAccess, UniqueInstances};
use crate::model::NetId;
use crate::model::chip::{Chip, ChipFailure, LayerId, Point, Rect, Shape, ShapeKind, Terminal};
use crate::router::chip::tracks::Lattice;
use crate::router::chip::tracks::obstacles::Obstacles;

/// On a large pin or a rail, access points are looked for only within this many steps of one point of it.
const REACH: i32 = 24;

/// The pins that one tree of wire joins.
pub(super) type Subnet = Vec<PinAccess>;

pub(super) struct Planner<'a> {
    chip: &'a Chip,
    obstacles: &'a Obstacles<'a>,
    lattice: &'a Lattice,
    unique: UniqueInstances,
    /// By net, whether it has fixed wiring that may join some of its pins already.
    has_fixed_wiring: Vec<bool>,
}

impl<'a> Planner<'a> {
    pub fn new(obstacles: &'a Obstacles, lattice: &'a Lattice) -> Self {
        let chip = obstacles.chip;
        let mut has_fixed_wiring = vec![false; chip.nets.len() + chip.other_nets.len()];
        let wires = chip.shapes.iter().filter(|shape| shape.kind == ShapeKind::Wire);
        wires.filter_map(|shape| shape.net).for_each(|net| has_fixed_wiring[net.index()] = true);
        Self { chip, obstacles, lattice, unique: UniqueInstances::new(chip, lattice), has_fixed_wiring }
    }

    /// The subnets of a net. A signal has one, a supply has one for each tie-off, and a net with nothing to join has
    /// none.
    pub fn subnets(&self, id: NetId) -> Result<Vec<Subnet>, ChipFailure> {
        let net = &self.chip.nets[id.index()];
        if net.pin_count() < 2 || net.is_wired {
            return Ok(Vec::new());
        }
        let (mut joined, mut groups) = (FxHashSet::default(), Vec::new());
        for (number, terminal) in (0..).zip(&net.terminals) {
            let shapes = self.chip.shapes_of(&terminal.shapes);
            match shapes.first().map(|shape| shape.net) {
                None => return Err(ChipFailure::NoAccess { terminal: number, obstacle: None }),
                Some(Some(owner)) if owner != id => return Err(ChipFailure::PinShared { terminal: number, owner }),
                _ if joined.contains(&terminal.shapes.start) => {}
                _ if self.has_fixed_wiring[id.index()] || net.is_supply || self.may_abut(terminal) => {
                    let has_joined = !joined.is_empty() && terminal.shapes.clone().any(|shape| joined.contains(&shape));
                    let group = self.joined_to(terminal, id, &mut joined).filter(|_| !has_joined);
                    groups.extend(group.map(|shapes| (number, shapes)));
                }
                _ => groups.push((number, shapes.to_vec())),
            }
        }
        if groups.len() + usize::from(net.is_supply) < 2 {
            return Ok(Vec::new());
        }
        let first_rects: Vec<_> = groups.iter().map(|(_, shapes)| shapes[0].rect).collect();
        let reach = |(group, (number, shapes)): (usize, &(u32, Vec<Shape>))| {
            let no_access = |obstacle| ChipFailure::NoAccess { terminal: *number, obstacle };
            // A long pin is searched where it is nearest to the net's next pin.
            let focus = first_rects[(group + 1) % first_rects.len()];
            let own = self.pin_access((id, &net.terminals[*number as usize]), shapes, focus).map_err(no_access)?;
            let supply = net.is_supply.then(|| self.supply_near(id, shapes[0].rect).map_err(no_access)).transpose()?;
            Ok([own].into_iter().chain(supply.map(unshared)).collect())
        };
        // One supply or clock may have most of a design's pins.
        let subnets: Vec<Result<Subnet, _>> = groups.par_iter().enumerate().with_min_len(4).map(reach).collect();
        let subnets: Vec<Subnet> = subnets.into_iter().collect::<Result<_, _>>()?;
        Ok(if net.is_supply { subnets } else { vec![subnets.into_iter().flatten().collect()] })
    }

    /// Whether a pin may touch a pin of another cell. It can do so only if it reaches its cell's outline.
    fn may_abut(&self, terminal: &Terminal) -> bool {
        let inner = terminal.component.map(|cell| self.chip.components[cell as usize].outline.grown(-1));
        inner.is_none_or(|inner| self.chip.shapes_of(&terminal.shapes).iter().any(|shape| !inner.contains(shape.rect)))
    }

    /// A small pin takes the access points of its unique instance if it can. A large one is searched near `focus`, and
    /// if that finds nothing, near its ends and its centre.
    fn pin_access(
        &self,
        (net, terminal): (NetId, &Terminal),
        shapes: &[Shape],
        focus: Rect,
    ) -> Result<PinAccess, Option<u32>> {
        let extent = shapes.iter().fold(shapes[0].rect, |extent, shape| extent.hull(shape.rect));
        let is_small = extent.width().max(extent.height()) <= 2 * self.reach();
        let in_cell =
            |scope: Scope, pin: Range<u32>| self.access(&scope, self.chip.shapes_of(&pin), None).unwrap_or_default();
        if is_small
            && shapes.len() == terminal.shapes.len()
            && let Some(found) = self.unique.access(self.obstacles, (net, terminal), in_cell)
        {
            return Ok(found);
        }
        let near_focus = self.access(&Scope::Chip(net), shapes, Some(focus).filter(|_| !is_small));
        let ends = extent.corners().into_iter().chain([extent.centre()]).filter(|_| !is_small);
        ends.fold(near_focus, |found, end| {
            found.or_else(|_| self.access(&Scope::Chip(net), shapes, Some(Rect::at(end))))
        })
        .map(unshared)
    }

    fn reach(&self) -> i32 {
        self.chip.technology.step().saturating_mul(REACH).min(self.chip.die.width().max(self.chip.die.height()))
    }

    /// The terminal's shapes, with all of the net's fixed metal that they are joined to. `None` if they are joined to
    /// the net's supply already, and so need no wire.
    fn joined_to(&self, terminal: &Terminal, net: NetId, joined: &mut FxHashSet<u32>) -> Option<Vec<Shape>> {
        let (mut group, mut visited, mut is_tied): (Vec<_>, _, _) = (terminal.shapes.clone().collect(), 0, false);
        joined.extend(&group);
        while let Some(&id) = group.get(visited) {
            let shape = self.chip.shapes[id as usize];
            for layer in
                shape.layer.saturating_sub(1)..(shape.layer + 2).min(self.chip.technology.layers.len() as LayerId)
            {
                self.obstacles.fixed.each_touching(layer, shape.rect, |other| match self.chip.shapes[other as usize] {
                    Shape { net: owner, .. } if owner != Some(net) => {}
                    Shape { kind: ShapeKind::Supply, .. } => is_tied = true,
                    _ => group.extend(joined.insert(other).then_some(other)),
                });
            }
            visited += 1;
        }
        (!is_tied).then(|| group.into_iter().map(|id| self.chip.shapes[id as usize]).collect())
    }

    /// The access points on the connected piece of `shapes` that has the most. They must all lie on one piece, because
    /// a net may enter a pin at one access point and leave it at another.
    fn access(&self, scope: &Scope, shapes: &[Shape], focus: Option<Rect>) -> Result<Vec<AccessPoint>, Option<u32>> {
        let mut apart: Vec<_> = shapes.iter().map(|shape| (shape.layer, shape.rect)).collect();
        let mut best: Result<Vec<AccessPoint>, _> = Err(None);
        while let Some(first) = apart.pop() {
            let (mut piece, mut visited) = (vec![first], 0);
            while let Some(&(layer, rect)) = piece.get(visited) {
                piece.extend(apart.extract_if(.., |other| other.0.abs_diff(layer) <= 1 && other.1.touches(rect)));
                visited += 1;
            }
            if let Some(focus) = focus.map(Rect::centre) {
                let nearest =
                    piece.iter().map(|&(_, rect)| rect.nearest(focus)).min_by_key(|point| point.distance(focus));
                let window = Rect::at(nearest.unwrap_or(focus)).grown(self.reach());
                piece.retain_mut(|(_, rect)| {
                    *rect = rect.intersection(window);
                    !rect.is_empty()
                });
            }
            best = match (best, find(self.obstacles, self.lattice, scope.clone(), &piece)) {
                (Ok(best), Ok(found)) if found.len() > best.len() => Ok(found),
                (Ok(best), _) => Ok(best),
                (Err(blocker), found) => found.map_err(|other| blocker.or(other)),
            };
        }
        best
    }

    /// Access points for a tie-off, on the nearest shapes of the supply that have any. Cells' power pins are tried
    /// first, since they are sure to be powered.
    fn supply_near(&self, net: NetId, pin: Rect) -> Result<Vec<AccessPoint>, Option<u32>> {
        /// So many shapes are tried together, which is enough for a rail and the fingers on it.
        const NEAREST: usize = 6;
        let (chip, mut blocker) = (self.chip, None);
        let side = chip.die.width().max(chip.die.height());
        let reaches = std::iter::successors(Some(self.reach()), |&reach| (reach < side).then(|| (4 * reach).min(side)));
        for reach in reaches {
            let mut near = Vec::new();
            for layer in (0..chip.technology.layers.len() as LayerId).step_by(2) {
                self.obstacles.fixed.each_touching(layer, pin.grown(reach), |id| {
                    let shape = chip.shapes[id as usize];
                    near.extend(
                        (shape.kind == ShapeKind::Supply && shape.net == Some(net))
                            .then(|| (chip.component_of(id).is_none(), shape.rect.distance_to(pin), id)),
                    );
                });
            }
            near.sort_unstable();
            for some in near.chunks(NEAREST).take(NEAREST) {
                let shapes: Vec<_> = some.iter().map(|&(.., id)| chip.shapes[id as usize]).collect();
                match self.access(&Scope::Chip(net), &shapes, Some(pin)) {
                    Ok(found) => return Ok(found),
                    Err(other) => blocker = blocker.or(other),
                }
            }
        }
        Err(blocker)
    }
}

fn unshared(points: Vec<AccessPoint>) -> PinAccess {
    PinAccess { origin: Point::default(), points: points.into_iter().map(Arc::new).collect() }
}
