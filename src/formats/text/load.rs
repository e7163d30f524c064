//! From a path or a stream to a [`Source`], within the limit on a file's size.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::decode::{NotText, decode};
use super::diagnostic::Diagnostic;
use super::gzip::{Members, is_zipped};
use super::source::Source;
use crate::sharing::read_patiently;

/// The largest file that is read.
const MAX_BYTES: u64 = 256 << 20;

/// Reads a whole file, refusing one that is too large before allocating for it.
pub(crate) fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    read_patiently(|| {
        let file = File::open(path)?;
        if file.metadata()?.len() > MAX_BYTES { Err(too_large()) } else { read_stream(file) }
    })
}

/// Enough for a long comment above a header.
pub(crate) const START_BYTES: usize = 16 * 1024;

/// Nothing if the file cannot be read.
pub(crate) fn read_start(path: &Path) -> Vec<u8> {
    read_patiently(|| read_stream(File::open(path)?.take(START_BYTES as u64))).unwrap_or_default()
}

pub(crate) fn read_stream(stream: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    stream.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_BYTES { Err(too_large()) } else { Ok(bytes) }
}

/// The content of a gzipped file, or else the bytes as they are.
pub(crate) fn unzipped(bytes: &[u8]) -> io::Result<Cow<'_, [u8]>> {
    if is_zipped(bytes) { read_stream(Members::of(bytes)).map(Cow::Owned) } else { Ok(bytes.into()) }
}

/// The first so many bytes of the content. `bytes` may be only the start of a file.
pub(crate) fn unzipped_start(bytes: &[u8], length: usize) -> Cow<'_, [u8]> {
    if !is_zipped(bytes) {
        return bytes[..bytes.len().min(length)].into();
    }
    let mut start = Vec::new();
    // What is cut short still gives its start.
    let _ = Members::of(bytes).take(length as u64).read_to_end(&mut start);
    start.into()
}

fn too_large() -> io::Error {
    io::Error::new(io::ErrorKind::FileTooLarge, "it is larger than the limit of 256 MiB")
}

impl Source {
    pub fn decode(name: &str, bytes: &[u8]) -> Result<Self, Diagnostic> {
        if bytes.len() as u64 > MAX_BYTES {
            return Err(Diagnostic::unreadable(name, &too_large()));
        }
        let bytes = unzipped(bytes).map_err(|cause| Diagnostic::unreadable(name, &cause))?;
        let text = decode(&bytes).map_err(|NotText { line, cause, remedy }| Diagnostic {
            line,
            ..Diagnostic::file_error(name, cause).with_help(remedy)
        })?;
        Ok(Self::new(name, text))
    }
}
