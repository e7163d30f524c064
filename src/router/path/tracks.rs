//! A* on a chip's tracks, whose nodes are unevenly spaced and whose pins have several access points.

use smallvec::SmallVec;

use super::interface::{Connection, Searchable};
use super::lookahead::Constants;
use super::prices::Prices;
use super::terms::{ANYWHERE, Terms};
use super::wave::{End, Label, TrackBoard, Wave, price_of_stack};
use crate::chip::{Element, FINE, TrackGraph};
use crate::model::Cell;
use crate::router::graph::arrays::paged::Paged;
use crate::router::graph::board::Board;
use crate::router::graph::costs::UNREACHABLE;
use crate::router::graph::interface::Graph;
use crate::router::graph::site::Site;
use crate::router::graph::window::Window;
use crate::router::run::control::Meter;
use crate::router::search::queue::Queue;

/// What starting a search takes.
const SETUP_WORK: u64 = 32;

#[derive(Default)]
pub(crate) struct TrackSearch {
    labels: Paged<u64>,
    queue: Queue<Cell>,
    estimates: Vec<[Constants; 4]>,
    ends: [Vec<End>; 2],
    /// By tile.
    in_corridor: Vec<bool>,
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
        // The sources are held, and a goal's access point may lead straight from one.
        let barred = [terms.prices.barred, terms.prices.barred & !Site::HELD];
        for ((ends, cells), barred) in search.ends.iter_mut().zip(cells).zip(barred) {
            ends.clear();
            cells.iter().for_each(|&cell| add_ends(board, terms.prices, barred, cell, ends));
        }
        meter.spend(SETUP_WORK + search.ends[0].len() as u64 / 2);
        search.ends[1].sort_unstable_by_key(|end| (end.node, end.price, end.access));
        if let Some(corridor) = terms.corridor.filter(|_| search.ends.iter().all(|ends| !ends.is_empty())) {
            corridor.mark(&mut search.in_corridor, true);
            let (path, _) = search.run(board, Terms { margin: ANYWHERE, ..terms }, meter);
            corridor.mark(&mut search.in_corridor, false);
            if path.is_some() {
                return Connection { path, bound: 0 };
            }
        }
        let (terms, mut margin) = (Terms { corridor: None, ..terms }, terms.margin);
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

fn add_ends(board: &TrackBoard, prices: &Prices, barred: u64, cell: Cell, ends: &mut Vec<End>) {
    match cell.into() {
        Element::Node(node) => ends.push(End { node, access: None, price: 0 }),
        Element::Pin(pin) => ends.extend(board.graph.accesses_of(pin).filter_map(|id| {
            let (access, node) = (Element::Access(id).cell(), board.graph.accesses[id as usize].node);
            let site = Some(board.site(access)).filter(|site| !site.is_any(prices.barred))?;
            let price = board.graph.price_of_move(&prices.moves, cell, access)
                + prices.of_site(site)
                + price_of_shadows(board, prices, id);
            (price < UNREACHABLE && !board.site(node).is_any(barred)).then_some(End { node, access: Some(id), price })
        })),
        _ => {}
    }
}

fn price_of_shadows(board: &TrackBoard, prices: &Prices, access: u32) -> u64 {
    let most = board.graph.accesses[access as usize].shadows.iter().map(|&site| board.uses(site as usize)).max();
    prices.of_uses(most.unwrap_or(0))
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
            corridor: terms.corridor.map(|corridor| (corridor.tiles, &self.in_corridor[..])),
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
