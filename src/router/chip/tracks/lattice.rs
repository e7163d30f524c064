//! The nodes of the routing graph. The chip's tracks go in, and out come a plane of numbered nodes for each metal, the
//! vias that join those planes, and the division of the die into tiles.

use super::lines::{Line, Lines, NONE};
use super::plane::{Node, Plane};
use super::vias::vias_above;
use crate::model::Axis;
use crate::model::chip::{Chip, Layer, Point, Rect, Technology};
use crate::model::global::{Gcell, GcellBox};

/// Nodes are numbered in square pages, so that memory is needed only for those near a wire.
pub(super) const PAGE_SIDE: u32 = 16;
pub(crate) const PAGE: usize = (PAGE_SIDE * PAGE_SIDE) as usize;
/// The router measures lengths and prices in *fine units*, and a step (the finest pitch of any metal) has this many.
pub(crate) const FINE: u32 = 16;

/// The coordinates of some lines, each with its [`Line::rank`].
type Ranked = Vec<(i32, u8)>;

pub(crate) struct Lattice {
    /// One for each metal.
    pub planes: Vec<Plane>,
    /// Every node's number is below this.
    pub node_numbers: u32,
    /// The columns and rows of all tiles. A tile is a square of the die. Each search keeps to some tiles, so other
    /// threads can change the rest meanwhile.
    pub tiles: GcellBox,
    pub tile_side: i32,
    /// The lower left corner of the die.
    pub origin: Point,
    step: u64,
}

impl Lattice {
    pub fn new(chip: &Chip) -> Self {
        const STEPS_IN_A_TILE: i32 = 16;
        const MOST_TILES_ON_A_SIDE: i32 = 2048;
        let (technology, side) = (&chip.technology, chip.die.width().max(chip.die.height()));
        // The lookahead holds distances in `f32`. On a huge die the step is made longer, so that they stay exact.
        let step = technology.step().max(side >> 19);
        let tile_side = step.saturating_mul(STEPS_IN_A_TILE).min(side + 1).max(side / MOST_TILES_ON_A_SIDE + 1);
        let [right, top] = [chip.die.width(), chip.die.height()].map(|length| (length / tile_side) as u16);
        let (tiles, origin) = (GcellBox { left: 0, bottom: 0, right, top }, chip.die.corners()[0]);
        let mut lattice = Self { planes: Vec::new(), node_numbers: 0, tiles, tile_side, origin, step: step as u64 };
        let usable = lowest_usable(technology).max(chip.bottom_layer / 2).min(chip.top_layer / 2)..=chip.top_layer / 2;
        for (metal, layer) in (0_u8..).zip(technology.metals()) {
            let beside = [metal.wrapping_sub(1), metal + 1].into_iter().filter(|other| usable.contains(other));
            let lines = usable
                .contains(&metal)
                .then(|| (ranked(&layer.tracks), stops(chip, layer, beside.map(|other| technology.layer(2 * other)))));
            lattice.add(technology, metal, lines.filter(|(tracks, _)| !tracks.is_empty()).unwrap_or_default());
        }
        (1..lattice.planes.len()).for_each(|upper| lattice.join(technology, upper));
        lattice
    }

