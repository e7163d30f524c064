//! Holds every shape on the die, fixed or routed, under one numbering. The wiring of nets goes in, and the rules ask
//! for the shapes near a rectangle.
//!
//! The spatial index cannot be changed once it is built. So each batch of new wiring (a generation) gets an index of
//! its own, and small generations are merged into larger ones as they come. With this logarithmic method a change costs
//! about as much as its own shapes, and a look-up asks only a few indexes.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::model::NetId;
use crate::model::chip::{Chip, LayerId, OwnSpacing, Rect, Shape, ShapeIndex, ShapeKind, Wiring};

/// Ids go to the fixed shapes first, and then to the drawn ones, the newest last.
pub(super) struct Metal<'a> {
    pub chip: &'a Chip,
    fixed: &'a ShapeIndex,
    /// A halo is the room around a shape that asks for more than its layer's spacing.
    fixed_halos: ShapeIndex,
    drawn: Vec<Drawn>,
    generations: Vec<Generation>,
    /// Where in `drawn` each net's shapes are.
    of_net: FxHashMap<NetId, Range<usize>>,
    /// The id of the first shape that is being checked now. Those before it are called settled: they were checked
    /// earlier.
    pub first_fresh: u32,
}

#[derive(Clone, Copy)]
struct Drawn {
    shape: Shape,
    source: Source,
    is_live: bool,
}

struct Generation {
    start: usize,
    live: usize,
    index: ShapeIndex,
    halos: ShapeIndex,
}

/// Where a shape comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Source {
    Fixed,
    /// A wire or a patch.
    Wire,
    /// `continues_via` is true for each of a via's shapes but the first.
    Via {
        continues_via: bool,
    },
    /// A shape that the routed DEF adds outside the net's wiring, such as a stub in `SPECIALNETS`.
    Added,
}

#[derive(Clone, Copy)]
pub(super) struct MetalShape {
    pub id: u32,
    pub rect: Rect,
    pub net: Option<NetId>,
    pub kind: ShapeKind,
    pub source: Source,
}

impl MetalShape {
    pub fn is_new(self) -> bool {
        self.source != Source::Fixed
    }

    pub fn is_obstruction(self) -> bool {
        self.kind == ShapeKind::Obstruction
    }

    pub fn is_of_via(self) -> bool {
        matches!(self.source, Source::Via { .. })
    }
}

/// All the new shapes of one net.
#[derive(Clone, Copy)]
pub(super) struct Drawing<'a> {
    /// None for shapes of no net that is to be routed.
    pub net: Option<NetId>,
    pub wiring: &'a Wiring,
    pub added: &'a [Shape],
}

impl<'a> Metal<'a> {
    /// Without any wiring.
    pub fn new(chip: &'a Chip, fixed: &'a ShapeIndex) -> Self {
        let fixed_halos = halos(chip, (0..).zip(&chip.shapes));
        let (drawn, generations, of_net) = Default::default();
        Self { chip, fixed, fixed_halos, drawn, generations, of_net, first_fresh: chip.shapes.len() as u32 }
    }

    /// Replaces the shapes of each drawing's net, and gives the ids of the new ones. No net may come twice.
    pub fn draw(&mut self, drawings: &[Drawing]) -> Vec<Range<u32>> {
        drawings.iter().filter_map(|drawing| drawing.net).for_each(|net| self.erase(net));
        self.merge_generations();
        let (start, first) = (self.drawn.len(), self.chip.shapes.len());
        self.first_fresh = (first + start) as u32;
        let numbers = drawings.iter().map(|&drawing| self.push(drawing));
        let numbers = numbers.map(|range| (first + range.start) as u32..(first + range.end) as u32).collect();
        self.close_generation(start);
        numbers
    }

