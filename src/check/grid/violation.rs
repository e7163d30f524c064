//! The ways in which a route can break the rules.

use rustc_hash::FxHashMap;

use crate::check::sets::Sets;
use crate::model::{Cell, NetId, Problem};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Violation {
    pub net: NetId,
    pub cell: Cell,
    pub breach: Breach,
    /// How many adjoining cells it covers, `cell` among them.
    pub extent: u32,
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
    pub(super) fn new(net: NetId, cell: Cell, breach: Breach) -> Self {
        Self { net, cell, breach, extent: 1 }
    }

    /// The two nets of a short, in order, or twice the net that is on an obstacle.
    fn overlapping(&self) -> Option<[NetId; 2]> {
        match self.breach {
            Breach::Short(other) | Breach::ForeignPin(other) => Some([self.net.min(other), self.net.max(other)]),
            Breach::OnObstacle => Some([self.net; 2]),
            _ => None,
        }
    }

    /// Worded to follow the net's name. `cell` is its cell as the netlist would write it.
    pub fn describe(&self, problem: &Problem, cell: &str) -> String {
        let name = |net| &problem.net(net).name;
        let cell = if self.extent > 1 { format!("{cell}, for {} cells", self.extent) } else { cell.to_owned() };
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

/// Makes one violation of a short, or of a run over obstacles, that covers adjoining cells.
pub(super) fn merge(violations: &mut Vec<Violation>) {
    let overlaps = (0..).zip(&*violations).filter_map(|(place, own)| Some(((own.overlapping()?, own.cell), place)));
    let places: FxHashMap<_, u32> = overlaps.clone().collect();
    let mut sets = Sets::new(violations.len());
    for ((nets, Cell { layer, x, y }), place) in overlaps {
        for next in [Cell::new(layer, x + 1, y), Cell::new(layer, x, y + 1), Cell::new(layer + 1, x, y)] {
            places.get(&(nets, next)).into_iter().for_each(|&other| sets.join(place, other));
        }
    }
    // A short between wires speaks for its group, since it is what spoils both nets.
    let is_short = |violation: &Violation| matches!(violation.breach, Breach::Short(_));
    let mut speakers: Vec<_> = (0..violations.len()).collect();
    for place in 0..violations.len() {
        let speaker = &mut speakers[sets.find(place as u32) as usize];
        let mut silent = place;
        if is_short(&violations[place]) && !is_short(&violations[*speaker]) {
            std::mem::swap(speaker, &mut silent);
        }
        violations[*speaker].extent += std::mem::take(&mut violations[silent].extent);
    }
    violations.retain(|violation| violation.extent > 0);
}
