//! Judges routes. It shares no logic with the router, so that a fault in one cannot hide in the other.

pub(crate) mod chip;
pub(crate) mod global;
pub(crate) mod grid;
mod sets;
mod tally;

pub(crate) use tally::Tally;
