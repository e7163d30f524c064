//! The ways of finding a net a new wire when it has one already.

use super::exchange::Paths;
use super::worker::Worker;
use crate::model::Cell;
use crate::router::grid::graph::wire::Wire;
use crate::router::grid::path::terms::Terms;
use crate::router::grid::tuning::FEW_PINS;
use crate::router::run::random::Random;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Method {
    /// Exchange some key paths and keep the rest.
    Exchange(Paths),
    /// Grow a new tree from a random pin.
    Regrow,
}

impl Worker<'_> {
    /// A wire priced below both the old one and the cutoff, if the method finds one.
    pub fn reroute(
        &mut self,
        pins: &[Cell],
        old: &Wire,
        method: Method,
        terms: Terms,
        random: &mut Random,
    ) -> Option<Wire> {
        let terms = terms.below(terms.cutoff.min(terms.prices.of_wire(&self.board, old)));
        let start = random.index(pins.len());
        let new = match method {
            _ if pins.len() <= 2 => self.grow(pins, start, terms),
            Method::Exchange(paths) => self.exchange(pins, old, paths, terms),
            _ if pins.len() > FEW_PINS => self.exchange(pins, old, Paths::All, terms),
            Method::Regrow => {
                // A grown tree is rarely more than a quarter above what exchange makes of it.
                let grown = self.grow(pins, start, terms.below(terms.cutoff + terms.cutoff / 4))?;
                Some(self.refine(pins, grown, 2, terms))
            }
        };
        new.filter(|wire| terms.prices.of_wire(&self.board, wire) < terms.cutoff)
    }
}
