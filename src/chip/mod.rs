//! A chip as a graph to route on, and its routes as shapes. It knows the design rules on its own, and
//! shares no logic with the checker.

mod blockage;
mod clearance;
mod element;
mod lattice;
mod shadows;

pub(crate) use blockage::Open;
pub(crate) use element::Element;
pub(crate) use lattice::{FINE, PAGE, Plane};
