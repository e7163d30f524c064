//! The HTML pages, and the scripts that they carry.

pub(crate) mod index;
pub(crate) mod listing;
pub(crate) mod matrix;
pub(crate) mod page;
pub(crate) mod scripts;
pub(crate) mod table;
