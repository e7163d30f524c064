//! What a file is: a netlist, routes for a netlist, or neither.

mod filter;

pub(crate) use filter::{is_ignored, is_ignored_folder, is_netlist, is_own_log};
