//! A pin's access points: each a via, a short stub or both, from the pin to a node, and clean against the fixed shapes.

mod candidates;
mod patch;
mod point;
mod surroundings;

pub(super) use candidates::find;
pub(crate) use point::Access;
