//! What a branch of the search asks of one net, if that is routed at all.

use crate::model::Cell;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Constraint {
    AvoidCell(Cell),
    /// The lower cell comes first.
    AvoidEdge([Cell; 2]),
    Side(Side),
}

/// On one layer, which way round two pins of another net the wire from the first pin to `pin` passes.
///
/// It is told by whether the wire crosses the rays from those two pins an odd number of times. Take the rays
/// upward for one wire and downward for the other. If the wires do not meet, the vector between them is
/// never zero, so it does not wind, and their two counts have the same parity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Side {
    pub pin: usize,
    pub others: [Cell; 2],
    pub is_upward: bool,
    pub is_odd: bool,
}

impl Side {
    /// Whether an edge changes the parity.
    #[inline]
    pub fn is_crossed_by(&self, from: Cell, to: Cell) -> bool {
        let crosses = |pin: Cell| {
            if self.is_upward {
                from.x.min(to.x) == pin.x && from.y > pin.y
            } else {
                from.x.max(to.x) == pin.x && from.y < pin.y
            }
        };
        from.x != to.x && crosses(self.others[0]) != crosses(self.others[1])
    }

    pub fn reversed(self) -> Self {
        Self { is_odd: !self.is_odd, ..self }
    }
}
