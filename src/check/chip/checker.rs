//! The incremental checker. New wiring for some nets goes in, and the violations that it makes with everything else on
//! the die come out. The router calls it again and again, and the final check calls it once with all nets.

use std::ops::Range;

use rayon::prelude::*;

use super::connectivity;
use super::gap::Pieces;
use super::metal::{Drawing, Metal};
use super::rules::{self, Inspection};
use super::violation::{Violation, merge};
use crate::model::NetId;
use crate::model::chip::{Chip, ShapeIndex, Wiring};

/// It remembers the wiring that it has been shown.
pub(crate) struct Checker<'a>(Metal<'a>);

/// What is wrong with the new shapes of one net.
pub(super) struct NetViolations {
    pub violations: Vec<Violation>,
    pub open: Option<(Violation, Option<Pieces>)>,
}

impl<'a> Checker<'a> {
    /// `fixed` is the index of the chip's own shapes.
    pub fn new(chip: &'a Chip, fixed: &'a ShapeIndex) -> Self {
        Self(Metal::new(chip, fixed))
    }

    pub(super) fn chip(&self) -> &'a Chip {
        self.0.chip
    }

    /// Makes it as new.
    pub(super) fn forget_wiring(&mut self) {
        self.0.erase_all();
    }

    /// Gives some nets new wiring, each at most once, and finds the violations that this makes.
    pub fn update<'w>(&mut self, nets: impl Iterator<Item = (NetId, &'w Wiring)>) -> Vec<Violation> {
        let drawings: Vec<_> = nets.map(|(net, wiring)| Drawing { net: Some(net), wiring, added: &[] }).collect();
        let found = self.draw(&drawings).into_iter().zip(&drawings).filter(|(_, drawing)| !drawing.wiring.is_empty());
        let mut violations =
            found.flat_map(|(of_net, _)| of_net.violations.into_iter().chain(of_net.open.map(|open| open.0))).collect();
        merge(&mut violations);
        violations
    }

    /// Adds the drawings to the die, and gives the violations of each, in the same order.
    pub(super) fn draw(&mut self, drawings: &[Drawing]) -> Vec<NetViolations> {
        let ids = self.0.draw(drawings);
        drawings.par_iter().zip(ids).map(|(&drawing, ids)| violations_of(&self.0, drawing, ids)).collect()
    }
}

