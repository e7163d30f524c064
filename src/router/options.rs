//! The choices that steer the router.

use std::time::Duration;

use serde::Serialize;

/// How much work the router may do. Each is a budget of work, not of time, so the same problem and
/// options give the same routes on any machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Effort {
    /// A legal result as soon as possible
    Fast,
    /// Close to the best, and quick enough for every save
    #[default]
    Normal,
    /// The lowest cost, in up to about a minute
    Best,
}

/// How nets that want the same cells are dealt with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Strategy {
    /// Rip up and reroute until the nets agree, then lower the cost
    #[default]
    Negotiate,
    /// The textbook router: one pass and no rip-up
    Sequential,
}

/// The order in which nets are first routed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Order {
    /// As the netlist lists them
    #[default]
    Input,
    /// By estimated cost, span and pin count, highest first
    HardestFirst,
    /// By estimated cost, lowest first
    ShortestFirst,
    /// Shuffled by the seed
    Random,
}

/// How to route. Start from [`Options::default`] and set the fields that should differ.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// How much work the router may do.
    pub effort: Effort,
    /// How conflicts between nets are dealt with.
    pub strategy: Strategy,
    /// The order in which nets are first routed.
    pub order: Order,
    /// Seeds every random choice.
    pub seed: u64,
    /// The most threads to use; 0 means one for each core. The routes do not depend on it.
    pub threads: usize,
    /// When to settle for the best legal result so far. `None` means 60 s, or 600 s at [`Effort::Best`].
    /// A large chip or global routing problem gets more.
    pub time_limit: Option<Duration>,
}

impl Options {
    pub(crate) fn time_limit_in_force(&self) -> Duration {
        self.time_limit.unwrap_or(Duration::from_secs(if self.effort == Effort::Best { 600 } else { 60 }))
    }
}
