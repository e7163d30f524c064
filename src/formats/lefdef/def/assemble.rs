//! Joins the nets to the pins that they name, once every section is read.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::design::Design;
use super::draft::{Draft, ListedNet};
use crate::formats::lefdef::library::{MAX_SHAPES, MacroPin, unknown};
use crate::formats::lefdef::tokens::{Parsed, Token};
use crate::formats::lefdef::units::common_multiple;
use crate::formats::text::diagnostic::Finding;
use crate::formats::text::source::Span;
use crate::model::chip::{AntennaPolicy, Chip, ChipNet, LayerId, Rect, Shape, ShapeKind, Terminal, Wiring};
use crate::model::{Costs, NetId};

/// A pin's component, its shapes, and whether it is a power pin.
type FoundPin = (Option<u32>, Range<u32>, bool);

/// Every net that has a name, those of `NETS` first.
#[derive(Default)]
struct Names<'a> {
    ids: FxHashMap<&'a str, NetId>,
    list: Vec<&'a str>,
}

impl<'a> Names<'a> {
    fn id(&mut self, name: &'a str) -> NetId {
        *self.ids.entry(name).or_insert_with(|| {
            self.list.push(name);
            NetId(self.list.len() as u32 - 1)
        })
    }
}

impl<'a> Draft<'a> {
    pub fn assemble(mut self) -> Design {
        let (listed, special) = (std::mem::take(&mut self.nets), std::mem::take(&mut self.special_nets));
        let (mut names, mut nets, mut routed, mut net_spans) = (Names::default(), Vec::new(), Vec::new(), Vec::new());
        // Past the limit, the places of shapes are not to be trusted.
        let is_whole = self.shapes.len() <= MAX_SHAPES;
        for net in listed.into_iter().filter(|_| is_whole) {
            let id = names.id(net.name.text);
            if id.index() == nets.len() {
                nets.push(ChipNet { name: net.name.text.to_owned(), ..ChipNet::default() });
                routed.push(Wiring::default());
                net_spans.push(net.name.span);
                self.splices.net_ends.push(net.end);
            }
            nets[id.index()].terminals.extend(self.claim_terminals(&net, id));
            self.add_wiring(&net.kept, id, ShapeKind::Wire);
            nets[id.index()].kept.append(net.kept);
            routed[id.index()].append(net.routed);
        }
        if is_whole {
            self.claim_the_rest(&special, &mut names);
        }
        for shape in self.shapes.iter().filter(|shape| shape.kind == ShapeKind::Supply) {
            if let Some(net) = shape.net.and_then(|net| nets.get_mut(net.index())) {
                net.is_supply = true;
            }
        }
        for net in &mut nets {
            let mut seen = FxHashSet::default();
            net.terminals.retain(|terminal| terminal.shapes.is_empty() || seen.insert(terminal.shapes.start));
        }
        let other_nets = names.list[nets.len()..].iter().map(|&name| name.to_owned()).collect();
        let (die, cutouts) = self.die_and_cutouts();
        self.splices.scale = self.tokens.scale as i32;
        let grid = common_multiple(self.splices.scale as u32, self.stack.technology.manufacturing_grid as u32);
        let placement_grid = grid.min(1 << 24) as i32;
        self.fit_rule_vias(placement_grid);
        let laid = self.lay_tracks(die, placement_grid);
        self.findings.record(laid);
        let chip = Chip {
            bottom_layer: 0,
            antenna_policy: AntennaPolicy::default(),
            top_layer: self.stack.technology.layers.len().saturating_sub(1) as LayerId,
            technology: self.stack.technology,
            die,
            cutouts,
            placement_grid,
            components: self.components,
            shapes: self.shapes,
            nets,
            other_nets,
            costs: Costs::CHIP,
            unhonoured_rules: self.stack.unhonoured.into_iter().collect(),
        };
        Design { chip, routed, net_spans, splices: self.splices, flaws: self.flaws }
    }

    fn die_and_cutouts(&mut self) -> (Rect, Vec<Rect>) {
        let die = self.die.iter().copied().reduce(Rect::hull).unwrap_or_default();
        if die.is_empty() && !self.findings.has_errors() {
            self.findings.add(Finding::error(Span::default(), "this design has no `DIEAREA`, or an empty one"));
        }
        (die, die.without(self.die.iter().copied()).into_vec())
    }

