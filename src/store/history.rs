//! `.history.json`: what a netlist's last two saves came to. It outlives a broken save, and no route depends on it.
//! `.judged.json` is the same for routes that were judged, as `check --report` puts those in their netlist's folder.

use std::fs;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::report::{Report, Snapshot};

pub(super) const HISTORIES: [&str; 2] = [".history.json", ".judged.json"];

#[derive(Serialize, Deserialize)]
pub(super) struct History {
    /// Tells one save from another.
    save: Option<String>,
    /// Tells one routes file from another, where several take turns in a folder.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    routes: Option<String>,
    latest: Snapshot,
    before: Option<Snapshot>,
}

impl History {
    /// Has the report say what has changed. Gives the name and the content of the history with that report in it.
    pub fn extend(
        folder: &Path,
        report: &mut Report,
        save: Option<String>,
        routes: Option<String>,
    ) -> Option<(&'static str, String)> {
        let is_judged = report.result.checked.is_some();
        // A router that has only just opened its output has made no try yet.
        let is_try = save.is_some() && report.routes.as_ref().is_some_and(|routes| !routes.trim_ascii().is_empty());
        let name =
            (report.result.options.is_some() || is_judged && is_try).then_some(HISTORIES[usize::from(is_judged)])?;
        let stored = fs::read(folder.join(name)).ok().and_then(|json| serde_json::from_slice::<Self>(&json).ok());
        let before = stored.filter(|history| history.routes == routes).and_then(|history| {
            // An editor's hook and the daemon may both report one save.
            if save.is_some() && history.save == save { history.before } else { Some(history.latest) }
        });
        let history = Self { latest: report.compare_with(before.as_ref())?, save, routes, before };
        // Plain data with string keys always serialises.
        Some((name, serde_json::to_string(&history).unwrap_or_default()))
    }
}
