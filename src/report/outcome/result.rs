//! The figures of a run, as `result.json` holds them. Programs read this: add fields, never change one.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::changes::Changes;
use super::reference::{Pair, ReferenceFigures};
use crate::check::chip::LayerTotal;
use crate::check::{Tally, chip, global, grid};
use crate::formats::{Diagnostic, Format, Habit};
use crate::model::{Kind, Reason, RoutingBound};
use crate::router::{Effort, Options, Order, Strategy};
use crate::text::{counted, grouped};

pub(crate) const SCHEMA: u32 = 1;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Status {
    Routed,
    Partial,
    #[default]
    Invalid,
    /// The netlist was checked and has no errors; nothing was routed.
    Valid,
}

impl Status {
    pub fn exit_code(self) -> u8 {
        match self {
            Self::Routed | Self::Valid => 0,
            Self::Partial => 1,
            Self::Invalid => 2,
        }
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::Routed => "routed",
            Self::Partial => "partial",
            Self::Invalid => "invalid",
            Self::Valid => "valid",
        }
    }
}

/// The figures that the index and the log show.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Headline {
    pub status: Status,
    pub nets_total: usize,
    pub nets_routed: usize,
    pub total_cost: u64,
    /// For a global routing.
    #[serde(default)]
    pub total_overflow: Option<u64>,
}

impl Headline {
    /// The status for people, to whom `partial` would hide that rules are broken, and `invalid` which file is at fault.
    pub fn standing(&self, violations: usize, is_checked: bool) -> &'static str {
        match self.status {
            _ if violations > 0 => "illegal",
            Status::Invalid if is_checked => "unreadable",
            Status::Routed if is_checked => "legal",
            status => status.word(),
        }
    }

    /// `3 of 4 nets routed`, with the overflow if there is any.
    pub fn nets_in_words(&self) -> String {
        let overflow = self.total_overflow.filter(|&overflow| overflow > 0);
        let overflow = overflow.map(|overflow| format!(", overflow {}", grouped(overflow))).unwrap_or_default();
        format!("{} of {} routed{overflow}", grouped(self.nets_routed), counted(self.nets_total, "net"))
    }
}

#[derive(Debug, Default, Serialize)]
pub(crate) struct RunResult {
    schema: u32,
    version: &'static str,
    pub source: String,
    #[serde(flatten)]
    pub headline: Headline,
    pub lower_bound: u64,
    pub optimal: bool,
    pub cut_short: bool,
    #[serde(flatten)]
    pub totals: Tally,
    pub grid_usage: Option<u64>,
    /// For a chip.
    pub length_um: Option<f64>,
    /// These three are for a global routing.
    pub max_overflow: Option<u64>,
    pub overflow_lower_bound: Option<u64>,
    pub wirelength: Option<u64>,
    pub seconds: f64,
    /// None, as are the next two, for a file that cannot be read.
    pub kind: Option<Kind>,
    pub format: Option<Format>,
    pub grid: Option<GridSize>,
    pub costs: CostsInForce,
    /// None unless this program found the routes.
    pub options: Option<OptionsUsed>,
    /// The routes file that was judged, if one was.
    pub checked: Option<String>,
    /// This program's own result for the netlist of those routes.
    pub reference: Option<ReferenceFigures>,
    pub violations: usize,
    /// Those of the routes that were forgiven.
    pub habits: Vec<Habit>,
    pub violations_by_rule: BTreeMap<AnyRule, usize>,
    /// These are for a chip.
    pub unhonoured_rules: Vec<String>,
    pub layers: Vec<LayerTotal>,
    /// Of each of those, if this program routed the chip.
    pub capacity_um: Vec<f64>,
    /// So are these two.
    pub antennas: Vec<AntennaResult>,
    pub nets_kept: usize,
    /// None unless a report folder held an earlier result.
    pub changes: Option<Changes>,
    pub diagnostics: Vec<Diagnostic>,
    /// `json.rs` writes them as the kind of problem has them.
    #[serde(skip)]
    pub nets: Vec<NetResult>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(untagged)]
pub(crate) enum AnyRule {
    Grid(grid::Rule),
    Global(global::Rule),
    Chip(chip::Rule),
}

impl AnyRule {
    pub fn word(self) -> &'static str {
        match self {
            Self::Grid(rule) => rule.word(),
            Self::Global(rule) => rule.word(),
            Self::Chip(rule) => rule.word(),
        }
    }
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct GridSize {
    pub width: u32,
    pub height: u32,
    pub layers: u32,
}

/// None where a cost does not apply.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub(crate) struct CostsInForce {
    pub via: Option<CostInForce>,
    pub wrong_way: Option<CostInForce>,
    pub bend: Option<CostInForce>,
}

