//! What is in the watched folder: which files count, and whether they have changed.

pub(crate) mod scan;
pub(crate) mod signature;
