//! The router's record, as a page's script plays it.

use serde::Serialize;

use super::packed::Packed;
use crate::model::{Cell, Event, NetId, Trace};

#[derive(Serialize)]
#[serde(untagged)]
pub(crate) enum Step<'a> {
    Stage { stage: &'a str },
    Laid { net: NetId, wire: Packed },
    RippedUp { net: NetId },
}

pub(crate) fn steps(trace: &Trace, pack: impl Fn(&[(Cell, Cell)]) -> Packed) -> Vec<Step<'_>> {
    let steps = trace.events.iter().map(|event| match event {
        Event::Stage(stage) => Step::Stage { stage },
        Event::Laid(net, edges) => Step::Laid { net: *net, wire: pack(edges) },
        Event::RippedUp(net) => Step::RippedUp { net: *net },
    });
    steps.collect()
}
