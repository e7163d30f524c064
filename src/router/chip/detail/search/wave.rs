//! The inner loop of A*. The wave spreads from the sources, cheapest node first, and the first entry of the queue that
//! reaches a target comes out.
//!
//! Each entry knows how far its path has run since its last via. So the search can price the minimum area and the
//! spacing of cuts while it finds the path.

use super::ends::Ends;
use super::labels::{Labels, Slot};
use super::lookahead::Lookahead;
use super::region::{FULL_RESOLUTION, Region, Tile};
use crate::model::chip::Rect;
use crate::model::global::{Gcell, GcellBox};
use crate::router::chip::database::Database;
use crate::router::chip::detail::antenna_fix::AntennaFix;
use crate::router::chip::detail::link::{Link, nodes_between};
use crate::router::chip::detail::prices::{Congestion, FORBIDDEN, Prices};
use crate::router::chip::detail::shapes::{Room, RouteGeometry};
use crate::router::chip::tracks::{Blocked, FINE, Line, Node, Plane};
use crate::router::run::memory::reserve;
use crate::router::search::queue::Queue;

/// What one search works with.
#[derive(Clone, Copy)]
pub(crate) struct SearchParams<'a> {
    pub database: &'a Database<'a>,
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

/// The last move of a path.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Move {
    /// A via, or no move yet.
    Other,
    NextStop,
    PreviousStop,
    NextTrack,
    PreviousTrack,
    /// Into a pin, by the cheapest of the targets' access points at the node.
    End,
}

/// How a path has come onto its metal.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Entry {
    FromAbove,
    FromBelow,
    /// It starts on metal that is large enough already.
    AtSource,
}

/// An entry of the queue: the end of one path.
#[derive(Clone, Copy)]
pub(super) struct Reached {
    pub node: Node,
    /// The limit minus the cost of the path so far. So a cheaper path has a higher budget.
    budget: u32,
    /// The index in `settled` of the node that it comes from, or [`NO_PARENT`].
    pub parent: u32,
    pub last: Move,
    entry: Entry,
    /// How far the path has run on this metal in fine units, up to `u16::MAX`.
    run: u16,
}

/// Within this estimated cost of the targets, a first search may jog at any node. Further away it jogs only where it
/// starts or meets something in its way, since a jog anywhere between could nearly always be made there instead.
const JOGS_ANYWHERE_WITHIN: u32 = 12 * FINE;
const NO_PARENT: u32 = u32::MAX;
/// A node's label holds the highest budget with which it has been reached, above two flags. One says that the node is
/// on the target's wire, and the other that it is the node of a target's access point.
pub(super) const ON_TARGET: u32 = 1;
pub(super) const AT_ACCESS: u32 = 2;
const FLAG_BITS: u32 = 2;
/// The label of a node that has been taken from the queue.
const SETTLED: u32 = u32::MAX;

/// What a wave has reached so far.
pub(super) struct Frontier<'a> {
    pub labels: Labels<'a>,
    pub queue: Queue<Reached>,
    /// Each node that has been taken from the queue, and its parent.
    pub settled: Vec<(Node, u32)>,
    pub lookahead: Lookahead,
}

/// Runs the search. Gives the end of the path, if it finds one, and whether it was exhaustive: whether nothing but
/// fixed shapes has held the wave back.
pub(super) fn flood<const HAS_CLASS: bool>(
    frontier: &mut Frontier,
    params: SearchParams,
    [sources, targets]: [&Ends; 2],
) -> (Option<Reached>, bool) {
    let params = SearchParams { limit: params.limit.min(FORBIDDEN), ..params };
    let mut wave = Wave::<HAS_CLASS> { params, frontier, targets, is_exhaustive: true };
    wave.start(sources);
    (wave.spread(), wave.is_exhaustive)
}

/// `HAS_CLASS` is set for a net with a non-default rule, each of whose moves is also checked with its real shapes. It
/// is a constant so that the loop for other nets is compiled without those checks.
struct Wave<'a, 'd, const HAS_CLASS: bool> {
    params: SearchParams<'a>,
    frontier: &'a mut Frontier<'d>,
    targets: &'a Ends,
    /// Whether only fixed shapes have held it back so far.
    is_exhaustive: bool,
}

/// A node as the search loop needs it.
#[derive(Clone, Copy)]
struct Here<'a> {
    plane: &'a Plane,
    track: &'a Line,
    stop: &'a Line,
    slot: Slot,
}

