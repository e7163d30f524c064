//! A file's decoded text, and positions in it.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::OnceLock;

use super::decode::decode;
use super::diagnostic::Diagnostic;

/// The largest file that is read.
const MAX_BYTES: u64 = 256 << 20;

/// Reads a whole file, refusing one that is too large before allocating for it.
pub(crate) fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let file = File::open(path)?;
    if file.metadata()?.len() > MAX_BYTES {
        return Err(too_large());
    }
    read_stream(file)
}

pub(crate) fn read_stream(stream: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    stream.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_BYTES { Err(too_large()) } else { Ok(bytes) }
}

fn too_large() -> io::Error {
    io::Error::new(io::ErrorKind::FileTooLarge, "it is larger than the limit of 256 MiB")
}

/// A range of bytes in a [`Source`]'s text. Lines and columns are worked out only for what is shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }
}

#[derive(Debug)]
pub(crate) struct Source {
    /// The path as the user gave it.
    pub name: String,
    pub text: String,
    line_starts: OnceLock<Vec<u32>>,
}

impl Source {
    pub fn decode(name: &str, bytes: &[u8]) -> Result<Self, Diagnostic> {
        if bytes.len() as u64 > MAX_BYTES {
            return Err(Diagnostic::unreadable(name, &too_large()));
        }
        let text = decode(bytes).ok_or_else(|| {
            Diagnostic::file_error(name, "this is a binary file, not text")
                .with_help("save it as plain text (UTF-8, UTF-16 or Windows-1252)")
        })?;
        Ok(Self { name: name.to_owned(), text, line_starts: OnceLock::new() })
    }

    /// The line that a span starts on, counted from 1.
    pub fn line_of(&self, span: Span) -> usize {
        self.line_starts().partition_point(|&start| start <= span.start)
    }

    /// The span's line in three parts: before the span, the span, and after it.
    pub fn split_line(&self, span: Span) -> [&str; 3] {
        let line_start = self.line_starts()[self.line_of(span) - 1] as usize;
        let line = self.text[line_start..].split('\n').next().unwrap_or_default();
        let start = line.floor_char_boundary(span.start as usize - line_start);
        let end = line.floor_char_boundary(span.end.max(span.start) as usize - line_start);
        [&line[..start], &line[start..end], &line[end..]]
    }

    fn line_starts(&self) -> &[u32] {
        self.line_starts.get_or_init(|| {
            let after_breaks = self.text.match_indices('\n').map(|(at, _)| at as u32 + 1);
            std::iter::once(0).chain(after_breaks).collect()
        })
    }
}
