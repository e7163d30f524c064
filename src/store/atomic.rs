//! Writes a file that the user named, so that readers see the old content or the new and never a part.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf, Prefix};

use crate::sharing::replace_patiently;

pub(crate) fn write_whole(path: &Path, content: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    // A device or a pipe, such as /dev/null, must not be replaced.
    if is_device(path) || existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return File::options().append(true).open(path)?.write_all(content);
    }
    check_writable(path)?;
    let target = dunce::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    let folder = target.parent().unwrap_or(&target);
    fs::create_dir_all(folder)?;
    // `make_in` gives the file the usual permissions, where the default would be private.
    let mut file = tempfile::Builder::new().prefix(".mazeroute").make_in(folder, |path| File::create_new(path))?;
    file.as_file_mut().write_all(content)?;
    if let Some(existing) = existing {
        file.as_file().set_permissions(existing.permissions())?;
    }
    let written = file.into_temp_path();
    replace_patiently(|| fs::rename(&written, &target))
}

/// By its name, as `/dev/stdout` may lead to a file and `NUL` has no metadata.
fn is_device(path: &Path) -> bool {
    let is_of_windows = |whole: PathBuf| matches!(whole.components().next(), Some(Component::Prefix(start)) if matches!(start.kind(), Prefix::DeviceNS(_)));
    path.starts_with("/dev") && path.is_symlink() || std::path::absolute(path).is_ok_and(is_of_windows)
}

/// A rename would replace a file that its owner has protected.
pub(crate) fn check_writable(path: &Path) -> io::Result<()> {
    if fs::metadata(path).is_ok_and(|file| file.is_file() && file.permissions().readonly()) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
    }
    Ok(())
}