    fn push(&mut self, Drawing { net, wiring, added }: Drawing) -> Range<usize> {
        let start = self.drawn.len();
        let drawn = |(layer, rect), source| Drawn {
            shape: Shape::new(layer, rect, ShapeKind::Wire, net),
            source,
            is_live: true,
        };
        let has_area = |shape: &(LayerId, Rect)| !shape.1.is_empty();
        let wires = wiring.segments.iter().map(|segment| (segment.layer, segment.rect()));
        self.drawn.extend(
            wires.chain(wiring.patches.iter().copied()).filter(has_area).map(|shape| drawn(shape, Source::Wire)),
        );
        for via in &wiring.vias {
            let shapes = via.shapes(&self.chip.technology).filter(has_area).enumerate();
            self.drawn.extend(shapes.map(|(index, shape)| drawn(shape, Source::Via { continues_via: index > 0 })));
        }
        self.drawn.extend(added.iter().map(|&shape| Drawn { shape, source: Source::Added, is_live: true }));
        self.of_net.extend(net.filter(|_| self.drawn.len() > start).map(|net| (net, start..self.drawn.len())));
        start..self.drawn.len()
    }

    pub fn erase_all(&mut self) {
        (self.drawn, self.generations, self.of_net) = Default::default();
    }

    fn erase(&mut self, net: NetId) {
        let Some(range) = self.of_net.remove(&net) else { return };
        let generation = self.generations.partition_point(|generation| generation.start <= range.start) - 1;
        self.generations[generation].live -= range.len();
        self.drawn[range].iter_mut().for_each(|drawn| drawn.is_live = false);
    }

    /// Afterwards at least half of each generation's shapes are live, and it is over twice as large as all later ones
    /// together.
    fn merge_generations(&mut self) {
        let (mut from, mut later, mut end) = (None, 0, self.drawn.len());
        for (index, generation) in self.generations.iter().enumerate().rev() {
            if generation.live <= 2 * later || 2 * generation.live < end - generation.start {
                from = Some(index);
            }
            (later, end) = (later + generation.live, generation.start);
        }
        let Some(from) = from else { return };
        let start = self.generations[from].start;
        self.generations.truncate(from);
        let rest = self.drawn.split_off(start);
        self.drawn.extend(rest.into_iter().filter(|drawn| drawn.is_live));
        let mut next = start;
        for shapes in self.drawn[start..].chunk_by(|a, b| a.shape.net == b.shape.net) {
            self.of_net.extend(shapes[0].shape.net.map(|net| (net, next..next + shapes.len())));
            next += shapes.len();
        }
        self.close_generation(start);
    }

    fn close_generation(&mut self, start: usize) {
        let shapes =
            ((self.chip.shapes.len() + start) as u32..).zip(self.drawn[start..].iter().map(|drawn| &drawn.shape));
        let rects = shapes.clone().map(|(id, shape)| (id, shape.layer, shape.rect));
        let (index, halos) = (ShapeIndex::of(rects, self.chip.technology.layers.len()), halos(self.chip, shapes));
        self.generations.push(Generation { start, live: self.drawn.len() - start, index, halos });
    }

    pub fn shape(&self, id: u32) -> &Shape {
        self.chip.shapes.get(id as usize).unwrap_or_else(|| &self.drawn[id as usize - self.chip.shapes.len()].shape)
    }

    pub fn get(&self, id: u32) -> MetalShape {
        let source =
            (id as usize).checked_sub(self.chip.shapes.len()).map_or(Source::Fixed, |index| self.drawn[index].source);
        let &Shape { rect, net, kind, .. } = self.shape(id);
        MetalShape { id, rect, net, kind, source }
    }

    /// Whether the shape has a `SPACING` of its own, which replaces all the layer's spacing rules.
    pub fn has_own_spacing(&self, shape: MetalShape) -> bool {
        !shape.is_new() && matches!(self.shape(shape.id).spacing, OwnSpacing::Exactly(_))
    }

    /// Replaces `found` by all that touches the area.
    pub fn gather(&self, layer: LayerId, area: Rect, found: &mut Vec<MetalShape>) {
        found.clear();
        self.each_fixed(layer, area, |shape| found.push(shape));
        for generation in &self.generations {
            generation.index.each_touching(layer, area, |id| found.extend(self.if_live(id)));
        }
    }

