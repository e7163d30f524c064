//! Keeps the start of what the router does, for the replay, and counts where nets fight.

use rustc_hash::FxHashMap;

use crate::model::{Cell, Event, NetId, Trace};
use crate::router::graph::board::Laid;

/// Enough for a lesson, and little enough to keep the page small.
const MOST_EDGES: usize = 60_000;
const MOST_EVENTS: usize = 4000;

pub(crate) struct Recorder {
    is_wanted: bool,
    trace: Trace,
    edges: usize,
    heat: FxHashMap<Cell, u32>,
}

impl Recorder {
    pub fn new(is_wanted: bool) -> Self {
        Self { is_wanted, trace: Trace::default(), edges: 0, heat: FxHashMap::default() }
    }

    pub fn stage(&mut self, name: String) {
        if self.has_room() {
            // A stage that changed nothing is not worth a step.
            self.trace.events.pop_if(|last| matches!(last, Event::Stage(_)));
            self.trace.events.push(Event::Stage(name));
        }
    }

    pub fn change(&mut self, net: NetId, old: &Laid, new: &Laid) {
        if !self.has_room() {
            self.trace.omitted += u64::from(old.is_some()) + u64::from(new.is_some());
        } else if old != new {
            self.trace.events.extend(old.as_ref().map(|_| Event::RippedUp(net)));
            self.trace.events.extend(new.as_ref().map(|wire| Event::Laid(net, wire.edges().collect())));
            self.edges += new.as_ref().map_or(0, |wire| wire.cells.len());
        }
    }

    /// Records only what a stage came to, where its own steps would be too many to follow.
    pub fn outcome(&mut self, name: &str, before: &[Laid], after: &[Laid]) {
        let changed: Vec<_> = (0..before.len()).filter(|&net| before[net] != after[net]).collect();
        if !changed.is_empty() {
            self.stage(name.to_owned());
        }
        changed.iter().for_each(|&net| self.change(NetId(net as u32), &before[net], &None));
        changed.iter().for_each(|&net| self.change(NetId(net as u32), &None, &after[net]));
    }

    pub fn overuse(&mut self, cell: Cell) {
        if self.is_wanted {
            *self.heat.entry(cell).or_default() += 1;
        }
    }

    pub fn finish(self) -> Trace {
        let mut heat: Vec<_> = self.heat.into_iter().collect();
        heat.sort_unstable();
        Trace { heat, ..self.trace }
    }

    fn has_room(&self) -> bool {
        self.is_wanted && self.edges < MOST_EDGES && self.trace.events.len() < MOST_EVENTS
    }
}
