//! Routing and judging on a chip.

mod audit;
mod inspector;
mod solve;

pub(super) use audit::{audit, validate};
pub(super) use solve::solve;