    /// Adds the plane of the next metal, and numbers its nodes.
    fn add(&mut self, technology: &Technology, metal: u8, (tracks, stops): (Ranked, Ranked)) {
        let layer = technology.layer(2 * metal);
        let (is_vertical, first) = (layer.direction == Some(Axis::Y), self.node_numbers);
        let [pages_across, pages_along] = [&tracks, &stops].map(|lines| (lines.len() as u32).div_ceil(PAGE_SIDE));
        let lines = |lines: Ranked, is_column: bool, [first, page, within]: [u32; 3]| {
            let line = |(line, (at, rank)): (u32, (i32, u8))| {
                let [x, y] = self.fine_at(Point::new(at, at));
                let tile = self.tile_at(Point::new(at, at));
                let (fine, tile) = if is_column { (x, tile.x) } else { (y, tile.y) };
                let number = first + line / PAGE_SIDE * page + line % PAGE_SIDE * within;
                let tile_index =
                    self.tile_index(if is_column { Gcell::new(tile, 0, 0) } else { Gcell::new(0, tile, 0) }) as u32;
                Line { at, fine, number, tile, tile_index, rank, beside: [NONE; 2], number_beside: [NONE; 2] }
            };
            Lines::new((0..).zip(lines).map(line).collect())
        };
        // Within a page, the nodes of one track lie side by side.
        let tracks = lines(tracks, is_vertical, [first, pages_along * PAGE as u32, PAGE_SIDE]);
        let stops = lines(stops, !is_vertical, [0, PAGE as u32, 1]);
        self.node_numbers += pages_across * pages_along * PAGE as u32;
        self.planes.push(Plane {
            metal,
            is_vertical,
            half_width: layer.width / 2,
            allows_jogs: !layer.is_rect_only && !layer.is_right_way_on_grid_only,
            tracks,
            stops,
            vias: vias_above(technology, 2 * metal),
            numbers: first..self.node_numbers,
            ..Plane::default()
        });
    }

    /// Links the lines of a metal to those of the metal below, so that vias can lead between them.
    fn join(&mut self, technology: &Technology, upper: usize) {
        let [lower, upper] = &mut self.planes[upper - 1..=upper] else { return };
        let Some(&via) = lower.vias.first().filter(|_| lower.has_nodes() && upper.has_nodes()) else { return };
        let link = |own: &mut Plane, other: &Plane, way: usize| {
            own.is_crossed[way] = own.is_vertical != other.is_vertical;
            let pad = technology.vias[via as usize].extent(own.layer());
            own.pads[way] = pad.map(|pad| own.turned(pad).hull(Rect::default().grown(own.half_width)));
            let others =
                if own.is_crossed[way] { [&other.stops, &other.tracks] } else { [&other.tracks, &other.stops] };
            for (lines, others) in [&mut own.tracks, &mut own.stops].into_iter().zip(others) {
                for line in &mut lines.all {
                    if let Some(other) = others.find(line.at) {
                        (line.beside[way], line.number_beside[way]) = (other, others.get(other).number);
                    }
                }
            }
        };
        link(lower, upper, 0);
        link(upper, lower, 1);
    }

    /// Converts a distance from the model's units to fine units.
    pub fn in_fine(&self, distance: u64) -> u32 {
        ((distance * u64::from(FINE) + self.step / 2) / self.step) as u32
    }

    fn fine_at(&self, point: Point) -> [u32; 2] {
        [point.x - self.origin.x, point.y - self.origin.y].map(|offset| self.in_fine(offset.max(0) as u64))
    }

    pub fn tile_at(&self, point: Point) -> Gcell {
        let offsets = [(point.x - self.origin.x, self.tiles.right), (point.y - self.origin.y, self.tiles.top)];
        let [x, y] = offsets.map(|(offset, last)| (offset / self.tile_side).clamp(0, last.into()) as u16);
        Gcell::new(x, y, 0)
    }

    pub fn tiles_under(&self, rect: Rect) -> GcellBox {
        let [low, high] = rect.corners().map(|corner| self.tile_at(corner));
        GcellBox { left: low.x, bottom: low.y, right: high.x, top: high.y }
    }

    /// The area of some tiles in the model's units. It may reach past the die.
    pub fn rect_of(&self, GcellBox { left, bottom, right, top }: GcellBox) -> Rect {
        let [left, bottom, right, top] = [left, bottom, right + 1, top + 1]
            .map(|tiles| i32::from(tiles).saturating_mul(self.tile_side).min(1 << 29));
        Rect::new(left, bottom, right, top).moved(self.origin)
    }

    pub fn tile_count(&self) -> usize {
        self.tile_index(Gcell::new(self.tiles.right, self.tiles.top, 0)) + 1
    }

