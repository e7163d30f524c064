//! What is routed on: the moves between cells, what they cost, and which wires occupy each cell.

pub(crate) mod board;
pub(crate) mod costs;
pub(crate) mod grid;
pub(crate) mod interface;
pub(crate) mod memory;
pub(crate) mod moves;
pub(crate) mod paged;
pub(crate) mod site;
pub(crate) mod stable;
pub(crate) mod tracks;
pub(crate) mod window;
pub(crate) mod wire;
pub(crate) mod zeroed;
