//! Routing and judging on a chip.

mod audit;

pub(super) use audit::{audit, validate};
