//! The design-rule check for access points. The shapes of a candidate go in, and out comes a fixed shape that they
//! would break a rule with, if there is one. The pin's own metal counts too, since new metal may form a notch or a neck
//! with it.

use std::ops::Range;

use smallvec::SmallVec;

use crate::model::NetId;
use crate::model::chip::{Chip, Layer, LayerId, Point, Rect, ShapeKind};
use crate::router::chip::tracks::clearance::{RouteShape, line_ends, wide_rects};
use crate::router::chip::tracks::obstacles::{Kind, Obstacle, Obstacles};

/// Which fixed shapes count.
#[derive(Clone)]
pub(super) enum Scope {
    /// All fixed shapes of the chip. Those of this net count as the pin's own metal.
    Chip(NetId),
    /// Only the `shapes` of one cell, as if it stood alone. Those in `pin` are the pin's own metal.
    Cell { shapes: Range<u32>, pin: Range<u32> },
}

impl Scope {
    fn owns(&self, obstacle: &Obstacle) -> bool {
        match self {
            Self::Chip(net) => obstacle.net == Some(*net),
            Self::Cell { pin, .. } => pin.contains(&obstacle.shape),
        }
    }
}

pub(super) struct Surroundings<'a> {
    obstacles: &'a Obstacles<'a>,
    scope: Scope,
    area: Rect,
    /// The obstacles in `area`, for each layer that has been asked about so far.
    layers: Vec<(LayerId, Vec<Obstacle>)>,
    /// Whether a wire may cross a little of an obstruction that covers the pin.
    pub may_cross: bool,
}

impl<'a> Surroundings<'a> {
    /// Every shape that will be tried lies within `area`.
    pub fn new(obstacles: &'a Obstacles, scope: Scope, area: Rect) -> Self {
        Self { obstacles, scope, area, layers: Vec::new(), may_cross: false }
    }

    /// The obstacles that are near enough to affect a rectangle.
    pub fn near(&mut self, id: LayerId, rect: Rect) -> SmallVec<[Obstacle; 12]> {
        let index = self.layers.iter().position(|(known, _)| *known == id).unwrap_or_else(|| {
            let mut found = Vec::new();
            self.obstacles.each_near(id, self.area, |obstacle| match &self.scope {
                Scope::Cell { shapes, .. } if !shapes.contains(&obstacle.shape) => {}
                _ => found.push(obstacle),
            });
            self.layers.push((id, found));
            self.layers.len() - 1
        });
        let reach = rect.grown(self.obstacles.reach(id));
        self.layers[index].1.iter().filter(|obstacle| obstacle.rect.touches(reach)).copied().collect()
    }

    /// Whether a wire at `rect` keeps its spacing from all fixed shapes, even those of its own net.
    pub fn is_free(&mut self, id: LayerId, rect: Rect) -> bool {
        let layer = self.obstacles.chip.technology.layer(id);
        !self.near(id, rect).iter().any(|obstacle| obstacle.blocks(layer, rect, i32::MAX))
    }

    /// A fixed shape that the shapes would break a rule with.
    pub fn blocker(&mut self, shapes: &[RouteShape]) -> Option<u32> {
        let chip = self.obstacles.chip;
        shapes.iter().find_map(|&RouteShape { layer: id, rect, has_line_ends }| {
            let (layer, mut near) = (chip.technology.layer(id), self.near(id, rect));
            let is_own = |obstacle: &Obstacle| self.scope.owns(obstacle) && layer.direction.is_some();
            let own = near.iter().filter(|obstacle| is_own(obstacle) && obstacle.kind == Kind::Metal);
            let fixed = own.map(|obstacle| obstacle.rect).collect();
            let new = shapes.iter().filter(|shape| shape.layer == id).map(|shape| shape.rect).collect();
            let trial = Trial { layer, rect, has_line_ends, fixed, new };
            let is_obstruction =
                |obstacle: &Obstacle| chip.shapes[obstacle.shape as usize].kind == ShapeKind::Obstruction;
            near.retain(|obstacle| !is_obstruction(obstacle) || !trial.overrules(obstacle, self.may_cross));
            trial.blocker(&near, is_own)
        })
    }
}

/// Some metal of an access point, or the area in front of one of its line ends. Another net's shape that meets none of
/// a point's guards is taken not to block it, which is much quicker to test than [`Surroundings::blocker`].
pub(super) struct Guard {
    layer: LayerId,
    rect: Rect,
    is_metal: bool,
}

