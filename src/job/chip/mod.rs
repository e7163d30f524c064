//! Routing and judging on a chip.

mod audit;
mod inspector;
mod keep;
mod route;
mod settings;
mod shortage;
mod sign_off;
mod solve;

pub(super) use audit::{audit, validate};
pub(super) use route::route;
pub(super) use settings::ChipSettings;
pub(crate) use settings::{set_bottom_layer, set_top_layer};
