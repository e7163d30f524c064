//! Detailed routing of one net: its region and the database go in, and a tree of wires and vias comes out.

pub(super) mod blame;
mod connector;
mod detours;
mod drawing;
mod ends;
mod labels;
mod lookahead;
mod patches;
mod pen;
mod prices;
mod region;
mod rip_up;
mod route;
mod search;
mod tree;
mod turns;

pub(super) use detours::Detour;
pub(super) use drawing::Drawing;
pub(super) use pen::Pen;
pub(super) use prices::Congestion;
pub(super) use route::{Route, Standing};
pub(super) use tree::{Link, Tree};
pub(super) use turns::{Detail, Turn};
