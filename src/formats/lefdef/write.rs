//! Writes a routed DEF: the placed one byte for byte, with wiring spliced in.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::fmt::Write;

use super::splices::Splices;
use crate::formats::text::source::Span;
use crate::model::chip::{LayerId, Point, Rect, Segment, Technology, Via, ViaSource, Wiring};
use crate::text::push_numbers;

/// The wiring as the file will hold it. A patch is as wide as a wire and no shorter, so it can become one:
/// for an older version, or where its edges fall between the file's units.
pub(super) fn as_written<'a>(splices: &Splices, technology: &Technology, wiring: &'a [Wiring]) -> Cow<'a, [Wiring]> {
    let becomes_wire = |layer| !splices.has_patches || (technology.layer(layer).width / 2) % splices.scale != 0;
    if !wiring.iter().flat_map(|net| &net.patches).any(|&(layer, _)| becomes_wire(layer)) {
        return wiring.into();
    }
    let mut written = wiring.to_vec();
    for Wiring { segments, patches, .. } in &mut written {
        segments.extend(patches.extract_if(.., |&mut (layer, _)| becomes_wire(layer)).map(|(layer, rect)| {
            let width = technology.layer(layer).width;
            Segment::new(layer, rect.grown(-width / 2).corners(), width)
        }));
    }
    written.into()
}

/// `wiring` is by net, and is what [`as_written`] gives.
pub(super) fn write(placed: &[u8], splices: &Splices, technology: &Technology, wiring: &[Wiring]) -> Vec<u8> {
    let writer = Writer { technology, splices };
    let at = |place: u32| Span { start: place, end: place };
    let mut edits: Vec<_> = splices.old_wiring.iter().map(|&span| (span, String::new())).collect();
    edits.extend(splices.net_ends.iter().zip(wiring).map(|(&end, wiring)| (at(end), writer.paths(wiring))));
    let used: BTreeSet<_> = wiring.iter().flat_map(|wiring| &wiring.vias).map(|placed| placed.via as usize).collect();
    let new: Vec<_> =
        used.into_iter().map(|via| &technology.vias[via]).filter(|via| via.source == ViaSource::Rule).collect();
    let definitions: String = new.iter().map(|via| writer.definition(via)).collect();
    match (splices.vias, splices.first_section) {
        _ if new.is_empty() => {}
        (Some((count, listed, end)), _) => {
            edits.extend([(count, (listed + new.len()).to_string()), (at(end), definitions)]);
        }
        (None, start) => {
            edits.extend(start.map(|start| (at(start), format!("VIAS {} ;\n{definitions}END VIAS\n\n", new.len()))));
        }
    }
    edits.sort_by_key(|(span, _)| *span);
    let has_returns = placed.iter().position(|&byte| byte == b'\n').is_some_and(|end| placed[..end].ends_with(b"\r"));
    let mut routed = Vec::with_capacity(placed.len() + edits.iter().map(|(_, text)| text.len()).sum::<usize>());
    let mut copied = 0;
    for (span, text) in edits {
        routed.extend(&placed[copied..span.start as usize]);
        routed.extend(if has_returns { text.replace('\n', "\r\n") } else { text }.as_bytes());
        copied = span.end as usize;
    }
    routed.extend(&placed[copied..]);
    routed
}

struct Writer<'a> {
    technology: &'a Technology,
    splices: &'a Splices,
}

impl Writer<'_> {
    fn paths(&self, wiring: &Wiring) -> String {
        let mut text = String::new();
        wiring.segments.iter().for_each(|segment| self.segment(segment, &mut text));
        for placed in &wiring.vias {
            let via = &self.technology.vias[placed.via as usize];
            self.start(via.metals().unwrap_or_default().0, placed.at, &mut text);
            text.push(' ');
            text.push_str(&via.name);
        }
        for &(layer, rect) in &wiring.patches {
            let [anchor, _] = rect.grown(-self.technology.layer(layer).width / 2).corners();
            self.start(layer, anchor, &mut text);
            let Rect { left, bottom, right, top } = rect.moved(Point::new(-anchor.x, -anchor.y));
            let edges = [left, bottom, right, top].map(|units| self.in_file(units));
            push_numbers(&mut text, [" RECT ( ", " ", " ", " "], edges);
            text.push_str(" )");
        }
        text
    }

    fn segment(&self, &Segment { layer, ends: [from, to], .. }: &Segment, text: &mut String) {
        self.start(layer, from, text);
        if from.y == to.y {
            push_numbers(text, [" ( "], [self.in_file(to.x)]);
            text.push_str(" * )");
        } else {
            push_numbers(text, [" ( * "], [self.in_file(to.y)]);
            text.push_str(" )");
        }
    }

    fn start(&self, layer: LayerId, at: Point, text: &mut String) {
        text.push_str(if text.is_empty() { "\n  + ROUTED " } else { "\n    NEW " });
        text.push_str(&self.technology.layer(layer).name);
        push_numbers(text, [" ( ", " "], [self.in_file(at.x), self.in_file(at.y)]);
        text.push_str(" )");
    }

    fn definition(&self, via: &Via) -> String {
        let mut text = format!("- {}", via.name);
        for &(layer, rect) in &via.shapes {
            let [left, bottom, right, top] =
                [rect.left, rect.bottom, rect.right, rect.top].map(|units| self.in_file(units));
            // Writing to a string cannot fail.
            let _ =
                write!(text, "\n  + RECT {} ( {left} {bottom} ) ( {right} {top} )", self.technology.layer(layer).name);
        }
        text + " ;\n"
    }

    fn in_file(&self, units: i32) -> i32 {
        units / self.splices.scale
    }
}