    #[inline]
    pub fn tile_index(&self, Gcell { x: column, y: row, .. }: Gcell) -> usize {
        usize::from(row) * (usize::from(self.tiles.right) + 1) + usize::from(column)
    }

    #[inline]
    pub fn plane(&self, node: Node) -> &Plane {
        &self.planes[usize::from(node.metal)]
    }

    #[inline]
    pub fn number(&self, node: Node) -> u32 {
        self.plane(node).number(node.track, node.stop)
    }

    /// The first node of the page that holds the node with this number.
    pub(super) fn first_of_page(&self, number: u32) -> Node {
        let plane = &self.planes[self.planes.partition_point(|plane| plane.numbers.end <= number)];
        let (page, along) = ((number - plane.numbers.start) / PAGE as u32, plane.stops.len().div_ceil(PAGE_SIDE));
        Node { metal: plane.metal, track: page / along * PAGE_SIDE, stop: page % along * PAGE_SIDE }
    }

    /// The column and the row that a node lies on.
    #[inline]
    pub fn lines(&self, node: Node) -> [&Line; 2] {
        let plane = self.plane(node);
        let (track, stop) = (plane.tracks.get(node.track), plane.stops.get(node.stop));
        if plane.is_vertical { [track, stop] } else { [stop, track] }
    }

    #[inline]
    pub fn point(&self, node: Node) -> Point {
        let [column, row] = self.lines(node);
        Point::new(column.at, row.at)
    }

    /// The box around two nodes of one metal, in fine units from the die's corner.
    #[inline]
    pub fn fine_extent(&self, [a, b]: [Node; 2]) -> Rect {
        let plane = self.plane(a);
        let point =
            |node: Node| Point::new(plane.stops.get(node.stop).fine as i32, plane.tracks.get(node.track).fine as i32);
        plane.turned(Rect::between(point(a), point(b)))
    }

    #[inline]
    pub fn tile(&self, node: Node) -> Gcell {
        let [column, row] = self.lines(node);
        Gcell::new(column.tile, row.tile, 0)
    }
}

/// The lowest metal that may get wires. Local interconnect is listed as a routing layer, but its resistance is far too
/// high for wires, so its pins are reached from above.
fn lowest_usable(technology: &Technology) -> u8 {
    const TOO_RESISTIVE: u64 = 20;
    let resistances: Vec<_> = technology.metals().take(3).map(|metal| metal.resistance).collect();
    u8::from(matches!(resistances[..], [Some(lowest), Some(next), _] if next > 0 && lowest / next >= TOO_RESISTIVE))
}

fn ranked(lines: &[i32]) -> Ranked {
    (0_u32..).zip(lines).map(|(line, &at)| (at, line.trailing_zeros().min(Line::TOP_RANK.into()) as u8)).collect()
}

/// The stops of a metal, which are where the tracks of the metals `beside` it cross its own. Each has the rank of the
/// crossing track. If neither neighbour crosses it, any metal that does is used, or else the metal's own pitch.
fn stops<'a>(chip: &Chip, metal: &Layer, beside: impl Iterator<Item = &'a Layer>) -> Ranked {
    let crosses = |other: &&Layer| other.direction != metal.direction;
    let mut stops: Vec<_> = beside.filter(crosses).flat_map(|other| ranked(&other.tracks)).collect();
    if stops.is_empty() {
        stops = chip.technology.metals().find(crosses).map(|other| ranked(&other.tracks)).unwrap_or_default();
    }
    if stops.is_empty() {
        let ((low, high), grid) = (chip.die.span(metal.direction.unwrap_or(Axis::X)), chip.placement_grid);
        let pitch = metal.pitch.max((high - low) / metal.tracks.len().max(1000) as i32).max(grid) / grid * grid;
        stops = ranked(&(low + (-low).rem_euclid(grid)..=high).step_by(pitch as usize).collect::<Vec<_>>());
    }
    stops.sort_unstable_by_key(|&(at, rank)| (at, Line::TOP_RANK - rank));
    stops.dedup_by_key(|&mut (at, _)| at);
    stops
}
