//! One thread's board and scratch space, and its lowest step: connecting two sets of cells.

use rustc_hash::FxHashMap;

use super::board::Board;
use super::control::{Control, Meter};
use super::prices::Prices;
use super::search::{Request, Search};
use super::steiner::Steiner;
use super::sweep::Sweep;
use super::tariff::UNREACHABLE;
use super::window::Window;
use crate::model::{Cell, NetId, Problem};

/// A margin that reaches the edge of any grid.
pub(super) const ANYWHERE: u32 = u32::MAX;
/// What starting a search takes, so that a budget also bounds many tiny ones.
const SETUP_WORK: u64 = 32;
/// A sweep cannot be interrupted and needs 24 bytes a column, so it is kept to some milliseconds.
const LARGEST_SWEEP: usize = 1 << 20;

/// The terms on which a net is routed.
#[derive(Clone, Copy)]
pub(super) struct Terms<'a> {
    pub prices: &'a Prices,
    /// How far beyond its ends' box a search looks. Without a cutoff it looks further on demand.
    pub margin: u32,
    /// Only a route priced below this is wanted.
    pub cutoff: u64,
    pub finder: Finder,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Finder {
    /// A* always.
    Thorough,
    /// A sweep, where one suits and the window is large enough to repay it.
    Quick,
}

impl<'a> Terms<'a> {
    pub fn new(prices: &'a Prices, margin: u32) -> Self {
        Self { prices, margin, cutoff: UNREACHABLE, finder: Finder::Thorough }
    }

    pub fn by(self, finder: Finder) -> Self {
        Self { finder, ..self }
    }

    pub fn below(self, cutoff: u64) -> Self {
        Self { cutoff, ..self }
    }
}

pub(super) struct Connection {
    pub path: Option<Vec<Cell>>,
    /// See [`super::search::Found::bound`].
    pub bound: u64,
}

pub(super) struct Worker<'a> {
    pub board: Board<'a>,
    pub meter: Meter<'a>,
    pub steiner: Steiner,
    search: Search,
    sweep: Sweep,
}

impl<'a> Worker<'a> {
    pub fn new(problem: &'a Problem, control: &'a Control) -> Self {
        Self {
            board: Board::new(problem),
            meter: Meter::new(control),
            steiner: Steiner::default(),
            search: Search::default(),
            sweep: Sweep::default(),
        }
    }

    /// Runs `task` with the net off the board and its pins open, and then puts both back.
    pub fn lifting<T>(&mut self, net: NetId, task: impl FnOnce(&mut Self) -> T) -> T {
        let wire = self.board.replace(net, None);
        self.board.open_pins(net);
        let result = task(self);
        self.board.close_pins(net);
        self.board.replace(net, wire);
        result
    }

    /// Runs `task`, whose searches give up after `work` between them.
    pub fn within<T>(&mut self, work: u64, task: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.meter.limit;
        self.meter.limit = outer.min(self.meter.work.saturating_add(work));
        let result = task(self);
        self.meter.limit = outer;
        result
    }

    /// The cheapest path from any source to any goal.
    pub fn connect(&mut self, sources: &[Cell], goals: &[Cell], terms: Terms) -> Connection {
        let grid = &self.board.problem.grid;
        self.meter.spend(SETUP_WORK);
        let core = Window::around(sources.iter().chain(goals));
        let mut margin = terms.margin.min(useful_margin(sources, goals, terms));
        if let (&[source], &[goal], Finder::Quick) = (sources, goals, terms.finder)
            && let window = core.grown(margin, grid)
            && Sweep::suits(&terms.prices.tariff, grid.layers)
            && window.area() <= LARGEST_SWEEP
        {
            let path = self.sweep.run(&self.board, [source, goal], window, terms, &mut self.meter);
            if path.is_some() || terms.cutoff < UNREACHABLE {
                return Connection { path, bound: 0 };
            }
        }
        loop {
            let window = core.grown(margin, grid);
            let request = Request { sources, goals, window, prices: terms.prices, cutoff: terms.cutoff };
            let found = self.search.run(&self.board, request, &mut self.meter);
            let is_final =
                found.walk.is_some() || !found.clipped || terms.cutoff < UNREACHABLE || self.meter.is_spent();
            if is_final || self.is_shut_in(request) {
                return Connection { path: found.walk.map(|walk| self.untangled(walk, request)), bound: found.bound };
            }
            margin = margin.saturating_mul(4).max(4);
        }
    }

    /// Whether the goals cannot get out of the window, which spares a flood of the whole grid.
    fn is_shut_in(&mut self, request: Request) -> bool {
        let backward = Request { sources: request.goals, goals: request.sources, ..request };
        let found = self.search.run(&self.board, backward, &mut self.meter);
        found.walk.is_none() && !found.clipped
    }

    /// A path for a walk that may dodge a bend by a loop: the walk without its loops, or a better
    /// path that avoids one of the first loop's cells.
    fn untangled(&mut self, walk: Vec<Cell>, request: Request) -> Vec<Cell> {
        const MOST_RETRIES: usize = 6;
        if request.prices.tariff.bend == 0 {
            return walk;
        }
        let (mut best, first_loop) = without_loops(&walk);
        for &cell in first_loop.iter().take(MOST_RETRIES) {
            let cutoff = request.prices.of_path(&self.board, &best);
            self.board.hold(&[cell]);
            let other = self.search.run(&self.board, Request { cutoff, ..request }, &mut self.meter).walk;
            self.board.release(&[cell]);
            let other = other.map(|walk| without_loops(&walk).0);
            best = other.filter(|path| request.prices.of_path(&self.board, path) < cutoff).unwrap_or(best);
        }
        best
    }
}

/// A path that strays further than this from its ends' box cannot stay below the cutoff.
fn useful_margin(sources: &[Cell], goals: &[Cell], terms: Terms) -> u32 {
    let Some(steps) = terms.cutoff.checked_div(terms.prices.tariff.least_step()) else { return ANYWHERE };
    let target = Window::around(goals);
    let direct = sources.iter().map(|&source| target.gaps(source)).map(|(x, y)| x + y).min().unwrap_or(0);
    u32::try_from(steps.saturating_sub(direct.into()) / 2).unwrap_or(ANYWHERE)
}

/// The path that is left, and the cells of the first loop that was cut out.
fn without_loops(walk: &[Cell]) -> (Vec<Cell>, Vec<Cell>) {
    let last_visit: FxHashMap<Cell, usize> = walk.iter().copied().zip(0..).collect();
    let (mut path, mut first_loop, mut place) = (Vec::with_capacity(last_visit.len()), Vec::new(), 0);
    while let Some(cell) = walk.get(place) {
        let last = last_visit[cell];
        if first_loop.is_empty() {
            first_loop.extend(&walk[place..last]);
        }
        path.push(*cell);
        place = last + 1;
    }
    (path, first_loop)
}
