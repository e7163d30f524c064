//! Detailed routing of one net. A route and the database go in, and a tree of wires and vias comes out, whose shapes
//! are then in the database.
//!
//! `turns` is the way in. It asks `blame` which links are in conflict and `rip_up` how much to remove. `connector`
//! joins the remaining parts with paths from `search`, and `shapes` turns the new tree into metal.

mod antenna_fix;
pub(super) mod blame;
mod connector;
mod link;
mod pin_order;
mod prices;
mod rip_up;
mod route;
mod search;
mod shapes;
mod tree;
mod turns;

pub(super) use antenna_fix::AntennaFix;
pub(super) use link::Link;
pub(super) use prices::Congestion;
pub(super) use route::{Route, RouteStatus};
pub(super) use tree::{Edge, Tree};
pub(super) use turns::{DetailRouter, Turn};
