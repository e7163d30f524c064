//! A design that is put together from a few words. DEF's numbers are nanometres, and LEF's microns.
//!
//! The die is 12 µm square. The metals `m1` to `m4` are 0.1 wide and 0.1 apart, on tracks at each multiple of 0.4,
//! and the odd ones run along x. The vias `v12` to `v34` have cuts `c1` to `c3` and pads of 0.1 by 0.1.

use std::collections::BTreeMap;
use std::fmt::Write;

use serde_json::{Value, json};

use super::chips::{design, section};
use super::{Run, Sandbox};

const SECTIONS: [&str; 8] =
    ["VIAS", "NONDEFAULTRULES", "COMPONENTS", "PINS", "BLOCKAGES", "FILLS", "SPECIALNETS", "NETS"];

/// The wiring of net `a` in [`Tiny::across`].
pub const ACROSS: &str = "m1 ( 2000 6000 ) ( 10000 * )";

/// It comes down on each of those pins with a pad of just the pin's size, and so adds no metal on m1.
pub const OVER: &str = "m1 ( 2000 6000 ) v12 ( 10000 * ) v12";

/// Metal that is over 1 µm wide needs 0.5 µm of room.
pub const TABLE: &str = "SPACINGTABLE PARALLELRUNLENGTH 0 WIDTH 0 0.1 WIDTH 1 0.5 ;";

/// [`ACROSS`] with patches on m1, each given where it lies.
pub fn across_with(patches: &[[i32; 4]]) -> String {
    patches.iter().fold(ACROSS.to_owned(), |wiring, [left, bottom, right, top]| {
        format!("{wiring} NEW m1 ( 0 0 ) RECT ( {left} {bottom} {right} {top} )")
    })
}

#[derive(Clone, Default)]
pub struct Tiny {
    rules: BTreeMap<&'static str, String>,
    unspaced: &'static str,
    library: String,
    items: BTreeMap<&'static str, Vec<String>>,
    /// Each net's pins and its options.
    nets: BTreeMap<&'static str, [String; 2]>,
    flags: &'static str,
}

impl Tiny {
    /// With a net `a` whose two pins lie on one track.
    pub fn across() -> Self {
        Self::default().net("a", &[("m1", 2000, 6000), ("m1", 10000, 6000)])
    }

    /// More statements for a layer.
    pub fn rule(mut self, layer: &'static str, statements: &str) -> Self {
        write!(self.rules.entry(layer).or_default(), " {statements}").unwrap();
        self
    }

    /// A property with one rule, which its first word names.
    pub fn lef58(self, layer: &'static str, rule: &str) -> Self {
        self.rule(layer, &format!("PROPERTY LEF58_{} \"{rule} ;\" ;", rule.split(' ').next().unwrap()))
    }

    /// More text after the technology.
    pub fn lef(mut self, text: &str) -> Self {
        writeln!(self.library, "{text}").unwrap();
        self
    }

    pub fn item(mut self, section: &'static str, text: &str) -> Self {
        self.items.entry(section).or_default().push(text.to_owned());
        self
    }

    /// A cell `u` at the origin, so that its shapes are given where they lie.
    pub fn cell(self, body: &str) -> Self {
        self.lef(&format!("MACRO CELL SIZE 12 BY 12 ; {body} END CELL")).item("COMPONENTS", "u CELL + FIXED ( 0 0 ) N")
    }

    /// Adds I/O pins as small as a wire is wide.
    pub fn net(mut self, net: &'static str, pins: &[(&str, i32, i32)]) -> Self {
        for (layer, x, y) in pins {
            let name = format!("p{}", self.items.get("PINS").map_or(0, Vec::len));
            let pin = format!("{name} + NET {net} + LAYER {layer} ( -50 -50 ) ( 50 50 ) + FIXED ( {x} {y} ) N");
            self = self.item("PINS", &pin).lists(net, &format!("( PIN {name} )"));
        }
        self
    }

    /// Adds pins in brackets to a net, or else options.
    pub fn lists(mut self, net: &'static str, text: &str) -> Self {
        write!(self.nets.entry(net).or_default()[usize::from(text.starts_with('+'))], " {text}").unwrap();
        self
    }

    /// Fixed metal of another net.
    pub fn metal(self, layer: &str, [left, bottom, right, top]: [i32; 4]) -> Self {
        self.item("SPECIALNETS", &format!("other + RECT {layer} ( {left} {bottom} ) ( {right} {top} )"))
    }

    /// Takes a layer's `SPACING` away.
    pub fn without_spacing(self, layer: &'static str) -> Self {
        Self { unspaced: layer, ..self }
    }

