//! What each move costs the search, in fine units. The chip's costs and its technology go in, and a table of prices for
//! each metal comes out. A bulky via or a thick metal costs more than the user's costs say, because it takes more room.

use rayon::prelude::*;

use super::link::{Link, nodes_between};
use crate::model::chip::Rect;
use crate::router::chip::access::Access;
use crate::router::chip::database::{Database, History, Overlay, Usage};
use crate::router::chip::tracks::{FINE, Node, Plane};
use crate::router::chip::tuning::{HISTORY_SHARE, NEGLIGIBLE_SHARE, VERY_LONG};

/// More than any path may cost.
pub(crate) const FORBIDDEN: u32 = 1 << 29;

/// What it costs to use a node that another route uses now, or that has been in conflict before.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Congestion {
    /// The present cost, which is paid at a node or a via for each shape that is too near.
    pub present: u32,
    /// The price of one unit of history.
    pub history: u32,
    /// Whether the tiles' tolls count.
    pub pays_tolls: bool,
}

impl Congestion {
    /// Only free room is used, and history does not count.
    pub const NO_SHARING: Self = Self { present: 1 << 24, history: 0, pays_tolls: false };
    /// The same, but a path keeps out of jammed tiles if it can.
    pub const MAKING_ROOM: Self = Self { pays_tolls: true, ..Self::NO_SHARING };
    /// A path shares room only if there is no other.
    pub const LAST_RESORT: Self = Self { present: 1000 * FINE, ..Self::NO_SHARING };

    pub fn negotiating(present: u32) -> Self {
        Self { present, history: ((present as f32 * HISTORY_SHARE) as u32).max(FINE / 2), pays_tolls: true }
    }

    pub fn allows_sharing(self) -> bool {
        self.present < Self::NO_SHARING.present
    }

    #[inline]
    pub fn of_node(self, usage: Usage) -> u32 {
        usage.history(History::Node) * self.history + usage.occupancy() * self.present
    }

    #[inline]
    pub fn of_via(self, lower: Usage, upper: Usage) -> u32 {
        lower.history(History::Via) * self.history + lower.via_occupancy(upper) * self.present
    }
}

/// The prices of moves on one metal.
pub(crate) struct MetalPrices {
    /// The price of one step along the tracks, and of one step across them.
    pub steps: [u32; 2],
    /// The price of the via to the metal above, and of the via to the metal below.
    pub via: u32,
    pub via_down: u32,
    /// The price of a stack of vias from the lowest metal to this one.
    pub stack: u32,
    /// How long a wire between two vias must be to have the minimum area without a patch.
    pub min_run: u32,
    /// How far apart two vias up must be for their cuts' spacing, and how far two vias down.
    pub via_pitches: [u32; 2],
}

pub(crate) struct Prices {
    pub metals: Vec<MetalPrices>,
    pub bend: u32,
    /// By access point, the price of its vias and its stub.
    accesses: Vec<u32>,
    via_weight: f32,
}

impl Prices {
    /// `via_weight` multiplies the price of every via.
    pub fn new(database: &Database, via_weight: f32) -> Self {
        /// The highest price of a move, in steps. A move that costs more is hardly ever made anyway, and this keeps
        /// sums within 32 bits.
        const DEAREST: u64 = 1000;
        let (technology, costs, lattice) = (&database.chip.technology, database.chip.costs, database.lattice);
        let price = |cost: u32| {
            (u64::from(cost) * u64::from(FINE) / u64::from(costs.step.max(1))).min(DEAREST * u64::from(FINE)) as u32
        };
        let (step, finest) =
            (technology.step() as f32, technology.metals().map(|metal| metal.width).min().unwrap_or(1) as f32);
        // The area that a via takes on its two metals, divided by the area of two steps of the finest wire.
        let bulk = |plane: &Plane| {
            let via = &technology.vias[*plane.vias.first()? as usize];
            let area = |metal| via.extent(metal).map_or(0, Rect::area).max(technology.layer(metal).min_area) as f32;
            Some((area(plane.layer()) + area(plane.layer() + 2)) / (2.0 * finest * step))
        };
        let of_metal = |plane: &Plane| {
            let layer = technology.layer(plane.layer());
            let pad = plane.pads.iter().flatten().map(|pad| pad.area()).min().unwrap_or(i64::from(layer.width).pow(2));
            let via_pitch = |lower: Option<u8>| {
                let via = &technology.vias[*lattice.planes[usize::from(lower?)].vias.first()? as usize];
                let cut = via.extent(2 * lower? + 1).map(|cut: Rect| plane.turned(cut).width())?;
                Some(lattice.in_fine((cut + technology.layer(2 * lower? + 1).spacing) as u64))
            };
            // A thick metal has few tracks, so it is kept for the wires that need it.
            let thickness = if layer.pitch as f32 > 4.0 * step { 1.125 } else { 1.0 };
            MetalPrices {
                steps: [FINE, price(costs.wrong_way).max(FINE)].map(|step| (step as f32 * thickness) as u32),
                via: (price(costs.via) as f32 * via_weight * bulk(plane).unwrap_or(1.0).sqrt().clamp(1.0, 4.0)).max(1.0)
                    as u32,
                stack: 0,
                via_down: 0,
                min_run: lattice.in_fine(((layer.min_area - pad).max(0) / i64::from(layer.width.max(1))) as u64),
                via_pitches: [Some(plane.metal), plane.metal.checked_sub(1)].map(|lower| via_pitch(lower).unwrap_or(0)),
            }
        };
        let mut metals: Vec<_> = lattice.planes.iter().map(of_metal).collect();
        for upper in 1..metals.len() {
            let MetalPrices { via, stack, .. } = metals[upper - 1];
            (metals[upper].via_down, metals[upper].stack) = (via, stack + via);
        }
        let accesses = database.pins.accesses.par_iter().with_min_len(4096);
        let accesses = accesses.map(|access| price_of_access(database, &metals, access)).collect();
        Self { metals, bend: price(costs.bend), accesses, via_weight }
    }

