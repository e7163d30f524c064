//! Whether new shapes are clean against the fixed ones around a pin, the pin's own included.

use smallvec::SmallVec;

use crate::chip::clearance::{line_ends, widened};
use crate::chip::obstacles::{Kind, Obstacle, Obstacles};
use crate::model::NetId;
use crate::model::chip::{Layer, LayerId, Rect};

pub(super) struct Surroundings<'a> {
    obstacles: &'a Obstacles<'a>,
    net: NetId,
    area: Rect,
    /// Each layer that has been looked at.
    layers: Vec<(LayerId, Vec<Obstacle>)>,
}

impl<'a> Surroundings<'a> {
    /// Every shape that will be tried lies within `area`.
    pub fn new(obstacles: &'a Obstacles, net: NetId, area: Rect) -> Self {
        Self { obstacles, net, area, layers: Vec::new() }
    }

    fn on(&mut self, id: LayerId) -> &[Obstacle] {
        let place = self.layers.iter().position(|(known, _)| *known == id).unwrap_or_else(|| {
            self.layers.push((id, self.obstacles.near(id, self.area)));
            self.layers.len() - 1
        });
        &self.layers[place].1
    }

    /// Whether a wire of any net could be there.
    pub fn is_free(&mut self, id: LayerId, rect: Rect) -> bool {
        let layer = self.obstacles.chip.technology.layer(id);
        let reach = rect.grown(layer.reach());
        !self.on(id).iter().any(|obstacle| obstacle.rect.touches(reach) && obstacle.blocks(layer, rect, i32::MAX))
    }

    /// A fixed shape that the shapes would break a rule with.
    pub fn blocker(&mut self, shapes: &[(LayerId, Rect)]) -> Option<u32> {
        let (technology, net) = (&self.obstacles.chip.technology, self.net);
        shapes.iter().find_map(|&(id, rect)| {
            let (layer, reach) = (technology.layer(id), rect.grown(technology.layer(id).reach() + 1));
            let near: SmallVec<[Obstacle; 12]> =
                self.on(id).iter().filter(|obstacle| obstacle.rect.touches(reach)).copied().collect();
            if near.is_empty() {
                return None;
            }
            let is_own = |obstacle: &Obstacle| obstacle.net == Some(net) && layer.direction.is_some();
            let fixed = near
                .iter()
                .filter(|obstacle| is_own(obstacle) && obstacle.is_solid())
                .map(|obstacle| obstacle.rect)
                .collect();
            let new = shapes.iter().filter(|shape| shape.0 == id).map(|shape| shape.1).collect();
            Trial { layer, rect, near: &near, fixed, new }.blocker(is_own)
        })
    }
}

/// One new rectangle among its neighbours.
struct Trial<'a> {
    layer: &'a Layer,
    rect: Rect,
    near: &'a [Obstacle],
    /// The net's own metal.
    fixed: SmallVec<[Rect; 8]>,
    new: SmallVec<[Rect; 4]>,
}

impl Trial<'_> {
    fn own(&self) -> impl Iterator<Item = Rect> + Clone {
        self.fixed.iter().chain(&self.new).copied()
    }

    fn blocker(&self, is_own: impl Fn(&Obstacle) -> bool) -> Option<u32> {
        let (layer, rect, run) = (self.layer, self.rect, self.rect.width().max(self.rect.height()));
        if self.fixed.iter().any(|own| own.contains(rect)) {
            return None;
        }
        let added = rect.without(self.fixed.iter().copied());
        let mut widened = widened(layer, rect, &self.own());
        widened.retain(|wide| !wide.without(self.fixed.iter().copied()).is_empty());
        let is_end = |[inside, outside, _]: &[Rect; 3]| {
            !inside.without(self.fixed.iter().copied()).is_empty() && !self.own().any(|own| own.overlaps(*outside))
        };
        let ahead: SmallVec<[Rect; 4]> = line_ends(layer, rect).filter(is_end).map(|[.., room]| room).collect();
        let blocks = |obstacle: &&Obstacle| {
            let mut too_near = added.iter().filter(|&&part| obstacle.blocks(layer, part, run));
            let breaks_spacing = match obstacle.kind {
                _ if !is_own(obstacle) => {
                    too_near.next().is_some()
                        || obstacle.is_solid() && widened.iter().any(|&both| obstacle.blocks(layer, both, run))
                }
                Kind::Ahead(end) => !end.touches(rect) && too_near.next().is_some(),
                _ if widened.iter().any(|&wide| self.leaves_notch(wide, obstacle)) => true,
                _ if obstacle.rect.touches(rect) => self.makes_neck(obstacle.rect),
                _ => too_near.any(|part| self.is_gap(part.meeting(obstacle.rect))),
            };
            breaks_spacing || obstacle.is_solid() && ahead.iter().any(|room| room.overlaps(obstacle.rect))
        };
        self.near.iter().find(blocks).filter(|_| !added.is_empty()).map(|obstacle| obstacle.shape)
    }

    fn leaves_notch(&self, wide: Rect, own: &Obstacle) -> bool {
        !own.rect.touches(wide) && own.blocks(self.layer, wide, i32::MAX) && self.is_gap(wide.meeting(own.rect))
    }

    /// Whether the net's own metal leaves open what lies between two of its shapes. A line is open if both its sides are.
    fn is_gap(&self, between: Rect) -> bool {
        let area = between.grown_by(i32::from(between.width() == 0), i32::from(between.height() == 0));
        let open: i64 = area.without(self.own()).iter().map(|part| part.area()).sum();
        open > if between.is_empty() { area.area() / 2 } else { 0 }
    }

    /// Whether the two meet only at their corners, with less than the minimum width between the notches there.
    fn makes_neck(&self, own: Rect) -> bool {
        let shared = own.intersection(self.rect);
        let [low, high] = shared.corners().map(Rect::at);
        low.is_nearer_than(high, self.layer.min_width) && {
            let Rect { left, bottom, right, top } = shared.grown(1);
            let is_open = |x: i32, y: i32| !self.own().any(|metal| metal.contains(Rect::new(x, y, x + 1, y + 1)));
            is_open(left, bottom) && is_open(right - 1, top - 1) || is_open(left, top - 1) && is_open(right - 1, bottom)
        }
    }
}
