//! A violation on a chip: which rule is broken, where and by which nets, and the sentence that tells the user.

use crate::model::NetId;
use crate::model::chip::{Chip, LayerId, Rect, Rule};

/// The other side of a violation: what the net's metal touches, is too near to, or fails to reach.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Party {
    Wiring(Option<NetId>),
    /// An index into the chip's shapes.
    Fixed(u32),
    /// For an open, an index into the net's terminals.
    Terminal(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Violation {
    pub net: Option<NetId>,
    pub rule: Rule,
    pub layer: LayerId,
    pub bbox: Rect,
    pub other: Option<Party>,
    /// The distance, area or count that the rule asks for, and what there is.
    pub required: i64,
    pub measured: Option<i64>,
    /// Whether it is a violation only by a strict reading of the rule, which OpenROAD does not share. The router avoids
    /// it, but it makes no result illegal.
    pub is_doubtful: bool,
}

impl Violation {
    pub fn new(rule: Rule, layer: LayerId, bbox: Rect, net: Option<NetId>) -> Self {
        Self { net, rule, layer, bbox, other: None, required: 0, measured: None, is_doubtful: false }
    }

    /// The nets whose wiring takes part.
    pub fn culprits(&self) -> impl Iterator<Item = NetId> + use<> {
        let other = if let Some(Party::Wiring(other)) = self.other { other } else { None };
        self.net.into_iter().chain(other.filter(|&other| Some(other) != self.net))
    }

    /// Worded to follow the net's name.
    pub fn describe(&self, chip: &Chip) -> String {
        let technology = &chip.technology;
        let (name, centre) = (&technology.layer(self.layer).name, technology.label(self.bbox.centre()));
        let at = format!("on {name} at {centre}");
        let other = match (self.other, self.net) {
            (Some(Party::Wiring(other)), net) if other == net => "its own metal".to_owned(),
            (Some(Party::Wiring(Some(other))), _) => format!("net `{}`", chip.net_name(other)),
            (Some(Party::Fixed(shape)), _) => chip.shape_name(shape),
            (Some(Party::Terminal(terminal)), Some(net)) => {
                chip.terminal_name(&chip.nets[net.index()].terminals[terminal as usize])
            }
            _ => "other metal".to_owned(),
        };
        let required = technology.microns(self.required);
        let area = technology.square_microns(self.required);
        match self.rule {
            Rule::Short => format!("is shorted to {other} {at}"),
            Rule::Open => format!("is open: {other} is not joined to the rest; the break is {at}"),
            Rule::OnObstruction => format!("lies on {other} {at}"),
            Rule::Spacing => format!("breaks the spacing of {required} µm to {other} {at}"),
            Rule::LineEnd => format!("breaks the line end spacing of {required} µm to {other} {at}"),
            Rule::Width => format!("is under the minimum width of {required} µm {at}"),
            Rule::Area => format!("is under the minimum area of {area} µm² {at}"),
            Rule::OffGrid => format!("is off the manufacturing grid of {required} µm {at}"),
            Rule::OutsideDie => format!("is outside the die {at}"),
            Rule::CornerSpacing => format!("breaks the corner spacing of {required} µm to {other} {at}"),
            Rule::AdjacentCuts => format!("breaks the spacing of {required} µm for adjacent cuts to {other} {at}"),
            Rule::EnclosedArea => format!("encloses a hole under the minimum of {area} µm² {at}"),
            Rule::NotRectangle => format!("is not a rectangle {at}"),
            Rule::WrongWay => format!("runs against the layer's only direction {at}"),
            Rule::OffTrack => format!("is off the tracks {at}"),
            Rule::CutCount => format!("has a via of under the {} cuts of its rule {at}", self.required),
            Rule::OutsideLayers => {
                let side = if self.layer > chip.top_layer { "above the top" } else { "below the bottom" };
                format!("has wiring on {name}, {side} layer, at {centre}")
            }
            Rule::UnknownNet => "is not in the placed design".to_owned(),
            Rule::Lost => format!("has lost or moved a shape of the placed design {at}"),
        }
    }
}

/// Sorts the violations, and merges those of one rule and the same nets whose boxes touch. One mistake in the wiring
/// often gives several, one for each rectangle.
pub(super) fn merge(violations: &mut Vec<Violation>) {
    violations.sort_unstable();
    violations.dedup_by(|next, kept| {
        let is_same = (next.net, next.rule, next.layer) == (kept.net, kept.rule, kept.layer)
            && next.culprits().eq(kept.culprits())
            && next.bbox.touches(kept.bbox);
        if is_same {
            kept.bbox = kept.bbox.hull(next.bbox);
            // The merged violation keeps the figures of the worst one.
            let lack = |violation: &Violation| violation.measured.map(|measured| violation.required - measured);
            if lack(next) > lack(kept) {
                (kept.required, kept.measured) = (next.required, next.measured);
            }
        }
        is_same
    });
}

#[cfg(test)]
mod tests {
    use super::{NetId, Party, Rect, Rule, Violation, merge};

    /// Net 0 is too near to net 1 along a stretch of x.
    fn too_near(left: i32, right: i32, measured: i64, required: i64) -> Violation {
        let violation = Violation::new(Rule::Spacing, 0, Rect::new(left, 0, right, 5), Some(NetId(0)));
        Violation { other: Some(Party::Wiring(Some(NetId(1)))), measured: Some(measured), required, ..violation }
    }

    fn merged(violations: &[Violation]) -> Vec<Violation> {
        let mut violations = violations.to_vec();
        merge(&mut violations);
        violations
    }

    #[test]
    fn a_chain_of_violations_becomes_one_with_the_figures_of_the_first_that_lacks_most() {
        let chain =
            [too_near(20, 30, 45, 50), too_near(30, 40, 12, 20), too_near(0, 10, 9, 10), too_near(10, 20, 2, 10)];
        assert_eq!(merged(&chain), [too_near(0, 40, 2, 10)]);
    }

    #[test]
    fn violations_stay_apart_if_they_do_not_touch_or_differ_in_a_net_the_rule_or_the_layer() {
        let first = too_near(0, 10, 5, 10);
        for second in [
            too_near(11, 20, 5, 10),
            Violation { net: Some(NetId(2)), ..first },
            Violation { other: Some(Party::Wiring(Some(NetId(2)))), ..first },
            Violation { rule: Rule::LineEnd, ..first },
            Violation { layer: 2, ..first },
        ] {
            assert_eq!(merged(&[first, second]).len(), 2, "{second:?}");
        }
    }

    #[test]
    fn each_net_with_wiring_in_a_violation_is_a_culprit_once() {
        let culprits =
            |other| Violation { other: Some(other), ..too_near(0, 10, 5, 10) }.culprits().collect::<Vec<_>>();
        assert_eq!(culprits(Party::Wiring(Some(NetId(1)))), [NetId(0), NetId(1)]);
        for alone in [Party::Wiring(Some(NetId(0))), Party::Wiring(None), Party::Fixed(1)] {
            assert_eq!(culprits(alone), [NetId(0)]);
        }
    }
}
