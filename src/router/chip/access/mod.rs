//! Pin access, as in TritonRoute: the chip's nets go in, and out come the pins that each has to join, each with
//! the ways from it to a node that are clean against the fixed shapes.

mod candidates;
mod patch;
mod pins;
mod point;
mod surroundings;
mod terminals;
mod unique;

pub(super) use pins::Pins;
