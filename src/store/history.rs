//! `.history.json`: what a netlist's last two saves came to. It outlives a broken save, and no route depends on it.

use std::fs;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::report::{Report, Snapshot};

pub(super) const HISTORY: &str = ".history.json";

#[derive(Serialize, Deserialize)]
pub(super) struct History {
    /// Tells one save from another.
    save: Option<String>,
    latest: Snapshot,
    before: Option<Snapshot>,
}

impl History {
    /// Has the report say what has changed, and gives the history with that report in it.
    pub fn extend(folder: &Path, report: &mut Report, save: Option<String>) -> Option<Self> {
        let read = || serde_json::from_slice::<Self>(&fs::read(folder.join(HISTORY)).ok()?).ok();
        report.result.options?;
        let before = read().map(|history| {
            // An editor's hook and the daemon may both report one save.
            history.before.filter(|_| save.is_some() && history.save == save).unwrap_or(history.latest)
        });
        Some(Self { latest: report.compare_with(before.as_ref())?, save, before })
    }

    pub fn to_json(&self) -> String {
        // Plain data with string keys always serialises.
        serde_json::to_string(self).unwrap_or_default()
    }
}
