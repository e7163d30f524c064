//! A chip with its wiring.

use std::sync::Arc;

use crate::check::chip::{Judged, Violation, layer_totals};
use crate::formats::Format;
use crate::model::chip::{Chip, Shape, Wiring};
use crate::report::reasons::Wording;
use crate::report::result::{GridSize, NetResult, RunResult};

pub(crate) struct ChipLayout {
    pub chip: Arc<Chip>,
    /// These are by net.
    pub wiring: Vec<Wiring>,
    pub judged: Vec<Judged>,
    /// These are of another router's result.
    pub violations: Vec<Violation>,
    pub added: Vec<Shape>,
}

impl ChipLayout {
    pub fn new(chip: Arc<Chip>, wiring: Vec<Wiring>, judged: Vec<Judged>) -> Self {
        Self { chip, wiring, judged, violations: Vec::new(), added: Vec::new() }
    }

    pub fn result(&self, _wording: &Wording) -> RunResult {
        let (chip, technology) = (&*self.chip, &self.chip.technology);
        let length = |judged: &Judged| if judged.is_routed { judged.length as i64 } else { 0 };
        let nets = chip.nets.iter().zip(&self.judged).map(|(net, judged)| NetResult {
            length_um: Some(technology.microns(length(judged))),
            ..NetResult::new(&net.name, net.pin_count(), judged.is_routed.then_some((judged.tally, judged.lower_bound)))
        });
        let [width, height] = [chip.die.width(), chip.die.height()].map(|side| (side / technology.step()) as u32);
        let size = GridSize { width, height, layers: technology.metals().len() as u32 };
        let mut result = RunResult::of(nets.collect(), 0, Format::Def, size);
        result.optimal &= result.headline.total_cost == 0;
        result.length_um = Some(technology.microns(self.judged.iter().map(length).sum()));
        let routed = chip.nets.iter().zip(&self.wiring).zip(&self.judged).filter(|(_, judged)| judged.is_routed);
        result.layers = layer_totals(chip, routed.flat_map(|((net, wiring), _)| [wiring, &net.kept]));
        result.unhonoured_rules.clone_from(&chip.unhonoured_rules);
        self.violations.iter().for_each(|violation| *result.violations_by_rule.entry(violation.rule).or_default() += 1);
        result
    }
}
