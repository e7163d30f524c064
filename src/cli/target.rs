//! The file that `route` writes: what it may replace, and how it is packed.

use std::io::{self, Write};
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;

use super::output::is_input;
use crate::formats::{has_extension, is_lef_path, starts_like_netlist, starts_with_netlist_header};
use crate::job::{CONFIG_NAME, Job, Settings};
use crate::store::{At, Fault, check_writable, write_whole};

/// Fails if writing `target` would cost the user an input.
pub(super) fn check(target: &Path, netlist: &Path, job: &Job) -> Result<(), Fault> {
    // Even a new one would be read as a library the next time.
    let refusal = if is_lef_path(target) && (target.is_file() || job.is_chip()) {
        "names a LEF file; give the routes another name, and a library with `--lef`"
    } else if is_input(netlist, job, target) {
        "is the netlist itself; give the routes another name"
    } else if target.file_name().is_some_and(|name| name.eq_ignore_ascii_case(CONFIG_NAME)) {
        "is for settings; give the routes another name"
    } else if target.is_file() && is_other_netlist(target, job) {
        "is a netlist and is left alone; \
         `route` takes one netlist and then where to write its routes, and `watch --once` routes many"
    } else {
        return check_writable(target).at("write", target);
    };
    Err(Fault::new(&format!("{} {refusal}", target.display())))
}

/// `route *.txt` with two files would otherwise cost the user the second.
fn is_other_netlist(path: &Path, job: &Job) -> bool {
    if has_extension(path, "grid") || starts_with_netlist_header(path) {
        return true;
    }
    // Routes can look like a netlist of bare numbers or cells, but do not read as one.
    let other = starts_like_netlist(path).then(|| Job::of_file(path, &Settings::default()));
    // A routed DEF is as good a design as a placed one, and has to be replaced all the same.
    other.is_some_and(|other| if other.is_chip() { !job.is_chip() } else { other.prepare().is_ok() })
}

pub(super) fn write(target: &Path, routes: &[u8]) -> Result<(), Fault> {
    let written = if has_extension(target, "gz") {
        zipped(routes).and_then(|zipped| write_whole(target, &zipped))
    } else {
        write_whole(target, routes)
    };
    written.at("write", target)
}

fn zipped(bytes: &[u8]) -> io::Result<Vec<u8>> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes)?;
    encoder.finish()
}
