//! The text of `result.json`.

use serde::Serialize;

use super::result::{NetResult, RunResult};
use crate::model::Kind;

#[derive(Serialize)]
struct WithNets<'a> {
    #[serde(flatten)]
    result: &'a RunResult,
    nets: &'a [NetResult],
}

/// A global routing may have millions of nets, so each takes one short line.
#[derive(Serialize)]
struct GlobalNet<'a> {
    name: &'a str,
    routed: bool,
    pins: usize,
    cost: u64,
    lower_bound: Option<u64>,
    length: u64,
    vias: u64,
    overfull_edges: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<&'a str>,
}

impl RunResult {
    /// Plain data with string keys always serialises.
    pub fn to_json(&self) -> String {
        let pretty = |nets| serde_json::to_string_pretty(&WithNets { result: self, nets }).unwrap_or_default();
        match self.kind {
            Some(Kind::Grid | Kind::Chip) | None => pretty(&self.nets) + "\n",
            Some(Kind::Global) => {
                let mut json = pretty(&[]).trim_end_matches([']', '\n', '}']).as_bytes().to_vec();
                for (place, net) in self.nets.iter().enumerate() {
                    json.extend(if place == 0 { &b"\n    "[..] } else { b",\n    " });
                    let _ = serde_json::to_writer(&mut json, &GlobalNet::of(net));
                }
                String::from_utf8(json).unwrap_or_default() + "\n  ]\n}\n"
            }
        }
    }
}

impl<'a> GlobalNet<'a> {
    fn of(net: &'a NetResult) -> Self {
        let &NetResult { routed, pins, cost, lower_bound, tally, overfull_edges, .. } = net;
        let (name, message) = (&net.name, net.message.as_deref());
        Self { name, routed, pins, cost, lower_bound, length: tally.length, vias: tally.vias, overfull_edges, message }
    }
}
