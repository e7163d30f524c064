//! What a file is: a netlist, routes for a netlist, or neither. `filter` passes over what is no work of the user's,
//! `names` says which netlists a routes file could be for, and `neighbours` settles it for a file in a folder.

mod filter;
mod names;
mod neighbours;

pub(crate) use filter::{is_ignored, is_ignored_folder, is_own_log};
pub(crate) use names::{Name, usual_routes_names};
pub(crate) use neighbours::{Neighbour, job_for, neighbours};
