//! The order in which nets are first routed.

use std::cmp::Reverse;

use crate::model::{NetId, Problem};
use crate::router::grid::graph::window::Window;
use crate::router::options::Order;
use crate::router::run::random::Random;

/// `estimates` holds each net's estimated cost. Ties keep the input's order.
pub(crate) fn sort(nets: &mut [NetId], order: Order, problem: &Problem, estimates: &[u64], seed: u64) {
    match order {
        Order::Input => {}
        Order::ShortestFirst => nets.sort_by_key(|net| estimates[net.index()]),
        Order::HardestFirst => nets.sort_by_cached_key(|&net| {
            let pins = problem.pins(net);
            // Each pin beyond the second adds a branch that must find its way, worth half the base.
            Reverse(u128::from(estimates[net.index()] + Window::around(pins).span()) * pins.len() as u128)
        }),
        Order::Random => Random::new(seed).shuffle(nets),
    }
}
