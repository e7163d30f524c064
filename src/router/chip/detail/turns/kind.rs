//! The kinds of turn. Each says what a route tries to do, at which prices, and how far it may look.

use crate::router::chip::detail::prices::Congestion;
use crate::router::chip::detail::route::Route;
use crate::router::chip::tracks::FINE;

#[derive(Clone, Copy)]
pub(crate) enum Turn {
    /// Reserves one access point at each pin, so that the nets that are routed earlier avoid it.
    ReserveAccess,
    /// Grows a tree if there is none. Otherwise reroutes the branches that are in conflict.
    Negotiate(Congestion),
    /// Makes each branch as cheap as the free room allows, or grows a tree in that room.
    Polish,
    /// Polishes only the branches that pass a jam, and leads them round it where that costs less than its tolls.
    MakeRoom,
    /// Polishes all the branches of each fork together, so that the fork itself can move.
    MoveForks,
    /// For a route that was left out, finds the path with the fewest conflicts, to show what is in its way. The path
    /// does not stay in the database.
    Explain,
}

impl Turn {
    pub(super) fn congestion(self) -> Congestion {
        match self {
            Self::ReserveAccess => Congestion::negotiating(FINE),
            Self::Negotiate(congestion) => congestion,
            Self::Polish | Self::MoveForks => Congestion::NO_SHARING,
            Self::MakeRoom => Congestion::MAKING_ROOM,
            Self::Explain => Congestion::LAST_RESORT,
        }
    }

    /// By how many tiles a route's zones are widened.
    pub(super) fn margin(self, route: &Route) -> u16 {
        match self {
            Self::MakeRoom => 2,
            Self::Polish | Self::MoveForks if route.tree.is_some() => 1,
            _ => route.margin(),
        }
    }

    pub(super) fn is_shortening(self) -> bool {
        matches!(self, Self::Polish | Self::MakeRoom | Self::MoveForks)
    }
}