    pub fn around(&self, layer: LayerId, area: Rect) -> Vec<MetalShape> {
        let mut found = Vec::new();
        self.gather(layer, area, &mut found);
        found
    }

    pub fn each_fixed(&self, layer: LayerId, area: Rect, mut visit: impl FnMut(MetalShape)) {
        self.fixed.each_touching(layer, area, |id| visit(self.get(id)));
    }

    /// Visits the settled shapes whose halo touches the area.
    pub fn each_halo(&self, layer: LayerId, area: Rect, mut visit: impl FnMut(MetalShape)) {
        self.fixed_halos.each_touching(layer, area, |id| visit(self.get(id)));
        for generation in self.generations.iter().rev().skip(1) {
            generation.halos.each_touching(layer, area, |id| self.if_live(id).into_iter().for_each(&mut visit));
        }
    }

    fn if_live(&self, id: u32) -> Option<MetalShape> {
        self.drawn[id as usize - self.chip.shapes.len()].is_live.then(|| self.get(id))
    }
}

/// The spacing that a net's rule makes binding for one of its wires or vias, if that is more than the layer's.
pub(super) fn hard_spacing(chip: &Chip, shape: &Shape) -> Option<i32> {
    let class = chip.class_of(shape.net?).filter(|class| class.is_spacing_hard && shape.kind == ShapeKind::Wire)?;
    let spacing = class.layers[usize::from(shape.layer)].spacing;
    (spacing > chip.technology.layer(shape.layer).spacing).then_some(spacing)
}

fn halos<'s>(chip: &Chip, shapes: impl Iterator<Item = (u32, &'s Shape)>) -> ShapeIndex {
    let halo = |(id, shape): (u32, &Shape)| {
        let longest_run = shape.rect.width().max(shape.rect.height());
        let spacing = chip.spacing_around(shape, longest_run).max(hard_spacing(chip, shape).unwrap_or(0));
        (spacing > chip.technology.layer(shape.layer).spacing).then(|| (id, shape.layer, shape.rect.grown(spacing)))
    };
    ShapeIndex::of(shapes.filter_map(halo), chip.technology.layers.len())
}

#[cfg(test)]
mod tests {
    use super::{Chip, Drawing, Metal, NetId, Rect, ShapeIndex, Wiring};
    use crate::model::chip::{ChipNet, Layer, Technology};

    #[test]
    fn however_often_nets_are_redrawn_the_generations_stay_few_and_the_erased_shapes_too() {
        const NETS: u32 = 200;
        let technology = Technology { layers: vec![Layer::default()], ..Technology::default() };
        let chip = Chip { technology, nets: vec![ChipNet::default(); NETS as usize], ..Chip::default() };
        let (fixed, patch, mut random) = (ShapeIndex::new(&[], 1), Rect::new(0, 0, 1, 1), fastrand::Rng::with_seed(1));
        let (mut metal, mut sizes) = (Metal::new(&chip, &fixed), [0; NETS as usize]);
        for round in 0..3000 {
            // In the end all nets are ripped up.
            let (net, size) = (random.u32(..NETS), if round < 1500 { random.usize(..4) } else { 0 });
            let wiring = Wiring { patches: vec![(0, patch); size], ..Wiring::default() };
            metal.draw(&[Drawing { net: Some(NetId(net)), wiring: &wiring, added: &[] }]);
            sizes[net as usize] = size;
            let live: usize = sizes.iter().sum();
            assert_eq!(metal.around(0, patch).len(), live);
            assert!(metal.drawn.len() <= 2 * live, "{} shapes are held for {live}", metal.drawn.len());
            assert!(
                metal.generations.len() <= 3 + live.max(1).ilog2() as usize,
                "{} for {live}",
                metal.generations.len()
            );
        }
    }
}
