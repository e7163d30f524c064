//! What a wire on a chip is made of. The router sees each element as a [`Cell`].

use crate::model::Cell;

/// A path runs from a pin through one of its access points to a node, on over nodes and vias, and so to a pin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Element {
    /// By its metal's number, and its column and row on that metal.
    Node(Cell),
    /// From that node up.
    Via(Cell),
    Access(u32),
    Pin(u32),
}

const VIA: u32 = 64;
const ACCESS: u32 = 128;
const PIN: u32 = 129;

impl From<Cell> for Element {
    #[inline]
    fn from(cell: Cell) -> Self {
        match cell.layer {
            ..VIA => Self::Node(cell),
            ACCESS => Self::Access(cell.x),
            PIN => Self::Pin(cell.x),
            layer => Self::Via(Cell { layer: layer - VIA, ..cell }),
        }
    }
}

impl Element {
    #[inline]
    pub fn cell(self) -> Cell {
        match self {
            Self::Node(node) => node,
            Self::Via(node) => Cell { layer: node.layer + VIA, ..node },
            Self::Access(id) => Cell::new(ACCESS, id, 0),
            Self::Pin(id) => Cell::new(PIN, id, 0),
        }
    }

    #[inline]
    pub fn is_node(cell: Cell) -> bool {
        cell.layer < VIA
    }
}
