//! A chip's tracks, pins and access points, put together.

use std::ops::Range;

use rayon::prelude::*;
use smallvec::SmallVec;

use super::access::Access;
use super::blockage::Blockage;
use super::clearance::any_clash;
use super::element::Element;
use super::lattice::Lattice;
use super::obstacles::Obstacles;
use super::pins::Planner;
use super::shadows::Shadows;
use crate::model::chip::{Chip, ChipFailure, LayerId, Point, Rect, RectIndex, ShapeIndex, ShapeKind};
use crate::model::{Cell, NetId};

/// Its sites are numbered: the nodes, the vias above them, the access points, and the pins.
pub(crate) struct TrackGraph<'a> {
    pub chip: &'a Chip,
    pub lattice: Lattice,
    blockage: Blockage<'a>,
    pub(super) shadows: Shadows,
    pub accesses: Vec<Access>,
    /// Each pin's access points, and the middle of them.
    pins: Vec<(Range<u32>, Point)>,
    /// What the router takes for its nets: each a chip's net, or the part of it that ties one pin off, and its pins.
    pub trees: Vec<(NetId, Vec<Cell>)>,
    /// By net of the chip, why it cannot be routed.
    pub failures: Vec<Option<ChipFailure>>,
}

impl<'a> TrackGraph<'a> {
    /// Nets that are not reached before `must_stop` says so are left out for the time limit.
    pub fn new(chip: &'a Chip, index: &'a ShapeIndex, must_stop: impl Fn() -> bool + Sync) -> Self {
        let lattice = Lattice::new(chip);
        let mut has_fixed_wiring = vec![false; chip.nets.len() + chip.other_nets.len()];
        chip.shapes
            .iter()
            .filter(|shape| shape.kind == ShapeKind::Wire)
            .filter_map(|shape| shape.net)
            .for_each(|net| has_fixed_wiring[net.index()] = true);
        let obstacles = Obstacles::new(chip, index);
        let planner = Planner { chip, obstacles: &obstacles, lattice: &lattice, has_fixed_wiring };
        let plan = |net: usize| {
            if chip.nets[net].pin_count() > 1 && must_stop() {
                Err(ChipFailure::TimeLimit)
            } else {
                planner.trees(NetId(net as u32))
            }
        };
        let plans: Vec<_> = (0..chip.nets.len()).into_par_iter().map(plan).collect();
        let (blockage, shadows) = (Blockage::new(obstacles, &lattice), Shadows::new(&lattice, &chip.technology));
        let accesses = Vec::with_capacity(plans.iter().flatten().flatten().flatten().map(Vec::len).sum());
        let mut graph = Self {
            chip,
            lattice,
            blockage,
            shadows,
            accesses,
            pins: Vec::new(),
            trees: Vec::new(),
            failures: Vec::new(),
        };
        for (net, plan) in (0..).map(NetId).zip(plans) {
            graph.failures.push(plan.as_ref().err().cloned());
            for tree in plan.unwrap_or_default() {
                let pins = tree.into_iter().map(|accesses| graph.add_pin(accesses)).collect();
                graph.trees.push((net, pins));
            }
        }
        graph.cast_shadows_of_accesses();
        graph
    }

    fn add_pin(&mut self, accesses: Vec<Access>) -> Cell {
        let (pin, start) = (self.pins.len() as u32, self.accesses.len() as u32);
        let middle =
            accesses.iter().map(|access| Rect::at(access.stub[0])).reduce(Rect::hull).unwrap_or_default().centre();
        self.accesses.extend(accesses.into_iter().map(|access| Access { pin, ..access }));
        self.pins.push((start..self.accesses.len() as u32, middle));
        Element::Pin(pin).cell()
    }

