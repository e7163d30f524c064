//! The default is never beaten by the textbook, nor by less effort.

use std::fmt::Write;

use fastrand::Rng;
use mazeroute::{Effort, Options, Order, Problem, Strategy};

use crate::harness::netlists::{chip, routable};

/// The nets left out, and the cost.
fn rank(netlist: &str, change: impl FnOnce(&mut Options)) -> (usize, u64) {
    let (problem, mut options) = (Problem::parse(netlist).unwrap(), Options::default());
    change(&mut options);
    let solution = mazeroute::route(&problem, &options).unwrap();
    (problem.net_names().len() - solution.nets_routed(), solution.total_cost())
}

/// Two-pin nets on one layer, in a random order.
fn flat(side: u32, nets: impl Iterator<Item = [u32; 4]>, random: &mut Rng) -> String {
    let mut nets: Vec<_> = nets.collect();
    random.shuffle(&mut nets);
    nets.iter().fold(format!("{side}\n"), |mut text, [a, b, c, d]| {
        writeln!(text, "net {a} {b} {c} {d}").unwrap();
        text
    })
}

#[test]
fn a_bus_of_any_shape_and_pitch_gets_its_manhattan_lengths() {
    let shapes: [fn(u32) -> [u32; 4]; 6] = [
        |at| [0, at, 59, at + 25],
        |at| [0, at + 30, 59, at],
        |at| [at, 59, at + 20, 0],
        |at| [at + 30, 50, at + 5, 10],
        |at| [0, 30 + at, 30 + at, 0],
        |at| [59, 30 + at, 30 + at, 59],
    ];
    for (shape, pitch) in shapes.into_iter().flat_map(|shape| [(shape, 1), (shape, 2)]) {
        let nets = (0..24 / pitch).map(|net| shape(net * pitch));
        let least = nets.clone().map(|[a, b, c, d]| u64::from(a.abs_diff(c) + b.abs_diff(d))).sum();
        let netlist = flat(60, nets, &mut Rng::with_seed(1));
        assert_eq!(rank(&netlist, |_| {}), (0, least), "{netlist}");
    }
}

fn shaped(seed: u64) -> String {
    let random = &mut Rng::with_seed(seed);
    let (side, count) = (random.u32(6..24), random.u32(2..14));
    match seed % 4 {
        0 => routable(side + 20, 6 * count, seed),
        1 => flat(side, (0..count).map(|_| [(); 4].map(|()| random.u32(..side))), &mut Rng::with_seed(seed)),
        2 => flat(2 * count + side, (0..count).map(|net| [0, count - 1 - net, net % 2, count + net]), random),
        _ => {
            chip(side, count, seed)
                + &format!(
                    "bend_cost {}\nvia_cost {}\nwrong_way_cost {}",
                    random.u32(..4),
                    random.u32(..9),
                    random.u32(..4)
                )
        }
    }
}

#[test]
fn normal_never_ranks_below_one_pass_in_any_order() {
    for seed in 0..24 {
        let (netlist, orders) =
            (shaped(seed), [Order::Input, Order::HardestFirst, Order::ShortestFirst, Order::Random]);
        let normal = rank(&netlist, |_| {});
        for order in orders {
            let one_pass = rank(&netlist, |options| (options.strategy, options.order) = (Strategy::Sequential, order));
            assert!(normal <= one_pass, "seed {seed}, {order:?}: {normal:?} against {one_pass:?}");
        }
    }
}

#[test]
fn best_never_ranks_below_normal() {
    for seed in 0..10 {
        let netlist = chip(6 + seed % 3, 3, seed.into());
        assert!(rank(&netlist, |options| options.effort = Effort::Best) <= rank(&netlist, |_| {}), "seed {seed}");
    }
}
