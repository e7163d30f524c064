//! The moves of the search: a straight wire, or a via. The end of a path goes in, and the longer path is queued if it
//! is the cheapest to its new node so far. Most moves are not, so each makes its quickest tests first.

use super::labels::{Page, Slot};
use super::reached::{Entry, Move, Reached};
use super::region::{FULL_RESOLUTION, Tile};
use super::wave::{FLAG_BITS, Here, SearchParams, Wave};
use crate::router::chip::detail::antenna_fix::AntennaFix;
use crate::router::chip::detail::link::Link;
use crate::router::chip::detail::prices::FORBIDDEN;
use crate::router::chip::detail::shapes::Room;
use crate::router::chip::tracks::{Blocked, FINE, Line, Node, PAGE, Plane};

/// One of the four directions on a metal: `ALONG` the tracks or across them, and `ONWARD` to higher coordinates or
/// back.
struct Heading<const ALONG: bool, const ONWARD: bool>;

impl<const ALONG: bool, const ONWARD: bool> Heading<ALONG, ONWARD> {
    const MOVES: [Move; 2] =
        if ALONG { [Move::PreviousStop, Move::NextStop] } else { [Move::PreviousTrack, Move::NextTrack] };
    const FORWARD: Move = Self::MOVES[ONWARD as usize];
    const BACK: Move = Self::MOVES[!ONWARD as usize];
    const BLOCKED: u8 = if ALONG { Blocked::NEXT_STOP } else { Blocked::NEXT_TRACK };

    /// The node after this one, and the line that it adds. `None` at the edge of the die.
    #[inline]
    fn next(plane: &Plane, node: Node) -> Option<(Node, &Line)> {
        let (lines, index) = if ALONG { (&plane.stops, node.stop) } else { (&plane.tracks, node.track) };
        let index = if ONWARD { index + 1 } else { index.wrapping_sub(1) };
        let next = if ALONG { Node { stop: index, ..node } } else { Node { track: index, ..node } };
        Some((next, lines.all.get(index as usize)?))
    }

    /// The line that a wire from a node runs on, and the one that it starts at.
    #[inline]
    fn lines(here: Here<'_>) -> (&Line, &Line) {
        if ALONG { (here.track, here.stop) } else { (here.stop, here.track) }
    }

    /// Whether a wire may enter the tile at a line.
    #[inline]
    fn may_enter(params: &SearchParams, plane: &Plane, line: &Line, tile: Tile) -> bool {
        let window = params.window;
        let (low, high) =
            if plane.is_vertical == ALONG { (window.bottom, window.top) } else { (window.left, window.right) };
        tile.resolution[0] > 0 && if ONWARD { line.tile <= high } else { line.tile >= low }
    }

    /// Whether the resolution of its tile lets a wire change direction at a line.
    #[inline]
    fn may_turn(plane: &Plane, line: &Line, tile: Tile) -> bool {
        line.rank + tile.resolution[usize::from(plane.is_vertical == ALONG)] >= FULL_RESOLUTION
    }
}

/// Where a straight wire has got to, and what it has paid besides its length.
#[derive(Clone, Copy)]
struct Run {
    end: Node,
    crowding: i64,
    tolls: i64,
}

