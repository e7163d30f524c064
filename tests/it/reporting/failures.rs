//! What is said of the place and the cause of a failure.

use std::collections::HashSet;
use std::fmt::Write;

use fastrand::Rng;
use serde_json::{Value, json};

use crate::harness::Sandbox;

/// Three nets, and a wall with a gap of two cells.
fn gap() -> String {
    let wall = "OBS (4, 0)..(4, 2)\nOBS (4, 5)..(4, 7)";
    format!("9x8\nlayers 1\n{wall}\na (0, 1) (8, 1)\nb (8, 4) (0, 4)\nc (0, 6) (8, 6)\n")
}

fn left_out(result: &Value) -> impl Iterator<Item = &Value> {
    result["nets"].as_array().unwrap().iter().filter(|net| net["routed"] == false)
}

#[test]
fn a_gap_that_is_too_narrow_is_named() {
    let run = Sandbox::with(gap()).run("route a.txt --json").exits(1);
    let result = run.says("3 nets must pass between (1, 4, 3) and (1, 4, 4), and 2 fit").json();
    let net = left_out(&result).next().unwrap();
    assert_eq!(net["reason"], "congested");
    assert_eq!(net["bottleneck"], json!({"cells": [[1, 4, 3], [1, 4, 4]], "nets": ["a", "b", "c"]}));
}

#[test]
fn the_door_of_a_room_is_found_whichever_way_the_nets_go() {
    let room =
        "OBS (4, 4)..(10, 4)\nOBS (4, 10)..(10, 10)\nOBS (4, 5)..(4, 9)\nOBS (10, 5)..(10, 6)\nOBS (10, 8)..(10, 9)";
    let nets = "a (1, 6, 6) (1, 0, 0)\nb (1, 7, 8) (1, 14, 14)\nc (1, 8, 5) (1, 1, 13) (1, 13, 1)";
    let run = Sandbox::with(format!("15x15\n{room}\n{nets}")).run("route a.txt");
    run.says("3 nets must pass between (1, 10, 7) and (2, 10, 7), and 2 fit");
}

fn is_joined(from: [i64; 2], to: [i64; 2], side: i64, mut closed: HashSet<[i64; 2]>) -> bool {
    let mut open = vec![from];
    while let Some([x, y]) = open.pop() {
        for next in [[x + 1, y], [x - 1, y], [x, y + 1], [x, y - 1]] {
            if next == to {
                return true;
            }
            open.extend((next.iter().all(|at| (0..side).contains(at)) && closed.insert(next)).then_some(next));
        }
    }
    false
}

#[test]
fn each_net_of_a_bottleneck_needs_one_of_its_cells() {
    const SIDE: i64 = 8;
    let mut found = 0;
    for seed in 0..120 {
        let mut cells: Vec<_> = (0..SIDE * SIDE).map(|place| [place % SIDE, place / SIDE]).collect();
        Rng::with_seed(seed).shuffle(&mut cells);
        let (pins, obstacles) = cells[..20].split_at(8);
        let mut netlist = format!("{SIDE}x{SIDE}\nlayers 1\n");
        obstacles.iter().for_each(|[x, y]| writeln!(netlist, "OBS ({x}, {y})").unwrap());
        for (net, [[x, y], [u, v]]) in pins.as_chunks().0.iter().enumerate() {
            writeln!(netlist, "n{net} ({x}, {y}) ({u}, {v})").unwrap();
        }
        let result = Sandbox::with(netlist).run("route a.txt --json --effort fast").json();
        for neck in left_out(&result).filter_map(|net| net["bottleneck"].as_object()) {
            let (cut, nets) = (neck["cells"].as_array().unwrap(), neck["nets"].as_array().unwrap());
            assert!(cut.len() < nets.len(), "seed {seed}");
            let cut = cut.iter().map(|cell| [1, 2].map(|axis| cell[axis].as_i64().unwrap()));
            for net in nets.iter().map(|name| name.as_str().unwrap()[1..].parse::<usize>().unwrap()) {
                let closed = cut.clone().chain(cells[..20].iter().copied()).collect();
                assert!(!is_joined(pins[2 * net], pins[2 * net + 1], SIDE, closed), "seed {seed}");
            }
            found += 1;
        }
    }
    assert!(found > 12, "only {found} were found");
}

#[test]
fn nets_must_cross_only_if_their_pins_take_turns_around_something() {
    let run =
        |nets: &str| Sandbox::with(format!("9x9\nlayers 1\n{nets}")).run("route a.txt --strategy sequential").exits(1);
    run("a (0, 4) (8, 4)\nb (4, 0) (4, 8)").says("it must cross `a`");
    run("OBS (3, 3)..(5, 5)\na (2, 4) (6, 4)\nb (4, 2) (4, 6)").says("it must cross `a`");
    // Here `a` could have gone round.
    run("a (0, 4) (8, 4)\nb (4, 0) (4, 7)").says("`a` is in its way at (");
}

#[test]
fn a_remedy_does_what_it_says() {
    let remedy = |netlist: &str| {
        left_out(&Sandbox::with(netlist).run("route a.txt --json").json()).next().unwrap()["remedy"].clone()
    };
    assert_eq!(remedy(&gap()), "without the obstacle at (1, 4, 2), every net is routed");
    Sandbox::with(gap().replace("(4, 2)", "(4, 1)")).run("route a.txt").exits(0);
    let crossing = "9x9\nlayers 1\na (1, 0, 4) (1, 8, 4)\nb (1, 4, 0) (1, 4, 8)";
    assert_eq!(remedy(crossing), "with one more layer above the pins, every net is routed");
    Sandbox::with(crossing.replace("layers 1", "layers 2")).run("route a.txt").exits(0);
    // No one obstacle opens a wall that is two cells thick.
    assert!(remedy("S.##.T").is_null());
    assert_eq!(remedy("S.#.T"), "without the obstacle at (2, 0), every net is routed");
}
