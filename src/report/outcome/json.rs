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

impl RunResult {
    /// Plain data with string keys always serialises.
    pub fn to_json(&self) -> String {
        let pretty = |nets| serde_json::to_string_pretty(&WithNets { result: self, nets }).unwrap_or_default();
        match self.kind {
            Some(Kind::Grid | Kind::Chip) | None => pretty(&self.nets) + "\n",
            // It may have millions of nets, so each takes one line.
            Some(Kind::Global) => {
                let mut json = pretty(&[]).trim_end_matches([']', '\n', '}']).as_bytes().to_vec();
                for (place, net) in self.nets.iter().enumerate() {
                    json.extend(if place == 0 { &b"\n    "[..] } else { b",\n    " });
                    let _ = serde_json::to_writer(&mut json, net);
                }
                String::from_utf8(json).unwrap_or_default() + "\n  ]\n}\n"
            }
        }
    }
}
