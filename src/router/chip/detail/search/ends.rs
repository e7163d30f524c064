//! The sources or the targets of a search. Some parts of a net go in, and out come their nodes and their access
//! points that lie in the search's window.

use smallvec::SmallVec;

use crate::model::chip::Rect;
use crate::model::global::GcellBox;
use crate::router::chip::database::Database;
use crate::router::chip::detail::link::Link;
use crate::router::chip::detail::prices::Prices;
use crate::router::chip::detail::tree::Part;
use crate::router::chip::tracks::{FINE, Line, Node};

#[derive(Default)]
pub(crate) struct Ends {
    /// The straight stretches of the parts' wire, each as its first and last node. A via or an access point gives a
    /// single node.
    pub stretches: Vec<[Node; 2]>,
    /// The access points of its pins, with their prices.
    pub accesses: Vec<(u32, u32)>,
    /// The parts' pins. A pin is listed once for each access point that is in use, or with `None` if it has no link
    /// yet.
    pins: Vec<(u32, Option<u32>)>,
}

impl Ends {
    /// Collects the nodes and access points of `parts` in `window`.
    pub fn gather(&mut self, database: &Database, parts: &[Part], window: GcellBox, prices: &Prices) {
        let pins = database.pins;
        self.stretches.clear();
        self.pins.clear();
        let lone = parts.iter().filter_map(|part| part.pin);
        self.pins.extend(lone.filter(|&pin| window.meets(pins.pin(pin).tiles)).map(|pin| (pin, None)));
        for &(link, tiles) in parts.iter().flat_map(|part| &part.links).filter(|(_, tiles)| window.meets(*tiles)) {
            match (link, link.nodes(database)) {
                (Link::Wire(..), [a, b]) if window.hull(tiles) == window => self.stretches.push([a.min(b), a.max(b)]),
                (Link::Wire(..), ends) => self.stretches.extend(clipped(database, ends, window)),
                (Link::Via(..), ends) => self.stretches.extend(ends.map(|node| [node; 2])),
                (Link::Leave(access) | Link::Enter(access), ends) => {
                    self.stretches.push(ends);
                    self.pins.push((pins.access(access).pin, Some(access)));
                }
            }
        }
        // A via or an access point usually lies at the end of a wire, whose stretch has its node already.
        self.stretches.dedup_by(|next, kept| {
            let is_known = next[0] == next[1] && kept.contains(&next[0]);
            let knew_less = kept[0] == kept[1] && next.contains(&kept[0]);
            *kept = if knew_less { *next } else { *kept };
            is_known || knew_less
        });
        self.pins.sort_unstable();
        self.accesses.clear();
        for used in self.pins.chunk_by(|a, b| a.0 == b.0) {
            self.accesses.extend(pins.pin(used[0].0).accesses.clone().map(|access| (access, prices.of_access(access))));
        }
    }

    /// Drops the access points that are in use, and those whose cut is too near to that of one in use.
    pub fn keep_usable(&mut self, database: &Database) {
        self.accesses.retain(|&(access, _)| {
            let pin = database.pins.access(access).pin;
            let from_pin = self.pins[self.pins.partition_point(|used| used.0 < pin)..].iter();
            let mut in_use = from_pin.take_while(|used| used.0 == pin).filter_map(|used| used.1);
            in_use.all(|other| other != access && !cuts_clash(database, [access, other]))
        });
    }

