//! Reads LEF files. Their texts go in, and one [`Library`] comes out: the layers with their rules, the vias and the
//! macros.

mod antenna;
mod block;
mod class;
mod geometry;
mod layer;
mod macros;
mod spacing;
mod via;

use super::library::{BUS_BRACKETS, Library};
use super::tokens::{Parsed, Tokens};
use crate::formats::text::diagnostic::{Diagnostic, Finding, Findings};
use crate::formats::text::source::Source;
use crate::model::chip::Via;
use block::defer_error;
use layer::LayerReader;
use macros::MacroReader;

/// The statements that open a block which ends with the same word, and say nothing that routing needs.
const SKIPPED_BLOCKS: [&str; 5] = ["UNITS", "PROPERTYDEFINITIONS", "IRDROP", "NOISETABLE", "CORRECTIONTABLE"];

/// Statements of any version of LEF that say nothing which routing needs.
const SKIPPED_STATEMENTS: [&str; 21] = [
    "VERSION",
    "NAMESCASESENSITIVE",
    "DIVIDERCHAR",
    "CLEARANCEMEASURE",
    "FIXEDMASK",
    "NOWIREEXTENSIONATPIN",
    "MINFEATURE",
    "DIELECTRIC",
    "UNIVERSALNOISEMARGIN",
    "EDGERATETHRESHOLD1",
    "EDGERATETHRESHOLD2",
    "EDGERATESCALEFACTOR",
    "INPUTPINANTENNASIZE",
    "OUTPUTPINANTENNASIZE",
    "INOUTPINANTENNASIZE",
    "ANTENNAINPUTGATEAREA",
    "ANTENNAINOUTDIFFAREA",
    "ANTENNAOUTPUTDIFFAREA",
    "&DEFINE",
    "&DEFINES",
    "&DEFINEB",
];

/// What must be known of a file before any is read.
pub(super) struct Preview {
    pub units_per_micron: Option<u32>,
    pub has_layers: bool,
}

pub(super) fn preview(text: &str) -> Preview {
    let (mut tokens, mut preview) = (Tokens::new(text, 1.0), Preview { units_per_micron: None, has_layers: false });
    while !tokens.is_done() && !preview.has_layers {
        match tokens.take().keyword().as_str() {
            "DATABASE" if tokens.eat("MICRONS") => preview.units_per_micron = tokens.count(u32::MAX, "").ok(),
            "PROPERTYDEFINITIONS" => drop(tokens.skip_block("PROPERTYDEFINITIONS")),
            "MACRO" => break,
            word => preview.has_layers = word == "TYPE" && tokens.eat("ROUTING"),
        }
    }
    preview
}

/// `sources` has the files with layers first. Warnings are added to `diagnostics`, and errors too if there is no library.
pub(super) fn read(sources: &[Source], units_per_micron: i32, diagnostics: &mut Vec<Diagnostic>) -> Option<Library> {
    let database_units = sources.first().and_then(|source| preview(&source.text).units_per_micron);
    let resolution =
        database_units.and_then(|units| units_per_micron.unsigned_abs().checked_div(units)).unwrap_or(1).max(1);
    let (mut library, mut layers) = (Library::default(), LayerReader::new(resolution.into()));
    library.stack.technology.units_per_micron = units_per_micron;
    let mut rules = Vec::new();
    for (file, source) in sources.iter().enumerate() {
        let mut reader = Reader {
            tokens: Tokens::new(&source.text, units_per_micron.into()),
            library: &mut library,
            layers: &mut layers,
            rules: &mut rules,
            sources,
            file,
            bus_brackets: BUS_BRACKETS,
            findings: Findings::default(),
        };
        let ending = reader.statements();
        let mut findings = reader.findings;
        findings.record(ending);
        let has_errors = findings.has_errors();
        diagnostics.extend(findings.finish(source));
        if has_errors {
            return None;
        }
    }
    via::add_from_rules(rules, &mut library.stack);
    layer::note_unmeasured_sides(&mut library.stack);
    Some(library)
}

