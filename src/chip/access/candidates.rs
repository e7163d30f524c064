//! The places to try for a pin's access points: track crossings first, then the pin's centre and edges.

use smallvec::{SmallVec, smallvec};

use super::patch::patches;
use super::point::Access;
use super::surroundings::Surroundings;
use crate::chip::lattice::{Lattice, Plane};
use crate::chip::obstacles::Obstacles;
use crate::model::chip::{Chip, LayerId, Point, Rect};
use crate::model::{Axis, Cell, NetId};

/// With fewer vias on tracks than this, places between the tracks are tried too.
const ENOUGH: usize = 2;
/// A search looks at each of a pin's access points, so a long pin keeps only some.
const MOST: usize = 16;
/// How many nodes beyond a pin a stub may run.
const LONGEST_STUB: u32 = 2;

/// The access points to some joined rectangles of a net. Without any, a shape that is in the way, if one is.
pub(crate) fn find(
    obstacles: &Obstacles,
    lattice: &Lattice,
    net: NetId,
    rects: &[(LayerId, Rect)],
) -> Result<Vec<Access>, Option<u32>> {
    let (chip, pin) = (obstacles.chip, rects);
    let rects =
        || rects.iter().filter(|(layer, _)| layer % 2 == 0).map(|&(layer, rect)| (usize::from(layer / 2), rect));
    let pitches =
        rects().flat_map(|(metal, _)| chip.technology.metals().skip(metal.saturating_sub(1)).take(2 + metal.min(1)));
    let reach = pitches
        .map(|metal| metal.pitch)
        .max()
        .unwrap_or(0)
        .saturating_mul(LONGEST_STUB as i32 + 1)
        .min(chip.die.shorter_side());
    let area = rects().map(|(_, rect)| rect).reduce(Rect::hull).ok_or(None)?.grown(reach);
    let around = Surroundings::new(obstacles, net, area);
    let mut finder = Finder { chip, lattice, around, area, pin, found: Vec::new(), blocker: None };
    for is_on_track in [true, false] {
        if finder.found.iter().filter(|access| access.via.is_some()).count() < ENOUGH {
            let mut places = Vec::new();
            rects().for_each(|(metal, rect)| finder.via_places(metal, rect, is_on_track, &mut places));
            places.sort_by_key(|place| place.offset);
            places.iter().for_each(|place| finder.try_via(place));
        }
    }
    if finder.found.len() <= ENOUGH {
        finder.try_other_vias();
    }
    rects().for_each(|(metal, rect)| finder.try_stubs(metal, rect, true));
    if finder.found.is_empty() {
        rects().for_each(|(metal, rect)| finder.try_stubs(metal, rect, false));
    }
    let (mut found, mut kept) = (finder.found, 0);
    found.sort_by_key(|access| access.node);
    let count = found.len();
    found.retain(|_| {
        kept += MOST;
        kept % count < MOST
    });
    if found.is_empty() { Err(finder.blocker) } else { Ok(found) }
}

/// A place on a pin's rectangle for a via, and a node to go on to.
struct ViaPlace {
    metal: usize,
    rect: Rect,
    at: Point,
    node: Cell,
    offset: u64,
}

struct Finder<'a> {
    chip: &'a Chip,
    lattice: &'a Lattice,
    around: Surroundings<'a>,
    area: Rect,
    pin: &'a [(LayerId, Rect)],
    found: Vec<Access>,
    blocker: Option<u32>,
}

