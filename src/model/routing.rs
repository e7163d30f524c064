//! What the router returns: each net's cells, or the reason that it has none.

use serde::Serialize;

use super::{Cell, NetId, Trace};

/// The routes of a problem's nets, by their index in the input.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Routing {
    pub(crate) outcomes: Vec<Outcome>,
    /// For each net, a cost that it cannot beat even alone on the grid.
    pub(crate) lower_bounds: Vec<u64>,
    pub(crate) cut_short: bool,
    pub(crate) trace: Trace,
}

impl Routing {
    /// A net's cells, starting at its first pin. `None` if it is not routed.
    #[must_use]
    pub fn cells(&self, net: usize) -> Option<&[Cell]> {
        match self.outcomes.get(net)? {
            Outcome::Routed(cells) => Some(cells),
            Outcome::Failed(_) => None,
        }
    }

    /// Why a net was left out. `None` if it is routed.
    #[must_use]
    pub fn reason(&self, net: usize) -> Option<Reason> {
        self.failure(net).map(Failure::reason)
    }

    /// Whether the time limit ended the run before its work was done.
    #[must_use]
    pub fn cut_short(&self) -> bool {
        self.cut_short
    }

    pub(crate) fn failure(&self, net: usize) -> Option<&Failure> {
        match self.outcomes.get(net)? {
            Outcome::Routed(_) => None,
            Outcome::Failed(failure) => Some(failure),
        }
    }

    /// Each net's cells, none for a net left out.
    pub(crate) fn wires(&self) -> Vec<&[Cell]> {
        (0..self.outcomes.len()).map(|net| self.cells(net).unwrap_or_default()).collect()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Routed(Vec<Cell>),
    Failed(Failure),
}

/// A [`Reason`] with its evidence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Failure {
    PinOnObstacle {
        pin: Cell,
    },
    PinShared {
        pin: Cell,
        owner: NetId,
    },
    /// `wall` is what encloses the pin: obstacles and foreign pins. Empty if too long to show.
    WalledIn {
        pin: Cell,
        wall: Vec<Cell>,
    },
    Congested {
        blockers: Vec<NetId>,
    },
    TimeLimit,
}

impl Failure {
    pub fn reason(&self) -> Reason {
        match self {
            Self::PinOnObstacle { .. } => Reason::PinOnObstacle,
            Self::PinShared { .. } => Reason::PinShared,
            Self::WalledIn { .. } => Reason::WalledIn,
            Self::Congested { .. } => Reason::Congested,
            Self::TimeLimit => Reason::TimeLimit,
        }
    }

    /// Whether no router could have routed the net.
    pub fn is_proven(&self) -> bool {
        !matches!(self, Self::Congested { .. } | Self::TimeLimit)
    }
}

/// Why a net was left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Reason {
    /// One of its pins lies on an obstacle.
    PinOnObstacle,
    /// An earlier net has a pin on the same cell.
    PinShared,
    /// Obstacles and other nets' pins cut a pin off, even with no wires laid.
    WalledIn,
    /// It can be routed alone, but no way was found beside the other nets.
    Congested,
    /// The time limit came first.
    TimeLimit,
}
