//! A record of what the router did, for the report's replay and heat map.

use super::{Cell, NetId};

#[derive(Clone, Debug, Default)]
pub(crate) struct Trace {
    pub events: Vec<Event>,
    /// How many later events were left out to keep the record small.
    pub omitted: u64,
    /// Cells that nets fought over, with the number of iterations that each was overused.
    pub heat: Vec<(Cell, u32)>,
}

#[derive(Clone, Debug)]
pub(crate) enum Event {
    /// A stage of the router began.
    Stage(String),
    /// A net was laid along these edges.
    Laid(NetId, Vec<(Cell, Cell)>),
    RippedUp(NetId),
}
