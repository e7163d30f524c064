//! From a netlist's path to its report: read, route, check. `route` and `watch` both take this one
//! path, and `check` takes its first step.

mod chip;
mod config;
mod costs;
mod global;
mod grid;
mod judging;
mod memory;
mod prepare;
mod settings;
mod snapshot;
mod time_limit;

pub(crate) use chip::{set_bottom_layer, set_top_layer};
pub(crate) use config::{CONFIG_NAME, nearest_config};
pub(crate) use costs::own_costs;
pub(crate) use grid::judge_routes;
pub(crate) use judging::{StoredRoutes, reference_for};
pub(crate) use memory::{has_room, lacked_memory};
pub(crate) use prepare::{Prepared, audit, on_all_cores, solve};
pub(crate) use settings::{Reading, Settings, parse_size};
pub(crate) use snapshot::{Job, Role, lefs_of};
