//! What the LEF files say between them.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::tokens::{Parsed, Token};
use crate::formats::text::diagnostic::Finding;
use crate::model::chip::{LayerId, Point, Rect, Technology, Via};
use crate::text::nearest;

/// Over a whole design, and so also in one cell or via.
pub(super) const MAX_SHAPES: usize = 50_000_000;

pub(super) type Shapes = Vec<(LayerId, Rect)>;

/// A fault in a cell or a via counts only once a design uses it. The number is that of its LEF file.
pub(super) type Flaw = (usize, Finding);

#[derive(Clone, Default)]
pub(super) struct Stack {
    pub technology: Technology,
    /// None for a layer that wires have nothing to do with, such as a well.
    pub layer_ids: FxHashMap<String, Option<LayerId>>,
    pub via_ids: FxHashMap<String, Result<u32, Flaw>>,
    pub unhonoured: BTreeSet<String>,
}

impl Stack {
    pub fn layer(&self, name: Token) -> Parsed<Option<LayerId>> {
        let id = self.layer_ids.get(name.text).ok_or_else(|| unknown("layer", name, self.layer_ids.keys()))?;
        Ok(id.filter(|&id| usize::from(id) < self.technology.layers.len()))
    }

    pub fn via(&self, name: Token) -> Parsed<u32> {
        match self.via_ids.get(name.text) {
            Some(Ok(id)) => Ok(*id),
            Some(Err((_, flaw))) => {
                Err(name.error(format!("the via `{}` is faulty in its LEF file: {}", name.text, flaw.message())))
            }
            None => Err(unknown("via", name, self.via_ids.keys())),
        }
    }

    pub fn shapes_in_via(&self, via: u32) -> usize {
        self.technology.vias[via as usize].shapes.len()
    }

    /// A later via of a name takes that name over.
    pub fn add_via(&mut self, via: Via) {
        if let Some(Ok(earlier)) = self.via_ids.insert(via.name.clone(), Ok(self.technology.vias.len() as u32)) {
            self.technology.vias[earlier as usize].source = crate::model::chip::ViaSource::Reserved;
        }
        self.technology.vias.push(via);
    }

    pub fn note_unhonoured(&mut self, rule: &str) {
        self.unhonoured.insert(rule.to_owned());
    }
}

#[derive(Default)]
pub(super) struct Library {
    pub stack: Stack,
    pub macros: FxHashMap<String, Result<Macro, Flaw>>,
}

/// A cell. Its shapes are measured from the lower left corner of its outline.
#[derive(Default, PartialEq)]
pub(super) struct Macro {
    pub size: Point,
    pub pins: Vec<MacroPin>,
    pub obstructions: Shapes,
}

impl Macro {
    /// What placing it takes of a file's allowance.
    pub fn weight(&self) -> usize {
        self.pins.iter().map(|pin| pin.shapes.len().max(1)).sum::<usize>() + self.obstructions.len()
    }
}

#[derive(PartialEq)]
pub(super) struct MacroPin {
    pub name: String,
    pub is_supply: bool,
    pub shapes: Shapes,
}

pub(super) fn unknown<'a>(what: &str, name: Token, known: impl Iterator<Item = &'a String>) -> Finding {
    /// Comparing with more would make a file of many mistakes slow to refuse.
    const MOST_COMPARED: usize = 2000;
    let mut known: Vec<_> = known.take(MOST_COMPARED + 1).map(String::as_str).collect();
    known.sort_unstable();
    let near = nearest(name.text, &known).filter(|_| known.len() <= MOST_COMPARED);
    name.error(format!("unknown {what} `{}`", name.text)).maybe_help(near.map(|near| format!("did you mean `{near}`?")))
}
