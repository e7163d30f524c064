//! A* on the tracks. Two parts of a net and the region that the net may use go in, and a path between the parts comes
//! out. To save time, the search changes direction at only some lines when it is far from pins and conflicts, so the
//! path is cheap but not always the cheapest.

mod ends;
mod labels;
mod lookahead;
mod moves;
mod path;
mod reached;
mod region;
mod wave;

pub(super) use ends::Ends;
pub(super) use path::{NoPath, Search};
pub(super) use region::{Region, Zone};
pub(super) use wave::SearchParams;
