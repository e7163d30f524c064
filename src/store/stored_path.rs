//! A path kept in the output folder, which still names its file after the project or the output folder has moved.

use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct StoredPath {
    absolute: Spelling,
    /// From the top of the output folder.
    relative: Spelling,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(untagged)]
enum Spelling {
    Text(String),
    NotUnicode(OsString),
}

impl StoredPath {
    /// Both paths are canonical.
    pub fn new(path: &Path, top: &Path) -> Self {
        let spell =
            |path: PathBuf| path.into_os_string().into_string().map_or_else(Spelling::NotUnicode, Spelling::Text);
        let relative = pathdiff::diff_paths(path, top).unwrap_or_else(|| path.to_owned());
        Self { absolute: spell(path.to_owned()), relative: spell(relative) }
    }

    /// Where the file is if it moved along with the output folder, and where it is if it stayed.
    pub fn candidates(&self, top: &Path) -> [PathBuf; 2] {
        let mut moved = top.to_owned();
        for part in self.relative.path().components() {
            if part == Component::ParentDir {
                moved.pop();
            } else {
                moved.push(part);
            }
        }
        [moved, self.absolute.path().to_owned()]
    }
}

impl Spelling {
    fn path(&self) -> &Path {
        match self {
            Self::Text(text) => text.as_ref(),
            Self::NotUnicode(raw) => raw.as_ref(),
        }
    }
}