impl Finder<'_> {
    fn snap(&self, coordinate: i32) -> i32 {
        let grid = self.chip.placement_grid;
        (coordinate + grid / 2).div_euclid(grid) * grid
    }

    fn via_places(&self, metal: usize, rect: Rect, is_on_track: bool, found: &mut Vec<ViaPlace>) {
        let planes = &self.lattice.planes;
        for next in [metal + 1, metal.wrapping_sub(1)]
            .into_iter()
            .filter(|&next| planes.get(next).is_some_and(Plane::has_nodes))
        {
            let (plane, vias) = (&planes[next], &planes[metal.min(next)].vias);
            let pads = vias
                .iter()
                .take(3)
                .filter_map(|&via| self.chip.technology.vias[via as usize].extent(planes[metal].layer));
            let [xs, ys] = [Axis::X, Axis::Y].map(|axis| {
                let ((low, high), lines) = (rect.span(axis), &plane.lines[axis as usize]);
                let mut spots: SmallVec<[i32; 16]> = SmallVec::new();
                if axis == plane.along() || is_on_track {
                    spots.extend(plane.within(rect)[axis as usize].clone().map(|line| lines[line as usize]));
                }
                if axis == plane.along() || !is_on_track {
                    let flush = pads.clone().flat_map(|pad| [low - pad.span(axis).0, high - pad.span(axis).1]);
                    let between = flush.filter(|spot| (low..=high).contains(spot)).chain([low.midpoint(high)]);
                    spots.extend(between.map(|spot| self.snap(spot)));
                }
                spots.sort_unstable();
                spots.dedup();
                spots
            });
            for at in
                xs.iter().flat_map(|&x| ys.iter().map(move |&y| Point::new(x, y))).filter(|&at| self.chip.is_on_die(at))
            {
                for (x, y) in
                    nearest(plane, Axis::X, at.x).flat_map(|x| nearest(plane, Axis::Y, at.y).map(move |y| (x, y)))
                {
                    found.push(ViaPlace {
                        metal,
                        rect,
                        at,
                        node: Cell::new(next as u32, x, y),
                        offset: at.distance(plane.point(x, y)),
                    });
                }
            }
        }
    }

    fn try_via(&mut self, &ViaPlace { metal, rect, at, node, offset }: &ViaPlace) {
        let (lattice, technology, layer) = (self.lattice, &self.chip.technology, self.lattice.planes[metal].layer);
        // A stub that passes a node with a via of its own adds nothing.
        let is_needless = |other: &Access| {
            other.node == node
                || offset > 0 && other.stub.len() == 1 && other.stub[0].distance(at) < technology.step() as u64
        };
        if self.found.iter().any(is_needless) {
            return;
        }
        let end = lattice.point(node);
        let corner = if lattice.plane(node).is_vertical { Point::new(end.x, at.y) } else { Point::new(at.x, end.y) };
        let pad = |via: u32| technology.vias[via as usize].extent(layer).unwrap_or_default().moved(at);
        let vias = &lattice.planes[metal.min(node.layer as usize)].vias;
        // A pad within the pin is in nobody's way, which is worth more than a slightly better pad on the other metal.
        let other_pad = |via: u32| technology.vias[via as usize].extent(lattice.plane(node).layer);
        let enclosed = vias.iter().find(|&&via| rect.contains(pad(via)) && other_pad(via) == other_pad(vias[0]));
        for &via in enclosed.into_iter().chain(vias) {
            if pad(via).overlaps(rect) && self.try_access(layer, node, Some(via), &[at, corner, end]) {
                return;
            }
        }
    }

    /// A pad that sticks out of the pin may be in the way of a neighbour's, where one that is turned is not.
    fn try_other_vias(&mut self) {
        let (technology, planes) = (&self.chip.technology, &self.lattice.planes);
        let exposed = self.found.iter().filter(|access| !access.is_enclosed);
        let firsts: Vec<_> =
            exposed.filter_map(|access| Some((access.node, access.via?, access.stub.clone()))).collect();
        for (node, first, stub) in firsts {
            let Some((lower, upper)) = technology.vias[first as usize].metals() else { continue };
            let layer = if lower == self.lattice.plane(node).layer { upper } else { lower };
            let pad = |via: u32| technology.vias[via as usize].extent(layer).unwrap_or_default().moved(stub[0]);
            for &via in planes[usize::from(lower / 2)].vias.iter().filter(|&&via| !pad(via).contains(pad(first))) {
                let is_on_pin = self.pin.iter().any(|&(own, rect)| own == layer && rect.overlaps(pad(via)));
                if is_on_pin && self.try_access(layer, node, Some(via), &stub) {
                    break;
                }
            }
        }
    }

    /// Along the tracks that cross the rectangle, or else beside those nearest to it, to the first free node each way.
    fn try_stubs(&mut self, metal: usize, rect: Rect, is_on_track: bool) {
        let plane = &self.lattice.planes[metal];
        if !plane.has_nodes() {
            return;
        }
        let (along, across) = (plane.along(), if plane.is_vertical { Axis::X } else { Axis::Y });
        let in_order = |along: i32, across: i32| {
            if plane.is_vertical { Point::new(across, along) } else { Point::new(along, across) }
        };
        let (within, middle) = (plane.within(rect), |axis| self.snap(rect.span(axis).0.midpoint(rect.span(axis).1)));
        let (centre, own_line) = (middle(along), middle(across));
        let tracks = if is_on_track { within[across as usize].clone() } else { nearest(plane, across, own_line) };
        let (stops, inside, (low, high)) = (&plane.lines[along as usize], &within[along as usize], rect.span(along));
        let starts = [self.snap(low + plane.half_width).min(centre), self.snap(high - plane.half_width).max(centre)];
        let mut outward = [SmallVec::<[u32; 4]>::new(), SmallVec::new()];
        outward[0].extend((0..inside.start).rev().take(LONGEST_STUB as usize));
        outward[1].extend((inside.end..stops.len() as u32).take(LONGEST_STUB as usize));
        for (track, (start, outward)) in
            tracks.flat_map(|track| starts.iter().zip(&outward).map(move |way| (track, way)))
        {
            let node_at = |&stop: &u32| {
                if plane.is_vertical {
                    Cell::new(metal as u32, track, stop)
                } else {
                    Cell::new(metal as u32, stop, track)
                }
            };
            let square = |node: Cell| Rect::at(plane.point(node.x, node.y)).grown(plane.half_width);
            let free = outward
                .iter()
                .map(node_at)
                .find(|&node| self.area.contains(square(node)) && self.around.is_free(plane.layer, square(node)));
            let Some(node) = free.filter(|&node| self.found.iter().all(|other| other.node != node)) else { continue };
            let (end, line) = (
                plane.point(node.x, node.y),
                if is_on_track { plane.lines[across as usize][track as usize] } else { own_line },
            );
            let (die_low, die_high) = self.chip.die.span(along);
            let from = in_order((*start).clamp(die_low, die_high), line);
            if Rect::at(from).grown(plane.half_width).overlaps(rect) && self.chip.is_on_die(from) {
                self.try_access(plane.layer, node, None, &[from, in_order(Rect::at(end).span(along).0, line), end]);
            }
        }
    }

    /// Keeps it if it is clean, and says so. `layer` is the pin's.
    fn try_access(&mut self, layer: LayerId, node: Cell, via: Option<u32>, stub: &[Point]) -> bool {
        let (lattice, mut stub): (_, SmallVec<[Point; 3]>) = (self.lattice, stub.into());
        stub.dedup();
        let (first, last) = (stub[0], lattice.point(node));
        let mut lengths =
            [first.x.abs_diff(last.x), first.y.abs_diff(last.y)].map(|length| lattice.in_fine(length.into()));
        if lattice.plane(node).is_vertical {
            lengths.reverse();
        }
        let mut access =
            Access { pin: 0, node, via, stub, patch: None, lengths, shadows: smallvec![], is_enclosed: false };
        let mut shapes = access.shapes(lattice, &self.chip.technology);
        if let Some(blocker) = self.around.blocker(&shapes) {
            self.blocker.get_or_insert(blocker);
            return false;
        }
        let on_layer = |shapes: &[(LayerId, Rect)]| -> SmallVec<[Rect; 8]> {
            shapes.iter().filter(|shape| shape.0 == layer).map(|shape| shape.1).collect()
        };
        let (mut metal, new) = (on_layer(self.pin), on_layer(&shapes));
        access.is_enclosed = via.is_some() && new.iter().all(|&new| metal.iter().any(|own| own.contains(new)));
        metal.extend(new);
        if let Some(patches) = patches(self.chip, layer, &metal, first).filter(|_| !access.is_enclosed) {
            access.patch = patches.into_iter().map(|patch| (layer, patch)).find(|&patch| {
                shapes.push(patch);
                let blocker = self.around.blocker(&shapes);
                shapes.pop();
                self.blocker = self.blocker.or(blocker);
                blocker.is_none() && patch.1.corners().iter().all(|&corner| self.chip.is_on_die(corner))
            });
            if access.patch.is_none() {
                return false;
            }
        }
        self.found.push(access);
        true
    }
}

/// The line at a coordinate, or else those on either side of it.
fn nearest(plane: &Plane, axis: Axis, coordinate: i32) -> std::ops::Range<u32> {
    let lines = &plane.lines[axis as usize];
    match lines.binary_search(&coordinate) {
        Ok(line) => line as u32..line as u32 + 1,
        Err(next) => next.saturating_sub(1) as u32..lines.len().min(next + 1) as u32,
    }
}
