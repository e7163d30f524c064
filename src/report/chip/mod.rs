//! The figures and the drawing of a chip.

pub(crate) mod layout;
