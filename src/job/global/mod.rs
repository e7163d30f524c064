//! Routing and judging over gcells.

mod audit;
mod rules;
mod solve;

pub(super) use audit::{audit, validate};
pub(super) use solve::solve;
