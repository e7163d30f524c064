//! The inner loop of the search on a chip's tracks.
//!
//! A node has one state. A bend or a stack of vias is priced by the way that reached the node first.

use super::lookahead::{Constants, least_form};
use super::prices::Prices;
use crate::chip::{Element, FINE, Line, Open, Plane, Tiles, TrackGraph};
use crate::model::Cell;
use crate::router::graph::arrays::paged::Paged;
use crate::router::graph::board::Board;
use crate::router::graph::costs::UNREACHABLE;
use crate::router::graph::moves::Move;
use crate::router::graph::site::Sites;
use crate::router::graph::window::Window;
use crate::router::run::control::Meter;
use crate::router::search::queue::Queue;

pub(super) type TrackBoard<'a, 'c> = Board<'a, TrackGraph<'c>>;

/// The best way yet to a node: a closed flag, the price inverted, a goal flag, and the way in. Zero means not reached.
pub(super) struct Label;

impl Label {
    const CLOSED: u64 = 1 << 63;
    pub const GOAL: u64 = 1 << 3;
    const PRICE_SHIFT: u32 = 4;
    const FLAGS: u64 = (1 << Self::PRICE_SHIFT) - 1;
    /// The ways in beyond the six moves.
    pub const SOURCE: u64 = 6;
    pub const ACCESS: u64 = 7;

    #[inline]
    fn of(price: u64, way: u64) -> u64 {
        (4 * UNREACHABLE - 1 - price) << Self::PRICE_SHIFT | way
    }

    #[inline]
    fn price(label: u64) -> u64 {
        4 * UNREACHABLE - 1 - ((label & !Self::CLOSED) >> Self::PRICE_SHIFT)
    }
}

/// A node at which a path may start or end, with the access point to a pin if it does so by one.
#[derive(Clone, Copy)]
pub(super) struct End {
    pub node: Cell,
    pub access: Option<u32>,
    pub price: u64,
}

/// Two vias on one node need the next node too, if their pads lack the minimum area.
#[inline]
pub(super) fn price_of_stack(board: &TrackBoard, prices: &Prices, node: Cell) -> u64 {
    if !board.graph.lattice.plane(node).needs_stubs {
        return 0;
    }
    let beside = [false, true].into_iter().filter_map(|is_onward| board.graph.next_on_track(node, is_onward));
    beside
        .map(|next| prices.of_cell(board, next) + prices.moves.steps[0] / 2)
        .min()
        .unwrap_or(UNREACHABLE)
        .min(UNREACHABLE)
}

/// One search in progress. Its windows are in parts of a step.
pub(super) struct Wave<'a, 'c> {
    pub labels: &'a mut Paged<u64>,
    pub queue: &'a mut Queue<Cell>,
    pub board: &'a TrackBoard<'a, 'c>,
    pub prices: &'a Prices,
    pub estimates: &'a [[Constants; 4]],
    /// The prices of one part of a step.
    pub steps: [u64; 2],
    pub window: Window,
    pub target: Window,
    pub corridor: Option<(&'a Tiles, &'a [bool])>,
    pub cutoff: u64,
    pub is_clipped: bool,
}

#[expect(clippy::inline_always, reason = "the six moves only pay as one function")]
impl Wave<'_, '_> {
    pub fn spread(&mut self, goals: &[End], meter: &mut Meter) -> Option<End> {
        let (board, mut best) = (self.board, None);
        let lattice = &board.graph.lattice;
        while let Some((_, node)) = self.queue.pop().filter(|&(key, _)| best.is_none() || key < self.cutoff) {
            let (plane, lines) = (lattice.plane(node), lattice.lines(node));
            let number = lines[0].number + lines[1].number;
            let label = self.labels.get_mut(number as usize);
            if *label & Label::CLOSED != 0 {
                continue;
            }
            if meter.tick() {
                break;
            }
            *label |= Label::CLOSED;
            let (price, way, is_goal) = (Label::price(*label), *label & 7, *label & Label::GOAL != 0);
            let came_by_via = way >= Move::Up as u64 && way != Label::SOURCE;
            let stack = if came_by_via { price_of_stack(board, self.prices, node) } else { 0 };
            if is_goal {
                let goal = goals[goals.partition_point(|goal| goal.node < node)];
                let total = price
                    + goal.price
                    + if goal.access.is_some_and(|id| board.graph.accesses[id as usize].via.is_some()) {
                        stack
                    } else {
                        0
                    };
                if total < self.cutoff {
                    (best, self.cutoff) = (Some(goal), total);
                }
            }
            let (open, fine) = (board.graph.open(node, number), [lines[0].fine, lines[1].fine]);
            let from = Front { node, number, fine, open, price, way };
            self.climb(&from, lines, stack, true);
            self.climb(&from, lines, stack, false);
            // Among equal keys the newest is taken first, so the track's own direction comes last.
            if plane.is_vertical {
                self.steps_along::<0>(plane, &from, lines, 1);
                self.steps_along::<1>(plane, &from, lines, 0);
            } else {
                self.steps_along::<1>(plane, &from, lines, 1);
                self.steps_along::<0>(plane, &from, lines, 0);
            }
        }
        best
    }

