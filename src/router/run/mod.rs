//! How a run is carried out: threads, stopping, random numbers and the record for the replay.

pub(crate) mod control;
pub(crate) mod memory;
pub(crate) mod pool;
pub(crate) mod random;
pub(crate) mod recorder;
pub(crate) mod schedule;