#[expect(clippy::inline_always, reason = "part of the search loop")]
impl<const HAS_CLASS: bool> Wave<'_, '_, HAS_CLASS> {
    /// Extends a path in a straight line. It stops at the next line where the resolution allows a change of direction,
    /// or before something in its way. Returns false if a jog may help, because it could not start or had to pay for
    /// congestion.
    #[inline(always)]
    pub fn go_straight<const ALONG: bool, const ONWARD: bool>(&mut self, from: &Reached, here: Here) -> bool {
        if from.last == Heading::<ALONG, ONWARD>::BACK {
            return true;
        }
        let (Here { plane, prices, .. }, (fixed, start)) = (here, Heading::<ALONG, ONWARD>::lines(here));
        let Some((end, mut line)) = Heading::<ALONG, ONWARD>::next(plane, from.node()) else { return false };
        let length_to = |line: &Line| if ONWARD { line.fine - start.fine } else { start.fine - line.fine };
        let budget_at = |line: &Line| {
            let wire = i64::from(length_to(line)) * i64::from(prices.steps[usize::from(!ALONG)]);
            i64::from(from.budget) - (wire >> FINE.ilog2())
        };
        let mut slot = self.frontier.labels.slot(fixed.number + line.number);
        let (mut budget, mut best) = (budget_at(line), self.best_budget(slot));
        if budget <= best {
            return true;
        }
        let labels = &self.frontier.labels;
        if labels.blocked(if ONWARD { from.slot } else { slot }) & Heading::<ALONG, ONWARD>::BLOCKED != 0 {
            return false;
        }
        let (usage, tile, congestion) = (labels.usage(slot), self.tile(fixed, line), self.params.congestion);
        if line.tile != start.tile && !Heading::<ALONG, ONWARD>::may_enter(&self.params, plane, line, tile) {
            self.is_exhaustive = false;
            return false;
        }
        let room = self.room_for(Link::Wire(from.node(), end));
        if room == Room::Blocked {
            return false;
        }
        let crowding = i64::from(congestion.of_node(usage)) + self.price_of_room(room);
        let mut run = Run { end, crowding, tolls: tile.toll.into() };
        if !Heading::<ALONG, ONWARD>::may_turn(plane, line, tile) {
            run = self.run_on::<ALONG, ONWARD>(run, usage.occupancy() > 0 || room == Room::Taken, budget);
            line = if ALONG { plane.stops.get(run.end.stop) } else { plane.tracks.get(run.end.track) };
            slot = self.frontier.labels.slot(fixed.number + line.number);
            (budget, best) = (budget_at(line), self.best_budget(slot));
        }
        budget -= run.crowding + run.tolls;
        let last = Heading::<ALONG, ONWARD>::FORWARD;
        if self.has_surcharges {
            budget -=
                self.surcharge([from.node(), run.end], length_to(line), ![last, Move::Other].contains(&from.last));
        }
        if budget > best {
            let (Node { track, stop, .. }, budget) = (run.end, budget as u32);
            let reached = Reached { track, stop, last, slot, budget, run: from.run + length_to(line), ..*from };
            self.reach(reached, if ALONG { [line.fine, fixed.fine] } else { [fixed.fine, line.fine] });
        }
        run.crowding == 0
    }

    /// Carries a wire on past the lines at which it may not turn. It reads the database directly, since the nodes that
    /// it passes need no labels.
    #[inline(never)]
    fn run_on<const ALONG: bool, const ONWARD: bool>(&mut self, mut run: Run, mut was_taken: bool, budget: i64) -> Run {
        let (SearchParams { congestion, database, usage, .. }, here) = (self.params, self.here(run.end));
        let (plane, (fixed, mut line)) = (here.plane, Heading::<ALONG, ONWARD>::lines(here));
        let (mut tile, mut number) = (self.tile(fixed, line), fixed.number + line.number);
        let mut page = Page::of(database, usage, number);
        let mut blocked = page.blocked[number as usize % PAGE];
        self.is_exhaustive = false;
        while let Some((end, next)) = Heading::<ALONG, ONWARD>::next(plane, run.end) {
            if next.tile != line.tile {
                tile = self.tile(fixed, next);
                if !Heading::<ALONG, ONWARD>::may_enter(&self.params, plane, next, tile) {
                    break;
                }
            }
            if std::mem::replace(&mut number, fixed.number + next.number) as usize / PAGE != number as usize / PAGE {
                page = Page::of(database, usage, number);
            }
            let before = std::mem::replace(&mut blocked, page.blocked[number as usize % PAGE]);
            if (if ONWARD { before } else { blocked }) & Heading::<ALONG, ONWARD>::BLOCKED != 0 {
                break;
            }
            let (usage, room) = (page.usage.get(number as usize % PAGE), self.room_for(Link::Wire(run.end, end)));
            let is_taken = usage.occupancy() > 0 || room == Room::Taken;
            if room != Room::Free || !usage.is_unused() {
                if room == Room::Blocked || is_taken && !was_taken || run.crowding >= budget {
                    break;
                }
                run.crowding += i64::from(congestion.of_node(usage)) + self.price_of_room(room);
            }
            (run.end, run.tolls, line, was_taken) = (end, run.tolls + i64::from(tile.toll), next, is_taken);
            if Heading::<ALONG, ONWARD>::may_turn(plane, next, tile) {
                break;
            }
        }
        run
    }

