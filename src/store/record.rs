//! `.record.json`: what a report folder knows of itself. Later versions read this: add fields with
//! defaults, and never change one.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::stored_path::StoredPath;
use crate::report::Headline;

pub(super) const RECORD: &str = ".record.json";

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Record {
    /// None for a netlist that came from stdin.
    pub source: Option<StoredPath>,
    /// Of the job whose result this is. None if that job must be done again.
    pub fingerprint: Option<String>,
    pub headline: Headline,
    #[serde(default)]
    pub violations: usize,
    /// Whether it is of another router's routes.
    #[serde(default)]
    pub is_checked: bool,
    /// Why the netlist or the routes cannot be read.
    #[serde(default)]
    pub first_error: Option<String>,
    /// The cost of the routes that the folder holds, which outlive a broken save. None unless
    /// this program found them and the layout shows them.
    pub routes_cost: Option<u64>,
    /// In milliseconds since 1970.
    pub written: i64,
    /// The files that mazeroute wrote here, with their sizes.
    pub files: BTreeMap<String, u64>,
}

impl Record {
    pub fn read(folder: &Path) -> Option<Self> {
        serde_json::from_slice(&fs::read(folder.join(RECORD)).ok()?).ok()
    }

    pub fn to_json(&self) -> String {
        // Plain data with string keys always serialises.
        serde_json::to_string(self).unwrap_or_default()
    }

    /// The size shows up a file that a power cut has emptied.
    pub fn has_intact(&self, folder: &Path, name: &str) -> bool {
        self.files.get(name).is_some_and(|&size| fs::metadata(folder.join(name)).is_ok_and(|file| file.len() == size))
    }

    pub fn is_whole(&self, folder: &Path) -> bool {
        self.files.keys().all(|name| self.has_intact(folder, name))
    }
}
