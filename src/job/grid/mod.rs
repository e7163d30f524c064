//! Routing and judging on a grid.

mod audit;
mod complaints;
mod judgement;
mod remedy;
mod solve;

pub(super) use audit::{audit, validate};
pub(crate) use judgement::judge_routes;
pub(super) use solve::solve;