    /// What the antenna fixes and a bend add to the price of a wire.
    #[inline(never)]
    fn surcharge(&self, [from, to]: [Node; 2], length: u32, bends: bool) -> i64 {
        let SearchParams { database, prices, antenna_fixes, .. } = self.params;
        let of_fix = |fix: &AntennaFix| fix.price(from.metal, Link::Wire(from, to).extent(database), length);
        antenna_fixes.iter().map(of_fix).chain(bends.then_some(prices.bend)).map(i64::from).sum()
    }

    /// Extends a path by the via to the metal above or below.
    #[inline(always)]
    pub fn take_via<const UP: bool>(&mut self, from: &Reached, Here { plane, track, stop, prices }: Here) {
        let (exit, entry) =
            if UP { (Entry::FromAbove, Entry::FromBelow) } else { (Entry::FromBelow, Entry::FromAbove) };
        let Some(number) = Plane::number_past_via(track, stop, UP) else { return };
        let slot = self.frontier.labels.slot(number);
        let (best, labels) = (self.best_budget(slot), &self.frontier.labels);
        let mut budget = i64::from(from.budget) - i64::from(if UP { prices.via } else { prices.via_down });
        let [lower, upper] = if UP { [from.slot, slot] } else { [slot, from.slot] };
        if budget <= best || labels.blocked(lower) & Blocked::UP != 0 {
            return;
        }
        budget -= i64::from(self.params.congestion.of_via(labels.usage(lower), labels.usage(upper)));
        let (node, point) = plane.past_via(track, stop, UP);
        let room = self.room_for(Link::Via(from.node(), node));
        if room == Room::Blocked || from.entry == exit && from.run < self.via_pitch(from.node(), exit).max(1) {
            return;
        }
        budget -= self.price_of_room(room);
        if from.run < prices.min_run && budget > best {
            budget -= i64::from(self.price_of_leaving(*from, exit));
        }
        if budget > best {
            let (Node { track, stop, metal }, budget, last) = (node, budget as u32, Move::Other);
            self.reach(Reached { track, stop, metal: metal.into(), last, entry, slot, budget, run: 0, ..*from }, point);
        }
    }

    /// The highest budget with which a node has been reached.
    #[inline]
    fn best_budget(&mut self, slot: Slot) -> i64 {
        (*self.frontier.labels.label(slot) >> FLAG_BITS).into()
    }

    #[inline]
    fn room_for(&self, link: Link) -> Room {
        if HAS_CLASS { self.params.geometry.room_for(link) } else { Room::Free }
    }

    #[inline]
    fn price_of_room(&self, room: Room) -> i64 {
        if room == Room::Taken { self.params.congestion.present.into() } else { 0 }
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
    #[inline(always)]
    pub fn price_of_leaving(&mut self, from: Reached, exit: Entry) -> u32 {
        let (node, min_run) = (from.node(), self.params.prices.on(from.node()).min_run);
        if from.entry == exit && from.run < self.via_pitch(node, exit) {
            return FORBIDDEN;
        } else if from.run >= min_run {
            return 0;
        }
        match self.price_of_patch::<true>(node, from.slot, min_run - from.run / 2) {
            0 => 0,
            onward => onward.min(self.price_of_patch::<false>(node, from.slot, min_run - from.run / 2)),
        }
    }

    /// The price of the room for a patch of this length from a node along its track. A blocked track is not forbidden,
    /// because a patch that extends both ways may still fit.
    #[inline(never)]
    fn price_of_patch<const ONWARD: bool>(&mut self, mut node: Node, mut slot: Slot, length: u32) -> u32 {
        const BESIDE_FIXED_SHAPES: u32 = 8 * FINE;
        let (Here { plane, track, stop: start, .. }, congestion) = (self.here(node), self.params.congestion);
        let (mut line, mut price, labels) = (start, 0, &mut self.frontier.labels);
        while line.fine.abs_diff(start.fine) < length {
            let Some(next) = Heading::<true, ONWARD>::next(plane, node) else { return BESIDE_FIXED_SHAPES };
            (node, line) = next;
            let before = std::mem::replace(&mut slot, labels.slot(track.number + line.number));
            if labels.blocked(if ONWARD { before } else { slot }) & Blocked::NEXT_STOP != 0 {
                return BESIDE_FIXED_SHAPES.max(congestion.present);
            }
            price = price.max(congestion.of_node(labels.usage(slot)));
        }
        price
    }
}
