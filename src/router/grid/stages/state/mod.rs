//! What the stages work on: the task that none of them changes, and the attempt that all do.

pub(crate) mod attempt;
pub(crate) mod ordering;
pub(crate) mod task;
