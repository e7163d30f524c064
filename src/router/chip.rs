//! What a chip's run comes to, by the chip's nets and in its units.

use super::stages::state::attempt::Attempt;
use crate::chip::{Element, TrackGraph};
use crate::model::chip::{ChipFailure, Wiring};
use crate::model::{Cell, Event, Failure, NetId, Trace};

pub(crate) struct ChipRouting {
    /// Both are by net.
    pub wiring: Vec<Wiring>,
    pub failures: Vec<Option<ChipFailure>>,
    pub cut_short: bool,
    /// Its cells are a metal's number, and a place in the model's units from the die's corner.
    pub trace: Trace,
}

impl ChipRouting {
    /// `failures` and `unclean` are of the graph's trees.
    pub(super) fn new(
        attempt: Attempt<TrackGraph>,
        wiring: Vec<Wiring>,
        failures: Vec<Option<Failure>>,
        unclean: &[NetId],
    ) -> Self {
        let graph = attempt.task.graph;
        let net_of = |tree: NetId| graph.trees[tree.index()].0;
        let on_die = |cell: Cell| {
            let (metal, at) = graph.locate(cell.into());
            Cell::new(metal, (at.x - graph.chip.die.left).max(0) as u32, (at.y - graph.chip.die.bottom).max(0) as u32)
        };
        let steps_on_die = |edges: &[(Cell, Cell)]| {
            let is_pin = |cell: Cell| matches!(cell.into(), Element::Pin(_));
            let edges = edges.iter().filter(|&&(from, to)| !is_pin(from) && !is_pin(to));
            let edges = edges.map(|&(from, to)| (on_die(from), on_die(to)));
            edges.filter(|&(from, to)| from != to && (from.x == to.x || from.y == to.y)).collect()
        };
        let mut of_nets = graph.failures.clone();
        for (tree, failure) in (0..).map(NetId).zip(failures).filter_map(|(tree, failure)| Some((tree, failure?))) {
            of_nets[net_of(tree).index()].get_or_insert(match failure {
                Failure::TimeLimit => ChipFailure::TimeLimit,
                Failure::Congested(found) if found.blockers.is_empty() && unclean.contains(&tree) => {
                    ChipFailure::Unclean
                }
                Failure::Congested(mut found) => {
                    found.blockers.iter_mut().for_each(|tree| *tree = net_of(*tree));
                    found.blockers.dedup();
                    found.blocked.iter_mut().for_each(|cell| *cell = on_die(*cell));
                    found.way = steps_on_die(&found.way);
                    ChipFailure::Congested(found)
                }
                _ => ChipFailure::WalledIn,
            });
        }
        let cut_short = attempt.task.control.has_stopped();
        let mut trace = attempt.recorder.finish();
        trace.heat.iter_mut().for_each(|(cell, _)| *cell = on_die(*cell));
        for event in &mut trace.events {
            match event {
                Event::Laid(tree, edges) => (*tree, *edges) = (net_of(*tree), steps_on_die(edges)),
                Event::RippedUp(tree) => *tree = net_of(*tree),
                Event::Stage(_) => {}
            }
        }
        Self { wiring, failures: of_nets, cut_short, trace }
    }
}