impl CostsInForce {
    pub fn named(self) -> impl Iterator<Item = (&'static str, CostInForce)> {
        [("via", self.via), ("wrong-way", self.wrong_way), ("bend", self.bend)]
            .into_iter()
            .filter_map(|(name, cost)| Some((name, cost?)))
    }
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct CostInForce {
    pub value: u32,
    pub from: CostSource,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum CostSource {
    Flag,
    Netlist,
    Config,
    Default,
}

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct OptionsUsed {
    pub effort: Effort,
    pub strategy: Strategy,
    pub order: Order,
    pub seed: u64,
}

impl From<&Options> for OptionsUsed {
    fn from(&Options { effort, strategy, order, seed, .. }: &Options) -> Self {
        Self { effort, strategy, order, seed }
    }
}

#[derive(Debug, Serialize)]
pub(crate) struct NetResult {
    pub name: String,
    pub routed: bool,
    pub pins: usize,
    pub cost: u64,
    /// None for a net that is not routed.
    pub lower_bound: Option<u64>,
    #[serde(flatten)]
    pub tally: Tally,
    pub grid_usage: Option<u64>,
    /// For a chip.
    pub length_um: Option<f64>,
    /// For a global routing: how many of the edges that it crosses are overfull.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub overfull_edges: Option<u32>,
    pub reason: Option<Reason>,
    /// Why it is not routed, in words.
    pub message: Option<String>,
    pub bottleneck: Option<BottleneckResult>,
    /// A change to the netlist that was tried, and what it came to.
    pub remedy: Option<String>,
    /// Of this program's own wire for a net that is judged.
    #[serde(skip)]
    pub reference: Option<Tally>,
}

/// A gate that is over an antenna limit.
#[derive(Debug, Serialize)]
pub(crate) struct AntennaResult {
    pub net: String,
    pub cell: Option<String>,
    pub pin: String,
    pub layer: String,
    pub kind: String,
    pub ratio: f64,
    pub limit: f64,
}

#[derive(Debug, Serialize)]
pub(crate) struct BottleneckResult {
    /// `[layer, x, y]`, with the layers numbered as in the netlist, or else from 1.
    pub cells: Vec<[u32; 3]>,
    pub nets: Vec<String>,
}

impl NetResult {
    /// `route` is the tally and the lower bound of a net that is routed.
    pub fn new(name: &str, pins: usize, route: Option<(Tally, u64)>) -> Self {
        let tally = route.map(|(tally, _)| tally).unwrap_or_default();
        Self {
            name: name.to_owned(),
            routed: route.is_some(),
            pins,
            cost: tally.cost,
            lower_bound: route.map(|(_, bound)| bound),
            tally,
            grid_usage: None,
            length_um: None,
            overfull_edges: None,
            reason: None,
            message: None,
            bottleneck: None,
            remedy: None,
            reference: None,
        }
    }

    /// None unless both routers have routed it.
    pub fn pair(&self) -> Option<Pair> {
        self.reference.filter(|_| self.routed).map(|reference| Pair { own: self.tally, reference })
    }

    pub fn status(&self, kind: Option<Kind>) -> &'static str {
        // A chip's bound leaves too much out to prove a net's cost.
        let has_sure_bound = match kind {
            Some(Kind::Grid | Kind::Global) => true,
            Some(Kind::Chip) | None => false,
        };
        match self.reason {
            _ if self.routed && self.overfull_edges > Some(0) => "overflows",
            _ if self.routed && has_sure_bound && self.lower_bound == Some(self.cost) => "optimal",
            _ if self.routed => "routed",
            Some(Reason::PinOnObstacle) => "pin on obstacle",
            Some(Reason::PinShared) => "pin shared",
            Some(Reason::WalledIn) => "walled in",
            Some(Reason::Congested) => "congested",
            Some(Reason::TimeLimit) => "time limit",
            Some(Reason::NoAccess) => "no access",
            Some(Reason::DesignRule) => "design rule",
            None => "not routed",
        }
    }
}

impl RunResult {
    pub fn invalid(source: &str, diagnostics: Vec<Diagnostic>) -> Self {
        Self {
            schema: SCHEMA,
            version: env!("CARGO_PKG_VERSION"),
            source: source.to_owned(),
            diagnostics,
            ..Self::default()
        }
    }

    pub fn of(nets: Vec<NetResult>, limit: RoutingBound, format: Format, grid: GridSize) -> Self {
        let totals: Tally = nets.iter().map(|net| net.tally).sum();
        let nets_routed = nets.iter().filter(|net| net.routed).count();
        let has_most_nets = nets_routed + limit.left_out == nets.len();
        let lower_bound =
            nets.iter().filter_map(|net| net.lower_bound).sum::<u64>().max(if has_most_nets { limit.cost } else { 0 });
        // Other nets, as many, might cost less than these can.
        let least = if limit.left_out == 0 { lower_bound } else { limit.cost };
        let status = if nets_routed == nets.len() { Status::Routed } else { Status::Partial };
        Self {
            headline: Headline {
                status,
                nets_total: nets.len(),
                nets_routed,
                total_cost: totals.cost,
                total_overflow: None,
            },
            lower_bound,
            optimal: has_most_nets && totals.cost == least,
            totals,
            kind: Some(format.kind()),
            format: Some(format),
            grid: Some(grid),
            nets,
            ..Self::invalid("", Vec::new())
        }
    }

    /// `complaints` says by net what is wrong with another router's route.
    pub fn add_judgement(&mut self, complaints: Vec<Option<String>>, violations: usize, diagnostics: Vec<Diagnostic>) {
        for (net, complaint) in self.nets.iter_mut().zip(complaints) {
            net.message = net.message.take().or(complaint);
        }
        if violations > 0 {
            (self.headline.status, self.optimal) = (Status::Partial, false);
        }
        (self.violations, self.diagnostics) = (violations, diagnostics);
    }

    pub fn standing(&self) -> &'static str {
        self.headline.standing(self.violations, self.checked.is_some())
    }

    pub fn is_of_chip(&self) -> bool {
        self.kind == Some(Kind::Chip)
    }
}
