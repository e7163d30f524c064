//! The ways of finding a net a new wire when it has one already.

use super::grow::Paths;
use super::steiner::Verdict;
use super::worker::Worker;
use crate::model::Cell;
use crate::router::graph::wire::Wire;
use crate::router::path::terms::Terms;
use crate::router::run::random::Random;
use crate::router::tuning::{FEW_PINS, Tuning};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Method {
    /// Exchange some key paths and keep the rest.
    Exchange(Paths),
    /// Grow a new tree from a random pin.
    Regrow,
    /// The cheapest tree, if the net is small enough. Otherwise as [`Self::Regrow`].
    Exact,
}

impl Worker<'_> {
    /// A wire priced below both the old one and the cutoff, if the method finds one.
    pub fn reroute(
        &mut self,
        pins: &[Cell],
        old: &Wire,
        method: Method,
        terms: Terms,
        tuning: &Tuning,
        random: &mut Random,
    ) -> Option<Wire> {
        let terms = terms.below(terms.cutoff.min(terms.prices.of_wire(&self.board, old)));
        let start = random.index(pins.len());
        let new = match method {
            _ if pins.len() <= 2 => self.grow(pins, start, terms),
            Method::Exchange(paths) => self.exchange(pins, old, paths, terms),
            Method::Exact if pins.len() <= tuning.exact_pins => {
                match self.within(tuning.exact_work, |worker| {
                    worker.steiner.solve(&worker.board, pins, terms, &mut worker.meter)
                }) {
                    Verdict::Cheapest(wire) => Some(wire),
                    Verdict::NothingCheaper => None,
                    Verdict::GaveUp => self.exchange(pins, old, Paths::All, terms),
                }
            }
            _ if pins.len() > FEW_PINS => self.exchange(pins, old, Paths::All, terms),
            _ => {
                // A grown tree is rarely more than a quarter above what exchange makes of it.
                let grown = self.grow(pins, start, terms.below(terms.cutoff + terms.cutoff / 4))?;
                Some(self.refine(pins, grown, 2, terms))
            }
        };
        new.filter(|wire| terms.prices.of_wire(&self.board, wire) < terms.cutoff)
    }
}