    /// On the nodes and vias near each, and on the access points of other pins.
    fn cast_shadows_of_accesses(&mut self) {
        let (lattice, technology) = (&self.lattice, &self.chip.technology);
        let shapes_of = |access: &Access| {
            let mut shapes = access.shapes(lattice, technology);
            shapes
                .retain(|shape| !access.is_enclosed || shape.0 % 2 == 1 || shape.0 == lattice.plane(access.node).layer);
            shapes
        };
        // No access point is wide enough for the widest spacings.
        let room = |layer: LayerId| {
            let layer = technology.layer(layer);
            layer.line_ends.iter().map(|rule| rule.spacing).fold(layer.spacing, i32::max)
        };
        let extent = |access: &Access| {
            shapes_of(access)
                .iter()
                .map(|&(layer, rect)| rect.grown(room(layer) / 2 + 1))
                .reduce(Rect::hull)
                .unwrap_or_default()
        };
        let extents: Vec<_> = self.accesses.par_iter().map(extent).collect();
        let of_pin = |accesses: &Range<u32>| {
            accesses.clone().map(|id| extents[id as usize]).reduce(Rect::hull).unwrap_or_default()
        };
        let index = RectIndex::new((0..).zip(self.pins.iter().map(|(accesses, _)| of_pin(accesses))));
        let cast = |(pin, (accesses, _)): (usize, &(Range<u32>, Point))| {
            let mut near = Vec::new();
            index.each_touching(of_pin(accesses), |other| {
                near.extend(self.accesses_of(other).filter(|_| other as usize != pin));
            });
            let cast_one = |id: u32| {
                let (access, mut sites) = (&self.accesses[id as usize], SmallVec::<[u32; 4]>::new());
                let (shapes, own) = (shapes_of(access), lattice.number(access.node));
                shapes.iter().for_each(|&shape| self.shadows.cast(lattice, technology, shape, |site| sites.push(site)));
                for &other in near.iter().filter(|&&other| extents[other as usize].overlaps(extents[id as usize])) {
                    let other_access = &self.accesses[other as usize];
                    if !sites.contains(&lattice.number(other_access.node))
                        && any_clash(technology, &shapes, &shapes_of(other_access))
                    {
                        sites.push(self.site(Element::Access(other)));
                    }
                }
                sites.retain(|&mut site| site != own);
                sites.sort_unstable();
                sites.dedup();
                sites
            };
            accesses.clone().map(cast_one).collect::<Vec<_>>()
        };
        let shadows: Vec<_> = self.pins.par_iter().enumerate().flat_map_iter(cast).collect();
        self.accesses.iter_mut().zip(shadows).for_each(|(access, shadows)| access.shadows = shadows);
    }

    /// Where a net of the chip has its trees.
    pub fn trees_of(&self, net: NetId) -> Range<usize> {
        self.trees.partition_point(|tree| tree.0 < net)..self.trees.partition_point(|tree| tree.0 <= net)
    }

    pub fn accesses_of(&self, pin: u32) -> Range<u32> {
        self.pins[pin as usize].0.clone()
    }

    #[inline]
    pub fn site(&self, element: Element) -> u32 {
        let nodes = self.lattice.node_numbers;
        match element {
            Element::Node(node) => self.lattice.number(node),
            Element::Via(node) => nodes + self.lattice.number(node),
            Element::Access(id) => 2 * nodes + id,
            Element::Pin(id) => 2 * nodes + self.accesses.len() as u32 + id,
        }
    }

    pub fn site_count(&self) -> usize {
        self.site(Element::Pin(self.pins.len() as u32)) as usize
    }

    /// The bits of [`super::Open`] for a node, given with its number.
    #[inline]
    pub fn open(&self, node: Cell, number: u32) -> u8 {
        self.blockage.open(&self.lattice, node, number)
    }

    /// Where an element lies, and on which metal; a via is on its lower one.
    pub fn locate(&self, element: Element) -> (u32, Point) {
        match element {
            Element::Node(node) | Element::Via(node) => (node.layer, self.lattice.point(node)),
            Element::Access(id) => (self.accesses[id as usize].node.layer, self.accesses[id as usize].stub[0]),
            Element::Pin(id) => {
                (self.accesses[self.accesses_of(id).start as usize].node.layer, self.pins[id as usize].1)
            }
        }
    }
}
