//! The ways of finding a net a new wire when it has one already.

use super::exchange::Paths;
use super::worker::Worker;
use crate::model::Cell;
use crate::router::grid::graph::wire::Wire;
use crate::router::grid::path::params::SearchParams;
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
        params: SearchParams,
        random: &mut Random,
    ) -> Option<Wire> {
        let params = params.below(params.cutoff.min(params.prices.of_wire(&self.board, old)));
        let start = random.index(pins.len());
        let new = match method {
            _ if pins.len() <= 2 => self.grow(pins, start, params),
            Method::Exchange(paths) => self.exchange(pins, old, paths, params),
            _ if pins.len() > FEW_PINS => self.exchange(pins, old, Paths::All, params),
            Method::Regrow => {
                // A grown tree is rarely more than a quarter above what exchange makes of it.
                let grown = self.grow(pins, start, params.below(params.cutoff + params.cutoff / 4))?;
                Some(self.refine(pins, grown, 2, params))
            }
        };
        new.filter(|wire| params.prices.of_wire(&self.board, wire) < params.cutoff)
    }
}
