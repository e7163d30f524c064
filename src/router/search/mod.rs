//! What the searches of all routers share.

pub(crate) mod queue;
