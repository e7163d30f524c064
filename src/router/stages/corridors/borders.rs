//! The borders between tiles, with the wires that want to cross each, and the search over them.

use crate::chip::Tiles;
use crate::model::Cell;
use crate::router::search::queue::Queue;
use crate::router::tree::spanning::prim_order;

/// The price of crossing an empty tile.
const CROSSING: u32 = 32;
/// A bend is a via, which takes room on two metals.
const BEND: u32 = 16;
/// What one wire takes of a border. A pin takes half of that on either side of its tile.
const WIRE: u32 = 16;
/// Demand in percent of capacity: from where a border's price rises, and from where it gains history.
const ROOMY: u32 = 70;
const FULL: u32 = 105;
/// In the last round, a border that is 40 points beyond roomy costs this many crossings more.
const MOST_PRESSURE: u32 = 8;

/// Between a tile and the next along x, or along y.
#[derive(Clone, Copy, Default)]
struct Border {
    capacity: u32,
    demand: u32,
    history: u32,
    price: u32,
}

impl Border {
    /// In percent. It has a ceiling, since a border with no track may still be the only way.
    fn load(self, demand: u32, ceiling: u64) -> u32 {
        (u64::from(demand) * 100 / u64::from(self.capacity.max(1))).min(ceiling) as u32
    }

    fn reprice(&mut self, pressure: u32) {
        let (base, excess) = (CROSSING + self.history, self.load(self.demand + WIRE / 2, 200).saturating_sub(ROOMY));
        self.price = base + base * pressure * excess.pow(2) / 40_u32.pow(2);
    }
}

pub(super) struct Borders {
    counts: [u32; 2],
    /// Two for each tile.
    all: Vec<Border>,
    pressure: u32,
    /// By tile, the least price to it in this search, and the border that it came over.
    labels: Vec<(u32, u32)>,
    queue: Queue<u32>,
}

const UNREACHED: (u32, u32) = (u32::MAX, SOURCE);
const SOURCE: u32 = u32::MAX;

impl Borders {
    pub fn new(tiles: &Tiles) -> Self {
        let count = tiles.tracks.len();
        let labels = vec![UNREACHED; count];
        let mut borders = Self { counts: tiles.counts, all: Vec::new(), pressure: 0, labels, queue: Queue::default() };
        let border = |id: usize| {
            let pins =
                borders.sides(id as u32).map(|tile| tiles.pins.get(tile as usize).map_or(0, |pins| pins[id % 2]));
            let (capacity, demand) = (tiles.tracks[id / 2][id % 2] * WIRE, (pins[0] + pins[1]) * WIRE / 2);
            Border { capacity, demand, ..Border::default() }
        };
        borders.all = (0..2 * count).map(border).collect();
        borders
    }

    /// The two tiles that a border lies between.
    pub fn sides(&self, border: u32) -> [u32; 2] {
        [border / 2, border / 2 + if border.is_multiple_of(2) { 1 } else { self.counts[0] }]
    }

    /// The column and row of each tile, once.
    pub fn places(&self, tiles: impl Iterator<Item = usize>) -> Vec<Cell> {
        let mut places: Vec<_> = tiles.map(|tile| self.place(tile as u32)).collect();
        places.sort_unstable();
        places.dedup();
        places
    }

    fn place(&self, tile: u32) -> Cell {
        Cell::new(0, tile % self.counts[0], tile / self.counts[0])
    }

    pub fn start_round(&mut self, round: u32, rounds: u32) {
        /// For each point of load beyond full. It fades at the same rate below that.
        const HISTORY: u32 = 3;
        self.pressure = MOST_PRESSURE * round / rounds;
        for border in &mut self.all {
            let load = border.load(border.demand, 150);
            border.history = (border.history + load * HISTORY).saturating_sub(FULL * HISTORY);
            border.reprice(self.pressure);
        }
    }

    pub fn is_crowded(&self, route: &[u32]) -> bool {
        route.iter().any(|&border| self.all[border as usize].price > CROSSING)
    }

    pub fn reroute(&mut self, route: &mut Vec<u32>, places: &[Cell]) {
        self.change_demand(route, |demand| demand - WIRE);
        *route = self.route(places);
        self.change_demand(route, |demand| demand + WIRE);
    }

    fn change_demand(&mut self, route: &[u32], change: fn(u32) -> u32) {
        for &border in route {
            let border = &mut self.all[border as usize];
            border.demand = change(border.demand);
            border.reprice(self.pressure);
        }
    }

    /// The borders that a tree through the places crosses.
    fn route(&mut self, places: &[Cell]) -> Vec<u32> {
        let (mut route, mut tree) = (Vec::new(), vec![places[0]]);
        for (pin, distance) in prim_order(places, 0) {
            let goal = places[pin];
            for &source in tree.iter().filter(|source| source.distance(goal) <= 2 * distance + 2) {
                self.offer(source, goal, (0, SOURCE));
            }
            self.spread(goal);
            let mut tile = goal.y * self.counts[0] + goal.x;
            while let Some(border) = Some(self.labels[tile as usize].1).filter(|&border| border != SOURCE) {
                route.push(border);
                tree.push(self.place(tile));
                tile = self.sides(border).iter().sum::<u32>() - tile;
            }
            self.queue.clear().for_each(|tile| self.labels[tile as usize] = UNREACHED);
        }
        route
    }

    fn spread(&mut self, goal: Cell) {
        while let Some((key, tile)) = self.queue.pop() {
            let (at @ Cell { x, y, .. }, (price, came_over)) = (self.place(tile), self.labels[tile as usize]);
            if at == goal {
                return;
            } else if key > Self::key(at, goal, price) {
                continue;
            }
            let ways = [
                (x + 1, y, 2 * tile),
                (x.wrapping_sub(1), y, (2 * tile).wrapping_sub(2)),
                (x, y + 1, 2 * tile + 1),
                (x, y.wrapping_sub(1), (2 * tile + 1).wrapping_sub(2 * self.counts[0])),
            ];
            for (x, y, border) in ways {
                if x < self.counts[0] && y < self.counts[1] {
                    let bend = if came_over != SOURCE && came_over % 2 != border % 2 { BEND } else { 0 };
                    let price = price.saturating_add(self.all[border as usize].price + bend);
                    self.offer(Cell::new(0, x, y), goal, (price, border));
                }
            }
        }
    }

    fn key(at: Cell, goal: Cell, price: u32) -> u64 {
        let bend = if at.x != goal.x && at.y != goal.y { BEND } else { 0 };
        u64::from(price) + u64::from(bend) + at.distance(goal) * u64::from(CROSSING + 2)
    }

    fn offer(&mut self, at: Cell, goal: Cell, label: (u32, u32)) {
        let tile = at.y * self.counts[0] + at.x;
        if label.0 < self.labels[tile as usize].0 {
            self.labels[tile as usize] = label;
            self.queue.push(Self::key(at, goal, label.0), tile);
        }
    }
}
