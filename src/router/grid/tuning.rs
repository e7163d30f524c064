//! The budgets and prices that steer the grid router. The effort and some [`Statistics`] of the problem go in, and a
//! [`Tuning`] comes out. A number that depends on neither stands beside the code that uses it.
//!
//! Work is counted in cells taken from a search's queue. A million take roughly 40 ms of one core.

use super::graph::costs::UNIT;
use super::path::params::Algorithm;
use crate::model::Problem;
use crate::router::options::Effort;

/// Up to this many pins, a step may look at the whole tree. Beyond it steps stay local, so that the
/// time grows with the wire's length and not with its square.
pub(super) const FEW_PINS: usize = 12;
/// A problem with fewer nets is small. Its threads run whole attempts side by side instead of sharing one.
const FEW_NETS: u64 = 64;

/// The size and kind of a problem.
pub(super) struct Statistics {
    pub nets: u64,
    /// About how many cells of wire there will be. At least 1.
    pub length: u64,
    cells: u64,
    layers: u32,
    has_directions: bool,
    /// The price of an ordinary step.
    step: u64,
    /// The price of the least change of course: a step aside or a via. Steering prices scale with it.
    pub detour: u64,
}

impl Statistics {
    pub fn of(problem: &Problem, nets: usize, length: u64) -> Self {
        let (grid, costs) = (&problem.grid, problem.costs);
        let weight = grid.weights.iter().map(|&weight| u64::from(weight)).sum::<u64>() / grid.cell_count() as u64;
        let step = (u64::from(costs.step.min(costs.wrong_way)) + weight).max(1);
        let sidestep = u64::from(costs.step.max(costs.wrong_way)) + weight + u64::from(costs.bend);
        let detour = if grid.layers > 1 { sidestep.min(u64::from(costs.via) + step) } else { sidestep };
        let (nets, cells) = (nets as u64, grid.cell_count() as u64);
        Self {
            nets,
            length: length.max(1),
            cells,
            layers: grid.layers,
            has_directions: costs.step != costs.wrong_way,
            step: step * UNIT,
            detour: detour.max(1) * UNIT,
        }
    }
}

/// One rise of the present cost in negotiation, from its lowest value.
pub(super) struct Ramp {
    /// The highest present cost, in detours.
    pub most_present_cost: u64,
    /// What a conflict adds to its cell's history each iteration, in percent of the present cost.
    pub history: u64,
    /// What it adds to the two nets' penalty for crossing each other, likewise.
    pub crossing: u64,
}

/// Crossing penalties untangle nets that cross. Without them a net can squeeze alongside another and move it over.
pub(super) const RAMPS: [Ramp; 4] = [
    Ramp { most_present_cost: 16, history: 10, crossing: 50 },
    Ramp { most_present_cost: 32, history: 10, crossing: 0 },
    Ramp { most_present_cost: 8, history: 10, crossing: 100 },
    Ramp { most_present_cost: 128, history: 15, crossing: 2 },
];

/// More than so many nets in conflict, with no progress for so many iterations.
#[derive(Clone, Copy)]
pub(super) struct Stall {
    pub conflicts: usize,
    pub iterations: u32,
}

pub(super) struct Tuning {
    /// How many independent attempts start together in a round.
    pub attempts_at_once: usize,
    pub most_rounds: usize,
    /// No further round starts if it would take the work of all attempts above this.
    pub restart_work: u64,
    /// How many nets are routed against one frozen board.
    pub batch: usize,
    /// How many cells beyond its pins' bounding box a net first looks.
    pub margin: u32,
    pub algorithm: Algorithm,

    /// Nets with up to this many pins are routed alone first, for their lower bounds.
    pub most_pins_alone: usize,
    /// The work for the exact bounds of all those nets together.
    pub bound_work: u64,
    /// The most of that for one net, which also limits its memory.
    pub most_bound_work: u64,

    /// Whether the pass that always routes the cheapest net runs before negotiation.
    pub opens_with_passes: bool,
    /// If such a pass leaves out this many nets, negotiation is skipped.
    pub hopeless_left_out: usize,
    /// In how many of the sequential strategy's orders a pass is tried after negotiation.
    pub sequential_orders: usize,
    /// The work for a pass before negotiation, and for the one that always routes the cheapest net.
    pub pass_work: u64,
    /// The work for any other pass after negotiation, if nets are left out and if none is.
    pub closing_pass_work: u64,
    pub complete_pass_work: u64,

