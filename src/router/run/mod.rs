//! What all routers need to carry out a run: threads, stopping, random numbers, the replay, and ending a run that gets
//! no memory.

pub(crate) mod control;
pub(crate) mod memory;
pub(crate) mod pool;
pub(crate) mod random;
pub(crate) mod replay;
pub(crate) mod schedule;
mod waits;