fn violations_of(metal: &Metal, drawing: Drawing, ids: Range<u32>) -> NetViolations {
    let Inspection { violations, contacts } = rules::inspect(metal, drawing, ids.clone());
    NetViolations { violations, open: drawing.net.and_then(|net| connectivity::open(metal, net, ids, &contacts)) }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use fastrand::Rng;

    use super::{Checker, Violation};
    use crate::model::chip::{
        Chip, ChipNet, ClassLayer, CornerSpacing, Keepout, Layer, LineEnd, ParallelEdge, Point, Rect, Rule, RuleClass,
        Segment, Shape, ShapeIndex, ShapeKind, Technology, Terminal, WideSpacing, Wiring,
    };
    use crate::model::{Axis, NetId};

    const NETS: u32 = 40;
    const SIDE: i32 = 1500;

    /// One metal with a rule of each kind that concerns two shapes. Every fifth net has hard spacing.
    fn chip() -> Chip {
        let layer = Layer {
            direction: Some(Axis::X),
            width: 10,
            min_width: 10,
            spacing: 10,
            wide_spacings: vec![WideSpacing { wider_than: 30, up_to: i32::MAX, run_over: None, spacing: 50 }],
            line_ends: vec![LineEnd { narrower_than: 12, within: 4, spacing: 20, end_to_end: 30, parallel_edge: None }],
            keepouts: vec![Keepout { narrower_than: 12, behind: 10, aside: 14, ahead: 24, corners_only: true }],
            corner_spacings: vec![CornerSpacing { wider_than: 0, spacing: 18 }],
            ..Layer::default()
        };
        let layers = vec![ClassLayer { width: 10, spacing: 60, ..ClassLayer::default() }];
        let classes = vec![RuleClass { layers, is_spacing_hard: true, ..RuleClass::default() }];
        Chip {
            technology: Technology { layers: vec![layer], classes, ..Technology::default() },
            die: Rect::default().grown(2 * SIDE),
            nets: (0..NETS).map(|net| ChipNet { class: (net % 5 == 0).then_some(0), ..ChipNet::default() }).collect(),
            ..Chip::default()
        }
    }

    /// One wire, or none.
    fn wiring(random: &mut Rng) -> Wiring {
        let (from, length) = (Point::new(random.i32(0..SIDE), random.i32(0..SIDE)), random.i32(20..200));
        let to = from.moved(if random.bool() { Point::new(length, 0) } else { Point::new(0, length) });
        let width = if random.u8(..4) == 0 { 40 } else { 10 };
        Wiring { segments: vec![Segment::new(0, [from, to], width); random.usize(..8).min(1)], ..Wiring::default() }
    }

    #[test]
    fn a_change_gives_each_mistake_once_and_no_open_for_a_net_that_is_ripped_up() {
        let mut chip = chip();
        let pin = |x| Shape::new(0, Rect::new(x, -5, x + 10, 5), ShapeKind::Pin, Some(NetId(1)));
        chip.shapes = vec![pin(0), pin(1000), Shape::new(0, Rect::new(300, -5, 500, 5), ShapeKind::Obstruction, None)];
        chip.nets[1].terminals = [0..1, 1..2].map(|shapes| Terminal { shapes, ..Terminal::default() }).into();
        let fixed = ShapeIndex::new(&chip.shapes, 1);
        let mut checker = Checker::new(&chip, &fixed);
        let mut rules_through = |corners: &[i32]| {
            let wire = |ends: &[i32]| Segment::new(0, [ends[0], ends[1]].map(|x| Point::new(x, 0)), 10);
            let wiring = Wiring { segments: corners.windows(2).map(wire).collect(), ..Wiring::default() };
            checker.update([(NetId(1), &wiring)].into_iter()).iter().map(|found| found.rule).collect::<Vec<_>>()
        };
        assert_eq!(rules_through(&[5, 400, 1005]), [Rule::OnObstruction]);
        assert_eq!(rules_through(&[5, 100]), [Rule::Open]);
        assert_eq!(rules_through(&[]), []);
    }

    /// A wire along x, from its left end.
    fn wire(x: i32, y: i32, length: i32) -> Wiring {
        let ends = [Point::new(x, y), Point::new(x + length, y)];
        Wiring { segments: vec![Segment::new(0, ends, 10)], ..Wiring::default() }
    }

    #[test]
    fn wiring_that_is_forgotten_is_in_nobodys_way() {
        let (chip, fixed, wire) = (chip(), ShapeIndex::new(&[], 1), wire(0, 0, 100));
        let mut checker = Checker::new(&chip, &fixed);
        assert_eq!(checker.update([(NetId(1), &wire)].into_iter()), []);
        checker.forget_wiring();
        assert_eq!(checker.update([(NetId(2), &wire)].into_iter()), []);
        assert_eq!(checker.update([(NetId(3), &wire)].into_iter())[0].rule, Rule::Short);
    }

    #[test]
    fn a_new_neighbour_brings_a_line_end_rule_into_force_between_two_older_wires() {
        let (mut chip, fixed) = (chip(), ShapeIndex::new(&[], 1));
        let layer = &mut chip.technology.layers[0];
        (layer.keepouts, layer.corner_spacings) = Default::default();
        layer.line_ends[0].parallel_edge = Some(ParallelEdge { spacing: 15, behind: 20, on_both_sides: false });
        let mut checker = Checker::new(&chip, &fixed);
        assert_eq!(checker.update([(NetId(1), &wire(0, 0, 100)), (NetId(2), &wire(125, 0, 100))].into_iter()), []);
        let found = checker.update([(NetId(3), &wire(0, 22, 90))].into_iter());
        let gist: Vec<_> = found.iter().map(|found| (found.rule, found.culprits().collect::<Vec<_>>())).collect();
        assert_eq!(gist, [(Rule::LineEnd, vec![NetId(1), NetId(2)])]);
    }

    #[test]
    fn a_change_shows_the_violations_that_a_fresh_look_finds_for_those_nets() {
        let (chip, mut random, mut rules) = (chip(), Rng::with_seed(1), BTreeSet::new());
        let fixed = ShapeIndex::new(&[], 1);
        let (mut checker, mut all) = (Checker::new(&chip, &fixed), vec![Wiring::default(); NETS as usize]);
        for _ in 0..1000 {
            let changed: BTreeSet<_> = (0..random.u32(1..8)).map(|_| NetId(random.u32(..NETS))).collect();
            changed.iter().for_each(|net| all[net.index()] = wiring(&mut random));
            let found = checker.update(changed.iter().map(|&net| (net, &all[net.index()])));
            let mut afresh = Checker::new(&chip, &fixed).update((0..).map(NetId).zip(&all));
            // Shorted metal merges into one shape, so either of its nets may be blamed for that shape's violations.
            let shorts = afresh.iter().filter(|violation| violation.rule == Rule::Short);
            let shorted: BTreeSet<_> = shorts.flat_map(Violation::culprits).collect();
            afresh.retain(|violation| violation.culprits().any(|net| changed.contains(&net)));
            let gist = |violations: &[Violation]| -> BTreeSet<_> {
                let plain = violations.iter().filter(|violation| {
                    violation.rule == Rule::Short || !violation.culprits().any(|net| shorted.contains(&net))
                });
                let of_changed = plain.filter(|violation| violation.culprits().any(|net| changed.contains(&net)));
                of_changed.map(|violation| (violation.rule, violation.culprits().collect::<Vec<_>>())).collect()
            };
            assert_eq!(gist(&found), gist(&afresh));
            rules.extend(gist(&found).into_iter().map(|(rule, _)| rule));
        }
        assert_eq!(rules, [Rule::Short, Rule::Spacing, Rule::LineEnd, Rule::CornerSpacing].into());
    }
}
