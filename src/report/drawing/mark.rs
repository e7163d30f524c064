//! A violation as a page lists it, with its place for the viewer.

use serde::Serialize;

/// How many violations the layout marks, and how many of those are listed beside it.
pub(crate) const MOST_MARKS: usize = 20_000;
pub(crate) const MOST_LISTED: usize = 500;

#[derive(Serialize)]
pub(crate) struct Mark {
    /// A chip's rectangle, or a grid's cell.
    pub place: Vec<i32>,
    /// None unless it is a net of the table.
    pub net: Option<u32>,
    pub rule: &'static str,
    #[serde(skip)]
    pub text: String,
}
