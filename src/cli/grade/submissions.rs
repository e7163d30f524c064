//! Which files are submissions, and what each is called.

use std::path::{Component, Path, PathBuf};

use rustc_hash::FxHashSet;
use walkdir::WalkDir;

use crate::formats::{Diagnostic, InputFile};
use crate::report::{files, place_name};
use crate::store::is_hidden;

pub(super) struct Submission {
    pub name: String,
    pub path: PathBuf,
    /// A pipe that merely lies in a folder might never end.
    is_in_folder: bool,
}

/// A file is named as it was given. One in a folder goes by its path below that, unless two would then share a name.
pub(super) fn collect(given: &[PathBuf], is_left_out: impl Fn(&Path) -> bool) -> Vec<Submission> {
    let mut found = Vec::new();
    for path in given.iter().filter(|path| !is_left_out(path)) {
        if !path.is_dir() {
            found.push(Submission {
                name: path.to_string_lossy().into_owned(),
                path: path.clone(),
                is_in_folder: false,
            });
            continue;
        }
        let walk = WalkDir::new(path).min_depth(1).follow_links(true).sort_by_file_name().into_iter();
        let entries = walk.filter_entry(|entry| !is_hidden(entry.file_name()) && !is_left_out(entry.path()));
        // What cannot be listed is graded as unreadable, so that nobody goes missing.
        let files = entries.filter_map(|entry| match entry {
            Ok(entry) => (!entry.file_type().is_dir()).then(|| entry.path().to_owned()),
            Err(error) => error.path().filter(|path| !path.file_name().is_some_and(is_hidden)).map(Path::to_owned),
        });
        found.extend(files.map(|file| Submission {
            name: place_name(file.strip_prefix(path).unwrap_or(&file)),
            path: file,
            is_in_folder: true,
        }));
    }
    let mut paths = FxHashSet::default();
    // Two links to one file are two submissions, but two spellings of one folder are not.
    found.retain(|Submission { path, .. }| {
        let folder = dunce::canonicalize(Path::new(".").join(path).with_file_name(""));
        paths.insert(folder.ok().zip(path.file_name()).map_or_else(|| path.clone(), |(folder, name)| folder.join(name)))
    });
    let mut names = FxHashSet::default();
    if found.iter().any(|submission| !names.insert(submission.name.clone())) {
        found.iter_mut().for_each(|submission| submission.name = submission.path.to_string_lossy().into_owned());
    }
    found
}

/// For each submission a folder of its own within the output folder, as near to its name as can be.
pub(super) fn places(submissions: &[Submission]) -> Vec<PathBuf> {
    let mut taken = FxHashSet::default();
    let place_of = |submission: &Submission| {
        let parts = Path::new(&submission.name).components().filter(|part| matches!(part, Component::Normal(_)));
        let parts = parts.map(|part| part.as_os_str().to_string_lossy()).map(|part| {
            let is_reserved = part.starts_with('.') || part.eq_ignore_ascii_case(files::INDEX);
            format!("{}{part}", if is_reserved { "_" } else { "" })
        });
        let mut place = parts.collect::<Vec<_>>().join("/");
        while place.is_empty() || !taken.insert(place.to_lowercase()) {
            place.push('_');
        }
        PathBuf::from(place)
    };
    submissions.iter().map(place_of).collect()
}

impl Submission {
    pub fn read(&self) -> Result<InputFile, Diagnostic> {
        if self.is_in_folder && self.path.exists() && !self.path.is_file() {
            return Err(Diagnostic::file_error(&self.path.to_string_lossy(), "this cannot be read as a regular file"));
        }
        InputFile::read(&self.path)
    }
}
