//! A chip as a graph to route on, and its routes as shapes. It knows the design rules on its own, and
//! shares no logic with the checker.

mod access;
mod area;
mod blockage;
mod clearance;
mod element;
mod graph;
mod lattice;
mod obstacles;
mod pins;
mod shadows;
mod tiles;
mod wiring;

pub(crate) use area::Extension;
pub(crate) use blockage::Open;
pub(crate) use element::Element;
pub(crate) use graph::TrackGraph;
pub(crate) use lattice::{FINE, Line, PAGE, Plane};
pub(crate) use tiles::Tiles;
