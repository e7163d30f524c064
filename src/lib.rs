//! A maze router for chip layouts. This library is the router behind the `mazeroute` program.
//!
//! Read a [`Problem`] or build one, [`route`] it, and ask the [`Solution`] for its figures, its
//! routes file or its picture. [`check`] judges the routes of any router.
//!
//! ```
//! use mazeroute::{Options, Problem};
//!
//! let problem = Problem::parse("8x8\nclk (1, 0, 3) (1, 7, 3)\nrst (1, 3, 0) (1, 3, 7)")?;
//! let solution = mazeroute::route(&problem, &Options::default())?;
//! assert!(solution.is_complete() && solution.is_optimal());
//! assert_eq!(solution.total_cost(), 34);
//! assert!(mazeroute::check(&problem, solution.routes())?.is_legal());
//! # Ok::<(), mazeroute::Error>(())
//! ```
//!
//! A placed chip in LEF and DEF takes the same calls. Its routes are the routed DEF.
//!
//! ```
//! use mazeroute::{Options, Problem};
//!
//! let chip = Problem::read_chip("watch/chip/accumulator.def", ["watch/chip/cells.lef"])?;
//! let solution = mazeroute::route(&chip.with_top_layer("metal4")?, &Options::default())?;
//! assert!(solution.is_complete() && solution.routes().contains("+ ROUTED"));
//! # Ok::<(), mazeroute::Error>(())
//! ```

mod api;
mod check;
mod cli;
mod daemon;
mod formats;
mod generate;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
mod job;
mod model;
mod pairing;
mod report;
mod router;
mod sharing;
mod store;
mod text;

pub use api::{Error, Problem, ProblemBuilder, Solution, Verdict, check, route};
#[doc(hidden)]
pub use cli::run_command_line;
pub use formats::Format;
pub use model::{Cell, Reason};
pub use router::{Effort, Options, Order, Strategy};
