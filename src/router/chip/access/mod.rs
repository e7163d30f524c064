//! Pin access analysis, after that of TritonRoute. The chip's nets and fixed shapes go in. Out come the pins that each
//! net has to join, each with its access points: the ways from the pin to a node that break no rule against the fixed
//! shapes.

mod candidates;
mod patch;
mod pins;
mod point;
mod surroundings;
mod terminals;
mod unique;

pub(super) use pins::{Access, Pins};
