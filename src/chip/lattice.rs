//! The nodes of each metal: where its tracks cross those of the metal above or below.

use std::ops::Range;

use crate::model::chip::{Chip, Layer, LayerId, Point, Rect, Technology, ViaSource};
use crate::model::{Axis, Cell};

/// Nodes are numbered in square pages, so that memory is needed only for those near a wire.
pub(super) const PAGE_SIDE: u32 = 16;
pub(crate) const PAGE: usize = (PAGE_SIDE * PAGE_SIDE) as usize;
/// Distances are measured in this many parts of a step.
pub(crate) const FINE: u64 = 16;

/// A column or a row of nodes.
#[derive(Clone, Copy)]
pub(crate) struct Line {
    /// In parts of a step from the die's corner.
    pub fine: u32,
    /// A node's number is the sum of these for its column and its row.
    pub number: u32,
    /// The same column or row on the metal above and on that below, and its `number` there.
    pub beside: [Option<(u32, u32)>; 2],
}

impl Line {
    /// The node above or below that of a column and a row, and its number.
    #[inline]
    pub fn crossing([column, row]: [&Self; 2], metal: u32, is_up: bool) -> Option<(Cell, u32)> {
        let ((x, first), (y, second)) = column.beside[usize::from(!is_up)].zip(row.beside[usize::from(!is_up)])?;
        Some((Cell::new(if is_up { metal + 1 } else { metal - 1 }, x, y), first + second))
    }
}

/// One metal. Each pair holds what belongs to its columns, and then to its rows.
#[derive(Default)]
pub(crate) struct Plane {
    pub layer: LayerId,
    pub is_vertical: bool,
    pub half_width: i32,
    /// In the model's units. Both are empty on a metal that gets no wires.
    pub lines: [Vec<i32>; 2],
    /// The same, as a search needs them.
    pub links: [Vec<Line>; 2],
    /// The vias to the metal above, best first. Between nodes only the first is used.
    pub vias: Vec<u32>,
    /// Whether the pads of two stacked vias are less than the minimum area.
    pub needs_stubs: bool,
}

impl Plane {
    #[inline]
    pub fn number(&self, x: u32, y: u32) -> u32 {
        self.links[0][x as usize].number + self.links[1][y as usize].number
    }

    pub fn point(&self, x: u32, y: u32) -> Point {
        Point::new(self.lines[0][x as usize], self.lines[1][y as usize])
    }

    /// The columns and the rows within an area.
    pub fn within(&self, area: Rect) -> [Range<u32>; 2] {
        [Axis::X, Axis::Y].map(|axis| {
            let ((low, high), lines) = (area.span(axis), &self.lines[axis as usize]);
            lines.partition_point(|&line| line < low) as u32..lines.partition_point(|&line| line <= high) as u32
        })
    }

    /// The axis of its tracks.
    pub fn along(&self) -> Axis {
        if self.is_vertical { Axis::Y } else { Axis::X }
    }

    pub fn has_nodes(&self) -> bool {
        self.lines.iter().all(|lines| !lines.is_empty())
    }
}

pub(crate) struct Lattice {
    /// One for each metal.
    pub planes: Vec<Plane>,
    /// Every node's number is below this.
    pub node_numbers: u32,
    origin: Point,
    step: u64,
}

impl Lattice {
    pub fn new(chip: &Chip) -> Self {
        let (technology, origin) = (&chip.technology, chip.die.corners()[0]);
        // On a die of absurdly many steps, longer ones keep every distance within 32 bits.
        let step = technology.step().max(chip.die.width().max(chip.die.height()) >> 22) as u64;
        let mut lattice = Self { planes: Vec::new(), node_numbers: 0, origin, step };
        let usable = lowest_usable(technology)..=usize::from(chip.top_layer / 2);
        let metals: Vec<_> = technology.metals().collect();
        for (number, metal) in metals.iter().enumerate() {
            let (layer, is_vertical) = (2 * number as LayerId, metal.direction == Some(Axis::Y));
            let mut plane = Plane {
                layer,
                is_vertical,
                half_width: metal.width / 2,
                vias: vias_above(technology, layer),
                ..Plane::default()
            };
            if usable.contains(&number) {
                let beside = [number.wrapping_sub(1), number + 1].into_iter().filter(|other| usable.contains(other));
                plane.lines = [metal.tracks.clone(), stops(chip, metal, beside.map(|other| metals[other]))];
                if !is_vertical {
                    plane.lines.reverse();
                }
            }
            lattice.add(plane);
        }
        for number in 0..metals.len() {
            let planes = &lattice.planes;
            let beside = |axis: usize, line: &i32| {
                [(number + 1, number), (number.wrapping_sub(1), number.saturating_sub(1))].map(|(other, via_from)| {
                    let other = planes.get(other).filter(|_| !planes[via_from].vias.is_empty())?;
                    let found = other.lines[axis].binary_search(line).ok()?;
                    Some((found as u32, other.links[axis][found].number))
                })
            };
            let links = [0, 1].map(|axis| {
                let lines = planes[number].lines[axis].iter().zip(&planes[number].links[axis]);
                lines.map(|(line, link)| Line { beside: beside(axis, line), ..*link }).collect()
            });
            let pads = planes[number.saturating_sub(1)..=number].iter().filter_map(|plane| plane.vias.first());
            let largest = pads
                .filter_map(|&via| technology.vias[via as usize].extent(planes[number].layer))
                .map(Rect::area)
                .max();
            let plane = &mut lattice.planes[number];
            (plane.links, plane.needs_stubs) = (links, largest.unwrap_or(0) < metals[number].min_area);
        }
        lattice
    }

