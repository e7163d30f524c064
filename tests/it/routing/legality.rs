//! Every result is legal, by a recount that uses nothing of the router or its checker.

use std::collections::{HashMap, HashSet};

use fastrand::Rng;
use mazeroute::{Cell, Effort, Options, Order, Problem, Strategy};
use pathfinding::directed::bfs::bfs_reach;

use crate::harness::distance;

#[test]
fn crowded_random_problems_are_routed_legally() {
    let (mut routed, mut left_out) = (0, 0);
    for seed in 0..200 {
        let mut chance = Rng::with_seed(seed);
        let (width, height, layers) = (chance.u32(1..14), chance.u32(1..14), chance.u32(1..4));
        let cells = |count, chance: &mut Rng| {
            (0..count)
                .map(|_| Cell::new(chance.u32(..layers), chance.u32(..width), chance.u32(..height)))
                .collect::<Vec<_>>()
        };
        let obstacles = cells(width * height * layers / 10, &mut chance);
        let nets: Vec<_> = (0..chance.usize(2..9)).map(|_| cells(chance.u32(1..6), &mut chance)).collect();
        let mut builder = Problem::builder(width, height)
            .layers(layers)
            .via_cost(chance.u32(..4))
            .wrong_way_cost(chance.u32(..4))
            .bend_cost(chance.u32(..3));
        builder = obstacles.iter().fold(builder, |builder, &cell| builder.obstacle(cell));
        builder =
            nets.iter().enumerate().fold(builder, |builder, (net, pins)| builder.net(format!("n{net}"), pins.clone()));
        let mut options = Options::default();
        (options.seed, options.order) =
            (seed, chance.choice([Order::Input, Order::HardestFirst, Order::ShortestFirst, Order::Random]).unwrap());
        (options.strategy, options.effort) = match seed % 5 {
            0 => (Strategy::Negotiate, Effort::Normal),
            1 => (Strategy::Sequential, Effort::Normal),
            _ => (Strategy::Negotiate, Effort::Fast),
        };
        let solution = mazeroute::route(&builder.build().unwrap(), &options)
            .unwrap_or_else(|error| panic!("seed {seed}: {error}"));

        // Where two nets have a pin on one cell, the earlier keeps it.
        let mut owners: HashMap<_, _> =
            nets.iter().enumerate().rev().flat_map(|(net, pins)| pins.iter().map(move |&pin| (pin, net))).collect();
        for (net, pins) in nets.iter().enumerate() {
            let Some(wire) = solution.cells(net) else {
                assert!(solution.reason(net).is_some(), "seed {seed}");
                left_out += 1;
                continue;
            };
            let is_free =
                |cell: &Cell| cell.layer < layers && cell.x < width && cell.y < height && !obstacles.contains(cell);
            assert!(wire.iter().all(|cell| is_free(cell) && *owners.entry(*cell).or_insert(net) == net), "seed {seed}");
            let reached: HashSet<_> =
                bfs_reach(pins[0], |&from| wire.iter().copied().filter(move |&to| distance(from, to) == 1)).collect();
            assert!(reached.len() == wire.len() && pins.iter().all(|pin| reached.contains(pin)), "seed {seed}");
            routed += 1;
        }
    }
    assert!(routed > 200 && left_out > 200, "{routed} routed, {left_out} left out");
}
