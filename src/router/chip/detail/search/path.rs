//! One search from start to end. The sources and the targets go in, and the links of a path come out. It marks the
//! targets, lets the wave spread from the sources, and traces the path back.

use super::ends::Ends;
use super::labels::{LabelMemory, Labels};
use super::lookahead::Lookahead;
use super::reached::{Move, Reached};
use super::wave::{AT_ACCESS, Frontier, ON_TARGET, SearchParams, flood};
use crate::router::chip::database::Database;
use crate::router::chip::detail::link::{Link, lies_on, nodes_between};
use crate::router::search::queue::Queue;

/// Why there is no path.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum NoPath {
    /// The search has visited every node that can be reached from the sources, so fixed shapes enclose them.
    Enclosed,
    /// None was found in the region and under the limit, but one may exist.
    NoneFound,
}

/// A thread's working memory.
pub(crate) struct Search {
    labels: LabelMemory,
    queue: Queue<Reached>,
    lookahead: Lookahead,
    work: u64,
}

impl Search {
    pub fn new(database: &Database) -> Self {
        Self { labels: LabelMemory::new(database), queue: Queue::default(), lookahead: Lookahead::default(), work: 0 }
    }

    /// How many nodes have been expanded since the last call.
    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    /// Gives the path's links, from the target back to the source.
    pub fn find(&mut self, params: SearchParams, sources: &Ends, targets: &Ends) -> Result<Vec<Link>, NoPath> {
        if sources.is_empty() || targets.is_empty() {
            // A wave without sources would look as if it were enclosed.
            return Err(NoPath::NoneFound);
        }
        let mut labels = Labels::new(params.database, params.usage, std::mem::take(&mut self.labels));
        self.mark_targets(&mut labels, &params, targets);
        let mut frontier = Frontier { labels, queue: &mut self.queue, lookahead: &self.lookahead, work: 0 };
        let flood = if params.geometry.class.is_some() { flood::<true> } else { flood::<false> };
        let (found, is_exhaustive) = flood(&mut frontier, params, [sources, targets]);
        (self.work, self.labels) = (self.work + frontier.work, frontier.labels.into_memory());
        let path = found.map(|end| self.trace_back(params.database, end, [sources, targets]));
        self.queue.clear().for_each(drop);
        path.ok_or(if is_exhaustive { NoPath::Enclosed } else { NoPath::NoneFound })
    }

    /// Flags the targets in the labels, and sets the lookahead up for them.
    fn mark_targets(&mut self, labels: &mut Labels, params: &SearchParams, targets: &Ends) {
        let (Database { lattice, pins, .. }, lookahead) = (params.database, &mut self.lookahead);
        let mut flag = |number: u32, flag: u32| {
            let slot = labels.slot(number);
            *labels.label(slot) |= flag;
        };
        lookahead.clear();
        for &[from, to] in &targets.stretches {
            lookahead.add(lattice, [from, to], 0);
            nodes_between(from, to).for_each(|node| flag(lattice.number(node), ON_TARGET));
        }
        for &(access, price) in targets.accesses.iter().filter(|access| access.1 < params.limit) {
            let node = pins.access(access).node;
            lookahead.add(lattice, [node; 2], price);
            flag(lattice.number(node), AT_ACCESS);
        }
        lookahead.prepare(lattice, params.prices);
    }

    fn trace_back(&self, database: &Database, end: Reached, [sources, targets]: [&Ends; 2]) -> Vec<Link> {
        let mut links = Vec::new();
        let (mut node, mut parent) = (end.node(), end.parent);
        if end.last == Move::End {
            links.extend(targets.cheapest_at(database, node).map(|(access, _)| Link::Leave(access)));
        }
        while let Some((before, next)) = self.queue.entry(parent).map(|entry| (entry.node(), entry.parent)) {
            match links.last_mut() {
                _ if before == node => {}
                _ if before.metal != node.metal => links.push(Link::Via(node, before)),
                Some(Link::Wire(from, to)) if from.track == before.track || from.stop == before.stop => *to = before,
                _ => links.push(Link::Wire(node, before)),
            }
            (node, parent) = (before, next);
        }
        if !sources.stretches.iter().any(|&ends| lies_on(node, ends)) {
            links.extend(sources.cheapest_at(database, node).map(|(access, _)| Link::Enter(access)));
        }
        if links.is_empty() {
            // The two parts cross each other, and are joined where they do.
            links.push(Link::Wire(node, node));
        }
        links
    }
}
