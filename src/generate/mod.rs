//! Makes netlists to try a router on. A [`Wish`] goes in, and a netlist that can be routed completely comes out: `planting`
//! lays the wires first, and only their pins are written down. `suite` holds small cases that each try one thing.

mod planting;
mod suite;
mod wish;

pub(crate) use suite::suite;
pub(crate) use wish::Wish;

use crate::formats::{NetlistText, write_netlist};

/// The same wish gives the same text on every system. An error says why the wish cannot be met.
pub(crate) fn generate(wish: &Wish) -> Result<NetlistText, String> {
    let (grid, nets) = planting::plant(&wish.plan()?);
    Ok(write_netlist(wish.format, &grid, &nets))
}