    /// Whether negotiation starts from the wires that the nets would take alone.
    pub starts_from_wires_alone: bool,
    /// See [`super::path::prices::Prices::overestimating`].
    pub overestimate: u64,
    /// Added to each step while negotiating, since a cell taken is a cell that others cannot have.
    pub step_surcharge: u64,
    pub first_present_cost: u64,
    /// From this present cost on, called firm, a net would rather take two vias than share a cell.
    pub firm_present_cost: u64,
    /// The percent by which the present cost grows in an iteration, until it is first firm and after that.
    pub slow_growth: u64,
    pub fast_growth: u64,
    /// A net's margin grows by the square of the times that it was rerouted, divided by this.
    pub widening: u32,
    /// A net with up to this many pins is sometimes grown anew. A larger one always keeps its legal branches.
    pub regrown_pins: usize,
    /// Iterations without progress that end a ramp.
    pub patience: u32,
    pub most_ramps: usize,
    /// The stall that shows that the nets cannot all fit, so that some are left out.
    pub first_stall: Stall,
    /// After that, the lesser stall at which more are left out.
    pub later_stall: Stall,
    /// With more overuse than this, wires are jammed if it hardly falls. That shows an overfull grid sooner.
    pub jam_overuse: u64,
    /// At each stall, one in so many of the nets in conflict is left out.
    pub dropped_one_in: usize,
    pub negotiation_work: u64,

    pub improvement_work: u64,
    /// Added to that while nets are left out.
    pub insertion_work: u64,
    /// The most moves of the annealing, so that a few tiny nets do not use up a budget meant for more.
    pub most_moves: u64,
    /// How often to try again if nets are left out without a proof that they must be.
    pub second_tries: u64,
    /// The work and the moves for the improvement of each such try.
    pub second_try_work: u64,
    pub second_try_moves: u64,
    /// The price by which a move is typically allowed to be worse, when annealing starts.
    pub temperature: u64,
    /// The highest present cost for the net that starts a move, and the one for the nets that it pushes aside.
    pub push_price: u64,
    pub improvement_margin: u32,
    /// How many nets one move may change.
    pub chain: usize,

    /// For the exact search that proves a result, or finds a better one.
    pub proof_work: u64,
    pub polish_work: u64,
}

