//! Global routing for a chip. The free tracks and the routes' pins go in, and a guide for each route comes out. The
//! tracks that fixed shapes leave free become the capacities of a gcell graph, on which the global router routes all
//! nets.

mod capacity;

use rayon::prelude::*;

use super::database::Database;
use super::detail::Route;
use super::tuning::{Demand, TRACKS_FOR_A_PIN, USABLE_TRACKS};
use crate::model::chip::Rect;
use crate::model::global::{Gcell, GcellBox, GlobalNet, GlobalPin, GlobalProblem, GlobalRouting};
use crate::router::global;
use crate::router::options::{Effort, Options};
use crate::router::run::control::Control;
use capacity::{TRACK, free_tracks};

/// The gcells of a chip. Each is a square of tiles.
pub(super) struct Gcells {
    pub problem: GlobalProblem,
    pub routing: GlobalRouting,
    /// For each layer of `problem`, the metal that it stands for.
    pub metals: Vec<u8>,
    /// How many tiles wide a gcell is.
    pub tiles_on_a_side: u16,
    /// By layer and gcell, how many free tracks lead to the next gcell.
    pub tracks: Vec<Vec<u32>>,
    /// By metal, the length of the tracks that fixed shapes leave free.
    pub free_lengths: Vec<u64>,
}

impl Gcells {
    /// Routes all nets over the gcells, and gives each route its guide.
    pub fn guide(&mut self, database: &Database, routes: &mut [Route], seed: u64, control: &Control) {
        if self.metals.is_empty() {
            return;
        }
        self.problem.nets = routes.par_iter().map(|route| self.net(database, route)).collect();
        self.keep_room_for_pins();
        let options = Options { seed, ..Options::default() };
        // Gcells of several tiles mean a large die with few pins. Overflow there comes from gcells that are too coarse
        // for a macro's edge, so it is not worth much effort.
        let tuning =
            if self.tiles_on_a_side > 1 { global::Tuning::new(Effort::Fast) } else { global::Tuning::for_guides() };
        self.routing = global::route(&self.problem, &options, &tuning, control);
        routes.par_iter_mut().zip(&self.routing.routes).for_each(|(route, segments)| {
            let stretches =
                segments.iter().filter_map(|&ends| GcellBox::around(ends)).filter(|gcells| gcells.half_perimeter() > 0);
            route.guide =
                stretches.map(|stretch| self.tiles_of(stretch).intersection(database.lattice.tiles)).collect();
        });
    }

    pub fn new(database: &Database) -> Self {
        // A large die with few pins gets larger gcells. It needs no fine guides, and among small gcells the way round a
        // macro would take long to find.
        let (lattice, most) = (database.lattice, (2 * database.pins.all.len()).max(40_000));
        let side = (lattice.tile_count() as f64 / most as f64).sqrt().ceil() as u16;
        let (columns, rows) = (lattice.tiles.right / side + 1, lattice.tiles.top / side + 1);
        let problem = GlobalProblem { columns, rows, layers: Vec::new(), nets: Vec::new(), has_walls: true };
        let planes: Vec<_> = lattice.planes.iter().filter(|plane| plane.has_nodes()).collect();
        let metals = planes.iter().map(|plane| plane.metal).collect();
        let mut gcells = Self {
            problem,
            routing: GlobalRouting::default(),
            metals,
            tiles_on_a_side: side,
            tracks: Vec::new(),
            free_lengths: vec![0; lattice.planes.len()],
        };
        let layers: Vec<_> =
            planes.par_iter().map(|plane| free_tracks(database, plane, &gcells.problem, side)).collect();
        for (plane, (mut layer, free_length)) in planes.into_iter().zip(layers) {
            let capacity = &mut layer.capacity[plane.along() as usize];
            gcells.tracks.push(capacity.iter().map(|room| room / TRACK).collect());
            capacity
                .iter_mut()
                .filter(|room| **room > TRACK)
                .for_each(|room| *room = ((*room as f32 * USABLE_TRACKS) as u32).max(TRACK));
            gcells.problem.layers.push(layer);
            gcells.free_lengths[usize::from(plane.metal)] = free_length;
        }
        gcells
    }

