//! What each net has to join: groups of fixed metal, each with its access points.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::access::{Access, find};
use super::lattice::Lattice;
use super::obstacles::Obstacles;
use crate::model::NetId;
use crate::model::chip::{Chip, ChipFailure, LayerId, Rect, Shape, ShapeKind, Terminal};

/// How many steps from its focus access points are looked for on a large pin or a rail.
const REACH: i32 = 24;

/// The access points of each pin that one tree joins.
pub(super) type Tree = Vec<Vec<Access>>;

pub(super) struct Planner<'a> {
    pub chip: &'a Chip,
    pub obstacles: &'a Obstacles<'a>,
    pub lattice: &'a Lattice,
    /// By net, whether it has fixed wiring that may join some of its pins already.
    pub has_fixed_wiring: Vec<bool>,
}

impl Planner<'_> {
    /// None for a net with nothing to join, one for a signal, and one for each pin that is tied off.
    pub fn trees(&self, id: NetId) -> Result<Vec<Tree>, ChipFailure> {
        let net = &self.chip.nets[id.index()];
        if net.pin_count() < 2 {
            return Ok(Vec::new());
        }
        let (mut joined, mut groups) = (FxHashSet::default(), Vec::new());
        for (number, terminal) in (0..).zip(&net.terminals) {
            let shapes = self.chip.shapes_of(&terminal.shapes);
            match shapes.first().map(|shape| shape.net) {
                None => return Err(ChipFailure::NoAccess { terminal: number, obstacle: None }),
                Some(Some(owner)) if owner != id => return Err(ChipFailure::PinShared { terminal: number, owner }),
                _ if joined.contains(&terminal.shapes.start) => {}
                _ if self.has_fixed_wiring[id.index()] || net.is_supply => {
                    groups.extend(self.joined_to(terminal, id, &mut joined).map(|shapes| (number, shapes)));
                }
                _ => groups.push((number, shapes.to_vec())),
            }
        }
        if groups.len() + usize::from(net.is_supply) < 2 {
            return Ok(Vec::new());
        }
        let reach = |(terminal, shapes): &(u32, Vec<Shape>)| {
            let no_access = |obstacle| ChipFailure::NoAccess { terminal: *terminal, obstacle };
            let own = self.access(id, shapes, shapes[0].rect).map_err(no_access)?;
            let supply = net.is_supply.then(|| self.supply_near(id, shapes[0].rect).map_err(no_access)).transpose()?;
            Ok([own].into_iter().chain(supply).collect())
        };
        // One supply or clock may have most of a design's pins.
        let trees: Vec<Result<Tree, _>> = groups.par_iter().with_min_len(4).map(reach).collect();
        let trees: Vec<Tree> = trees.into_iter().collect::<Result<_, _>>()?;
        Ok(if net.is_supply { trees } else { vec![trees.into_iter().flatten().collect()] })
    }

    /// The terminal's shapes with all of the net's fixed metal that they are joined to. None if that is its supply.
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

    /// A wire may enter a pin at one access point and leave at another, so all lie on one piece of its metal.
    fn access(&self, net: NetId, shapes: &[Shape], focus: Rect) -> Result<Vec<Access>, Option<u32>> {
        let reach =
            self.chip.technology.step().saturating_mul(REACH).min(self.chip.die.width().max(self.chip.die.height()));
        let mut apart: Vec<_> = shapes.iter().map(|shape| (shape.layer, shape.rect)).collect();
        let mut best: Result<Vec<Access>, _> = Err(None);
        while let Some(first) = apart.pop() {
            let (mut piece, mut visited) = (vec![first], 0);
            while let Some(&(layer, rect)) = piece.get(visited) {
                piece.extend(apart.extract_if(.., |other| other.0.abs_diff(layer) <= 1 && other.1.touches(rect)));
                visited += 1;
            }
            let nearest = piece
                .iter()
                .map(|(_, rect)| rect.meeting(Rect::at(focus.centre())))
                .min_by_key(|gap| gap.width() + gap.height());
            let window = nearest.unwrap_or(focus).grown(reach);
            piece.retain_mut(|(_, rect)| {
                *rect = rect.intersection(window);
                !rect.is_empty()
            });
            best = match (best, find(self.obstacles, self.lattice, net, &piece)) {
                (Ok(best), Ok(found)) if found.len() > best.len() => Ok(found),
                (Ok(best), _) => Ok(best),
                (Err(blocker), found) => found.map_err(|other| blocker.or(other)),
            };
        }
        best
    }

    /// On the nearest shapes of the supply that have any. Cells' power pins come first, since they are sure to be fed.
    fn supply_near(&self, net: NetId, pin: Rect) -> Result<Vec<Access>, Option<u32>> {
        /// Of a rail and the fingers on it.
        const NEAREST: usize = 6;
        let (chip, mut blocker) = (self.chip, None);
        let side = chip.die.width().max(chip.die.height());
        let reaches = std::iter::successors(Some(chip.technology.step().saturating_mul(REACH).min(side)), |&reach| {
            (reach < side).then(|| (4 * reach).min(side))
        });
        for reach in reaches {
            let mut near = Vec::new();
            for layer in (0..chip.technology.layers.len() as LayerId).step_by(2) {
                self.obstacles.fixed.each_touching(layer, pin.grown(reach), |id| {
                    let shape = chip.shapes[id as usize];
                    let gap = shape.rect.intersection(pin);
                    let distance = -gap.width().min(0) - gap.height().min(0);
                    near.extend(
                        (shape.kind == ShapeKind::Supply && shape.net == Some(net))
                            .then(|| (chip.component_of(id).is_none(), distance, id)),
                    );
                });
            }
            near.sort_unstable();
            for some in near.chunks(NEAREST).take(NEAREST) {
                let shapes: Vec<_> = some.iter().map(|&(.., id)| chip.shapes[id as usize]).collect();
                match self.access(net, &shapes, pin) {
                    Ok(found) => return Ok(found),
                    Err(other) => blocker = blocker.or(other),
                }
            }
        }
        Err(blocker)
    }
}
