//! The checker in the service of the router's repairs. While there are faults, it looks only near them and near changes.

use rayon::prelude::*;

use crate::check::chip::{Routes, Verdict, Violation, judge};
use crate::model::chip::{Chip, Rect, RectIndex, ShapeIndex, Wiring};
use crate::router::Fault;

pub(super) struct Inspector<'a> {
    chip: &'a Chip,
    fixed: &'a ShapeIndex,
    /// The last wiring seen, and where its faults are.
    seen: Vec<Wiring>,
    faulty: Vec<Rect>,
    /// On that wiring, if it was judged whole.
    verdict: Option<Verdict>,
}

impl<'a> Inspector<'a> {
    pub fn new(chip: &'a Chip, fixed: &'a ShapeIndex) -> Self {
        Self { chip, fixed, seen: Vec::new(), faulty: Vec::new(), verdict: None }
    }

    /// There are none only if the whole has none.
    pub fn faults(&mut self, wiring: &[Wiring]) -> Vec<Fault> {
        let mut faults = Vec::new();
        self.verdict = None;
        if !self.faulty.is_empty() {
            faults = self.faults_in(&judge(self.chip, self.fixed, Routes::of(&self.near_trouble(wiring))));
        }
        if faults.is_empty() {
            let verdict = judge(self.chip, self.fixed, Routes::of(wiring));
            (faults, self.verdict) = (self.faults_in(&verdict), Some(verdict));
        }
        (self.seen, self.faulty) = (wiring.to_vec(), faults.iter().map(|fault| fault.place).collect());
        faults
    }

    pub fn verdict(self, wiring: &[Wiring]) -> Verdict {
        self.verdict.filter(|_| self.seen == wiring).unwrap_or_else(|| judge(self.chip, self.fixed, Routes::of(wiring)))
    }

    fn faults_in(&self, verdict: &Verdict) -> Vec<Fault> {
        let fault = |violation: &Violation| {
            tracing::debug!(violation = violation.describe(self.chip));
            Fault { nets: violation.culprits().collect(), layer: violation.layer, place: violation.place }
        };
        verdict.violations.iter().map(fault).collect()
    }

    /// The wiring of only those nets that come near a new via or an old fault.
    fn near_trouble(&self, wiring: &[Wiring]) -> Vec<Wiring> {
        let technology = &self.chip.technology;
        let changed = wiring.iter().zip(&self.seen).filter(|(new, old)| new != old);
        let new_vias = changed.flat_map(|(new, old)| new.vias.iter().filter(|via| !old.vias.contains(via)));
        let places = new_vias.map(|via| Rect::at(via.at)).chain(self.faulty.iter().copied());
        let index = RectIndex::new((0..).zip(places.map(|place| place.grown(2 * technology.step()))));
        let if_near = |wiring: &Wiring| {
            let mut is_near = false;
            wiring.shapes(technology).for_each(|(_, rect)| index.each_touching(rect, |_| is_near = true));
            if is_near { wiring.clone() } else { Wiring::default() }
        };
        wiring.par_iter().map(if_near).collect()
    }
}
