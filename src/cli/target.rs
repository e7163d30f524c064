//! How the file that `route` writes is packed.

use std::io::{self, Write};

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::formats::has_extension;
use crate::store::{At, Destination, Fault};

pub(super) fn write(target: &Destination, routes: &[u8]) -> Result<(), Fault> {
    if has_extension(target.path(), "gz") {
        target.write(&zipped(routes).at("write", target.path())?)
    } else {
        target.write(routes)
    }
}

fn zipped(bytes: &[u8]) -> io::Result<Vec<u8>> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes)?;
    encoder.finish()
}
