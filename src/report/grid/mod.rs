//! The drawing of a grid: the panels and the legend of its picture, and the data for its viewer.

mod colours;
pub(crate) mod layout;
pub(crate) mod legend;
pub(crate) mod marks;
pub(crate) mod panel;
pub(crate) mod picture;
pub(crate) mod scene;
pub(crate) mod shapes;
pub(crate) mod terrain;
