//! A* on a chip's tracks, whose nodes are unevenly spaced and whose pins have several access points.
//!
//! A node has one state. A bend or a stack of vias is priced by the way that reached the node first.

use smallvec::SmallVec;

use super::interface::{Connection, Searchable};
use super::lookahead::{Constants, least_form};
use super::prices::Prices;
use super::queue::Queue;
use super::terms::Terms;
use crate::chip::{Element, FINE, Open, Plane, TrackGraph};
use crate::model::Cell;
use crate::router::graph::board::Board;
use crate::router::graph::costs::UNREACHABLE;
use crate::router::graph::interface::Graph;
use crate::router::graph::moves::Move;
use crate::router::graph::paged::Paged;
use crate::router::graph::site::Sites;
use crate::router::graph::window::Window;
use crate::router::run::control::Meter;

type TrackBoard<'a, 'c> = Board<'a, TrackGraph<'c>>;

/// What starting a search takes.
const SETUP_WORK: u64 = 32;

/// The best way yet to a node: a closed flag, the price inverted, a goal flag, and the way in. Zero means not reached.
struct Label;

impl Label {
    const CLOSED: u64 = 1 << 63;
    const GOAL: u64 = 1 << 3;
    const PRICE_SHIFT: u32 = 4;
    /// The ways in beyond the six moves.
    const SOURCE: u64 = 6;
    const ACCESS: u64 = 7;

    #[inline]
    fn new(price: u64, way: u64) -> u64 {
        (4 * UNREACHABLE - 1 - price) << Self::PRICE_SHIFT | way
    }

    #[inline]
    fn price(label: u64) -> u64 {
        4 * UNREACHABLE - 1 - ((label & !Self::CLOSED) >> Self::PRICE_SHIFT)
    }
}

/// A node at which a path may start or end, with the access point to a pin if it does so by one.
#[derive(Clone, Copy)]
struct End {
    node: Cell,
    access: Option<u32>,
    price: u64,
}

#[derive(Default)]
pub(crate) struct TrackSearch {
    labels: Paged<u64>,
    queue: Queue<Cell>,
    estimates: Vec<[Constants; 4]>,
    ends: [Vec<End>; 2],
}

impl Searchable for TrackGraph<'_> {
    type Scratch = TrackSearch;

    fn connect(
        board: &mut Board<Self>,
        search: &mut TrackSearch,
        cells: [&[Cell]; 2],
        terms: Terms,
        meter: &mut Meter,
    ) -> Connection {
        let lattice = &board.graph.lattice;
        if search.labels.len() < lattice.node_numbers as usize {
            search.labels = Paged::new(lattice.node_numbers as usize);
        }
        for (ends, cells) in search.ends.iter_mut().zip(cells) {
            ends.clear();
            cells.iter().for_each(|&cell| add_ends(board, terms.prices, cell, ends));
        }
        meter.spend(SETUP_WORK + search.ends[0].len() as u64 / 2);
        search.ends[1].sort_unstable_by_key(|end| (end.node, end.price, end.access));
        let mut margin = terms.margin;
        while search.ends.iter().all(|ends| !ends.is_empty()) {
            let (path, is_clipped) = search.run(board, Terms { margin, ..terms }, meter);
            if path.is_some()
                || !is_clipped
                || terms.cutoff < UNREACHABLE
                || meter.is_spent()
                || search.is_shut_in(board, Terms { margin, ..terms }, meter)
            {
                return Connection { path, bound: 0 };
            }
            margin = margin.saturating_mul(4).max(4);
        }
        Connection { path: None, bound: 0 }
    }

    fn price_of_path(board: &Board<Self>, prices: &Prices, path: &[Cell]) -> u64 {
        let of_element = |[before, cell, after]: [Cell; 3]| match cell.into() {
            Element::Access(id) => price_of_shadows(board, prices, id),
            Element::Node(node) if [before, after].iter().all(|&other| is_via(board.graph, other)) => {
                price_of_stack(board, prices, node)
            }
            _ => 0,
        };
        path.array_windows().fold(prices.of_path(board, path), |sum, &three| (sum + of_element(three)).min(UNREACHABLE))
    }
}

fn is_via(graph: &TrackGraph, cell: Cell) -> bool {
    match cell.into() {
        Element::Access(id) => graph.accesses[id as usize].via.is_some(),
        element => matches!(element, Element::Via(_)),
    }
}

