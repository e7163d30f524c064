//! What a run comes to in figures and words, alone, against the save before, and within a class.

pub(crate) mod assignment;
pub(crate) mod changes;
pub(crate) mod class;
pub(crate) mod inventory;
mod json;
mod proof;
pub(crate) mod reasons;
pub(crate) mod reference;
pub(crate) mod result;
pub(crate) mod snapshot;
