//! A grid with its routes.

use crate::check::grid::Judged;
use crate::formats::{Dialect, Format, grid_usage};
use crate::model::{Cell, Failure, Limit, NetId, Problem, Trace};
use crate::report::reasons::{Wording, congestion};
use crate::report::result::{GridSize, NetResult, RunResult};

/// All that is drawn.
pub(crate) struct GridLayout {
    pub problem: Problem,
    pub dialect: Dialect,
    pub wires: Vec<Judged>,
    pub failures: Vec<Option<Failure>>,
    pub trace: Trace,
    /// Where routes that were checked break a rule.
    pub marks: Vec<Cell>,
}
impl GridLayout {
    /// `bounds` holds a lower bound for each net.
    pub fn result(&self, bounds: &[u64], limit: Limit, wording: &Wording) -> RunResult {
        let (problem, grid, counts_usage) = (&self.problem, &self.problem.grid, self.dialect.format == Format::Rowcol);
        let nets = problem.net_ids().map(|id| {
            let (net, wire, failure) = (problem.net(id), &self.wires[id.index()], self.failures[id.index()].as_ref());
            NetResult {
                grid_usage: counts_usage.then(|| if wire.is_routed { grid_usage(wire.cells.len()) as u64 } else { 0 }),
                reason: failure.map(Failure::reason),
                message: failure.map(|failure| self.describe(id, failure, wording)),
                ..NetResult::new(&net.name, net.pins.len(), wire.is_routed.then_some((wire.tally, bounds[id.index()])))
            }
        });
        let size = GridSize { width: grid.width, height: grid.height, layers: grid.layers };
        let mut result = RunResult::of(nets.collect(), limit, self.dialect.format, size);
        result.grid_usage = counts_usage.then(|| result.nets.iter().filter_map(|net| net.grid_usage).sum());
        result
    }

    fn describe(&self, net: NetId, failure: &Failure, wording: &Wording) -> String {
        let (label, name) = (|cell: &Cell| self.dialect.label(*cell), |net| self.problem.net(net).name.as_str());
        match failure {
            Failure::PinOnObstacle { pin } => {
                let obstacle = wording.on_line(|places| places.obstacles_under_pins.get(pin));
                format!("its pin {}{} lies on the obstacle{obstacle}", label(pin), wording.line_of_net(net))
            }
            Failure::PinShared { pin, owner } => {
                format!(
                    "its pin {} is already a pin of net `{}`{}",
                    label(pin),
                    name(*owner),
                    wording.line_of_net(*owner)
                )
            }
            Failure::WalledIn { pin, .. } => {
                format!("its pin {} is walled in by obstacles or other nets' pins", label(pin))
            }
            Failure::Congested { blockers } => congestion(blockers.iter().map(|&net| name(net))),
            Failure::TimeLimit => wording.time_limit(),
        }
    }
}
