//! Improves a net's tree by exchanging its key paths. The net is ripped up (see [`Worker::with_ripped_up`]).

use std::ops::RangeInclusive;

use rustc_hash::FxHashSet;

use super::partial::PartialTree;
use super::worker::Worker;
use crate::model::Cell;
use crate::router::graph::interface::Graph;
use crate::router::graph::wire::Wire;
use crate::router::path::interface::Searchable;
use crate::router::path::terms::Terms;
use crate::router::tuning::FEW_PINS;

/// Which key paths to exchange.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Paths {
    All,
    /// Only those that touch another wire. The net's legal branches stay.
    InConflict,
    /// Only the parts of those within so many cells of a conflict.
    NearConflicts(usize),
}

impl<G: Searchable> Worker<'_, G> {
    /// Replaces each key path by a cheaper link between the two pieces that it joins, if there is one.
    /// Returns the new wire if anything changed.
    pub fn exchange(&mut self, pins: &[Cell], wire: &Wire, paths: Paths, terms: Terms) -> Option<Wire> {
        if pins.len() <= 2 && !matches!(paths, Paths::NearConflicts(_)) {
            return self.grow(pins, 0, terms.below(terms.cutoff.min(terms.prices.of_wire(&self.board, wire))));
        }
        let (graph, mut partial) = (self.board.graph, PartialTree::of(pins, wire));
        let contested = if paths == Paths::All { FxHashSet::default() } else { self.contested(wire) };
        let (mut held, mut changed) = (wire.tree().to_vec(), false);
        self.board.hold(&held);
        for edge in partial.key_edges(wire) {
            let Some(path) = partial.key_path(edge) else { continue };
            for section in sections(graph, &path, paths, &contested) {
                let old = &path[section];
                // An earlier link may have ended on this section, and made a fork of it.
                if self.meter.is_spent() || changed && !partial.is_unforked(old) {
                    continue;
                }
                partial.remove(old);
                // The rest of the tree takes its share of the cutoff, at no less than its cost.
                let others = (wire.cost * terms.prices.moves.unit)
                    .saturating_sub(graph.price_of_moves(&terms.prices.moves, old));
                let reach = match paths {
                    Paths::NearConflicts(radius) => 2 * radius,
                    _ if pins.len() <= FEW_PINS => usize::MAX,
                    _ => 32 + 4 * old.len(),
                };
                let new = self.relink(
                    &partial,
                    old,
                    reach,
                    terms.below(if changed { terms.cutoff } else { terms.cutoff.saturating_sub(others) }),
                );
                changed |= new.is_some();
                held.extend(new.iter().flatten());
                let link = new.as_deref().unwrap_or(old);
                self.board.hold(link);
                partial.add(link);
            }
        }
        self.board.release(&held);
        self.meter.spend(held.len() as u64);
        // Making the wire anew moves a stub that is in conflict to its other side.
        (changed || wire.stubs > 0 && !contested.is_empty()).then(|| self.board.wire_of_tree(partial.finish()))
    }

    /// The cells of a wire's tree that are in conflict, or have a stub that is.
    fn contested(&self, wire: &Wire) -> FxHashSet<Cell> {
        let in_tree = |place| {
            std::iter::successors(Some(place), |&place| Some(wire.parents[place] as usize))
                .find_map(|place| wire.tree().get(place))
        };
        self.board.conflicts(wire, 0).filter_map(in_tree).copied().collect()
    }

    /// A link cheaper than `old`, between cells within `reach` of its two ends.
    fn relink(&mut self, partial: &PartialTree, old: &[Cell], reach: usize, terms: Terms) -> Option<Vec<Cell>> {
        let mut old = old.to_vec();
        let [mut sources, mut goals] = [old[0], old[old.len() - 1]].map(|end| {
            let mut piece = partial.piece(end, reach);
            // A fork on a contested cell can only get off it if no link may end there.
            piece.retain(|&cell| self.board.site(cell).occupancy() == 0 && self.board.graph.is_junction(cell));
            if piece.is_empty() { vec![end] } else { piece }
        });
        self.meter.spend((sources.len() + goals.len()) as u64 / 2);
        // The smaller piece makes the sharper target.
        if sources.len() < goals.len() {
            std::mem::swap(&mut sources, &mut goals);
            old.reverse();
        }
        let leaves_contested_fork = sources[0] != old[0];
        let extra = if leaves_contested_fork { terms.prices.of_cell(&self.board, old[0]) } else { 0 };
        let cutoff = (G::price_of_path(&self.board, terms.prices, &old) + extra).min(terms.cutoff);
        self.board.release(&old[1..old.len() - 1]);
        self.board.release(&goals);
        let new = self.connect(&sources, &goals, terms.below(cutoff)).path;
        self.board.hold(&goals);
        new
    }

    /// Exchanges key paths until that no longer lowers the price, at most `passes` times.
    pub fn refine(&mut self, pins: &[Cell], mut wire: Wire, passes: u32, terms: Terms) -> Wire {
        for _ in 0..passes {
            let price = |wire: &Wire, worker: &Self| terms.prices.of_wire(&worker.board, wire);
            match self.exchange(pins, &wire, Paths::All, terms) {
                Some(new) if price(&new, self) < price(&wire, self) => wire = new,
                _ => break,
            }
            if pins.len() <= 2 {
                break;
            }
        }
        wire
    }
}

/// The stretches of a key path to exchange.
fn sections(
    graph: &impl Graph,
    path: &[Cell],
    paths: Paths,
    contested: &FxHashSet<Cell>,
) -> Vec<RangeInclusive<usize>> {
    let (last, mut sections) = (path.len() - 1, Vec::<RangeInclusive<usize>>::new());
    let radius = match paths {
        Paths::All => return vec![0..=last],
        Paths::InConflict => last,
        Paths::NearConflicts(radius) => radius,
    };
    for place in (0..=last).filter(|&place| contested.contains(&path[place])) {
        let mut start = (0..=place.saturating_sub(radius)).rfind(|&start| graph.is_junction(path[start])).unwrap_or(0);
        let end = (place + radius..last).find(|&end| graph.is_junction(path[end])).unwrap_or(last);
        if let Some(before) = sections.pop_if(|before| *before.end() >= start) {
            start = *before.start();
        }
        sections.push(start..=end);
    }
    sections
}
