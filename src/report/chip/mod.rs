//! The figures and the drawing of a chip.

mod artwork;
mod flylines;
mod heat;
pub(crate) mod layout;
pub(crate) mod limits;
pub(crate) mod marker_database;
mod marks;
pub(crate) mod picture;
pub(crate) mod scene;
mod shapes;
mod stamps;