    /// Estimates the length of all routes from the boxes around their pins.
    pub fn demand(&self, database: &Database, routes: &[Route]) -> Demand {
        let tiles: u64 = routes.iter().map(|route| u64::from(route.extent(database).half_perimeter())).sum();
        let (length, connections) =
            (tiles as f32 * database.lattice.tile_side as f32, database.pins.all.len() - routes.len());
        let connection = length / connections.max(1) as f32 / database.chip.technology.step() as f32;
        Demand { connection, fullness: length / self.free_lengths.iter().sum::<u64>().max(1) as f32 }
    }

    fn tiles_of(&self, GcellBox { left, bottom, right, top }: GcellBox) -> GcellBox {
        let side = self.tiles_on_a_side;
        GcellBox { left: left * side, bottom: bottom * side, right: (right + 1) * side - 1, top: (top + 1) * side - 1 }
    }

    /// The area of some gcells in the model's units.
    pub fn rect_of(&self, database: &Database, gcells: GcellBox) -> Rect {
        database.lattice.rect_of(self.tiles_of(gcells)).intersection(database.chip.die)
    }

    /// Lowers the capacities around each pin. Its via and stub take room on the metal of its access points, which
    /// passing wires then cannot use.
    fn keep_room_for_pins(&mut self) {
        let GlobalProblem { columns, rows, layers, nets, .. } = &mut self.problem;
        let columns = usize::from(*columns);
        let mut taken = vec![vec![0.0; columns * usize::from(*rows)]; layers.len()];
        let share = TRACKS_FOR_A_PIN * TRACK as f32 / f32::from(self.tiles_on_a_side);
        for pin in nets.iter().flat_map(|net| &net.pins).map(|pin| pin.gcell()) {
            if let Some(taken) = taken.get_mut(usize::from(pin.layer)) {
                taken[usize::from(pin.y) * columns + usize::from(pin.x)] += share;
            }
        }
        for (layer, taken) in layers.iter_mut().zip(taken) {
            for (capacity, next) in layer.capacity.iter_mut().zip([1, columns]) {
                for (gcell, room) in capacity.iter_mut().enumerate().filter(|(_, room)| **room > 0) {
                    *room = room.saturating_sub(f32::midpoint(taken[gcell], taken[gcell + next]) as u32).max(TRACK);
                }
            }
        }
    }

    fn net(&self, database: &Database, route: &Route) -> GlobalNet {
        let pin = |pin: u32| {
            let (pin, side) = (database.pins.pin(pin), self.tiles_on_a_side);
            let centre = pin.tiles.centre();
            let accesses = pin.accesses.clone().map(|access| database.pins.access(access).node.metal);
            let layer = self.metals.partition_point(|&metal| Some(metal) < accesses.clone().max()) as u8;
            GlobalPin::at(self.open_near(Gcell::new(centre.x / side, centre.y / side, layer)))
        };
        GlobalNet::new(route.pins.clone().map(pin).collect())
    }

    /// The gcell itself, or a neighbour if no edge of the gcell has any capacity. That happens to a pin at the edge of
    /// a macro.
    fn open_near(&self, gcell: Gcell) -> Gcell {
        let problem = &self.problem;
        let is_open = |&at: &Gcell| {
            let before = [Gcell { x: at.x.saturating_sub(1), ..at }, Gcell { y: at.y.saturating_sub(1), ..at }];
            let has_room = |from: Gcell, axis: usize| {
                problem.layers.iter().any(|layer| layer.capacity[axis][problem.index(from)] > 0)
            };
            (0..2).any(|axis| has_room(at, axis) || has_room(before[axis], axis))
        };
        if is_open(&gcell) {
            return gcell;
        }
        let around = GcellBox::at(gcell).grown_within(1, problem.extent()).gcells(gcell.layer);
        around.filter(is_open).min_by_key(|at| at.distance(gcell)).unwrap_or(gcell)
    }
}