struct Reader<'a, 'r> {
    tokens: Tokens<'a>,
    library: &'r mut Library,
    layers: &'r mut LayerReader,
    rules: &'r mut Vec<Via>,
    sources: &'r [Source],
    file: usize,
    bus_brackets: [char; 2],
    findings: Findings,
}

impl Reader<'_, '_> {
    fn statements(&mut self) -> Parsed<()> {
        while !self.tokens.is_done() {
            let (first, tokens, stack) = (self.tokens.take(), &mut self.tokens, &mut self.library.stack);
            match first.keyword().as_str() {
                "LAYER" => self.layers.read(tokens, stack, self.file, self.sources)?,
                "VIA" => via::read_via(tokens, stack, self.file, false)?,
                "VIARULE" => self.rules.extend(via::read_rule(tokens, stack)?),
                "MACRO" => self.read_macro()?,
                "NONDEFAULTRULE" => class::read(tokens, stack, self.file)?,
                "SPACING" => layer::read_same_net_spacings(tokens, stack)?,
                "MANUFACTURINGGRID" => {
                    stack.technology.manufacturing_grid = tokens.length()?;
                    tokens.expect(";")?;
                }
                "BUSBITCHARS" => {
                    self.bus_brackets = tokens.bus_brackets().unwrap_or(BUS_BRACKETS);
                    tokens.skip_statement()?;
                }
                "USEMINSPACING" => {
                    if tokens.eat("OBS") {
                        stack.are_obstructions_wide = tokens.eat("OFF");
                    }
                    tokens.skip_statement()?;
                }
                "SITE" | "ARRAY" => {
                    let name = tokens.word("a name")?;
                    tokens.skip_block(name.text)?;
                }
                "BEGINEXT" => tokens.skip_to(&["ENDEXT"]).and_then(|()| tokens.expect("ENDEXT"))?,
                // Files that were joined into one have this in the middle.
                "END" => drop(tokens.take()),
                ";" => {}
                word if SKIPPED_BLOCKS.contains(&word) => tokens.skip_block(word)?,
                word if word == "MAXVIASTACK" || word == "CLEARANCEMEASURE" && tokens.peek().is("MAXXY") => {
                    stack.note_unhonoured(word);
                    tokens.skip_statement()?;
                }
                word if SKIPPED_STATEMENTS.contains(&word) => tokens.skip_statement()?,
                _ => {
                    tokens.skip_statement()?;
                    let message = "LEF has no such statement here, so everything up to the next `;` was skipped";
                    self.findings.add(Finding::warning(first.span, message));
                }
            }
        }
        Ok(())
    }

    fn read_macro(&mut self) -> Parsed<()> {
        let name = self.tokens.word("a macro's name")?;
        let mut reader =
            MacroReader { stack: &self.library.stack, bus_brackets: self.bus_brackets, unknown_layers: Vec::new() };
        let read = defer_error(&mut self.tokens, name, |tokens| reader.read(tokens))?;
        for layer in reader.unknown_layers {
            let message = format!("the technology has no layer `{}`, so the shapes on it are passed over", layer.text);
            let warning = (layer.text.to_owned(), (self.file, Finding::warning(layer.span, message)));
            self.library.unknown_layers.entry(name.text.to_owned()).or_default().push(warning);
        }
        match (self.library.macros.get(name.text), read) {
            (Some(Ok(earlier)), Ok(again)) if *earlier == again => {}
            (Some(_), _) => {
                let warning =
                    format!("the macro `{}` is defined again, and differently; the first one counts", name.text);
                self.findings.add(Finding::warning(name.span, warning));
            }
            (None, read) => {
                drop(self.library.macros.insert(name.text.to_owned(), read.map_err(|error| (self.file, error))));
            }
        }
        Ok(())
    }
}
