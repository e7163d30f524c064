//! What one net has to keep off for the sake of its antennas. The search sees it as a price on some wires.

use crate::model::chip::Rect;
use crate::router::chip::tracks::FINE;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Detour {
    /// A wire leaves the area around a gate only above a metal. While that metal is etched, the rest of the net is
    /// then not yet joined to the gate.
    Hop { area: Rect, metal: u8 },
    /// There is no metal above this one to hop to, so its wires have to be short.
    Shun { metal: u8 },
}

impl Detour {
    /// Of a wire on a metal, by its centre line and its length in parts of a step.
    #[inline]
    pub fn price(&self, on: u8, line: Rect, length: u32) -> u32 {
        /// Far more than the vias of a hop, and than pushing a few other wires aside.
        const NO_HOP: u32 = 400 * FINE;
        match *self {
            Self::Hop { area, metal } if on <= metal && area.touches(line) && !area.contains(line) => NO_HOP,
            Self::Shun { metal } if on == metal => length / 2,
            _ => 0,
        }
    }
}
