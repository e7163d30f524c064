//! A tree of elements as shapes: its shadows while it is routed, and its wiring in the end.

use super::element::Element;
use super::graph::TrackGraph;
use crate::model::Cell;
use crate::model::chip::{LayerId, PlacedVia, Point, Rect, Segment, Wiring};

impl TrackGraph<'_> {
    /// The sites that a tree's nodes and vias shadow, in any order and with repeats.
    pub fn shadows_of(&self, cells: &[Cell], parents: &[u32]) -> Vec<u32> {
        let (lattice, technology, mut sites) = (&self.lattice, &self.chip.technology, Vec::new());
        let mut cast = |shape: (LayerId, Rect)| {
            if !self.shadows.is_roomy(shape.0) {
                self.shadows.cast(lattice, technology, shape, |site| sites.push(site));
            }
        };
        // In the middle of a straight run a node shadows no more of its track than the run's ends do.
        let mut links_along = vec![0_u8; cells.len()];
        for (place, &parent) in parents.iter().enumerate().skip(1) {
            let (cell, before) = (cells[place], cells[parent as usize]);
            if Element::is_node(cell)
                && cell.layer == before.layer
                && (cell.x == before.x) == lattice.plane(cell).is_vertical
            {
                links_along[place] += 1;
                links_along[parent as usize] += 1;
            }
        }
        for (&cell, links) in cells.iter().zip(links_along) {
            match cell.into() {
                Element::Node(node) if links < 2 || self.shadows.reaches_next_track(lattice.plane(node).layer) => {
                    let plane = lattice.plane(node);
                    cast((plane.layer, Rect::at(lattice.point(node)).grown(plane.half_width)));
                }
                Element::Via(node) => PlacedVia::new(lattice.plane(node).vias[0], lattice.point(node))
                    .shapes(technology)
                    .for_each(&mut cast),
                _ => {}
            }
        }
        sites
    }

    /// The last `stubs` cells are those that keep room for a minimum area.
    pub fn wiring_of(&self, cells: &[Cell], parents: &[u32], stubs: usize) -> Wiring {
        let (lattice, mut wiring, size) = (&self.lattice, Wiring::default(), cells.len() - stubs);
        for (&cell, &parent) in cells[..size].iter().zip(parents) {
            match (cell.into(), cells[parent as usize].into()) {
                (Element::Node(node), Element::Node(before)) => {
                    let plane = lattice.plane(node);
                    wiring.segments.push(Segment::new(
                        plane.layer,
                        [lattice.point(before), lattice.point(node)],
                        2 * plane.half_width,
                    ));
                }
                (Element::Via(node), _) => {
                    wiring.vias.push(PlacedVia::new(lattice.plane(node).vias[0], lattice.point(node)));
                }
                (Element::Access(id), _) => {
                    wiring.segments.extend(self.accesses[id as usize].segments(lattice));
                    wiring.vias.extend(self.accesses[id as usize].placed_via());
                    wiring.patches.extend(self.accesses[id as usize].patch);
                }
                _ => {}
            }
        }
        join_segments(&mut wiring.segments);
        for way in self.small_pieces(&cells[..size], &parents[..size]).into_iter().flatten() {
            let mut stubs = cells.iter().zip(parents).skip(size);
            if stubs.any(|(&stub, &parent)| parent as usize == way.from && (stub > cells[way.from]) == way.is_onward) {
                wiring.patches.push((lattice.plane(cells[way.from]).layer, way.patch));
            }
        }
        self.fill_notches(&mut wiring);
        wiring
    }

    /// Two pads of one net that are nearer than the spacing leave a notch. A patch between them is in nobody's way.
    fn fill_notches(&self, wiring: &mut Wiring) {
        let technology = &self.chip.technology;
        let mut shapes: Vec<_> = wiring.shapes(technology).filter(|(layer, _)| layer % 2 == 0).collect();
        shapes.sort_unstable();
        for on_layer in shapes.chunk_by(|a, b| a.0 == b.0) {
            let (id, layer) = (on_layer[0].0, technology.layer(on_layer[0].0));
            let room = layer.line_ends.iter().map(|rule| rule.spacing).fold(layer.spacing, i32::max);
            for (place, &(_, a)) in on_layer.iter().enumerate() {
                for &(_, b) in on_layer[place + 1..].iter().take_while(|(_, b)| b.left < a.right + room) {
                    let (shared, gap) = (a.intersection(b), a.meeting(b));
                    let is_notch = (1..room).contains(&-shared.shorter_side())
                        && shared.width().max(shared.height()) >= layer.width;
                    let metal =
                        on_layer.iter().chain(&wiring.patches).filter(|shape| shape.0 == id).map(|shape| shape.1);
                    if is_notch && !gap.without(metal).is_empty() {
                        wiring
                            .patches
                            .extend(self.strips(gap, shared.width() < 0, layer.width).map(|strip| (id, strip)));
                    }
                }
            }
        }
    }

    /// Patches as wide as a wire that cover a gap. They stand upright if the gap is along x.
    fn strips(&self, gap: Rect, is_upright: bool, width: i32) -> impl Iterator<Item = Rect> {
        let (gap, grid, half) = (if is_upright { gap } else { gap.transposed() }, self.chip.placement_grid, width / 2);
        let (down, up) = (move |at: i32| at.div_euclid(grid) * grid, move |at: i32| -(-at).div_euclid(grid) * grid);
        let [bottom, top] = [down(gap.bottom + half), up(gap.top - half)];
        let first = down(gap.centre().x.min(gap.left + half));
        let middles = (first..gap.right + half - 1).step_by(down(width).max(grid) as usize);
        let strips = middles.map(move |x| Rect::between(Point::new(x, bottom), Point::new(x, top)).grown(half));
        strips
            .filter(move |strip| strip.left < gap.right)
            .map(move |strip| if is_upright { strip } else { strip.transposed() })
    }
}

/// Makes one of the segments that continue or overlap each other.
fn join_segments(segments: &mut Vec<Segment>) {
    segments.iter_mut().for_each(|segment| segment.ends.sort_unstable());
    let line = |segment: &Segment| {
        let [from, to] = segment.ends;
        if from.y == to.y { (segment.layer, false, from.y) } else { (segment.layer, true, from.x) }
    };
    segments.sort_unstable_by_key(|segment| (line(segment), segment.ends));
    segments.dedup_by(|next, kept| {
        let continues = line(next) == line(kept) && next.ends[0] <= kept.ends[1];
        if continues {
            kept.ends[1] = kept.ends[1].max(next.ends[1]);
        }
        continues
    });
}
