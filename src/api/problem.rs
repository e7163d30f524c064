//! A problem, and reading one from a file or a text.

use std::path::Path;

use super::{Error, UNNAMED};
use crate::formats::{self, Dialect, Forced, Format, Input, netlist_path};
use crate::model;

/// A grid with obstacles, the nets to route on it, and what each kind of move costs.
///
/// Read one with [`Problem::read`] or [`Problem::parse`], or make one with [`Problem::builder`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    pub(crate) model: model::Problem,
    pub(crate) dialect: Dialect,
}

impl Problem {
    /// The format that the problem was read from, and that its routes are written in.
    #[must_use]
    pub fn format(&self) -> Format {
        self.dialect.format
    }

    /// The nets' names in input order. A net's place here is its index in every other call.
    #[must_use]
    pub fn net_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.model.nets.iter().map(|net| net.name.as_str())
    }

    /// Reads a netlist in any format. For `grid`, either file of the pair will do. Unlike the
    /// program, this looks for no `mazeroute.toml`.
    ///
    /// # Errors
    /// If the file cannot be read or has errors.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        read(&Input::read(&netlist_path(path.as_ref())).map_err(|error| Error::of(&[error]))?)
    }

    /// Reads a netlist in any format but `grid`, which takes two files.
    ///
    /// ```
    /// use mazeroute::{Format, Problem};
    ///
    /// assert_eq!(Problem::parse("S.#\n..T")?.format(), Format::Maze);
    /// let error = Problem::parse("4x4\na (1, 0, 0) (1, 9, 9)").unwrap_err();
    /// assert!(error.to_string().starts_with("netlist:2:13: error:"));
    /// # Ok::<(), mazeroute::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the netlist has errors.
    pub fn parse(netlist: impl AsRef<[u8]>) -> Result<Self, Error> {
        read(&Input::lone(UNNAMED, netlist.as_ref().to_vec()))
    }
}

fn read(input: &Input) -> Result<Problem, Error> {
    formats::read(input, Forced::default())
        .map(|netlist| Problem { model: netlist.problem, dialect: netlist.dialect })
        .map_err(|errors| Error::of(&errors))
}
