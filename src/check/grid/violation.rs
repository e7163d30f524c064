//! The ways in which a route can break the rules.

use crate::model::{Cell, NetId, Problem};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Violation {
    pub net: NetId,
    pub cell: Cell,
    pub breach: Breach,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Breach {
    OffGrid,
    OnObstacle,
    ForeignPin(NetId),
    /// The other net is the earlier one.
    Short(NetId),
    MissedPin,
    /// The cell starts a piece that is not joined to the first.
    Open,
    /// Where routes must be paths, the wire forks, ends or passes a pin here.
    Branch,
}

impl Breach {
    pub fn word(self) -> &'static str {
        match self {
            Self::OffGrid => "off the grid",
            Self::OnObstacle => "on an obstacle",
            Self::ForeignPin(_) | Self::Short(_) => "short",
            Self::MissedPin | Self::Open => "open",
            Self::Branch => "no path",
        }
    }
}

impl Violation {
    /// Worded to follow the net's name. `cell` is its cell as the netlist would write it.
    pub fn describe(&self, problem: &Problem, cell: &str) -> String {
        let name = |net| &problem.net(net).name;
        match self.breach {
            Breach::OffGrid => format!("leaves the grid at {cell}"),
            Breach::OnObstacle => format!("runs over the obstacle at {cell}"),
            Breach::ForeignPin(owner) => format!("is shorted to the pin of net `{}` at {cell}", name(owner)),
            Breach::Short(other) => format!("is shorted to net `{}` at {cell}", name(other)),
            Breach::MissedPin => format!("misses its pin at {cell}"),
            Breach::Branch => format!("is no single path from one pin to the other, as shows at {cell}"),
            Breach::Open => format!("is open: the piece at {cell} is not connected to the rest"),
        }
    }
}