impl Tuning {
    pub fn new(effort: Effort, statistics: &Statistics) -> Self {
        let pick = |[fast, normal, best]: [u64; 3]| match effort {
            Effort::Fast => fast,
            Effort::Normal => normal,
            Effort::Best => best,
        };
        let is_small = statistics.nets < FEW_NETS;
        let is_flat = statistics.layers == 1;
        // One net on a huge grid has nothing to gain from restarts or annealing, and each try floods the grid.
        let is_lone_giant = statistics.nets == 1 && statistics.cells > 1 << 16 && effort != Effort::Best;
        // Budgets grow with the wire, above a floor that fades as the nets grow in number.
        let at_least = |work: [u64; 3]| pick(work) * FEW_NETS.pow(2) / statistics.nets.max(FEW_NETS).pow(2);
        let by_length = |per_cell: [u64; 3], least: [u64; 3]| (statistics.length * pick(per_cell)).max(at_least(least));
        // A net that does not fit floods the grid, so the work of fitting it grows with the grid.
        let by_area = |per_cell: [u64; 3], most: [u64; 3]| (statistics.cells * pick(per_cell)).min(pick(most));
        // A cap on the work, since a few nets on a few cells have little to try.
        let ample = statistics.cells.saturating_mul(statistics.nets.pow(2)).saturating_mul(pick([150, 150, 5000]));
        let detours = |sixteenths: u64| (statistics.detour * sixteenths / 16).max(1);
        Self {
            attempts_at_once: if is_small && !is_lone_giant { pick([1, 2, 4]) as usize } else { 1 },
            most_rounds: pick([1, 4, 16]) as usize,
            restart_work: pick([0, 3_000_000, 800_000_000]).min(ample.saturating_mul(2)),
            batch: if is_small { 1 } else { (statistics.nets / 16).clamp(4, 256) as usize },
            margin: if is_small || is_flat { 32 } else { 2 },
            // Where layers have directions, the lookahead is sharp and A* seldom floods.
            algorithm: if statistics.has_directions || (is_small && statistics.cells < 1 << 14) {
                Algorithm::AStar
            } else {
                Algorithm::Sweep
            },

            most_pins_alone: if is_small { usize::MAX } else { pick([0, 3, u64::MAX]) as usize },
            bound_work: by_length([0, 40, 3000], [2_000_000, 8_000_000, 60_000_000]).min(250_000_000),
            most_bound_work: pick([1_000_000, 3_000_000, 12_000_000]),

            opens_with_passes: is_flat && !is_small || statistics.length > statistics.cells,
            hopeless_left_out: (statistics.nets / 3).max(FEW_NETS) as usize,
            sequential_orders: pick([0, 4, 4]).min(if statistics.nets > 1 { 4 } else { 1 }) as usize,
            closing_pass_work: pick([500_000, 4_000_000, 100_000_000]),
            pass_work: pick([20_000_000, 40_000_000, 400_000_000]),
            // On a large, crowded grid a single pass soon leaves a net out, so it cannot beat a complete routing.
            complete_pass_work: if is_small || statistics.length < 20_000 || statistics.length < statistics.cells / 8 {
                pick([0, 2_000_000, 100_000_000])
            } else {
                0
            },

            starts_from_wires_alone: is_small,
            // Long nets get less. Over a long way the overestimate adds up to more than a detour, and the search then
            // never goes back to a cheaper way.
            overestimate: pick([8, 2, 0]).min((1000 * statistics.nets / statistics.length).max(1)),
            step_surcharge: statistics.step / 2,
            first_present_cost: detours(pick([16, 4, 4])),
            firm_present_cost: detours(64),
            slow_growth: pick([50, 12, 1]),
            fast_growth: pick([50, 20, 10]),
            widening: pick([4, 16, 400]) as u32,
            regrown_pins: pick([0, FEW_PINS as u64, FEW_PINS as u64]) as usize,
            patience: pick([30, 120, 150]) as u32,
            first_stall: Stall { conflicts: (statistics.nets / 5).max(FEW_NETS) as usize, iterations: 2 },
            later_stall: Stall {
                conflicts: (statistics.nets / pick([200, 50, 10])).max(8) as usize,
                iterations: pick([0, 1, 2]) as u32,
            },
            jam_overuse: if is_small { u64::MAX } else { statistics.length / 18 },
            dropped_one_in: if is_small { 16 } else { 6 },
            most_ramps: pick([2, 8, 60]) as usize,
            negotiation_work: (by_length([1000, 2000, 5000], [500_000, 1_500_000, 20_000_000]).min(pick([
                300_000_000,
                600_000_000,
                1_000_000_000,
            ])) + by_area([20, 200, 500], [2_000_000, 6_000_000, 40_000_000]))
            .min(ample),

            improvement_work: by_length(
                [0, 20, 10_000],
                [100_000, if is_small { 300_000 } else { 700_000 }, 20_000_000],
            )
            .min(if is_lone_giant { 0 } else { 450_000_000 }),
            insertion_work: by_area([20, 200, 5000], [2_000_000, 12_000_000, 40_000_000])
                .max((statistics.length * pick([20, 200, 1000])).min(pick([20_000_000, 25_000_000, 200_000_000]))),
            most_moves: statistics.nets * pick([30, 100, 20_000]),
            second_tries: if is_small { pick([0, 3, 0]) } else { 0 },
            second_try_work: 10_000_000,
            second_try_moves: 20 * statistics.nets.pow(2),
            temperature: detours(if statistics.has_directions && !is_small { 3 } else { 32 }),
            push_price: detours(if statistics.has_directions { 16 } else { 32 }),
            improvement_margin: if is_small || is_flat { 32 } else { 4 },
            chain: 12,

            proof_work: if is_small { pick([50_000, 1_500_000, 150_000_000]) } else { 0 },
            polish_work: by_length([0, 20, 2000], [4_000_000, 8_000_000, 100_000_000]),
        }
    }
}
