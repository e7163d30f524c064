//! A chip with its wiring, its failures and its violations. `result` turns that into the figures and the messages of
//! `result.json`.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::limits::LayerLimit;
use crate::check::Tally;
use crate::check::chip::{Judged, Pieces, Violation, layer_totals};
use crate::formats::Format;
use crate::model::chip::{Antenna, Chip, ChipFailure, ChipNet, LayerId, Point, Rect, Shape, ShapeKind, Wiring};
use crate::model::{Cell, NetId, RoutingBound, Trace};
use crate::report::drawing::packed::Packed;
use crate::report::outcome::inventory::Inventory;
use crate::report::outcome::net::NetResult;
use crate::report::outcome::reasons::{Wording, congestion};
use crate::report::outcome::result::{AntennaResult, AnyRule, GridSize, RunResult};

pub(crate) struct ChipLayout {
    pub chip: Arc<Chip>,
    /// This and the next two have one entry for each net.
    pub wiring: Vec<Wiring>,
    pub judged: Vec<Judged>,
    pub failures: Vec<Option<ChipFailure>>,
    pub trace: Trace,
    /// By metal, how much track the fixed shapes leave free, in the model's units. Empty unless the router has counted it.
    pub capacity: Vec<u64>,
    /// In the order of their nets.
    pub antennas: Vec<Antenna>,
    /// This and the rest are empty unless another router's result was judged.
    pub violations: Vec<Violation>,
    pub added: Vec<Shape>,
    /// The unconnected pieces of each net that is open.
    pub pieces: FxHashMap<NetId, Pieces>,
    /// The wiring of nets that the placed design does not route.
    pub unknown_nets: FxHashMap<NetId, Wiring>,
}

impl ChipLayout {
    pub fn new(chip: Arc<Chip>, wiring: Vec<Wiring>, judged: Vec<Judged>) -> Self {
        Self {
            failures: vec![None; chip.nets.len()],
            trace: Trace::default(),
            capacity: Vec::new(),
            antennas: Vec::new(),
            chip,
            wiring,
            judged,
            violations: Vec::new(),
            added: Vec::new(),
            pieces: FxHashMap::default(),
            unknown_nets: FxHashMap::default(),
        }
    }

    /// A net's wires and the cuts of its vias as text, by which two saves are compared.
    pub(in crate::report) fn packed_wire(&self, net: usize) -> String {
        let (wiring, mut packed) = (&self.wiring[net], Packed::default());
        let cuts =
            wiring.vias.iter().flat_map(|via| via.shapes(&self.chip.technology)).filter(|(layer, _)| layer % 2 == 1);
        let mut shapes: Vec<_> =
            wiring.segments.iter().map(|segment| (segment.layer, segment.rect())).chain(cuts).collect();
        shapes.sort_unstable();
        shapes.into_iter().for_each(|(layer, rect)| packed.shape(layer, None, rect));
        packed.into_text()
    }

    pub(in crate::report) fn inventory(&self) -> Inventory {
        let sides =
            |layer: u8, Rect { left, bottom, right, top }| [layer.into(), left, bottom, right, top].map(i64::from);
        let loose = |kind| {
            let shapes = self.loose_shapes().filter(move |(_, shape)| shape.kind == kind);
            shapes.map(move |(_, shape)| sides(shape.layer, shape.rect))
        };
        Inventory::default()
            .with("cells", self.chip.components.iter().map(|cell| sides(0, cell.outline)))
            .with("blockages", loose(ShapeKind::Obstruction))
            .with("shapes of I/O pins", loose(ShapeKind::Pin))
            .with("shapes of supply wiring", loose(ShapeKind::Supply))
            .with("shapes of fixed wiring", loose(ShapeKind::Wire))
    }

    /// The area that is drawn: the die, any violations and failed pins outside it, and a margin for metal that
    /// overhangs it.
    pub(super) fn frame(&self) -> Rect {
        let pins = (0..self.failures.len()).filter_map(|net| Some(self.failed_pin(net)?.1));
        let faults = self.violations.iter().map(|violation| violation.bbox).chain(pins);
        let all = faults.map(|place| self.within_reach(place)).fold(self.chip.die, Rect::hull);
        all.grown(all.width().max(all.height()) / 80 + 1)
    }