    /// Drops the nodes and access points from which every path to the `other` side costs `limit` or more. That makes
    /// the lookahead more exact.
    pub fn keep_within(&mut self, limit: u32, other: &Self, database: &Database, prices: &Prices) {
        let lattice = database.lattice;
        let located = |ends: [Node; 2], price: u32| Located {
            rect: lattice.fine_extent(ends),
            stack: prices.on(ends[0]).stack,
            price,
        };
        let of_access = |(access, price): (u32, u32)| located([database.pins.access(access).node; 2], price);
        let mut others: SmallVec<[_; 32]> = other.stretches.iter().map(|&ends| located(ends, 0)).collect();
        for next in other.accesses.iter().copied().map(of_access) {
            // A pin's access points mostly lie side by side at one price. Taking them as one saves many comparisons.
            match others.last_mut().filter(|last| last.is_like(&next)) {
                Some(last) => last.rect = last.rect.hull(next.rect),
                None => others.push(next),
            }
        }
        self.accesses.retain(|&access| {
            let own = of_access(access);
            others.iter().any(|other| own.least_price_to(other) < limit)
        });
        self.stretches.retain_mut(|ends| {
            let (own, plane, mut reach) = (located(*ends, 0), lattice.plane(ends[0]), None::<Rect>);
            for other in &others {
                if let Some(spare) = limit.checked_sub(own.least_price_to(other).saturating_add(1)) {
                    let near = own.rect.meeting(other.rect).grown(spare as i32);
                    reach = Some(reach.map_or(near, |reach| reach.hull(near)));
                }
            }
            let Some(reach) = reach else { return false };
            if ends[0].track == ends[1].track {
                let (stops, reach) =
                    (&plane.stops.all[ends[0].stop as usize..=ends[1].stop as usize], plane.turned(reach));
                let [first, end] = [reach.left, reach.right + 1]
                    .map(|at| stops.partition_point(|line| (line.fine as i32) < at) as u32);
                *ends = [first.min(stops.len() as u32 - 1), end.max(first + 1).min(stops.len() as u32) - 1]
                    .map(|by| Node { stop: ends[0].stop + by, ..ends[0] });
            }
            true
        });
    }

    /// Drops the stretches and access points that are much further from a node than `distance`, in fine units.
    pub fn keep_near(&mut self, node: Node, distance: u32, database: &Database) {
        let (point, furthest) = (database.lattice.fine_extent([node; 2]), distance + distance / 8 + 8 * FINE);
        let is_near = |ends: [Node; 2]| database.lattice.fine_extent(ends).distance_to(point) <= furthest;
        self.stretches.retain(|&ends| is_near(ends));
        self.accesses.retain(|&(access, _)| is_near([database.pins.access(access).node; 2]));
    }

    /// The cheapest of its access points at a node, with its price.
    pub fn cheapest_at(&self, database: &Database, node: Node) -> Option<(u32, u32)> {
        let at_node = self.accesses.iter().filter(|&&(access, _)| database.pins.access(access).node == node);
        at_node.copied().min_by_key(|&(_, price)| price)
    }

    pub fn is_empty(&self) -> bool {
        self.stretches.is_empty() && self.accesses.is_empty()
    }

    /// The number of nodes in its stretches. The smaller side is made the target, because the lookahead is more exact
    /// for it.
    pub fn size(&self) -> u32 {
        self.stretches.iter().map(|[from, to]| 1 + from.track.abs_diff(to.track) + from.stop.abs_diff(to.stop)).sum()
    }
}

/// Where a stretch or an access point is, and what it costs to end a path there.
struct Located {
    /// In fine units.
    rect: Rect,
    /// The price of the vias from the lowest metal to its own.
    stack: u32,
    price: u32,
}

impl Located {
    fn is_like(&self, other: &Self) -> bool {
        (self.stack, self.price) == (other.stack, other.price) && self.rect.distance_to(other.rect) <= 2 * FINE
    }

    #[inline]
    fn least_price_to(&self, other: &Self) -> u32 {
        (self.rect.distance_to(other.rect) + self.stack.abs_diff(other.stack) + self.price).saturating_add(other.price)
    }
}

/// The part of a wire along the tracks that lies in the window. A jog stays whole.
fn clipped(database: &Database, [a, b]: [Node; 2], window: GcellBox) -> Option<[Node; 2]> {
    let (plane, low, high) = (database.lattice.plane(a), a.min(b), a.max(b));
    if a.track != b.track {
        return Some([low, high]);
    }
    let (first, last) = if plane.is_vertical { (window.bottom, window.top) } else { (window.left, window.right) };
    let stops = &plane.stops.all[low.stop as usize..=high.stop as usize];
    let stop = |is_before: &dyn Fn(&Line) -> bool| low.stop + stops.partition_point(is_before) as u32;
    let (start, end) = (stop(&|line| line.tile < first), stop(&|line| line.tile <= last));
    (start < end).then(|| [Node { stop: start, ..low }, Node { stop: end - 1, ..low }])
}

/// Whether two access points have cuts that are too near. Metal of one net may merge, but its cuts must keep their
/// spacing.
fn cuts_clash(database: &Database, accesses: [u32; 2]) -> bool {
    let [own, other] = accesses.map(|access| database.pins.shapes_of(access).filter(|shape| shape.layer % 2 == 1));
    own.into_iter()
        .any(|cut| other.clone().any(|other| cut.clashes_with(other, database.chip.technology.layer(cut.layer))))
}
