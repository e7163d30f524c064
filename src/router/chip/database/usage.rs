//! The occupancy and the history cost of each node. Shapes are counted in and out, and a search reads the result to
//! price its moves.

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use crate::model::chip::{Layer, Rect};
use crate::router::chip::tracks::clearance::{RouteShape, room_along_x};
use crate::router::chip::tracks::{PAGE, Plane};
use crate::router::run::memory::reserve;

/// All that is known of one node, in one word.
///
/// The low bits are three counts of 6 bits each. They count the shapes that are too near for a wire at the node, for
/// the pad of a via up, and for the pad of a via down. Above them are two history costs of 7 bits each, for the node
/// and for the via up.
///
/// A count that overflows carries into the next field. That only gives a wrong price to a node that is hopelessly
/// crowded anyway, and the carry is undone when the shapes are removed.
#[derive(Clone, Copy, Default)]
pub(crate) struct Usage(u32);

/// The lowest bit of each count.
#[derive(Clone, Copy)]
pub(super) enum Count {
    Wire = 1,
    ViaUp = 1 << 6,
    ViaDown = 1 << 12,
}

/// The position of each history cost's lowest bit.
#[derive(Clone, Copy)]
pub(crate) enum History {
    Node = 18,
    Via = 25,
}

impl Usage {
    pub const MOST_HISTORY: u32 = 127;

    /// Whether a wire at the node meets neither another shape nor history.
    #[inline]
    pub fn is_unused(self) -> bool {
        self.occupancy() | self.history(History::Node) == 0
    }

    /// How many shapes are too near for a wire.
    #[inline]
    pub fn occupancy(self) -> u32 {
        self.0 & 63
    }

    /// How many shapes are too near for the via from this node to the node `above`.
    #[inline]
    pub fn via_occupancy(self, above: Self) -> u32 {
        let is_near = self.0 & (63 * Count::ViaUp as u32) | above.0 & (63 * Count::ViaDown as u32) != 0;
        (self.occupancy() + above.occupancy()).max(is_near.into())
    }

    #[inline]
    pub fn history(self, of: History) -> u32 {
        self.0 >> of as u32 & Self::MOST_HISTORY
    }

    /// What to add to the word for so much more history, or for as much as it has room for.
    pub(super) fn more_history(self, of: History, amount: u32) -> u32 {
        amount.min(Self::MOST_HISTORY - self.history(of)) << of as u32
    }
}

pub(crate) struct UsagePage([AtomicU32; PAGE]);

impl UsagePage {
    const fn unused() -> Self {
        Self([const { AtomicU32::new(0) }; PAGE])
    }

    #[inline]
    pub fn get(&self, node: usize) -> Usage {
        Usage(self.0[node].load(Relaxed))
    }

    #[inline]
    pub(super) fn add(&self, node: usize, amount: u32) {
        self.0[node].store(self.get(node).0.wrapping_add(amount), Relaxed);
    }

    pub(super) fn copy(&self) -> Self {
        Self(std::array::from_fn(|node| AtomicU32::new(self.get(node).0)))
    }
}

/// The [`Usage`] of each node. A page is allocated when it is first written.
pub(crate) struct UsageMap(Vec<OnceLock<Box<UsagePage>>>);

impl UsageMap {
    pub(super) fn new(nodes: u32) -> Self {
        let mut pages = Vec::new();
        reserve(&mut pages, nodes as usize / PAGE);
        pages.resize_with(nodes as usize / PAGE, OnceLock::new);
        Self(pages)
    }

    /// The page that holds the node with this number. Pages that have never been written share one empty page, so the
    /// result must not be kept across a write.
    #[inline]
    pub fn page(&self, number: u32) -> &UsagePage {
        static UNUSED: UsagePage = UsagePage::unused();
        self.0[number as usize / PAGE].get().map_or(&UNUSED, |page| page)
    }

    #[inline]
    pub fn get(&self, number: u32) -> Usage {
        self.page(number).get(number as usize % PAGE)
    }

    pub(super) fn page_count(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub(super) fn add(&self, number: u32, amount: u32) {
        let page = self.0[number as usize / PAGE].get_or_init(|| Box::new(UsagePage::unused()));
        page.add(number as usize % PAGE, amount);
    }

    pub fn halve_history(&self) {
        let halved = |usage: Usage, of: History| usage.history(of).div_ceil(2) << of as u32;
        for word in self.0.iter().filter_map(OnceLock::get).flat_map(|page| &page.0) {
            let usage = Usage(word.load(Relaxed));
            word.store(usage.0 - halved(usage, History::Node) - halved(usage, History::Via), Relaxed);
        }
    }

    pub fn add_history(&self, number: u32, of: History, amount: u32) {
        self.add(number, self.get(number).more_history(of, amount));
    }
}

/// Finds the nodes where one of the `footprints` would be too near to the shape. It calls `add_at` with the number of
/// each and with what to add to its word, so that the footprint's count rises by `sign`. The footprints are in the
/// plane's coordinates, and the wire's must come first.
pub(super) fn count(
    plane: &Plane,
    (layer, reach): (&Layer, i32),
    shape: RouteShape,
    footprints: &[(RouteShape, Count)],
    sign: i32,
    mut add_at: impl FnMut(u32, u32),
) {
    let shape = RouteShape { rect: plane.turned(shape.rect), ..shape };
    let Rect { left, bottom, right, top } = shape.rect;
    let extent = footprints.iter().fold(Rect::default(), |all, (footprint, _)| all.hull(footprint.rect));
    for track in plane.tracks.within(bottom - reach - extent.top + 1, top + reach - extent.bottom - 1) {
        let (track, mut of_wire) = (plane.tracks.get(track), 0..0);
        for &(footprint, count) in footprints {
            let gap = (bottom - track.at - footprint.rect.top).max(track.at + footprint.rect.bottom - top);
            let Some(room) = room_along_x(layer, [shape, footprint], gap) else { continue };
            let stops =
                plane.stops.within(left - room - footprint.rect.right + 1, right + room - footprint.rect.left - 1);
            let mut add = |stops: Range<u32>| {
                let amount = (count as u32).wrapping_mul(sign as u32);
                stops.for_each(|stop| add_at(track.number + plane.stops.get(stop).number, amount));
            };
            if let Count::Wire = count {
                // A shape that lies between two stops, and is near neither, counts at both. A wire cannot pass it.
                of_wire = if stops.is_empty() { plane.stops.nearest(left) } else { stops };
                add(of_wire.clone());
            } else {
                // Where no wire fits, no via does, so a via is counted only at the other stops.
                add(stops.start..stops.end.min(of_wire.start));
                add(stops.start.max(of_wire.end)..stops.end);
            }
        }
    }
}
