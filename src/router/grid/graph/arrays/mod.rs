//! Arrays that take memory only where they are used, and end a run if it is refused.

pub(crate) mod paged;
pub(crate) mod zeroed;