impl<'a, const HAS_CLASS: bool> Wave<'a, '_, HAS_CLASS> {
    #[inline]
    fn here(&mut self, node: Node) -> Here<'a> {
        let plane = self.params.database.lattice.plane(node);
        let (track, stop) = (plane.tracks.get(node.track), plane.stops.get(node.stop));
        Here { plane, track, stop, slot: self.frontier.labels.slot(track.number + stop.number) }
    }

    fn start(&mut self, sources: &Ends) {
        let SearchParams { database, limit, .. } = self.params;
        let source =
            |node, budget, entry, run| Reached { node, budget, parent: NO_PARENT, last: Move::Other, entry, run };
        for &[from, to] in &sources.stretches {
            let plane = database.lattice.plane(from);
            for node in nodes_between(from, to) {
                let (track, stop) = (plane.tracks.get(node.track), plane.stops.get(node.stop));
                let resolution = self.tile(plane, track, stop).resolution[usize::from(plane.is_vertical)];
                if resolution > 0 && (stop.rank + resolution >= FULL_RESOLUTION || node == from || node == to) {
                    let here = self.here(node);
                    self.reach(source(node, limit, Entry::AtSource, u16::MAX), here);
                }
            }
        }
        for &(access, price) in &sources.accesses {
            let (node, (entry, run)) = (database.pins.access(access).node, self.entry_by(access));
            let here = self.here(node);
            if self.tile(here.plane, here.track, here.stop).resolution[0] > 0 {
                self.reach(source(node, limit.saturating_sub(price), entry, run), here);
            }
        }
    }

    /// From which side an access point arrives on its node's metal, and how far its stub runs there.
    fn entry_by(&self, access: u32) -> (Entry, u16) {
        let (database, point) = (self.params.database, &self.params.database.pins.access(access).point);
        let run = database.lattice.in_fine(point.stub[0].distance(point.end())).min(u16::MAX.into()) as u16;
        match point.vias.first().and_then(|&via| database.chip.technology.vias[via as usize].metals()) {
            None => (Entry::AtSource, u16::MAX),
            Some((lower, _)) if lower < 2 * point.metal => (Entry::FromBelow, run),
            Some(_) => (Entry::FromAbove, run),
        }
    }

    #[inline]
    fn tile(&self, plane: &Plane, track: &Line, stop: &Line) -> Tile {
        let (column, row) = if plane.is_vertical { (track.tile, stop.tile) } else { (stop.tile, track.tile) };
        self.params.region.tiles[self.params.database.lattice.tile_index(Gcell::new(column, row, 0))]
    }

    /// Queues a path, unless its node has been reached as cheaply before, or it cannot get to a target within the
    /// limit.
    #[expect(clippy::inline_always, reason = "part of the search loop")]
    #[inline(always)]
    fn reach(&mut self, reached: Reached, here: Here) {
        let Frontier { labels, lookahead, queue, .. } = &mut *self.frontier;
        let label = labels.label(here.slot);
        if reached.budget > *label >> FLAG_BITS {
            let ahead = lookahead.least_price(reached.node.metal, [here.stop.fine, here.track.fine]);
            if ahead < reached.budget {
                *label = reached.budget << FLAG_BITS | *label & (ON_TARGET | AT_ACCESS);
                queue.push((self.params.limit - reached.budget + ahead).into(), reached);
            }
        }
    }

    /// Expands nodes until a path gets to a target, and gives the end of that path.
    fn spread(&mut self) -> Option<Reached> {
        loop {
            let (key, mut from) = self.frontier.queue.pop()?;
            let here = self.here(from.node);
            let label = self.frontier.labels.label(here.slot);
            if from.last != Move::End && *label >> FLAG_BITS > from.budget {
                continue;
            }
            let flags = std::mem::replace(label, SETTLED);
            if from.last == Move::End || flags & ON_TARGET != 0 {
                return Some(from);
            }
            reserve(&mut self.frontier.settled, 1);
            self.frontier.settled.push((from.node, from.parent));
            from.parent = self.frontier.settled.len() as u32 - 1;
            if flags & AT_ACCESS != 0 {
                self.end_at(&from);
            }
            self.take_via::<true>(&from, here);
            self.take_via::<false>(&from, here);
            let tile = self.tile(here.plane, here.track, here.stop);
            let is_free =
                self.go_straight::<true, true>(&from, here, tile) & self.go_straight::<true, false>(&from, here, tile);
            let ahead = (key as u32).saturating_sub(self.params.limit - from.budget);
            if here.plane.allows_jogs
                && (!is_free
                    || !matches!(from.last, Move::NextStop | Move::PreviousStop)
                    || ahead < JOGS_ANYWHERE_WITHIN
                    || self.params.tries_every_jog)
            {
                self.go_straight::<false, true>(&from, here, tile);
                self.go_straight::<false, false>(&from, here, tile);
            } else {
                self.is_exhaustive = false;
            }
        }
    }

    /// Queues the last move of a path, from a node through an access point into the target's pin.
    fn end_at(&mut self, from: &Reached) {
        let Some((access, price)) = self.targets.cheapest_at(self.params.database, from.node) else { return };
        let (exit, run) = self.entry_by(access);
        let leaving = if exit == Entry::AtSource {
            0
        } else {
            self.price_of_leaving(&Reached { run: from.run.saturating_add(run), ..*from }, exit)
        };
        let budget = from.budget.saturating_sub(price).saturating_sub(leaving);
        if budget > 0 {
            self.frontier.queue.push((self.params.limit - budget).into(), Reached { budget, last: Move::End, ..*from });
        }
    }

    /// Extends a path in a straight line, `ALONG` the tracks or across them, and `ONWARD` to higher coordinates or
    /// back. It stops at the next line where the resolution allows a change of direction, or before something in its
    /// way, and queues that node. Returns false if it was held up or had to pay for congestion, so that a jog may help.
    #[expect(clippy::inline_always, reason = "part of the search loop")]
    #[inline(always)]
    fn go_straight<const ALONG: bool, const ONWARD: bool>(
        &mut self,
        from: &Reached,
        here: Here,
        mut tile: Tile,
    ) -> bool {
        let (SearchParams { congestion, window, prices, .. }, Here { plane, track, stop, mut slot }) =
            (self.params, here);
        let moves = if ALONG { [Move::PreviousStop, Move::NextStop] } else { [Move::PreviousTrack, Move::NextTrack] };
        if from.last == moves[usize::from(!ONWARD)] {
            return true;
        }
        let (lines, first, start, fixed) = if ALONG {
            (&plane.stops.all, from.node.stop, stop, track)
        } else {
            (&plane.tracks.all, from.node.track, track, stop)
        };
        let (is_vertical, bit) =
            (plane.is_vertical == ALONG, if ALONG { Blocked::NEXT_STOP } else { Blocked::NEXT_TRACK });
        let (mut index, mut line, mut resolution) = (first, start, tile.resolution[usize::from(is_vertical)]);
        let (mut crowding, mut was_taken) = (0_u32, true);
        let node_at =
            |index| if ALONG { Node { stop: index, ..from.node } } else { Node { track: index, ..from.node } };
        loop {
            let next_index = if ONWARD { index + 1 } else { index.wrapping_sub(1) };
            let Some(next) = lines.get(next_index as usize) else { break };
            if next.tile != line.tile {
                let (lowest, highest) =
                    if is_vertical { (window.bottom, window.top) } else { (window.left, window.right) };
                tile = if ALONG { self.tile(plane, fixed, next) } else { self.tile(plane, next, fixed) };
                resolution = tile.resolution[usize::from(is_vertical)];
                if resolution == 0 || if ONWARD { next.tile > highest } else { next.tile < lowest } {
                    self.is_exhaustive = false;
                    break;
                }
            }
            let labels = &mut self.frontier.labels;
            let next_slot = labels.slot(fixed.number + next.number);
            if *labels.label(next_slot) >> FLAG_BITS >= from.budget {
                return true;
            }
            let usage = labels.usage(next_slot);
            if labels.blocked(if ONWARD { slot } else { next_slot }) & bit != 0 || usage.occupancy() > 0 && !was_taken {
                break;
            }
            let room = self.room_for(Link::Wire(node_at(index), node_at(next_index)));
            if room == Room::Blocked || room == Room::Taken && !was_taken {
                break;
            } else if room == Room::Taken {
                crowding = crowding.saturating_add(congestion.present);
            }
            (index, line, slot, was_taken) =
                (next_index, next, next_slot, usage.occupancy() > 0 || room == Room::Taken);
            crowding = crowding.saturating_add(congestion.of_node(usage) + u32::from(tile.toll));
            if next.rank + resolution >= FULL_RESOLUTION || crowding >= from.budget {
                break;
            }
            self.is_exhaustive = false;
        }
        if index != first {
            let (length, last) = (line.fine.abs_diff(start.fine), moves[usize::from(ONWARD)]);
            let bend = if from.last == last || from.last == Move::Other { 0 } else { prices.bend };
            let wire = length.saturating_mul(prices.on(from.node).steps[usize::from(!ALONG)]) / FINE;
            for fix in self.params.antenna_fixes {
                let [from, to] = [start, line]
                    .map(|line| if ALONG { plane.point(line.at, fixed.at) } else { plane.point(fixed.at, line.at) });
                crowding = crowding.saturating_add(fix.price(plane.metal, Rect::between(from, to), length));
            }
            let budget = from.budget.saturating_sub(crowding.saturating_add(wire + bend));
            let node = node_at(index);
            let reached = Reached {
                node,
                budget,
                last,
                run: (u32::from(from.run) + length).min(u16::MAX.into()) as u16,
                ..*from
            };
            self.reach(
                reached,
                if ALONG { Here { stop: line, slot, ..here } } else { Here { track: line, slot, ..here } },
            );
        }
        index != first && crowding <= u32::from(tile.toll) * index.abs_diff(first)
    }

    /// Extends a path by the via to the metal above or below.
    #[expect(clippy::inline_always, reason = "part of the search loop")]
    #[inline(always)]
    fn take_via<const UP: bool>(&mut self, from: &Reached, here: Here) {
        let SearchParams { congestion, prices, .. } = self.params;
        let (exit, entry) =
            if UP { (Entry::FromAbove, Entry::FromBelow) } else { (Entry::FromBelow, Entry::FromAbove) };
        let Some(node) = here.plane.via_from(here.track, here.stop, UP).filter(|_| from.entry != exit || from.run > 0)
        else {
            return;
        };
        let there = self.here(node);
        let ([lower, upper], via) = if UP {
            ([here.slot, there.slot], prices.on(from.node).via)
        } else {
            ([there.slot, here.slot], prices.on(node).via)
        };
        let (mut budget, labels) = (from.budget.saturating_sub(via), &mut self.frontier.labels);
        if budget <= *labels.label(there.slot) >> FLAG_BITS || labels.blocked(lower) & Blocked::UP != 0 {
            return;
        }
        budget = budget.saturating_sub(congestion.of_via(labels.usage(lower), labels.usage(upper)));
        match self.room_for(Link::Via(from.node, node)) {
            Room::Blocked => return,
            Room::Taken => budget = budget.saturating_sub(congestion.present),
            Room::Free => {}
        }
        let own = prices.on(from.node);
        if u32::from(from.run) < own.min_run.max(if from.entry == exit { self.via_pitch(from.node, exit) } else { 0 }) {
            budget = budget.saturating_sub(self.price_of_leaving(from, exit));
        }
        self.reach(Reached { node, budget, last: Move::Other, entry, run: 0, ..*from }, there);
    }

    #[inline]
    fn room_for(&self, link: Link) -> Room {
        if HAS_CLASS { self.params.geometry.room_for(link) } else { Room::Free }
    }

    /// How far apart two vias must be that both join this node's metal from the given side.
    #[inline]
    fn via_pitch(&self, node: Node, side: Entry) -> u32 {
        let is_below = side == Entry::FromBelow;
        let usual = self.params.prices.on(node).via_pitches[usize::from(is_below)];
        if HAS_CLASS { usual.max(self.params.geometry.via_pitch(node, is_below)) } else { usual }
    }

    /// The extra price of leaving a metal by a via on the side `exit` after only a short run. That is forbidden if the
    /// via is too near to the last one, and otherwise costs the room for a minimum-area patch.
    fn price_of_leaving(&mut self, from: &Reached, exit: Entry) -> u32 {
        let (prices, run) = (self.params.prices.on(from.node), u32::from(from.run));
        if from.entry == exit && run < self.via_pitch(from.node, exit) {
            return FORBIDDEN;
        } else if run >= prices.min_run {
            return 0;
        }
        match self.price_of_patch::<true>(from.node, prices.min_run - run / 2) {
            0 => 0,
            onward => onward.min(self.price_of_patch::<false>(from.node, prices.min_run - run / 2)),
        }
    }

    /// The price of the room for a patch of this length from a node along its track. A blocked track is not forbidden,
    /// because a patch that extends both ways may still fit.
    fn price_of_patch<const ONWARD: bool>(&mut self, node: Node, length: u32) -> u32 {
        const BESIDE_FIXED_SHAPES: u32 = 8 * FINE;
        let (Here { plane, track, stop: start, mut slot }, congestion) = (self.here(node), self.params.congestion);
        let (mut index, mut line, mut price, labels) = (node.stop, start, 0, &mut self.frontier.labels);
        while line.fine.abs_diff(start.fine) < length {
            index = if ONWARD { index + 1 } else { index.wrapping_sub(1) };
            let Some(next) = plane.stops.all.get(index as usize) else { return BESIDE_FIXED_SHAPES };
            let next_slot = labels.slot(track.number + next.number);
            if labels.blocked(if ONWARD { slot } else { next_slot }) & Blocked::NEXT_STOP != 0 {
                return BESIDE_FIXED_SHAPES.max(congestion.present);
            }
            (line, slot, price) = (next, next_slot, congestion.of_node(labels.usage(next_slot)).max(price));
        }
        price
    }
}
