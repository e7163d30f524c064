//! One connection: the cheapest path from some cells to others.

pub(crate) mod astar;
pub(crate) mod connect;
pub(crate) mod lookahead;
pub(crate) mod params;
pub(crate) mod prices;
pub(crate) mod sweep;
