//! What wires may run on before any net is routed: the nodes of each metal, and the moves that fixed shapes close.
//! It knows the design rules on its own, and shares no logic with the checker.

mod blockage;
pub(super) mod clearance;
mod lattice;
pub(super) mod obstacles;
pub(super) mod vias;

pub(super) use blockage::{Blockage, Closed};
pub(super) use lattice::{FINE, Lattice, Line, Node, PAGE, Plane};
