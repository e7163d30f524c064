//! Which moves the fixed shapes leave open. It is worked out for a page of nodes when a search first gets there.

use std::ops::Range;
use std::sync::OnceLock;

use super::clearance::line_ends;
use super::lattice::{Lattice, PAGE, PAGE_SIDE, Plane};
use super::obstacles::{Kind, Obstacle, Obstacles};
use crate::model::Cell;
use crate::model::chip::{Layer, Rect};

/// The bits for the moves from a node. Whether a via may lead down is kept with the node below.
pub(crate) struct Open;

impl Open {
    pub const EAST: u8 = 1;
    pub const WEST: u8 = 2;
    pub const NORTH: u8 = 4;
    pub const SOUTH: u8 = 8;
    pub const UP: u8 = 16;
}

pub(super) struct Blockage<'a> {
    obstacles: Obstacles<'a>,
    pages: Vec<OnceLock<Box<[u8; PAGE]>>>,
}

impl<'a> Blockage<'a> {
    pub fn new(obstacles: Obstacles<'a>, lattice: &Lattice) -> Self {
        Self { obstacles, pages: vec![OnceLock::new(); lattice.node_numbers as usize / PAGE] }
    }

    #[inline]
    pub fn open(&self, lattice: &Lattice, node: Cell, number: u32) -> u8 {
        self.pages[number as usize / PAGE].get_or_init(|| self.page_of(lattice, node))[number as usize % PAGE]
    }

    fn page_of(&self, lattice: &Lattice, node: Cell) -> Box<[u8; PAGE]> {
        let (plane, technology) = (lattice.plane(node), &self.obstacles.chip.technology);
        let counts = plane.lines.each_ref().map(|lines| lines.len() as u32);
        let [columns, rows] = [(node.x, counts[0]), (node.y, counts[1])].map(|(line, count)| {
            let first = line / PAGE_SIDE * PAGE_SIDE;
            first..count.min(first + PAGE_SIDE)
        });
        let mut page = Page { plane, open: Box::new([0; PAGE]), lines: [columns.clone(), rows.clone()] };
        for (x, y) in rows.clone().flat_map(|y| columns.clone().map(move |x| (x, y))) {
            let has_via = lattice.above(Cell::new(node.layer, x, y)).is_some();
            let moves = [
                (x + 1 < counts[0], Open::EAST),
                (x > 0, Open::WEST),
                (y + 1 < counts[1], Open::NORTH),
                (y > 0, Open::SOUTH),
                (has_via, Open::UP),
            ];
            page.open[plane.number(x, y) as usize % PAGE] =
                moves.iter().map(|&(exists, bit)| u8::from(exists) * bit).sum();
        }
        let inner = Rect::between(plane.point(columns.start, rows.start), plane.point(columns.end - 1, rows.end - 1));
        let outer = Rect::between(
            plane.point(columns.start.saturating_sub(1), rows.start.saturating_sub(1)),
            plane.point(columns.end.min(counts[0] - 1), rows.end.min(counts[1] - 1)),
        );
        let via = plane.vias.first().filter(|_| page.open.iter().any(|open| open & Open::UP != 0));
        let via_shapes = via.map_or(&[][..], |&via| &technology.vias[via as usize].shapes);
        let area =
            via_shapes.iter().fold(outer.grown(plane.half_width), |area, (_, pad)| area.hull(swept(inner, *pad)));

        let mut own = self.obstacles.near(plane.layer, area);
        let cutouts = self
            .obstacles
            .chip
            .cutouts
            .iter()
            .filter(|cutout| cutout.touches(area))
            .map(|cutout| cutout.grown(-plane.half_width));
        own.extend(cutouts.map(|rect| Obstacle { rect, kind: Kind::Ahead(rect), shape: 0, net: None }));
        own.iter().for_each(|obstacle| page.block_wires(technology.layer(plane.layer), obstacle));
        for &(id, pad) in via_shapes {
            let others = (id != plane.layer).then(|| self.obstacles.near(id, swept(inner, pad)));
            others
                .as_ref()
                .unwrap_or(&own)
                .iter()
                .for_each(|obstacle| page.block_vias(technology.layer(id), pad, obstacle));
        }
        page.open
    }
}

/// All that a shape covers as its origin moves over an area.
fn swept(area: Rect, shape: Rect) -> Rect {
    Rect::new(area.left + shape.left, area.bottom + shape.bottom, area.right + shape.right, area.top + shape.top)
}

struct Page<'a> {
    plane: &'a Plane,
    open: Box<[u8; PAGE]>,
    lines: [Range<u32>; 2],
}

impl Page<'_> {
    /// The page's columns and rows from the last one before an area to the last one in it.
    fn lines_up_to(&self, area: Rect) -> [Range<u32>; 2] {
        [(0, area.left, area.right), (1, area.bottom, area.top)].map(|(axis, low, high)| {
            let own = &self.lines[axis];
            let lines = &self.plane.lines[axis][own.start as usize..own.end as usize];
            (own.start + lines.partition_point(|&line| line < low) as u32).saturating_sub(1)
                ..own.start + lines.partition_point(|&line| line <= high) as u32
        })
    }

    fn close(&mut self, x: u32, y: u32, bit: u8) {
        if self.lines[0].contains(&x) && self.lines[1].contains(&y) {
            self.open[self.plane.number(x, y) as usize % PAGE] &= !bit;
        }
    }

    fn block_wires(&mut self, layer: &Layer, obstacle: &Obstacle) {
        let (plane, half) = (self.plane, self.plane.half_width);
        let spacing =
            if obstacle.is_solid() { obstacle.spacing(layer, Rect::default().grown(half), i32::MAX).max(1) } else { 0 };
        let [columns, rows] = self.lines_up_to(obstacle.rect.grown(spacing + half));
        for (x, y) in rows.flat_map(|y| columns.clone().map(move |x| (x, y))) {
            for (to_x, to_y, bits) in [(x + 1, y, [Open::EAST, Open::WEST]), (x, y + 1, [Open::NORTH, Open::SOUTH])] {
                if (to_x as usize) < plane.lines[0].len() && (to_y as usize) < plane.lines[1].len() {
                    let wire = Rect::between(plane.point(x, y), plane.point(to_x, to_y)).grown(half);
                    if wire.overlaps(obstacle.rect) || wire.is_nearer_than(obstacle.rect, spacing) {
                        self.close(x, y, bits[0]);
                        self.close(to_x, to_y, bits[1]);
                    }
                }
            }
        }
    }

    fn block_vias(&mut self, layer: &Layer, pad: Rect, obstacle: &Obstacle) {
        let run = pad.width().max(pad.height());
        let room = layer.line_ends.iter().map(|rule| rule.spacing).fold(obstacle.spacing(layer, pad, run), i32::max);
        let [columns, rows] =
            self.lines_up_to(swept(obstacle.rect.grown(room), Rect::new(-pad.right, -pad.top, -pad.left, -pad.bottom)));
        for (x, y) in rows.flat_map(|y| columns.clone().map(move |x| (x, y))) {
            if self.open[self.plane.number(x, y) as usize % PAGE] & Open::UP == 0 {
                continue;
            }
            let pad = pad.moved(self.plane.point(x, y));
            if obstacle.blocks(layer, pad, run)
                || obstacle.is_solid() && line_ends(layer, pad).any(|[.., room]| room.overlaps(obstacle.rect))
            {
                self.close(x, y, Open::UP);
            }
        }
    }
}
