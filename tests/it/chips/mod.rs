//! Placed chips in LEF and DEF.

mod checking;
mod options;
mod reading;
mod reports;
mod routing;

use crate::harness::Sandbox;
use crate::harness::chips::{LIBRARY, design, section};

/// With the sample library beside `a.def`.
fn with_design(def: impl AsRef<[u8]>) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("cells.lef", LIBRARY);
    sandbox.write("a.def", def);
    sandbox
}

/// Two inverters, on lines 6 and 7, and a net from one to the other. `more` stands before `NETS`.
fn two_cells(more: &str) -> String {
    let cells = section("COMPONENTS", &["u INV + PLACED ( 1200 1600 ) N", "v INV + PLACED ( 6000 1600 ) N"]);
    design(10_000, &format!("{cells}{more}{}", section("NETS", &["a ( u Y ) ( v A )"])))
}
