//! A `LAYER` with its design rules, and its place in the stack.

use rustc_hash::FxHashMap;

use crate::formats::lefdef::library::Stack;
use crate::formats::lefdef::tokens::{Parsed, Token, Tokens};
use crate::formats::text::source::Source;
use crate::model::Axis;
use crate::model::chip::{Layer, LayerId, LineEnd, WideSpacing};

const MAX_METALS: usize = 24;
const MOST_RULES: usize = 400;
/// Statements that describe a layer, or that only qualify another rule.
const NO_RULES: [&str; 15] = [
    "CAPACITANCE",
    "EDGECAPACITANCE",
    "THICKNESS",
    "HEIGHT",
    "SHRINKAGE",
    "CAPMULTIPLIER",
    "ANTENNAMODEL",
    "DENSITYCHECKWINDOW",
    "DENSITYCHECKSTEP",
    "DIAGPITCH",
    "DIAGWIDTH",
    "DIAGSPACING",
    "DIAGMINEDGELENGTH",
    "PREFERENCLOSURE",
    "FILLACTIVESPACING",
];

#[derive(Default)]
pub(super) struct LayerReader {
    /// The cut layer above the highest metal so far. It joins the stack with the next metal.
    cut: Option<Layer>,
    /// Each metal and cut as it was first defined.
    known: FxHashMap<String, Layer>,
    /// The file that the metals come from.
    file: Option<usize>,
}

/// A layer while its statements are read.
#[derive(Default)]
struct Draft {
    layer: Layer,
    kind: String,
    pitches: Option<[i32; 2]>,
    offsets: Option<[i32; 2]>,
    unhonoured: Vec<String>,
}

impl LayerReader {
    pub fn read(&mut self, tokens: &mut Tokens, stack: &mut Stack, file: usize, sources: &[Source]) -> Parsed<()> {
        let name = tokens.word("a layer's name")?;
        let mut draft = Draft { layer: Layer { name: name.text.to_owned(), ..Layer::default() }, ..Draft::default() };
        while !tokens.eat("END") {
            draft.read_statement(tokens)?;
        }
        tokens.expect(name.text)?;
        let layers = &mut stack.technology.layers;
        let is_metal = draft.kind == "ROUTING";
        if is_metal {
            draft.finish_metal(name)?;
            let first = *self.file.get_or_insert(file);
            if self.known.get(name.text).map_or(first != file, |known| *known != draft.layer) {
                let clash =
                    format!("the layer `{}` does not agree with the layers of {}", name.text, sources[first].name);
                let help = "a design has one technology: name its LEF files with `--lef`, or give each library a folder of its own";
                return Err(name.error(clash).help(help));
            }
        }
        if stack.layer_ids.contains_key(name.text) {
            return Ok(());
        }
        let id = if is_metal {
            if layers.len() / 2 + 1 >= MAX_METALS {
                return Err(name.error(format!("over the limit of {MAX_METALS} routing layers")));
            }
            if !layers.is_empty() {
                layers.push(self.cut.take().unwrap_or_default());
            }
            self.known.insert(name.text.to_owned(), draft.layer.clone());
            layers.push(draft.layer);
            Some(layers.len() - 1)
        } else if draft.kind == "CUT" && !layers.is_empty() {
            self.cut.get_or_insert(draft.layer);
            Some(layers.len())
        } else {
            None
        };
        stack.layer_ids.insert(name.text.to_owned(), id.map(|id| id as LayerId));
        stack.unhonoured.extend(draft.unhonoured.into_iter().filter(|_| id.is_some()));
        Ok(())
    }
}

impl Draft {
    fn read_statement(&mut self, tokens: &mut Tokens) -> Parsed<()> {
        if tokens.eat(";") {
            return Ok(());
        }
        let (first, layer) = (tokens.word("a rule or `END`")?, &mut self.layer);
        let pair = |tokens: &mut Tokens| {
            let first = tokens.coordinate()?;
            Ok(Some([first, if tokens.at_number() { tokens.coordinate()? } else { first }]))
        };
        match first.keyword().as_str() {
            "TYPE" => tokens.take().keyword().as_str().clone_into(&mut self.kind),
            "DIRECTION" => layer.direction = Some(if tokens.take().is("VERTICAL") { Axis::Y } else { Axis::X }),
            "PITCH" => self.pitches = pair(tokens)?,
            "OFFSET" => self.offsets = pair(tokens)?,
            "WIDTH" => layer.width = tokens.length()?,
            "MINWIDTH" => layer.min_width = tokens.length()?,
            "AREA" => layer.min_area = (tokens.number()? * tokens.scale.powi(2)).round().clamp(0.0, 1e16) as i64,
            "RESISTANCE" if tokens.eat("RPERSQ") => {
                layer.resistance = tokens.number().ok().map(|ohms| (ohms * 1e6) as u64);
            }
            "SPACING" => self.read_spacing(tokens)?,
            "SPACINGTABLE" if tokens.eat("PARALLELRUNLENGTH") => self.read_table(tokens)?,
            "SPACINGTABLE" => {
                let kind = tokens.take();
                // Its first row says what two thin wires need.
                if kind.is("TWOWIDTHS") && tokens.eat("WIDTH") {
                    tokens.length()?;
                    if tokens.eat("PRL") {
                        tokens.take();
                    }
                    layer.spacing = layer.spacing.max(tokens.length()?);
                }
                self.unhonoured.push(format!("SPACINGTABLE {}", kind.keyword().as_str()));
            }
            "PROPERTY" => {
                let name = tokens.take().keyword();
                self.unhonoured.extend(name.as_str().starts_with("LEF5").then(|| name.as_str().to_owned()));
            }
            word @ ("ACCURRENTDENSITY" | "DCCURRENTDENSITY") => {
                // A table's rows are statements of their own, and one of them is called WIDTH.
                tokens.take();
                if !tokens.at_number() {
                    tokens.skip_to(&["TABLEENTRIES"])?;
                }
                self.unhonoured.push(word.to_owned());
            }
            word => {
                self.unhonoured.extend((word != "RESISTANCE" && !NO_RULES.contains(&word)).then(|| word.to_owned()));
            }
        }
        if self.layer.wide_spacings.len() + self.layer.line_ends.len() > MOST_RULES {
            return Err(first.error(format!("over the limit of {MOST_RULES} spacing rules for a layer")));
        }
        tokens.skip_statement()
    }

