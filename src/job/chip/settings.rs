//! The options that only a chip has. They go in as flags or keys, and come out as changes to the placed design.

use std::sync::Arc;

use clap::Args;

use crate::formats::{Diagnostic, PlacedDef};
use crate::model::chip::LayerId;

#[derive(Args, Clone, Debug, Default, PartialEq)]
#[command(next_help_heading = "Chip options")]
pub(crate) struct ChipSettings {
    /// Keep a chip's wires off the layers below this one [default: the lowest routing layer]
    #[arg(long, value_name = "NAME")]
    bottom_layer: Option<String>,
    /// Keep a chip's wires off the layers above this one [default: the highest routing layer]
    #[arg(long, value_name = "NAME")]
    top_layer: Option<String>,
}

impl ChipSettings {
    /// These settings, with `other`'s where these have none.
    pub fn or(&self, other: &Self) -> Self {
        Self {
            bottom_layer: self.bottom_layer.as_ref().or(other.bottom_layer.as_ref()).cloned(),
            top_layer: self.top_layer.as_ref().or(other.top_layer.as_ref()).cloned(),
        }
    }

    /// The names of those that are set.
    pub fn names(&self) -> impl Iterator<Item = &'static str> + use<> {
        let all = [("bottom-layer", self.bottom_layer.is_some()), ("top-layer", self.top_layer.is_some())];
        all.into_iter().filter_map(|(name, is_set)| is_set.then_some(name))
    }

    /// `flags` are those of them that come from the command line, and `file` is the design's name.
    pub fn apply(&self, placed: &mut PlacedDef, flags: &Self, file: &str) -> Result<(), Diagnostic> {
        let refusal = |name: &'static str| {
            let help = if flags.names().any(|flag| flag == name) {
                format!("correct `--{name}`")
            } else {
                format!("correct `{name}` in mazeroute.toml")
            };
            move |error: String| Diagnostic::file_error(file, &error).with_help(&help)
        };
        if let Some(name) = &self.top_layer {
            set_top_layer(placed, name).map_err(refusal("top-layer"))?;
        }
        if let Some(name) = &self.bottom_layer {
            set_bottom_layer(placed, name).map_err(refusal("bottom-layer"))?;
        }
        Ok(())
    }
}

pub(crate) fn set_top_layer(placed: &mut PlacedDef, name: &str) -> Result<(), String> {
    set_layers(placed, placed.chip.bottom_layer, metal_named(placed, "top layer", name)?)
}

pub(crate) fn set_bottom_layer(placed: &mut PlacedDef, name: &str) -> Result<(), String> {
    set_layers(placed, metal_named(placed, "bottom layer", name)?, placed.chip.top_layer)
}

fn set_layers(placed: &mut PlacedDef, bottom: LayerId, top: LayerId) -> Result<(), String> {
    let chip = Arc::make_mut(&mut placed.chip);
    if bottom > top {
        let [bottom, top] = [bottom, top].map(|layer| &chip.technology.layer(layer).name);
        return Err(format!("the bottom layer `{bottom}` lies above the top layer `{top}`"));
    }
    (chip.bottom_layer, chip.top_layer) = (bottom, top);
    Ok(())
}

/// The error lists the names that would do.
fn metal_named(placed: &PlacedDef, what: &str, name: &str) -> Result<LayerId, String> {
    let names: Vec<_> = placed.chip.technology.metals().map(|metal| metal.name.as_str()).collect();
    let exact = names.iter().position(|&metal| metal == name);
    let number = exact.or_else(|| names.iter().position(|metal| metal.eq_ignore_ascii_case(name)));
    number
        .map(|number| 2 * number as LayerId)
        .ok_or_else(|| format!("unknown {what} `{name}`: the routing layers are {}", names.join(", ")))
}
