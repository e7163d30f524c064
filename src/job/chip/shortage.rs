//! The one sentence that says why a design does not fit, and what to try.

use crate::formats::{Finding, Span};
use crate::model::chip::{Chip, Shortage};
use crate::text::counted;

pub(super) fn does_not_fit(chip: &Chip, shortage: &Shortage) -> Finding {
    let technology = &chip.technology;
    let [from, to] = shortage.line.corners().map(|end| technology.label(end));
    let layers: Vec<_> = shortage.layers.iter().map(|&layer| technology.layer(layer).name.as_str()).collect();
    let [wanted, there] =
        [shortage.tracks_wanted, shortage.tracks_there].map(|tracks| counted(tracks as usize, "track"));
    let pins = if shortage.tracks_wanted <= shortage.tracks_there { ", which pins and vias need too" } else { "" };
    let has_more_layers = chip.bottom_layer > 0 || usize::from(chip.top_layer) + 1 < technology.layers.len();
    let layers_or = if has_more_layers { "allow more layers, or " } else { "" };
    let message = format!(
        "the design is too full between {from} and {to}: wires want {wanted} across that line, and it has {there} \
         on {}{pins}; {layers_or}place the cells there further apart",
        layers.join(", ")
    );
    Finding::note(Span::default(), message).brief()
}
