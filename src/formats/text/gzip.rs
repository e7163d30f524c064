//! Reads a gzipped file as `zcat` does: one member after another, and then perhaps zeros that fill a block.

use std::io::{self, Read};

use flate2::bufread::GzDecoder;

pub(crate) fn is_zipped(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0x1f, 0x8b])
}

pub(super) struct Members<'a>(GzDecoder<&'a [u8]>);

impl<'a> Members<'a> {
    pub fn of(bytes: &'a [u8]) -> Self {
        Self(GzDecoder::new(bytes))
    }
}

impl Read for Members<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let (length, rest) = (self.0.read(buffer)?, *self.0.get_ref());
            if length > 0 || buffer.is_empty() || rest.iter().all(|&byte| byte == 0) {
                return Ok(length);
            } else if !is_zipped(rest) {
                // It may be lines that were appended, which must not be lost in silence.
                return Err(io::Error::new(io::ErrorKind::InvalidData, "something else follows its gzipped data"));
            }
            *self = Self::of(rest);
        }
    }
}
