//! What the readers of grid formats share above the tokens: nets, limits, rectangles and routes.

pub(crate) mod draft;
pub(crate) mod habits;
pub(crate) mod listing;
pub(crate) mod names;
pub(crate) mod prose;
pub(crate) mod rectangles;
pub(crate) mod sections;
