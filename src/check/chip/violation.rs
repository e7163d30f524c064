//! The ways in which a chip's wiring can break the rules.

use serde::Serialize;

use crate::model::NetId;
use crate::model::chip::{Chip, LayerId, Rect};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Rule {
    Short,
    Open,
    OnObstruction,
    Spacing,
    LineEnd,
    Width,
    Area,
    OffGrid,
    OutsideDie,
    /// A shape of the placed design is gone.
    Lost,
}

impl Rule {
    pub fn word(self) -> &'static str {
        match self {
            Self::Short => "short",
            Self::Open => "open",
            Self::OnObstruction => "on an obstruction",
            Self::Spacing => "spacing",
            Self::LineEnd => "line end",
            Self::Width => "width",
            Self::Area => "area",
            Self::OffGrid => "off the manufacturing grid",
            Self::OutsideDie => "outside the die",
            Self::Lost => "placed shape lost",
        }
    }
}

/// What a net's metal is too near to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Party {
    Wiring(Option<NetId>),
    /// By its place among the chip's shapes.
    Fixed(u32),
    /// For an open, by its place among the net's terminals.
    Terminal(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Violation {
    pub net: Option<NetId>,
    pub rule: Rule,
    pub layer: LayerId,
    pub place: Rect,
    pub other: Option<Party>,
    /// The distance or area that the rule asks for.
    pub required: i64,
}

impl Violation {
    pub(super) fn new(rule: Rule, layer: LayerId, place: Rect, net: Option<NetId>) -> Self {
        Self { net, rule, layer, place, other: None, required: 0 }
    }

    /// The nets whose wiring takes part.
    pub fn culprits(&self) -> impl Iterator<Item = NetId> + use<> {
        let other = if let Some(Party::Wiring(other)) = self.other { other } else { None };
        self.net.into_iter().chain(other.filter(|&other| Some(other) != self.net))
    }

    /// Worded to follow the net's name.
    pub fn describe(&self, chip: &Chip) -> String {
        let technology = &chip.technology;
        let at = format!("on {} at {}", technology.layer(self.layer).name, technology.label(self.place.centre()));
        let other = match (self.other, self.net) {
            (Some(Party::Wiring(other)), net) if other == net => "its own metal".to_owned(),
            (Some(Party::Wiring(Some(other))), _) => format!("net `{}`", chip.net_name(other)),
            (Some(Party::Fixed(shape)), _) => chip.shape_name(shape),
            (Some(Party::Terminal(place)), Some(net)) => {
                chip.terminal_name(&chip.nets[net.index()].terminals[place as usize])
            }
            _ => "other metal".to_owned(),
        };
        let required = technology.microns(self.required);
        match self.rule {
            Rule::Short => format!("is shorted to {other} {at}"),
            Rule::Open => format!("is open: {other} is not joined to the rest, {at}"),
            Rule::OnObstruction => format!("lies on {other} {at}"),
            Rule::Spacing => format!("breaks the spacing of {required} µm to {other} {at}"),
            Rule::LineEnd => format!("breaks the line end spacing of {required} µm to {other} {at}"),
            Rule::Width => format!("is under the minimum width of {required} µm {at}"),
            Rule::Area => {
                format!(
                    "is under the minimum area of {} µm² {at}",
                    self.required as f64 / f64::from(technology.units_per_micron).powi(2)
                )
            }
            Rule::OffGrid => format!("is off the manufacturing grid of {required} µm {at}"),
            Rule::OutsideDie => format!("is outside the die {at}"),
            Rule::Lost => format!("has lost or moved a shape of the placed design {at}"),
        }
    }
}

/// Sorts them, and makes one of those that the several rectangles of one fault give.
pub(super) fn merge(violations: &mut Vec<Violation>) {
    violations.sort_unstable();
    violations.dedup_by(|next, kept| {
        let is_same = (next.net, next.rule, next.layer) == (kept.net, kept.rule, kept.layer)
            && next.culprits().eq(kept.culprits())
            && next.place.touches(kept.place);
        if is_same {
            kept.place = kept.place.hull(next.place);
        }
        is_same
    });
}
