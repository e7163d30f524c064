//! Placed chips in LEF and DEF.

mod checking;
mod command_line;
mod keeping;
mod options;
mod phases;
mod reading;
mod reports;
mod robustness;
mod routing;
mod rules;
mod steering;

use crate::harness::Sandbox;
use crate::harness::chips::{LIBRARY, two_cells};

/// With the sample library beside `a.def`.
fn with_design(def: impl AsRef<[u8]>) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("cells.lef", LIBRARY);
    sandbox.write("a.def", def);
    sandbox
}
