//! A failure to read or write a file, with the file's path.

use std::path::Path;
use std::{fmt, io};

use crate::text::printable;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault(String);

impl Fault {
    pub fn new(message: &str) -> Self {
        Self(printable(message).into_owned())
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

pub(crate) trait At<T> {
    /// Says what could not be done, as in `at("write", path)`.
    fn at(self, verb: &str, path: &Path) -> Result<T, Fault>;
}

impl<T> At<T> for io::Result<T> {
    fn at(self, verb: &str, path: &Path) -> Result<T, Fault> {
        self.map_err(|cause| Fault::new(&format!("cannot {verb} {}: {cause}", path.display())))
    }
}
