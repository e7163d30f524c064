//! The pages that list reports: all of a folder's, or those of a class.

use std::path::PathBuf;

use askama::Template;
use jiff::Timestamp;

use super::scripts::INDEX_SCRIPTS;
use crate::report::assets::{INDEX_STYLE, clock_time, link_to, place_name};
use crate::report::outcome::class::Class;
use crate::report::{Headline, Status};
use crate::text::{counted, grouped, printable};

pub(crate) struct IndexEntry {
    /// The report's folder, from the top of the output folder.
    pub place: PathBuf,
    pub headline: Headline,
    pub standing: &'static str,
    pub written: Timestamp,
    pub has_layout: bool,
    pub is_source_gone: bool,
    pub first_error: Option<String>,
}

impl IndexEntry {
    fn has_routes(&self) -> bool {
        matches!(self.headline.status, Status::Routed | Status::Partial)
    }

    fn is_invalid(&self) -> bool {
        self.headline.status == Status::Invalid
    }
}

#[derive(Template)]
#[template(path = "index.html")]
struct Index<'a> {
    entries: &'a [IndexEntry],
    watched: Option<String>,
    written: Timestamp,
    style: &'static str,
    script: &'static str,
}

/// Newest first. `watched` names the folder to drop netlists in.
pub(crate) fn index_page(mut entries: Vec<IndexEntry>, watched: Option<&str>) -> askama::Result<String> {
    entries.sort_by(|a, b| (b.written, &a.place).cmp(&(a.written, &b.place)));
    let watched = watched.map(|folder| printable(folder).into_owned());
    Index { entries: &entries, watched, written: Timestamp::now(), style: INDEX_STYLE, script: &INDEX_SCRIPTS }.render()
}

#[derive(Template)]
#[template(path = "class.html")]
struct ClassPage<'a> {
    class: &'a Class,
    written: Timestamp,
    style: &'static str,
    script: &'static str,
}

pub(crate) fn class_page(class: &Class) -> askama::Result<String> {
    ClassPage { class, written: Timestamp::now(), style: INDEX_STYLE, script: &INDEX_SCRIPTS }.render()
}