impl Guard {
    /// The guards of some shapes that join the metal `pin`.
    pub fn all_of(chip: &Chip, shapes: &[RouteShape], pin: &[(LayerId, Rect)]) -> Vec<Self> {
        let mut guards = Vec::new();
        for &RouteShape { layer: id, rect, .. } in shapes {
            let all = pin.iter().copied().chain(shapes.iter().map(|shape| (shape.layer, shape.rect)));
            let (layer, own) = (chip.technology.layer(id), all.filter(|own| own.0 == id).map(|own| own.1));
            let metal = wide_rects(layer, rect, &own).into_iter().chain([rect]);
            guards.extend(metal.map(|rect| Self { layer: id, rect, is_metal: true }));
            guards.extend(line_ends(layer, rect).map(|[.., rect]| Self { layer: id, rect, is_metal: false }));
        }
        guards
    }

    /// Whether it meets an obstacle on a layer, when its coordinates are relative to `origin`.
    pub fn meets(&self, chip: &Chip, origin: Point, layer: LayerId, obstacle: &Obstacle) -> bool {
        let rect = self.rect.moved(origin);
        layer == self.layer
            && (obstacle.rect.overlaps(rect)
                || self.is_metal && obstacle.blocks(chip.technology.layer(layer), rect, i32::MAX))
    }
}

/// One new rectangle, and the metal that it joins.
struct Trial<'a> {
    layer: &'a Layer,
    rect: Rect,
    has_line_ends: bool,
    /// The net's fixed metal nearby, and in `new` the candidate's shapes on this layer.
    fixed: SmallVec<[Rect; 8]>,
    new: SmallVec<[Rect; 4]>,
}

impl Trial<'_> {
    fn own(&self) -> impl Iterator<Item = Rect> + Clone {
        self.fixed.iter().chain(&self.new).copied()
    }

    /// Whether an obstruction is ignored because it lies over the pin. That holds for a wire that leaves the pin beside
    /// the obstruction, or with `may_cross`, that crosses it for at most the layer's width plus its spacing.
    fn overrules(&self, obstruction: &Obstacle, may_cross: bool) -> bool {
        let is_covered = |port: &Rect| port.touches(self.rect) && port.touches(obstruction.rect);
        let longest = if may_cross { self.layer.width + self.layer.spacing } else { 0 };
        let crossed = self.rect.intersection(obstruction.rect);
        let is_short = |part: &Rect| part.width().max(part.height()) <= longest;
        !self.has_line_ends
            && self.fixed.iter().any(is_covered)
            && (crossed.is_empty()
                || !obstruction.is_solid()
                || crossed.without(self.fixed.iter().copied()).iter().all(is_short))
    }

    /// The first of the obstacles that the rectangle breaks a rule with. Only the part that adds to the net's fixed
    /// metal counts.
    fn blocker(&self, near: &[Obstacle], is_own: impl Fn(&Obstacle) -> bool) -> Option<u32> {
        let (layer, rect, run) = (self.layer, self.rect, self.rect.width().max(self.rect.height()));
        if near.is_empty() || self.fixed.iter().any(|own| own.contains(rect)) {
            return None;
        }
        let added = rect.without(self.fixed.iter().copied());
        let mut widened = wide_rects(layer, rect, &self.own());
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
                Kind::LineEndZone(end) => !end.touches(rect) && too_near.next().is_some(),
                _ if widened.iter().any(|&wide| self.leaves_notch(wide, obstacle)) => true,
                _ if obstacle.rect.touches(rect) => self.makes_neck(obstacle.rect),
                _ => too_near.any(|part| self.is_gap(part.meeting(obstacle.rect))),
            };
            breaks_spacing || obstacle.is_solid() && ahead.iter().any(|room| room.overlaps(obstacle.rect))
        };
        near.iter().find(blocks).filter(|_| !added.is_empty()).map(|obstacle| obstacle.shape)
    }

    /// Whether wide metal that the new rectangle helps to form is too near to another shape of the same net.
    fn leaves_notch(&self, wide: Rect, own: &Obstacle) -> bool {
        !own.rect.touches(wide) && own.blocks(self.layer, wide, i32::MAX) && self.is_gap(wide.meeting(own.rect))
    }

    /// Whether the area `between` two of the net's shapes is a real gap, which its other metal does not fill. If the
    /// area is only a line, it is a gap when more than half of the strip along that line is empty.
    fn is_gap(&self, between: Rect) -> bool {
        let area = between.grown_by(i32::from(between.width() == 0), i32::from(between.height() == 0));
        let open: i64 = area.without(self.own()).iter().map(|part| part.area()).sum();
        open > if between.is_empty() { area.area() / 2 } else { 0 }
    }

    /// Whether the new rectangle and `own` overlap only at a corner, so that the metal there is under the minimum
    /// width.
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