    pub fn flags(self, flags: &'static str) -> Self {
        Self { flags, ..self }
    }

    fn technology(&self) -> String {
        let mut text = "VERSION 5.8 ;\nUNITS DATABASE MICRONS 1000 ; END UNITS\nMANUFACTURINGGRID 0.005 ;\n".to_owned();
        for name in ["m1", "c1", "m2", "c2", "m3", "c3", "m4"] {
            let kind = match name {
                "m1" | "m3" => "ROUTING ; DIRECTION HORIZONTAL ; PITCH 0.4 ; OFFSET 0",
                "m2" | "m4" => "ROUTING ; DIRECTION VERTICAL ; PITCH 0.4 ; OFFSET 0",
                _ => "CUT",
            };
            let more = self.rules.get(name).map_or("", String::as_str);
            let spacing = if name == self.unspaced { "" } else { "SPACING 0.1 ;" };
            writeln!(text, "LAYER {name} TYPE {kind} ; WIDTH 0.1 ; {spacing} {more} END {name}").unwrap();
        }
        for (low, high) in (1..4).map(|low| (low, low + 1)) {
            let shapes = [format!("m{low}"), format!("c{low}"), format!("m{high}")];
            let shapes = shapes.map(|layer| format!("LAYER {layer} ; RECT -0.05 -0.05 0.05 0.05 ;")).join(" ");
            writeln!(text, "VIA v{low}{high} DEFAULT {shapes} END v{low}{high}").unwrap();
        }
        text + &self.library
    }

    /// The DEF, with `ROUTED` wiring for some nets.
    pub fn def(&self, wiring: &[(&str, &str)]) -> String {
        let nets = self.nets.iter().map(|(name, [pins, options])| {
            let paths = wiring.iter().find(|(net, _)| net == name).map(|(_, paths)| format!(" + ROUTED {paths}"));
            format!("{name}{pins}{}{options}", paths.unwrap_or_default())
        });
        let mut items = self.items.clone();
        items.entry("NETS").or_default().extend(nets);
        design(12_000, &SECTIONS.iter().filter_map(|name| Some(section(name, items.get(name)?))).collect::<String>())
    }

    /// With the design as `a.def`.
    pub fn sandbox(&self) -> Sandbox {
        let sandbox = Sandbox::new();
        sandbox.write("tiny.lef", self.technology());
        sandbox.write("a.def", self.def(&[]));
        sandbox
    }

    pub fn read(&self) -> Run {
        self.sandbox().run(&format!("check a.def --json {}", self.flags))
    }

    pub fn judge(&self, wiring: &[(&str, &str)]) -> Run {
        self.judge_def(&self.def(wiring))
    }

    /// The routed DEF may be that of another design.
    pub fn judge_def(&self, routed: &str) -> Run {
        let sandbox = self.sandbox();
        sandbox.write("r.def", routed);
        sandbox.run(&format!("check a.def r.def --json {}", self.flags))
    }

    /// Requires that this wiring of net `a` is clean, by rules that are all honoured.
    #[track_caller]
    pub fn passes(&self, wiring: &str) {
        let run = self.judge(&[("a", wiring)]).exits(0);
        assert!(!run.stderr.contains("warning") && run.json()["unhonoured_rules"] == json!([]), "{}", run.stderr);
    }

    /// Requires that it breaks that rule and no other.
    #[track_caller]
    pub fn fails(&self, wiring: &str, rule: &str) -> Run {
        self.judge(&[("a", wiring)]).breaks(&[rule])
    }

    /// The figures that the report gives for each violation of this wiring of net `a`.
    pub fn measurements(&self, wiring: &str) -> Vec<String> {
        let sandbox = self.sandbox();
        sandbox.write("r.def", self.def(&[("a", wiring)]));
        sandbox.run("check a.def r.def --report reports").exits(1);
        let page = sandbox.read("reports/a.def/report.html");
        let figures = page.split("measured ").skip(1).filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
        figures.map(|rest| rest.split('<').next().unwrap().to_owned()).collect()
    }

    /// Requires that every net is routed and that `check` agrees. Gives the result and the routed DEF.
    #[track_caller]
    pub fn routes(&self) -> (Value, String) {
        let sandbox = self.sandbox();
        let result = sandbox.run(&format!("route a.def r.def --json {}", self.flags)).exits(0).json();
        let checked = sandbox.run(&format!("check a.def r.def --json {}", self.flags)).exits(0);
        assert!(!checked.stderr.contains("warning"), "{}", checked.stderr);
        assert_eq!(checked.json()["layers"], result["layers"]);
        (result, sandbox.read("r.def"))
    }
}
