//! Minimum area: the pieces of a tree's metal that are too small, and how far each must be made longer.

use smallvec::SmallVec;

use super::element::Element;
use super::graph::TrackGraph;
use crate::model::Cell;
use crate::model::chip::{PlacedVia, Point, Rect};

/// One way to give a piece its area: a patch along the track from one of its nodes.
pub(crate) struct Extension {
    /// The node's index in the tree.
    pub from: usize,
    /// Toward higher columns or rows, or lower.
    pub is_onward: bool,
    pub patch: Rect,
}

impl TrackGraph<'_> {
    /// The two ways for each piece that is too small. The tree's cells each come after their parent.
    pub fn small_pieces(&self, cells: &[Cell], parents: &[u32]) -> Vec<[Extension; 2]> {
        let (lattice, technology) = (&self.lattice, &self.chip.technology);
        if technology.metals().all(|metal| metal.min_area == 0) {
            return Vec::new();
        }
        // A piece goes by its first node. Its wire alone often settles that it is large enough.
        let (mut firsts, mut lacking) = (vec![usize::MAX; cells.len()], vec![0; cells.len()]);
        for (place, &cell) in cells.iter().enumerate().filter(|&(_, &cell)| Element::is_node(cell)) {
            let (parent, metal) = (parents[place] as usize, technology.layer(lattice.plane(cell).layer));
            if Element::is_node(cells[parent]) {
                firsts[place] = firsts[parent];
                lacking[firsts[place]] -=
                    lattice.point(cell).distance(lattice.point(cells[parent])) as i64 * i64::from(metal.width);
            } else {
                (firsts[place], lacking[place]) = (place, metal.min_area - i64::from(metal.width).pow(2));
            }
        }
        let mut shapes = Vec::new();
        for (place, parent) in parents.iter().enumerate().skip(1).map(|(place, &parent)| (place, parent as usize)) {
            let (node, other) = if Element::is_node(cells[place]) { (place, parent) } else { (parent, place) };
            if firsts[node] == usize::MAX || lacking[firsts[node]] <= 0 {
                continue;
            }
            let (plane, at) = (lattice.plane(cells[node]), lattice.point(cells[node]));
            let mut add = |(layer, rect)| shapes.extend((layer == plane.layer).then_some((firsts[node], node, rect)));
            match cells[other].into() {
                Element::Node(next) => {
                    let wire = Rect::between(at, lattice.point(next)).grown(plane.half_width);
                    shapes.extend([node, other].map(|end| (firsts[node], end, wire)));
                }
                Element::Via(lower) => {
                    PlacedVia::new(lattice.plane(lower).vias[0], at).shapes(technology).for_each(&mut add);
                }
                Element::Access(id) if self.accesses[id as usize].via.is_some() => {
                    self.accesses[id as usize].shapes(lattice, technology).into_iter().for_each(&mut add);
                }
                // A stub makes it one piece with the pin.
                _ => lacking[firsts[node]] = 0,
            }
        }
        shapes.retain(|&(first, ..)| lacking[first] > 0);
        shapes.sort_unstable();
        shapes.chunk_by(|a, b| a.0 == b.0).filter_map(|piece| self.extensions(cells, piece)).collect()
    }

    fn extensions(&self, cells: &[Cell], piece: &[(usize, usize, Rect)]) -> Option<[Extension; 2]> {
        let (plane, grid) = (self.lattice.plane(cells[piece[0].0]), i64::from(self.chip.placement_grid));
        let (metal, half, along) = (self.chip.technology.layer(plane.layer), plane.half_width, plane.along());
        let rects = || piece.iter().map(|&(.., rect)| rect);
        let area = Rect::covered_area(&rects().collect::<SmallVec<[Rect; 8]>>());
        let longer =
            u64::try_from(metal.min_area - area).ok().filter(|&lack| lack > 0)?.div_ceil(metal.width as u64) as i64;
        let extension = |is_onward: bool| {
            let outmost = |rect: Rect| i64::from(if is_onward { rect.span(along).1 } else { -rect.span(along).0 });
            let square = |node: usize| Rect::at(self.lattice.point(cells[node])).grown(half);
            let from = piece.iter().map(|&(_, node, _)| node).max_by_key(|&node| outmost(square(node)))?;
            let end = rects().filter(|rect| rect.touches(square(from))).map(outmost).max()?;
            let length = ((end + longer - outmost(square(from)) + grid - 1) / grid * grid)
                .min(self.chip.die.shorter_side().into()) as i32;
            let length = if is_onward { length } else { -length };
            let by = if plane.is_vertical { Point::new(0, length) } else { Point::new(length, 0) };
            Some(Extension { from, is_onward, patch: square(from).hull(square(from).moved(by)) })
        };
        Some([extension(false)?, extension(true)?])
    }
}
