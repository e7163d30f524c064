//! Applies every rule to the wiring of some nets, among all else that is on the die.

use std::ops::Range;

use rayon::prelude::*;

use super::connectivity;
use super::gap::Pieces;
use super::metal::{Drawing, Metal};
use super::rules::{self, Inspection};
use super::violation::{Violation, merge};
use crate::model::NetId;
use crate::model::chip::{Chip, ShapeIndex, Wiring};

/// It remembers the wiring that it has been shown.
pub(crate) struct Checker<'a>(Metal<'a>);

/// What is wrong with one drawing.
pub(super) struct Faults {
    pub violations: Vec<Violation>,
    pub open: Option<(Violation, Option<Pieces>)>,
}

impl<'a> Checker<'a> {
    /// `fixed` is the index of the chip's own shapes.
    pub fn new(chip: &'a Chip, fixed: &'a ShapeIndex) -> Self {
        Self(Metal::new(chip, fixed))
    }

    /// Gives some nets new wiring, each at most once, and finds the violations that this makes.
    pub fn update<'w>(&mut self, nets: impl Iterator<Item = (NetId, &'w Wiring)>) -> Vec<Violation> {
        let drawings: Vec<_> = nets.map(|(net, wiring)| Drawing { net: Some(net), wiring, added: &[] }).collect();
        let found = self.draw(&drawings).into_iter().zip(&drawings).filter(|(_, drawing)| !drawing.wiring.is_empty());
        let mut violations =
            found.flat_map(|(faults, _)| faults.violations.into_iter().chain(faults.open.map(|open| open.0))).collect();
        merge(&mut violations);
        violations
    }

    /// The violations of some wiring with only the placed design around it, opens aside.
    pub fn alone(&self, net: NetId, wiring: &Wiring) -> Vec<Violation> {
        let (mut metal, drawing) = (self.0.without_wiring(), Drawing { net: Some(net), wiring, added: &[] });
        let ids = metal.draw(&[drawing]).swap_remove(0);
        let mut violations = rules::inspect(&metal, drawing, ids).violations;
        merge(&mut violations);
        violations
    }

    /// By drawing.
    pub(super) fn draw(&mut self, drawings: &[Drawing]) -> Vec<Faults> {
        let ids = self.0.draw(drawings);
        drawings.par_iter().zip(ids).map(|(&drawing, ids)| faults(&self.0, drawing, ids)).collect()
    }
}

fn faults(metal: &Metal, drawing: Drawing, ids: Range<u32>) -> Faults {
    let Inspection { violations, contacts } = rules::inspect(metal, drawing, ids.clone());
    Faults { violations, open: drawing.net.and_then(|net| connectivity::open(metal, net, ids, &contacts)) }
}
