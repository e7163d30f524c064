//! The inner loop of A*. The wave spreads from the sources, cheapest node first, and the first entry of the queue that
//! reaches a target comes out. `moves` says how it gets from one node to the next.

use super::ends::Ends;
use super::labels::Labels;
use super::lookahead::Lookahead;
use super::reached::{Entry, LONG_RUN, Move, NO_PARENT, Reached};
use super::region::{FULL_RESOLUTION, Region, Tile};
use crate::model::global::GcellBox;
use crate::router::chip::database::{Database, Overlay};
use crate::router::chip::detail::antenna_fix::AntennaFix;
use crate::router::chip::detail::link::nodes_between;
use crate::router::chip::detail::prices::{Congestion, FORBIDDEN, MetalPrices, Prices};
use crate::router::chip::detail::shapes::RouteGeometry;
use crate::router::chip::tracks::{FINE, Line, Node, Plane};
use crate::router::search::queue::Queue;

/// What one search works with.
#[derive(Clone, Copy)]
pub(crate) struct SearchParams<'a> {
    pub database: &'a Database<'a>,
    /// The nodes' usage, without the route's own metal.
    pub usage: &'a Overlay<'a>,
    pub geometry: RouteGeometry<'a>,
    pub prices: &'a Prices,
    pub congestion: Congestion,
    pub antenna_fixes: &'a [AntennaFix],
    pub region: &'a Region,
    /// The path stays in these tiles, even where the region is larger.
    pub window: GcellBox,
    /// Only a path that costs less is wanted.
    pub limit: u32,
    /// A route's first search saves time by trying few jogs. If that fails, later ones try them all.
    pub tries_every_jog: bool,
}

/// Within this estimated cost of the targets, a first search may jog at any node. Further away it jogs only where it
/// starts or meets something in its way, since a jog anywhere between could nearly always be made there instead.
const JOGS_ANYWHERE_WITHIN: u32 = 12 * FINE;
/// A node's label holds the highest budget with which it has been reached, above two flags. One says that the node is
/// on the target's wire, and the other that it is the node of a target's access point.
pub(super) const ON_TARGET: u32 = 1;
pub(super) const AT_ACCESS: u32 = 2;
pub(super) const FLAG_BITS: u32 = 2;
/// The label of a node that has been taken from the queue.
const SETTLED: u32 = u32::MAX;

/// What a wave has reached so far.
pub(super) struct Frontier<'a> {
    pub labels: Labels<'a>,
    pub queue: &'a mut Queue<Reached>,
    pub lookahead: &'a Lookahead,
    /// How many nodes it has expanded.
    pub work: u64,
}

/// Runs the search. Gives the end of the path, if it finds one, and whether it was exhaustive: whether nothing but
/// fixed shapes has held the wave back.
pub(super) fn flood<const HAS_CLASS: bool>(
    frontier: &mut Frontier,
    params: SearchParams,
    [sources, targets]: [&Ends; 2],
) -> (Option<Reached>, bool) {
    let mut wave = Wave::<HAS_CLASS> {
        params: SearchParams { limit: params.limit.min(FORBIDDEN), ..params },
        frontier,
        targets,
        planes: &params.database.lattice.planes,
        tiles: &params.region.tiles,
        has_surcharges: params.prices.bend > 0 || !params.antenna_fixes.is_empty(),
        is_exhaustive: true,
    };
    wave.start(sources);
    (wave.spread(), wave.is_exhaustive)
}

/// `HAS_CLASS` is set for a net with a non-default rule, each of whose moves is also checked with its real shapes. It
/// is a constant so that the loop for other nets is compiled without those checks.
pub(super) struct Wave<'a, 'd, const HAS_CLASS: bool> {
    pub params: SearchParams<'a>,
    pub frontier: &'a mut Frontier<'d>,
    targets: &'a Ends,
    /// The lattice's planes and the region's tiles, kept at hand for the loop.
    planes: &'a [Plane],
    tiles: &'a [Tile],
    /// Whether bends or antenna fixes have a price.
    pub has_surcharges: bool,
    /// Whether only fixed shapes have held it back so far.
    pub is_exhaustive: bool,
}

/// A node as the search loop needs it.
#[derive(Clone, Copy)]
pub(super) struct Here<'a> {
    pub plane: &'a Plane,
    pub track: &'a Line,
    pub stop: &'a Line,
    pub prices: &'a MetalPrices,
}

