//! An entry of the search's queue, which is the end of one path. It knows how far the path has run since its last via,
//! so the search can price the minimum area and the spacing of cuts while it finds the path.

use super::labels::Slot;
use crate::router::chip::tracks::Node;

/// The last move of a path.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Move {
    /// A via, or no move yet.
    Other,
    NextStop,
    PreviousStop,
    NextTrack,
    PreviousTrack,
    /// Into a pin, by the cheapest of the targets' access points at the node.
    End,
}

/// How a path has come onto its metal.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Entry {
    FromAbove,
    FromBelow,
    /// It starts on metal that is large enough already.
    AtSource,
}

pub(super) const NO_PARENT: u32 = u32::MAX;
/// The run of a path that starts on metal that is large enough already.
pub(super) const LONG_RUN: u32 = 1 << 30;

/// It holds its node field by field. A [`Node`] would leave padding, which makes an entry slow to copy.
#[derive(Clone, Copy)]
pub(super) struct Reached {
    pub track: u32,
    pub stop: u32,
    pub metal: u16,
    pub last: Move,
    pub entry: Entry,
    pub slot: Slot,
    /// The limit minus the cost of the path so far. So a cheaper path has a higher budget.
    pub budget: u32,
    /// The number of the queue's entry that it comes from, or [`NO_PARENT`].
    pub parent: u32,
    /// How far the path has run on this metal, in fine units.
    pub run: u32,
}

impl Reached {
    #[inline]
    pub fn node(&self) -> Node {
        Node { metal: self.metal as u8, track: self.track, stop: self.stop }
    }
}
