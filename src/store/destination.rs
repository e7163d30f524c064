//! Writes files outside the output folder, such as routes, a CSV or generated netlists. Links are followed, and a
//! reader sees the old content or the new, never a part.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf, Prefix};

use super::{At, Error};
use crate::formats::InputFile;
use crate::sharing::replace_patiently;

/// A path that [`Guard`](super::Guard) has allowed.
pub(crate) struct Destination {
    /// As the user gave it.
    pub(super) path: PathBuf,
    pub(super) resolved: PathBuf,
}

impl Destination {
    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn write(&self, content: &[u8]) -> Result<(), Error> {
        write_whole(&self.resolved, content).at("write", &self.path)
    }
}

fn write_whole(path: &Path, content: &[u8]) -> io::Result<()> {
    let target = resolve(path)?;
    if is_stream(&target) {
        return File::options().append(true).open(&target)?.write_all(content);
    }
    let folder = target.parent().unwrap_or(&target);
    fs::create_dir_all(folder)?;
    // `make_in` gives the file the usual permissions, where the default would be private.
    let mut file = tempfile::Builder::new().prefix(".mazeroute").make_in(folder, |path| File::create_new(path))?;
    file.as_file_mut().write_all(content)?;
    if let Ok(existing) = fs::metadata(&target) {
        file.as_file().set_permissions(existing.permissions())?;
    }
    let written = file.into_temp_path();
    replace_patiently(|| fs::rename(&written, &target))
}

/// Writes files that must all be new. If one cannot be written, none is left.
pub(crate) fn create_all(files: &[InputFile]) -> Result<(), Error> {
    if let Some(InputFile { path, .. }) = files.iter().find(|file| file.path.symlink_metadata().is_ok()) {
        return Err(Error::new(&format!(
            "{} is there already and is left alone, so nothing is written",
            path.display()
        )));
    }
    let mut made = Vec::new();
    let written = files.iter().try_for_each(|InputFile { path, bytes }| {
        path.parent().map_or(Ok(()), fs::create_dir_all).at("write", path)?;
        let mut file = File::create_new(path).at("write", path)?;
        made.push(path);
        file.write_all(bytes).at("write", path)
    });
    written.inspect_err(|_| made.iter().for_each(|path| _ = fs::remove_file(path)))
}

/// The absolute path without links or `..`. Unlike a canonical path, it need not exist: a dangling link gives the file
/// that it would lead to, and `..` leaves a folder that is yet to be made.
pub(crate) fn resolve(path: &Path) -> io::Result<PathBuf> {
    /// As many as Linux follows.
    const MOST_LINKS: usize = 40;
    let mut pending = std::path::absolute(path)?;
    'links: for _ in 0..=MOST_LINKS {
        let (mut resolved, mut parts) = (PathBuf::new(), pending.components());
        while let Some(part) = parts.next() {
            if part == Component::ParentDir {
                resolved.pop();
                continue;
            }
            resolved.push(part);
            let rest = parts.as_path();
            if is_stream_by_name(&resolved) && rest.as_os_str().is_empty() {
                return Ok(resolved);
            } else if let Ok(link) = fs::read_link(&resolved) {
                resolved.pop();
                pending = resolved.join(link).components().chain(parts).collect();
                continue 'links;
            }
        }
        // This also settles the spelling, where the file system ignores case.
        return Ok(dunce::canonicalize(&resolved).unwrap_or(resolved));
    }
    Err(io::Error::other("its links go round in a circle"))
}

/// A device, a pipe or an open descriptor is written to, and must not be replaced. The path is a resolved one.
fn is_stream(path: &Path) -> bool {
    is_stream_by_name(path) || fs::metadata(path).is_ok_and(|existing| !existing.is_file())
}

/// `/dev/stdout` leads to a descriptor, which may be that of a plain file, and Windows's `NUL` has no metadata.
fn is_stream_by_name(path: &Path) -> bool {
    let lists_descriptors =
        |folder: &Path| folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd");
    path.parent().is_some_and(lists_descriptors)
        || matches!(path.components().next(), Some(Component::Prefix(start)) if matches!(start.kind(), Prefix::DeviceNS(_)))
}

#[cfg(test)]
mod tests {
    use super::{InputFile, create_all};

    #[test]
    fn if_one_new_file_cannot_be_written_the_earlier_ones_are_removed() {
        let folder = tempfile::tempdir().unwrap();
        // The last needs a folder where the second has just put a file.
        let files = ["a", "b", "b/c"].map(|name| InputFile { path: folder.path().join(name), bytes: b"new".to_vec() });
        assert!(create_all(&files).is_err());
        assert_eq!(folder.path().read_dir().unwrap().count(), 0);
        assert!(create_all(&files[..2]).is_ok());
        assert_eq!(std::fs::read(&files[1].path).unwrap(), b"new");
    }
}