    /// Moves a place that lies far outside the die closer to it. Otherwise the die would shrink to a dot in the
    /// picture.
    pub(super) fn within_reach(&self, place: Rect) -> Rect {
        let die = self.chip.die;
        let reach = die.grown(die.width().max(die.height()) / 4);
        let [low, high] = place.corners().map(|point| reach.nearest(point));
        Rect::between(low, high)
    }

    /// The pin that keeps a net from being routed.
    pub(super) fn failed_pin(&self, net: usize) -> Option<(LayerId, Rect)> {
        let (ChipFailure::NoAccess { terminal, .. } | ChipFailure::PinShared { terminal, .. }) =
            self.failures[net].as_ref()?
        else {
            return None;
        };
        self.pin(net, *terminal as usize)
    }

    /// A pin's lowest layer and its bounding box, if it has a shape.
    pub(super) fn pin(&self, net: usize, terminal: usize) -> Option<(LayerId, Rect)> {
        let shapes = self.chip.shapes_of(&self.chip.nets[net].terminals[terminal].shapes).iter();
        shapes.map(|shape| (shape.layer, shape.rect)).reduce(|a, b| (a.0.min(b.0), a.1.hull(b.1)))
    }

    /// The shapes that belong to no cell and to no net's wiring. Each comes with its index in `chip.shapes`, unless the
    /// judged routes added it.
    pub(super) fn loose_shapes(&self) -> impl Iterator<Item = (Option<u32>, &Shape)> {
        let (chip, cells) = (&self.chip, &self.chip.components);
        let starts = [0].into_iter().chain(cells.iter().map(|cell| cell.shapes.end));
        let ends = cells.iter().map(|cell| cell.shapes.start).chain([chip.shapes.len() as u32]);
        let indices = starts.zip(ends).flat_map(|(start, end)| start..end);
        let fixed = indices.map(|index| (Some(index), &chip.shapes[index as usize]));
        fixed.chain(self.added.iter().map(|shape| (None, shape)))
    }

    pub fn result(&self, wording: &Wording) -> RunResult {
        let (chip, technology) = (&*self.chip, &self.chip.technology);
        // A net that breaks a rule has no cost, but its wire is there all the same.
        let has_wiring = |net: &usize| self.judged[*net].is_routed || !self.wiring[*net].is_empty();
        let nets = chip.nets.iter().enumerate().map(|(index, net)| {
            let (judged, failure) = (&self.judged[index], self.failures[index].as_ref());
            let wired = if has_wiring(&index) { *judged } else { Judged::default() };
            NetResult {
                reason: failure.map(ChipFailure::reason),
                message: failure.map(|failure| self.describe(net, failure, wording)),
                length_um: Some(technology.microns(wired.length as i64)),
                tally: Tally { cost: if judged.is_routed { judged.tally.cost } else { 0 }, ..wired.tally },
                ..NetResult::new(
                    &net.name,
                    net.named_pin_count(),
                    judged.is_routed.then_some((judged.tally, judged.lower_bound)),
                )
            }
        });
        let [width, height] = [chip.die.width(), chip.die.height()].map(|side| (side / technology.step()) as u32);
        let size = GridSize { width, height, layers: technology.metals().len() as u32 };
        let mut result = RunResult::of(nets.collect(), RoutingBound::default(), Format::Def, size);
        result.optimal &= result.headline.total_cost == 0;
        let wired = (0..chip.nets.len()).filter(has_wiring);
        result.length_um = Some(technology.microns(wired.clone().map(|net| self.judged[net].length as i64).sum()));
        result.layers = layer_totals(chip, wired.flat_map(|net| [&self.wiring[net], &chip.nets[net].kept]));
        result.capacity_um = self.capacity.iter().map(|&length| technology.microns(length as i64)).collect();
        result.unhonoured_rules.clone_from(&chip.unhonoured_rules);
        self.violations
            .iter()
            .for_each(|violation| *result.violations_by_rule.entry(AnyRule::Chip(violation.rule)).or_default() += 1);
        result
    }

