//! The A* estimate. A search's targets go in, and for any node, out comes the least that it can cost to reach one of
//! them: the distance, plus the vias or jogs that the layers' directions force. The targets are merged into at most
//! four boxes, which are compared with a node at once by SIMD.

use wide::f32x4;

use crate::model::chip::Rect;
use crate::router::chip::detail::prices::Prices;
use crate::router::chip::tracks::{FINE, Lattice, Node};

const BOXES: usize = 4;
const NEVER: f32 = 1e9;
const MOST_METALS: usize = 32;

/// The box around some targets in fine units, and for each metal the least that it costs to end a path on it there.
#[derive(Clone, Copy)]
struct TargetBox {
    rect: Rect,
    endings: [f32; MOST_METALS],
    metal: u8,
}

/// The boxes as they are seen from one metal, in that plane's coordinates. Each SIMD lane is one box.
#[derive(Clone, Copy, Default)]
struct View {
    low: [f32x4; 2],
    high: [f32x4; 2],
    /// What is left to pay besides the distance. `straight` takes the fewest vias to the target, and makes up any
    /// offset across the tracks by jogs. `turning` visits a neighbouring metal to make up that offset.
    straight: f32x4,
    turning: f32x4,
    /// How much more a wrong-way step costs than one along the tracks, for each unit of length.
    jog: f32x4,
}

#[derive(Default)]
pub(super) struct Lookahead {
    boxes: Vec<TargetBox>,
    views: Vec<View>,
}

impl Lookahead {
    pub fn clear(&mut self) {
        self.boxes.clear();
    }

    /// Adds the nodes of a straight stretch as targets. It costs `ending` to finish a path at one of them.
    pub fn add(&mut self, lattice: &Lattice, ends: [Node; 2], ending: u32) {
        let rect = lattice.fine_extent(ends);
        let (metal, size) =
            (ends[0].metal, |rect: Rect| rect.width().min(rect.height()) * 4 + rect.width().max(rect.height()));
        let growth = |known: &TargetBox| {
            let apart = i32::from(known.metal != metal) * 2 * FINE as i32;
            size(known.rect.hull(rect)) - size(known.rect).max(size(rect)) + apart
        };
        let nearest = (0..self.boxes.len()).min_by_key(|&index| growth(&self.boxes[index]));
        let index = nearest.filter(|&index| self.boxes.len() == BOXES || growth(&self.boxes[index]) < 2 * FINE as i32);
        let index = index.unwrap_or_else(|| {
            self.boxes.push(TargetBox { rect, endings: [NEVER; MOST_METALS], metal });
            self.boxes.len() - 1
        });
        let known = &mut self.boxes[index];
        known.rect = known.rect.hull(rect);
        known.endings[usize::from(metal)] = known.endings[usize::from(metal)].min(ending as f32);
    }

    /// Computes the view from each metal. It must be called after all targets have been added.
    pub fn prepare(&mut self, lattice: &Lattice, prices: &Prices) {
        let metals = lattice.planes.len();
        let via = |lower: usize| f32x4::splat(prices.metals[lower].via as f32);
        let lanes = |of: &dyn Fn(&TargetBox) -> f32| {
            f32x4::from_array(std::array::from_fn(|lane| self.boxes.get(lane).map_or(NEVER, of)))
        };
        let low = [lanes(&|own| own.rect.left as f32), lanes(&|own| own.rect.bottom as f32)];
        let high = [lanes(&|own| own.rect.right as f32), lanes(&|own| own.rect.top as f32)];
        self.views.clear();
        self.views.extend(lattice.planes.iter().zip(&prices.metals).map(|(plane, prices)| {
            let turned = |[x, y]: [f32x4; 2]| if plane.is_vertical { [y, x] } else { [x, y] };
            let jog = if plane.allows_jogs { prices.steps[1] as f32 / FINE as f32 - 1.0 } else { NEVER };
            let straight = lanes(&|own| own.endings[usize::from(plane.metal)]);
            View {
                low: turned(low),
                high: turned(high),
                straight,
                turning: f32x4::splat(NEVER),
                jog: f32x4::splat(jog),
            }
        }));
        for (from, to) in
            (1..metals).map(|upper| (upper - 1, upper)).chain((1..metals).rev().map(|upper| (upper, upper - 1)))
        {
            self.views[to].straight = self.views[to].straight.fast_min(self.views[from].straight + via(from.min(to)));
        }
        for upper in (1..metals).filter(|&upper| lattice.planes[upper].pads[1].is_some()) {
            for (from, to) in [(upper - 1, upper), (upper, upper - 1)] {
                self.views[to].turning = self.views[to].turning.fast_min(self.views[from].straight + via(upper - 1));
            }
        }
    }

    /// The estimate for a point of a metal, which is given in fine units along its tracks and across them.
    #[inline]
    pub fn least_price(&self, metal: u8, point: [u32; 2]) -> u32 {
        let view = &self.views[usize::from(metal)];
        let [along, across] = [0, 1].map(|axis| {
            let at = f32x4::splat(point[axis] as i32 as f32);
            (view.low[axis] - at).fast_max(at - view.high[axis]).fast_max(f32x4::ZERO)
        });
        let prices = along + across + view.turning.fast_min(view.straight + across * view.jog);
        // The least of the four lanes, found without leaving the SIMD registers.
        let [a, b, c, d] = prices.to_array();
        let pairs = prices.fast_min(f32x4::from_array([c, d, a, b])).fast_min(f32x4::splat(NEVER));
        let [a, b, c, d] = pairs.to_array();
        pairs.fast_min(f32x4::from_array([b, a, d, c])).fast_trunc_int().to_array()[0] as u32
    }
}
