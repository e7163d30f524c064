//! Why a net was left out, in plain words.

use std::time::Duration;

use crate::formats::{Places, Source, Span};
use crate::model::NetId;
use crate::text::grouped;

/// Stands between a net's name and its reason in a warning.
pub(crate) const NOT_ROUTED: &str = "is not routed:";
/// How many of the nets in the way are named.
const NAMED: usize = 6;

#[derive(Clone, Copy, Default)]
pub(crate) struct Wording<'a> {
    /// For line numbers, if the problem came from a file.
    pub text: Option<(&'a Source, &'a Places)>,
    pub time_limit: Option<Duration>,
}

impl Wording<'_> {
    pub(super) fn time_limit(&self) -> String {
        let limit = self.time_limit.map(|limit| format!(" of {} s", limit.as_secs_f64()));
        format!("the time limit{} came first", limit.unwrap_or_default())
    }

    pub(super) fn line_of_net(&self, net: NetId) -> String {
        self.on_line(|places| places.nets.get(net.index()))
    }

    pub(super) fn on_line(&self, span: impl Fn(&Places) -> Option<&Span>) -> String {
        let line = self.text.and_then(|(source, places)| Some(source.line_of(*span(places)?)));
        line.map(|line| format!(" on line {line}")).unwrap_or_default()
    }
}

/// `blockers` are the names of the nets in the way.
pub(super) fn congestion<'a>(blockers: impl ExactSizeIterator<Item = &'a str>) -> String {
    let count = blockers.len();
    if count == 0 {
        return "it can be routed alone, but no way was found beside the other nets".to_owned();
    }
    let names: Vec<_> = blockers.take(NAMED).map(|name| format!("`{name}`")).collect();
    let more = if count > NAMED { format!(" and {} more", grouped(count - NAMED)) } else { String::new() };
    format!(
        "it can be routed alone, but {}{more} {} in its way",
        names.join(", "),
        if count == 1 { "is" } else { "are" }
    )
}