    /// Most neighbours have been reached already, and are known for it by this one look.
    #[inline(always)]
    fn may_gain(&self, number: u32, price: u64) -> bool {
        Label::of(price, 0) > self.labels.get(number as usize) | Label::FLAGS
    }

    #[inline(always)]
    fn climb(&mut self, from: &Front, lines: [&Line; 2], stack: u64, is_up: bool) {
        let (board, price) = (self.board, from.price + stack + self.prices.moves.via);
        if (!is_up || from.open & Open::UP != 0)
            && let Some((to, number)) = Line::crossing(lines, from.node.layer, is_up)
            && self.may_gain(number, price)
            && (is_up || board.graph.open(to, number) & Open::UP != 0)
        {
            let lower = if is_up { from.number } else { number };
            let via = board.sites.site((board.graph.lattice.node_numbers + lower) as usize);
            let site = board.sites.site(number as usize);
            if !via.is_any(self.prices.barred) && !site.is_any(self.prices.barred) {
                let price = price + self.prices.of_site(via) + self.prices.of_site(site);
                self.offer(to, number, from.fine, price, if is_up { Move::Up } else { Move::Down } as u64);
            }
        }
    }

    /// Both ways along an axis. `rate` is 1 if that is across the metal's direction.
    #[inline(always)]
    fn steps_along<const AXIS: usize>(&mut self, plane: &Plane, from: &Front, lines: [&Line; 2], rate: usize) {
        let is_bend = from.way / 2 == 1 - AXIS as u64;
        let from = Front { price: from.price + if is_bend { self.prices.moves.bend } else { 0 }, ..*from };
        if AXIS == 0 {
            self.step::<AXIS>(plane, &from, lines, rate, (Open::EAST, Move::East));
            self.step::<AXIS>(plane, &from, lines, rate, (Open::WEST, Move::West));
        } else {
            self.step::<AXIS>(plane, &from, lines, rate, (Open::NORTH, Move::North));
            self.step::<AXIS>(plane, &from, lines, rate, (Open::SOUTH, Move::South));
        }
    }

    #[inline(always)]
    fn step<const AXIS: usize>(
        &mut self,
        plane: &Plane,
        from: &Front,
        lines: [&Line; 2],
        rate: usize,
        (bit, step): (u8, Move),
    ) {
        if from.open & bit == 0 {
            return;
        }
        let to = step.from(from.node);
        let line = &plane.links[AXIS][[to.x, to.y][AXIS] as usize];
        let number = line.number + lines[1 - AXIS].number;
        let price = from.price + u64::from(line.fine.abs_diff(from.fine[AXIS])) * self.steps[rate];
        if !self.may_gain(number, price) {
            return;
        }
        let (site, mut fine) = (self.board.sites.site(number as usize), from.fine);
        fine[AXIS] = line.fine;
        let (low, high) = [(self.window.left, self.window.right), (self.window.low, self.window.high)][AXIS];
        if !(low..=high).contains(&line.fine)
            || self.corridor.is_some_and(|(tiles, flags)| tiles.at(fine).is_none_or(|tile| !flags[tile]))
        {
            self.is_clipped = true;
        } else if !site.is_any(self.prices.barred) {
            self.offer(to, number, fine, price + self.prices.of_site(site), step as u64);
        }
    }

    #[inline(always)]
    pub fn offer(&mut self, node: Cell, number: u32, [x, y]: [u32; 2], price: u64, way: u64) {
        let gaps = self.target.gaps(Cell::new(0, x, y));
        let least = price + least_form(&self.estimates[node.layer as usize], self.steps, gaps);
        if least < self.cutoff && self.may_gain(number, price) {
            let label = self.labels.get_mut(number as usize);
            *label = Label::of(price, way) | *label & Label::GOAL;
            self.queue.push(least + self.prices.overestimate * u64::from(gaps.0 + gaps.1) / FINE, node);
        }
    }

    pub fn trace_back(&self, goal: End, sources: &[End]) -> Vec<Cell> {
        let (graph, mut node) = (self.board.graph, goal.node);
        let to_pin = |end: Option<&End>| {
            let access = end.and_then(|end| end.access);
            access
                .into_iter()
                .flat_map(|id| [Element::Access(id), Element::Pin(graph.accesses[id as usize].pin)])
                .map(Element::cell)
        };
        let mut path: Vec<_> = to_pin(Some(&goal)).collect();
        path.reverse();
        loop {
            path.push(node);
            let way = self.labels.get(graph.lattice.number(node) as usize) & 7;
            let before = match Move::ALL.get(way as usize) {
                Some(Move::Up) => graph.lattice.below(node).inspect(|&lower| path.push(Element::Via(lower).cell())),
                Some(Move::Down) => graph.lattice.above(node).inspect(|_| path.push(Element::Via(node).cell())),
                step => step.map(|step| step.reversed().from(node)),
            };
            let Some(before) = before else {
                let at_node = sources
                    .iter()
                    .filter(|source| way == Label::ACCESS && source.node == node && source.access.is_some());
                path.extend(to_pin(at_node.min_by_key(|source| source.price)));
                path.reverse();
                return path;
            };
            node = before;
        }
    }
}

/// The node being expanded.
#[derive(Clone, Copy)]
struct Front {
    node: Cell,
    number: u32,
    fine: [u32; 2],
    open: u8,
    price: u64,
    way: u64,
}