    fn read_spacing(&mut self, tokens: &mut Tokens) -> Parsed<()> {
        let (spacing, layer) = (tokens.length()?, &mut self.layer);
        if tokens.peek().is(";") {
            layer.spacing = layer.spacing.max(spacing);
            return Ok(());
        }
        let kind = tokens.take().keyword();
        let mut rest = match kind.as_str() {
            "ENDOFLINE" => {
                let narrower_than = tokens.length()?;
                tokens.expect("WITHIN")?;
                let rule = LineEnd {
                    narrower_than,
                    within: tokens.length()?,
                    spacing,
                    end_to_end: spacing,
                    parallel_edge: None,
                };
                layer.line_ends.extend(tokens.peek().is(";").then_some(rule));
                tokens.peek().keyword()
            }
            "RANGE" => {
                let rule = WideSpacing { wider_than: tokens.length()? - 1, up_to: i32::MAX, run_over: None, spacing };
                tokens.length()?;
                layer.wide_spacings.extend(tokens.peek().is(";").then_some(rule));
                tokens.peek().keyword()
            }
            _ => kind,
        }
        .as_str()
        .to_owned();
        if rest != ";" {
            rest.insert_str(0, "SPACING ");
            self.unhonoured.push(rest);
        }
        Ok(())
    }

    fn read_table(&mut self, tokens: &mut Tokens) -> Parsed<()> {
        let mut runs = Vec::new();
        while tokens.at_number() {
            let run = tokens.coordinate()?;
            // The first column holds for any two shapes, even corner to corner.
            runs.push((!runs.is_empty()).then_some(run));
        }
        let mut is_first_row = true;
        while tokens.eat("WIDTH") {
            let (wider_than, mut before) = (tokens.length()?, 0);
            for &run_over in &runs {
                let spacing = tokens.length()?;
                if is_first_row && run_over.is_none() {
                    self.layer.spacing = self.layer.spacing.max(spacing);
                } else if spacing > before.max(self.layer.spacing) {
                    self.layer.wide_spacings.push(WideSpacing { wider_than, up_to: i32::MAX, run_over, spacing });
                }
                before = spacing;
            }
            is_first_row = false;
        }
        Ok(())
    }

    fn finish_metal(&mut self, name: Token) -> Parsed<()> {
        let layer = &mut self.layer;
        if layer.width <= 0 {
            return Err(name.error(format!("the routing layer `{}` has no WIDTH", name.text)));
        }
        layer.min_width = if layer.min_width > 0 { layer.min_width.min(layer.width) } else { layer.width };
        // A rule for metal that is no wider than a wire is a rule for all metal.
        let for_all =
            layer.wide_spacings.iter().filter(|rule| rule.wider_than < layer.width && rule.run_over.is_none());
        layer.spacing = for_all.map(|rule| rule.spacing).fold(layer.spacing, i32::max);
        layer.wide_spacings.retain(|rule| rule.spacing > layer.spacing);
        let across = usize::from(*layer.direction.get_or_insert(Axis::X) == Axis::X);
        layer.pitch = self
            .pitches
            .map(|pitches| pitches[across])
            .filter(|&pitch| pitch > 0)
            .unwrap_or(layer.width + layer.spacing);
        layer.offset = self.offsets.map_or(layer.pitch / 2, |offsets| offsets[across]);
        Ok(())
    }
}

/// The `SPACING` block. Its rules are honoured where the plain spacing implies them.
pub(super) fn read_same_net_spacings(tokens: &mut Tokens, stack: &mut Stack) -> Parsed<()> {
    while tokens.eat("SAMENET") {
        let [first, second] =
            [tokens.word("a layer")?, tokens.word("a layer")?].map(|name| stack.layer(name).ok().flatten());
        let spacing = tokens.length()?;
        if let (Some(first), Some(second)) = (first, second)
            && spacing > if first == second { stack.technology.layer(first).spacing } else { 0 }
        {
            stack.note_unhonoured("SAMENET");
        }
        tokens.skip_statement()?;
    }
    tokens.skip_block("SPACING")
}