    fn add(&mut self, mut plane: Plane) {
        let [columns, rows] = plane.lines.each_ref().map(|lines| (lines.len() as u32).div_ceil(PAGE_SIDE));
        // Within a page, the nodes of one track lie side by side.
        let [along_x, along_y] = if plane.is_vertical { [PAGE_SIDE, 1] } else { [1, PAGE_SIDE] };
        let strides = [(PAGE as u32, along_x, self.node_numbers), (columns * PAGE as u32, along_y, 0)];
        for (axis, ((page, within, first), origin)) in
            strides.into_iter().zip([self.origin.x, self.origin.y]).enumerate()
        {
            let link = |(line, at): (u32, &i32)| Line {
                fine: self.in_fine(at.abs_diff(origin).into()),
                number: first + line / PAGE_SIDE * page + line % PAGE_SIDE * within,
                beside: [None; 2],
            };
            plane.links[axis] = (0..).zip(&plane.lines[axis]).map(link).collect();
        }
        self.node_numbers += columns * rows * PAGE as u32;
        self.planes.push(plane);
    }

    pub fn in_fine(&self, distance: u64) -> u32 {
        ((distance * FINE + self.step / 2) / self.step) as u32
    }

    /// A point in whole steps from the die's corner.
    pub fn in_steps(&self, point: Point) -> [u32; 2] {
        [point.x - self.origin.x, point.y - self.origin.y].map(|offset| (offset.max(0) as u64 / self.step) as u32)
    }

    #[inline]
    pub fn plane(&self, node: Cell) -> &Plane {
        &self.planes[node.layer as usize]
    }

    #[inline]
    pub fn number(&self, node: Cell) -> u32 {
        self.plane(node).number(node.x, node.y)
    }

    pub fn point(&self, node: Cell) -> Point {
        self.plane(node).point(node.x, node.y)
    }

    #[inline]
    pub fn fine(&self, node: Cell) -> [u32; 2] {
        let [column, row] = self.lines(node);
        [column.fine, row.fine]
    }

    /// Its column and its row.
    #[inline]
    pub fn lines(&self, node: Cell) -> [&Line; 2] {
        let [columns, rows] = &self.plane(node).links;
        [&columns[node.x as usize], &rows[node.y as usize]]
    }

    /// The node that a via leads up to, if there can be one.
    #[inline]
    pub fn above(&self, node: Cell) -> Option<Cell> {
        Line::crossing(self.lines(node), node.layer, true).map(|(node, _)| node)
    }

    #[inline]
    pub fn below(&self, node: Cell) -> Option<Cell> {
        Line::crossing(self.lines(node), node.layer, false).map(|(node, _)| node)
    }
}

/// Local interconnect is listed as a routing layer, but is far too resistive for wires. Its pins are reached from above.
fn lowest_usable(technology: &Technology) -> usize {
    const TOO_RESISTIVE: u64 = 20;
    let resistances: Vec<_> = technology.metals().take(3).map(|metal| metal.resistance).collect();
    usize::from(matches!(resistances[..], [Some(lowest), Some(next), _] if next > 0 && lowest / next >= TOO_RESISTIVE))
}

/// Where the nodes lie along a metal's tracks.
fn stops<'a>(chip: &Chip, metal: &Layer, beside: impl Iterator<Item = &'a Layer>) -> Vec<i32> {
    let crosses = |other: &&Layer| other.direction != metal.direction;
    let mut stops: Vec<_> = beside.filter(crosses).flat_map(|other| &other.tracks).copied().collect();
    if stops.is_empty() {
        stops = chip.technology.metals().find(crosses).map(|other| other.tracks.clone()).unwrap_or_default();
    }
    if stops.is_empty() {
        let ((low, high), grid) = (chip.die.span(metal.direction.unwrap_or(Axis::X)), chip.placement_grid);
        let pitch = metal.pitch.max((high - low) / metal.tracks.len().max(1000) as i32).max(grid) / grid * grid;
        stops = (low + (-low).rem_euclid(grid)..=high).step_by(pitch as usize).collect();
    }
    stops.sort_unstable();
    stops.dedup();
    stops
}

/// Those that are least in the way of the next track come first.
fn vias_above(technology: &Technology, layer: LayerId) -> Vec<u32> {
    /// More are seldom different enough to help.
    const MOST: usize = 12;
    let joining = (0..)
        .zip(&technology.vias)
        .filter(|(_, via)| via.metals() == Some((layer, layer + 2)) && via.source < ViaSource::Reserved);
    let mut ranked: Vec<_> = joining
        .filter(|(_, via)| via.extent(layer + 1).is_some())
        .filter_map(|(id, via)| {
            let [lower, upper] = [layer, layer + 2].map(|metal| {
                let (pad, rules) = (via.extent(metal)?, technology.layer(metal));
                let across = if rules.direction == Some(Axis::X) { pad.height() } else { pad.width() };
                (pad.shorter_side() >= rules.min_width && pad.contains(Rect::default())).then_some((across, pad.area()))
            });
            let (lower, upper) = (lower?, upper?);
            Some(((via.source == ViaSource::Design, upper.0, lower.0, upper.1, lower.1, via.source), id))
        })
        .collect();
    ranked.sort_unstable();
    ranked.into_iter().take(MOST).map(|(_, id)| id).collect()
}