    /// Gives the net the pins that it lists, and returns those that are no power pins.
    fn claim_terminals(&mut self, net: &ListedNet<'a>, id: NetId) -> Vec<Terminal> {
        let mut terminals = Vec::new();
        for &[owner, pin] in &net.terminals {
            let cells = if owner.is("*") { self.components.len() } else { 0 };
            let found = self.tokens.allowance.spend(cells, owner.span).and_then(|()| self.pins_named(owner, pin));
            for (component, shapes, is_supply) in self.findings.record(found).unwrap_or_default() {
                self.claim(&shapes, id);
                terminals.extend((!is_supply).then(|| Terminal {
                    component,
                    pin: pin.text.to_owned(),
                    shapes,
                    ..Terminal::default()
                }));
            }
        }
        terminals
    }

    fn pins_named(&self, owner: Token, pin: Token) -> Parsed<Vec<FoundPin>> {
        let of_component = |component: u32| {
            let (found, shapes) = self.pins_of(component).find(|(found, _)| found.name == pin.text)?;
            Some((Some(component), shapes, found.is_supply))
        };
        if owner.is("*") {
            return Ok((0..self.components.len() as u32).filter_map(of_component).collect());
        }
        match self.component_ids.get(owner.text) {
            Some(None) => Ok(Vec::new()),
            Some(&Some(component)) => of_component(component).map(|found| vec![found]).ok_or_else(|| {
                let (kind, pins) = (&self.components[component as usize].kind, &self.macros[component as usize].pins);
                let names: Vec<_> = pins.iter().take(12).map(|pin| pin.name.as_str()).collect();
                pin.error(format!("unknown pin `{}` of the macro `{kind}`", pin.text))
                    .help(format!("its pins are {}", names.join(", ")))
            }),
            None if owner.is("PIN") => {
                let found = self
                    .pins
                    .get(pin.text)
                    .ok_or_else(|| unknown("pin", pin, std::iter::empty()).help("it is not in `PINS`"))?;
                Ok(vec![(None, found.shapes.clone(), false)])
            }
            None => Err(unknown("component", owner, std::iter::empty())),
        }
    }

    fn pins_of(&self, component: u32) -> impl Iterator<Item = (&'a MacroPin, Range<u32>)> + use<'a> {
        let start = self.components[component as usize].shapes.start;
        self.macros[component as usize].pins.iter().scan(start, |next, pin| {
            let start = std::mem::replace(next, *next + pin.shapes.len() as u32);
            Some((pin, start..*next))
        })
    }

    fn claim(&mut self, shapes: &Range<u32>, net: NetId) {
        self.shapes[shapes.start as usize..shapes.end as usize]
            .iter_mut()
            .for_each(|shape| shape.net = shape.net.or(Some(net)));
    }

    /// What no net of `NETS` has listed goes to the special nets, or else to the net that it names.
    fn claim_the_rest(&mut self, special: &[ListedNet<'a>], names: &mut Names<'a>) {
        for net in special {
            self.claim_terminals(net, names.id(net.name.text));
        }
        let mut supplies: FxHashSet<_> =
            special.iter().filter(|net| net.is_supply).map(|net| names.id(net.name.text)).collect();
        for component in 0..self.components.len() as u32 {
            for (pin, shapes) in self.pins_of(component).filter(|(pin, shapes)| pin.is_supply && !shapes.is_empty()) {
                let net = self.shapes[shapes.start as usize].net.unwrap_or_else(|| names.id(&pin.name));
                self.claim(&shapes, net);
                supplies.insert(net);
            }
        }
        let mut pins: Vec<_> = self.pins.values().map(|pin| (pin.shapes.clone(), pin.net)).collect();
        pins.sort_unstable_by_key(|(shapes, net)| (shapes.start, *net));
        pins.iter().for_each(|(shapes, net)| self.claim(shapes, names.id(net)));
        for net in special {
            let id = names.id(net.name.text);
            self.add_wiring(&net.kept, id, if supplies.contains(&id) { ShapeKind::Supply } else { ShapeKind::Wire });
        }
    }

    fn add_wiring(&mut self, wiring: &Wiring, net: NetId, kind: ShapeKind) {
        let (room, had_room) = ((MAX_SHAPES + 1).saturating_sub(self.shapes.len()), self.shapes.len() <= MAX_SHAPES);
        let shapes = wiring.shapes(&self.stack.technology).take(room);
        self.shapes.extend(shapes.map(|(layer, rect)| Shape::new(layer, rect, kind, Some(net))));
        if had_room && self.shapes.len() > MAX_SHAPES {
            self.findings.add(Finding::error(Span::default(), "the fixed wiring is over the limit on shapes"));
        }
    }
}