    #[inline]
    pub fn on(&self, node: Node) -> &MetalPrices {
        &self.metals[usize::from(node.metal)]
    }

    /// The price of an access point's vias and stub, without congestion.
    #[inline]
    pub fn of_access(&self, access: u32) -> u32 {
        self.accesses[access as usize]
    }

    /// The gain that is too small to search for when a path of this price is polished. A very long wire takes a great
    /// deal of searching for its last few steps. Where vias are weighted those steps may be a via, and count for more.
    pub fn negligible_gain(&self, price: u32) -> u32 {
        (price.saturating_sub(VERY_LONG) as f32 * NEGLIGIBLE_SHARE / self.via_weight) as u32
    }

    /// The price of a path, as a search would count it, without its access points.
    pub fn of_path(
        &self,
        database: &Database,
        usage: &Overlay,
        path: impl Iterator<Item = Link>,
        congestion: Congestion,
    ) -> u32 {
        let (lattice, mut before) = (database.lattice, None);
        let usage = |node: Node| usage.get(lattice.number(node));
        let toll = |node: Node| {
            u32::from(congestion.pays_tolls) * u32::from(database.toll(lattice.tile_index(lattice.tile(node))))
        };
        let prices = path.map(|link| match (before.replace(link), link) {
            (before, Link::Wire(from, to)) => {
                let ([x0, y0], [x1, y1]) = (lattice.lines(from), lattice.lines(to));
                let length = u64::from(x0.fine.abs_diff(x1.fine) + y0.fine.abs_diff(y1.fine));
                let step = self.on(from).steps[usize::from(from.track != to.track)];
                let is_priced = congestion.present > 0 || congestion.pays_tolls;
                let nodes = is_priced.then(|| nodes_between(from, to).filter(|&node| node != from));
                let of_node = |node| u64::from(congestion.of_node(usage(node)) + toll(node));
                let crowding: u64 = nodes.into_iter().flatten().map(of_node).sum();
                let bend = if matches!(before, Some(Link::Wire(..))) { self.bend } else { 0 };
                length * u64::from(step) / u64::from(FINE) + crowding + u64::from(bend)
            }
            (_, Link::Via(from, to)) => {
                let (lower, upper) = (from.min(to), from.max(to));
                u64::from(self.on(lower).via + congestion.of_via(usage(lower), usage(upper)))
            }
            (_, Link::Leave(_) | Link::Enter(_)) => 0,
        });
        prices.sum::<u64>().min(FORBIDDEN.into()) as u32
    }
}

fn price_of_access(database: &Database, metals: &[MetalPrices], access: &Access) -> u32 {
    let (lattice, point, steps) = (database.lattice, &access.point, metals[usize::from(access.node.metal)].steps);
    let stub = lattice.plane(access.node).turned(Rect::between(point.stub[0], point.end()));
    let wire = lattice.in_fine(stub.width() as u64) * steps[0] + lattice.in_fine(stub.height() as u64) * steps[1];
    let lower_metals = point.vias.iter().filter_map(|&via| database.chip.technology.vias[via as usize].metals());
    wire / FINE + lower_metals.map(|(lower, _)| metals[usize::from(lower / 2)].via).sum::<u32>()
}
