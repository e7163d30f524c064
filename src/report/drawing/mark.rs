//! A violation as a page lists it, with its place for the viewer.

use serde::Serialize;

use super::packed::Packed;

/// How many violations the layout marks, and how many of those are listed beside it.
pub(crate) const MOST_MARKS: usize = 20_000;
pub(crate) const MOST_LISTED: usize = 500;

#[derive(Serialize)]
pub(crate) struct Mark {
    #[serde(flatten)]
    pub place: Place,
    /// Those of the table that take part, the one at fault first.
    pub nets: Vec<u32>,
    /// Those that must be on for it to be seen, by their place among the switches.
    pub layers: Vec<u32>,
    pub rule: &'static str,
    #[serde(skip)]
    pub text: String,
    /// In the routes.
    #[serde(skip)]
    pub line: Option<usize>,
    /// What there is and what the rule asks for, in words.
    #[serde(skip)]
    pub measurement: Option<String>,
}

#[derive(Serialize)]
#[serde(untagged, rename_all_fields = "camelCase")]
pub(crate) enum Place {
    Grid {
        /// None if it has no place. A break has one on each side.
        cells: Vec<[u32; 3]>,
        is_break: bool,
        /// Of an entry that was not judged, such as an unknown net's.
        wire: Packed,
    },
    Chip {
        place: [i32; 4],
        /// What to bring out: the two pieces of an open, an unknown net's wiring, or the fixed shape that is too near.
        pieces: Vec<Packed>,
    },
    Global {
        /// None if it has no place.
        gcells: Vec<[u16; 2]>,
    },
}