    pub fn antenna_results(&self) -> Vec<AntennaResult> {
        let chip = &*self.chip;
        let result = |antenna: &Antenna| {
            let terminal = &chip.nets[antenna.net.index()].terminals[antenna.terminal as usize];
            AntennaResult {
                net: chip.net_name(antenna.net).to_owned(),
                cell: terminal.component.map(|cell| chip.components[cell as usize].name.clone()),
                pin: terminal.pin.clone(),
                layer: chip.technology.layer(antenna.layer).name.clone(),
                kind: antenna.kind().replace(' ', "_"),
                ratio: antenna.ratio,
                limit: antenna.limit,
            }
        };
        self.antennas.iter().map(result).collect()
    }

    /// Why a net is not routed. A limit on the layers is named first, since without it the net might be routed.
    fn describe(&self, net: &ChipNet, failure: &ChipFailure, wording: &Wording) -> String {
        let chip = &*self.chip;
        let may_need_layers = match failure {
            // A pin below the top layer has the vias that it would have without a limit.
            ChipFailure::NoAccess { terminal, .. } => {
                let shapes = chip.shapes_of(&net.terminals[*terminal as usize].shapes);
                shapes.iter().any(|shape| shape.layer >= chip.top_layer)
            }
            ChipFailure::PinShared { .. } | ChipFailure::TimeLimit => false,
            _ => true,
        };
        let limits: Vec<_> = LayerLimit::in_force(chip).map(|limit| limit.in_words()).collect();
        let why = self.describe_failure(net, failure, wording);
        if may_need_layers && !limits.is_empty() {
            format!("{}; within that limit, {why}", limits.join(", "))
        } else {
            why
        }
    }

    fn describe_failure(&self, net: &ChipNet, failure: &ChipFailure, wording: &Wording) -> String {
        let (chip, technology) = (&*self.chip, &self.chip.technology);
        match failure {
            ChipFailure::NoAccess { terminal, obstacle } => {
                let terminal = &net.terminals[*terminal as usize];
                let why = match (obstacle, chip.shapes_of(&terminal.shapes).iter().map(|shape| shape.layer).min()) {
                    (_, Some(layer)) if layer > chip.top_layer => {
                        format!("it lies on {}, above the top layer", technology.layer(layer).name)
                    }
                    (Some(obstacle), _) => {
                        let Shape { rect, layer, .. } = chip.shapes[*obstacle as usize];
                        let near = chip.shapes_of(&terminal.shapes).first().map_or(rect, |pin| pin.rect.meeting(rect));
                        format!(
                            "{} is in the way, on {} near {}",
                            chip.shape_name(*obstacle),
                            technology.layer(layer).name,
                            technology.label(near.centre())
                        )
                    }
                    (None, None) => "it is not placed, or has no shape on a routing layer".to_owned(),
                    (None, Some(_)) => "no via leads from it to a track on the die".to_owned(),
                };
                format!("its {} has no legal access: {why}", chip.terminal_name(terminal))
            }
            ChipFailure::PinShared { terminal, owner } => {
                let pin = chip.terminal_name(&net.terminals[*terminal as usize]);
                format!("its {pin} is already a pin of net `{}`{}", chip.net_name(*owner), wording.line_of_net(*owner))
            }
            ChipFailure::WalledIn => "fixed shapes leave no way along the tracks between its pins".to_owned(),
            ChipFailure::Congested(found) => {
                congestion(found, |net| chip.net_name(net), |cell| technology.label(on_die(chip, cell)))
            }
            ChipFailure::DesignRule => "each route that was tried for it broke a design rule".to_owned(),
            ChipFailure::TimeLimit => wording.time_limit(),
        }
    }
}

/// Where a cell of the router's trace lies.
pub(super) fn on_die(chip: &Chip, cell: Cell) -> Point {
    Point::new(cell.x as i32, cell.y as i32).moved(chip.die.corners()[0])
}