#[expect(clippy::inline_always, reason = "part of the search loop")]
impl<'a, const HAS_CLASS: bool> Wave<'a, '_, HAS_CLASS> {
    #[inline(always)]
    pub fn here(&self, node: Node) -> Here<'a> {
        let (plane, prices) = (&self.planes[usize::from(node.metal)], self.params.prices.on(node));
        Here { plane, track: plane.tracks.get(node.track), stop: plane.stops.get(node.stop), prices }
    }

    /// The tile in which two lines cross.
    #[inline]
    pub fn tile(&self, a: &Line, b: &Line) -> Tile {
        self.tiles[(a.tile_index + b.tile_index) as usize]
    }

    fn start(&mut self, sources: &Ends) {
        let SearchParams { database, region, limit, .. } = self.params;
        for &[from, to] in &sources.stretches {
            for node in nodes_between(from, to) {
                let here @ Here { plane, track, stop, .. } = self.here(node);
                let resolution = self.tile(track, stop).resolution[usize::from(plane.is_vertical)];
                if resolution > 0 && (stop.rank + resolution >= FULL_RESOLUTION || node == from || node == to) {
                    self.start_at(node, here, limit, (Entry::AtSource, LONG_RUN));
                }
            }
        }
        for &(access, price) in &sources.accesses {
            let node = database.pins.access(access).node;
            if region.has(database.lattice, database.lattice.tile(node)) {
                self.start_at(node, self.here(node), limit.saturating_sub(price), self.entry_by(access));
            }
        }
    }

    #[inline(always)]
    fn start_at(&mut self, node: Node, here: Here, budget: u32, (entry, run): (Entry, u32)) {
        let slot = self.frontier.labels.slot(here.track.number + here.stop.number);
        if budget > *self.frontier.labels.label(slot) >> FLAG_BITS {
            let (Node { metal, track, stop }, last, parent) = (node, Move::Other, NO_PARENT);
            let reached = Reached { track, stop, metal: metal.into(), last, entry, slot, budget, parent, run };
            self.reach(reached, [here.stop.fine, here.track.fine]);
        }
    }

    /// From which side an access point arrives on its node's metal, and how far its stub runs there.
    fn entry_by(&self, access: u32) -> (Entry, u32) {
        let (database, point) = (self.params.database, &self.params.database.pins.access(access).point);
        let run = database.lattice.in_fine(point.stub[0].distance(point.end()));
        match point.vias.first().and_then(|&via| database.chip.technology.vias[via as usize].metals()) {
            None => (Entry::AtSource, LONG_RUN),
            Some((lower, _)) if lower < 2 * point.metal => (Entry::FromBelow, run),
            Some(_) => (Entry::FromAbove, run),
        }
    }

    /// Queues the cheapest path so far to a node, unless it cannot get to a target within the limit. `point` is where
    /// the node lies along its track and across, in fine units.
    #[inline(always)]
    pub fn reach(&mut self, reached: Reached, point: [u32; 2]) {
        let Frontier { labels, lookahead, queue, .. } = &mut *self.frontier;
        let ahead = lookahead.least_price(reached.node().metal, point);
        if ahead < reached.budget {
            let label = labels.label(reached.slot);
            *label = reached.budget << FLAG_BITS | *label & (ON_TARGET | AT_ACCESS);
            queue.push((self.params.limit - reached.budget + ahead).into(), reached);
        }
    }

    /// Expands nodes until a path gets to a target, and gives the end of that path.
    fn spread(&mut self) -> Option<Reached> {
        loop {
            let (key, parent) = self.frontier.queue.pop_entry()?;
            let end = *self.frontier.queue.entry(parent)?;
            let label = self.frontier.labels.label(end.slot);
            if end.last == Move::End {
                return Some(end);
            } else if *label >> FLAG_BITS > end.budget {
                continue;
            }
            let (flags, from) = (std::mem::replace(label, SETTLED), Reached { parent, ..end });
            if flags & ON_TARGET != 0 {
                return Some(end);
            } else if flags & AT_ACCESS != 0 {
                self.end_at(from);
            }
            self.frontier.work += 1;
            let here = self.here(from.node());
            self.take_via::<true>(&from, here);
            self.take_via::<false>(&from, here);
            let is_free = self.go_straight::<true, true>(&from, here) & self.go_straight::<true, false>(&from, here);
            let ahead = (key as u32).saturating_sub(self.params.limit - from.budget);
            if here.plane.allows_jogs
                && (self.params.tries_every_jog
                    || !is_free
                    || !matches!(from.last, Move::NextStop | Move::PreviousStop)
                    || ahead < JOGS_ANYWHERE_WITHIN)
            {
                self.go_straight::<false, true>(&from, here);
                self.go_straight::<false, false>(&from, here);
            } else {
                self.is_exhaustive = false;
            }
        }
    }

    /// Queues the last move of a path, from a node through an access point into the target's pin.
    #[inline(never)]
    fn end_at(&mut self, from: Reached) {
        let Some((access, price)) = self.targets.cheapest_at(self.params.database, from.node()) else { return };
        let leaving = match self.entry_by(access) {
            (Entry::AtSource, _) => 0,
            (exit, run) => self.price_of_leaving(Reached { run: from.run + run, ..from }, exit),
        };
        let budget = from.budget.saturating_sub(price).saturating_sub(leaving);
        if budget > 0 {
            self.frontier.queue.push((self.params.limit - budget).into(), Reached { budget, last: Move::End, ..from });
        }
    }
}
