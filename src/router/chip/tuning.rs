//! The main numbers that steer the chip router. Prices are in fine units, of which one step has [`FINE`]. A route's
//! *tries* are the turns in which it was in conflict or found no path.

use super::tracks::FINE;
use crate::router::options::Effort;

const STEP: f32 = FINE as f32;

/// The limit of the present cost. A higher one only makes each search flood its window, and clears no more conflicts.
pub(super) const HIGHEST_PRESENT: f32 = 30.0 * STEP;
/// The present cost that repair starts with. The rest of the chip is settled by then, so a new conflict should be
/// expensive.
pub(super) const REPAIR_PRESENT: f32 = 4.0 * STEP;
/// One unit of history costs this share of the present cost, but at least half a step.
pub(super) const HISTORY_SHARE: f32 = 0.1;
/// A conflict adds one unit of history, and one more for each so many tries of its route. A pin with few access points
/// may be reached only by pushing many wires aside, and the growing history makes that worth its price.
pub(super) const TRIES_FOR_MORE_HISTORY: u32 = 16;
/// The history that a marker adds. It costs about as much as a conflict, so that a net is willing to push another aside
/// to avoid the marker.
pub(super) const MARKER_HISTORY: u32 = 16;
/// After so many rounds of repair, a net that still breaks a rule is left out.
pub(super) const REPAIR_ROUNDS: u32 = 40;
/// Antennas are repaired only in the first so many rounds.
pub(super) const ANTENNA_ROUNDS: u32 = 8;

/// The margin of a route's searches grows by one tile after each so many tries, up to [`WIDEST_MARGIN`].
pub(super) const TRIES_TO_WIDEN: u32 = 6;
pub(super) const WIDEST_MARGIN: u32 = 6;
/// One try in so many rips up whole branches. The others rip up only the wire within a tile's width of each conflict.
pub(super) const WHOLE_BRANCH_EVERY: u32 = 4;
/// After each so many conflicts with the same route, that route's wires cost the present cost once more.
pub(super) const CONFLICTS_FOR_A_PENALTY: u32 = 4;

/// Up to so many routes in conflict, or one route in 200, are cheap to keep negotiating. If more than that stay in
/// conflict, the design does not fit.
pub(super) const FEW_CONFLICTS: usize = 12;
/// Once some routes have had to be left out, more are left out after so many iterations without progress.
pub(super) const OVERFULL_PATIENCE: usize = 8;
/// Jams are relieved only from this present cost on. Below it, conflicts last simply because they are cheap.
pub(super) const JAM_PRESENT: f32 = 8.0 * STEP;
/// In a jam, history is halved every so many iterations. If it only grew, the last few conflicts would spread again.
pub(super) const HISTORY_HALF_LIFE: u32 = 20;
/// What each iteration of a jam adds to the toll of a tile with a conflict. The toll stops at [`HIGHEST_TOLL`].
pub(super) const TOLL_RISE: u8 = FINE as u8 / 8;
pub(super) const HIGHEST_TOLL: u8 = 4 * FINE as u8;
/// In a jam, the wires beside the conflicts are asked to make room every so many iterations.
pub(super) const MAKE_ROOM_EVERY: u32 = 3;

/// The polish does not look for a gain of less than this share of what a branch costs beyond [`VERY_LONG`].
pub(super) const NEGLIGIBLE_SHARE: f32 = 1.0 / 64.0;
pub(super) const VERY_LONG: u32 = 256 * FINE;

/// The share of the free tracks that guides count on. Vias and jogs take the rest.
pub(super) const USABLE_TRACKS: f32 = 0.8;
/// How much of a track a pin takes from its tile's capacity, on the metal of its access points.
pub(super) const TRACKS_FOR_A_PIN: f32 = 0.35;

/// What a design asks of its tracks, as estimated before it is routed.
#[derive(Clone, Copy)]
pub(super) struct Demand {
    /// The mean length of a connection in steps.
    pub connection: f32,
    /// The share of the free track length that all nets need.
    pub fullness: f32,
}

/// The numbers that depend on the effort.
pub(super) struct Tuning {
    /// A factor on the present cost of the first pass, and the factor by which each iteration raises that cost. Lower
    /// values give shorter wires, but take more iterations.
    first_present: f32,
    pub growth: f32,
    /// How many iterations without progress negotiation allows: when only a few conflicts are left, and when many are.
    pub patience: usize,
    pub patience_in_a_jam: usize,
    /// The most passes that the polish makes.
    pub polishes: u32,
    /// Whether it makes all those passes, however much work they take.
    pub always_polishes: bool,
}

impl Tuning {
    /// The present cost of the first pass. A high one saves negotiation, but its detours take room. That does no harm
    /// in an empty design, or beside the length of long connections.
    pub fn first_present(&self, Demand { connection, fullness }: Demand) -> f32 {
        (connection / 20.0).max(0.25 / fullness).clamp(1.0, 6.0) * self.first_present * STEP
    }

    /// No further pass of the polish starts once it has visited this many nodes. Negotiation leaves detours behind, so
    /// the budget grows with the work of negotiation. A small design gets relatively more, because that takes little
    /// time.
    pub fn polishing_budget(&self, work_of_negotiation: u64) -> u64 {
        let usual = (work_of_negotiation / 2).max((10 * work_of_negotiation).min(600_000));
        if self.always_polishes { u64::MAX } else { usual }
    }

    pub fn new(effort: Effort) -> Self {
        match effort {
            Effort::Fast => Self {
                first_present: 1.5,
                growth: 1.5,
                patience: 100,
                patience_in_a_jam: 15,
                polishes: 0,
                always_polishes: false,
            },
            Effort::Normal => Self {
                first_present: 1.0,
                growth: 1.4,
                patience: 800,
                patience_in_a_jam: 60,
                polishes: 5,
                always_polishes: false,
            },
            Effort::Best => Self {
                first_present: 0.5,
                growth: 1.15,
                patience: 2000,
                patience_in_a_jam: 120,
                polishes: 7,
                always_polishes: true,
            },
        }
    }
}

/// The factors on the price of a via during negotiation and during the polish. On a long connection, a via's plain
/// price is tiny beside that of the wire, although a few more steps would often save the via.
#[derive(Clone, Copy)]
pub(super) struct ViaWeights {
    pub negotiating: f32,
    pub polishing: f32,
}

impl ViaWeights {
    pub fn new(Demand { connection, fullness }: Demand) -> Self {
        let polishing = (connection / 70.0).powf(1.5).clamp(1.0, 12.0);
        // Expensive vias cause wrong-way wires, which only an empty design has room for. The polish uses only free
        // room, so it can always afford them.
        Self { negotiating: polishing.min((0.15 / fullness).clamp(1.5, 6.0)), polishing }
    }
}