fn add_ends(board: &TrackBoard, prices: &Prices, cell: Cell, ends: &mut Vec<End>) {
    match cell.into() {
        Element::Node(node) => ends.push(End { node, access: None, price: 0 }),
        Element::Pin(pin) => ends.extend(board.graph.accesses_of(pin).filter_map(|id| {
            let (access, node) = (Element::Access(id).cell(), board.graph.accesses[id as usize].node);
            let site = Some(board.site(access)).filter(|site| !site.is_any(prices.barred))?;
            let price = board.graph.price_of_move(&prices.moves, cell, access)
                + prices.of_site(site)
                + price_of_shadows(board, prices, id);
            (price < UNREACHABLE && !board.site(node).is_any(prices.barred)).then_some(End {
                node,
                access: Some(id),
                price,
            })
        })),
        _ => {}
    }
}

fn price_of_shadows(board: &TrackBoard, prices: &Prices, access: u32) -> u64 {
    let most = board.graph.accesses[access as usize].shadows.iter().map(|&site| board.uses(site as usize)).max();
    prices.of_uses(most.unwrap_or(0))
}

/// Two vias on one node need the next node too, if their pads lack the minimum area.
#[inline]
fn price_of_stack(board: &TrackBoard, prices: &Prices, node: Cell) -> u64 {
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

impl TrackSearch {
    /// Whether the goals cannot get out of the window, which spares a flood of the whole die.
    fn is_shut_in(&mut self, board: &TrackBoard, terms: Terms, meter: &mut Meter) -> bool {
        self.ends.reverse();
        self.ends[1].sort_unstable_by_key(|end| (end.node, end.price, end.access));
        let (path, is_clipped) = self.run(board, terms, meter);
        self.ends.reverse();
        path.is_none() && !is_clipped
    }

    /// The path, and whether the window's edge held the search back.
    fn run(&mut self, board: &TrackBoard, terms: Terms, meter: &mut Meter) -> (Option<Vec<Cell>>, bool) {
        let (lattice, prices, [sources, goals]) = (&board.graph.lattice, terms.prices, &self.ends);
        let around = |ends: &[End]| {
            let places = ends.iter().map(|end| lattice.fine(end.node));
            places.fold(Window::NOTHING, |window, [x, y]| window.with(Cell::new(0, x, y)))
        };
        let target = around(goals);
        let mut least_due: SmallVec<[u64; 12]> = SmallVec::from_elem(UNREACHABLE, lattice.planes.len());
        for goal in goals {
            *self.labels.get_mut(lattice.number(goal.node) as usize) = Label::GOAL;
            least_due[goal.node.layer as usize] = least_due[goal.node.layer as usize].min(goal.price);
        }
        prices
            .lookahead
            .toward_several((0..).zip(least_due).filter(|&(_, due)| due < UNREACHABLE), &mut self.estimates);
        let mut wave = Wave {
            labels: &mut self.labels,
            queue: &mut self.queue,
            board,
            prices,
            estimates: &self.estimates,
            steps: prices.moves.steps.map(|step| step / FINE),
            window: around(sources).joined(target).widened(terms.margin.saturating_mul(FINE as u32)),
            target,
            cutoff: terms.cutoff.min(UNREACHABLE),
            is_clipped: false,
        };
        for source in sources {
            let (price, way) = source.access.map_or((0, Label::SOURCE), |_| {
                (source.price + prices.of_site(board.site(source.node)), Label::ACCESS)
            });
            wave.offer(source.node, lattice.number(source.node), lattice.fine(source.node), price, way);
        }
        let path = wave.spread(goals, meter).map(|goal| wave.trace_back(goal, sources));
        let is_clipped = wave.is_clipped;
        for node in self.queue.clear().chain(goals.iter().map(|goal| goal.node)) {
            *self.labels.get_mut(lattice.number(node) as usize) = 0;
        }
        self.labels.recycle();
        (path, is_clipped)
    }
}

/// One search in progress. Its windows are in parts of a step.
struct Wave<'a, 'c> {
    labels: &'a mut Paged<u64>,
    queue: &'a mut Queue<Cell>,
    board: &'a TrackBoard<'a, 'c>,
    prices: &'a Prices,
    estimates: &'a [[Constants; 4]],
    /// The prices of one part of a step.
    steps: [u64; 2],
    window: Window,
    target: Window,
    cutoff: u64,
    is_clipped: bool,
}

impl Wave<'_, '_> {
    fn spread(&mut self, goals: &[End], meter: &mut Meter) -> Option<End> {
        let (board, mut best) = (self.board, None);
        let lattice = &board.graph.lattice;
        while let Some((_, node)) = self.queue.pop().filter(|&(key, _)| best.is_none() || key < self.cutoff) {
            let (plane, number) = (lattice.plane(node), lattice.number(node));
            let label = self.labels.get_mut(number as usize);
            if *label & Label::CLOSED != 0 {
                continue;
            } else if meter.tick() {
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
            let (open, fine) = (board.graph.open(node, number), lattice.fine(node));
            if open & Open::UP != 0
                && way != Move::Down as u64
                && let Some(upper) = lattice.above(node)
            {
                self.climb(number, upper, fine, price + stack, Move::Up);
            }
            if way != Move::Up as u64
                && let Some(lower) = lattice.below(node)
                && board.graph.open(lower, lattice.number(lower)) & Open::UP != 0
            {
                self.climb(lattice.number(lower), lower, fine, price + stack, Move::Down);
            }
            let from = Front { node, fine, price, way };
            // Among equal keys the newest is taken first, so the track's own direction comes last.
            let mut ways = [
                (Open::EAST, Move::East),
                (Open::WEST, Move::West),
                (Open::NORTH, Move::North),
                (Open::SOUTH, Move::South),
            ];
            if !plane.is_vertical {
                ways.reverse();
            }
            for (_, step) in ways.into_iter().filter(|&(bit, step)| open & bit != 0 && way != step.reversed() as u64) {
                self.step(plane, from, step);
            }
        }
        best
    }

    #[inline]
    fn climb(&mut self, lower: u32, to: Cell, fine: [u32; 2], price: u64, way: Move) {
        let lattice = &self.board.graph.lattice;
        let (via, number) = (self.board.sites.site((lattice.node_numbers + lower) as usize), lattice.number(to));
        let site = self.board.sites.site(number as usize);
        if !via.is_any(self.prices.barred) && !site.is_any(self.prices.barred) {
            self.offer(
                to,
                number,
                fine,
                price + self.prices.moves.via + self.prices.of_site(via) + self.prices.of_site(site),
                way as u64,
            );
        }
    }

    #[inline]
    fn step(&mut self, plane: &Plane, from: Front, step: Move) {
        let to = step.from(from.node);
        let (fine, number) = ([plane.fine[0][to.x as usize], plane.fine[1][to.y as usize]], plane.number(to.x, to.y));
        if !self.window.holds(Cell::new(0, fine[0], fine[1]), 1) {
            self.is_clipped = true;
            return;
        }
        let site = self.board.sites.site(number as usize);
        if !site.is_any(self.prices.barred) {
            let is_along_y = step as u64 >= Move::North as u64;
            let length = u64::from(fine[0].abs_diff(from.fine[0]) + fine[1].abs_diff(from.fine[1]));
            let bend =
                if from.way < Move::Up as u64 && from.way / 2 != step as u64 / 2 { self.prices.moves.bend } else { 0 };
            let price = from.price
                + length * self.steps[usize::from(is_along_y != plane.is_vertical)]
                + bend
                + self.prices.of_site(site);
            self.offer(to, number, fine, price, step as u64);
        }
    }

    #[inline]
    fn offer(&mut self, node: Cell, number: u32, [x, y]: [u32; 2], price: u64, way: u64) {
        let gaps = self.target.gaps(Cell::new(0, x, y));
        let least = price + least_form(&self.estimates[node.layer as usize], self.steps, gaps);
        if least < self.cutoff {
            let (label, new) = (self.labels.get_mut(number as usize), Label::new(price, way));
            if new >> Label::PRICE_SHIFT > *label >> Label::PRICE_SHIFT {
                *label = new | *label & Label::GOAL;
                self.queue.push(least + self.prices.overestimate * u64::from(gaps.0 + gaps.1) / FINE, node);
            }
        }
    }

    fn trace_back(&self, goal: End, sources: &[End]) -> Vec<Cell> {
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
    fine: [u32; 2],
    price: u64,
    way: u64,
}
