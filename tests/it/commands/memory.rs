//! With too little memory or too few threads, a run ends in its result or in a clear error.

use crate::harness::chips::{LIBRARY, rows};
use crate::harness::netlists::{chip, line};
use crate::harness::{Sandbox, finish};

fn with_routed_chip() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("watch/cells.lef", LIBRARY);
    sandbox.write("watch/a.def", rows(6, 1, 0));
    sandbox.run("route watch/a.def routed.def").exits(0);
    sandbox
}

#[test]
fn a_pool_makes_do_with_the_threads_that_start() {
    let sandbox = with_routed_chip();
    sandbox.write("a.txt", chip(40, 20, 1));
    let routes = sandbox.run("route a.txt").stdout;
    // The limit has room for one stack of the first size, and for none of the second.
    for stack in [1_u64 << 30, 1 << 31] {
        let run = |arguments| {
            finish(sandbox.limited("-v 1800000", arguments).env("RUST_MIN_STACK", stack.to_string()), "")
                .exits(0)
                .stdout
        };
        assert_eq!(run("route watch/a.def --threads 4"), sandbox.read("routed.def"));
        assert_eq!(run("route a.txt --threads 4"), routes);
        for arguments in ["check watch/a.def", "check watch/a.def routed.def", "grade watch/a.def routed.def"] {
            run(arguments);
        }
    }
}

#[test]
fn a_refusal_for_lack_of_memory_is_not_stored_and_the_next_start_tries_again() {
    let sandbox = Sandbox::new();
    sandbox.write("watch/a.txt", line(2));
    sandbox.run("watch --once").exits(0);
    sandbox.write("watch/a.txt", line(3) + &format!("//{}\n", " comment".repeat(100)).repeat(20_000));
    for arguments in ["watch --once", "route watch/a.txt --report reports", "check watch/a.txt --report reports"] {
        finish(&mut sandbox.limited("-v 200000", arguments), "").exits(2).says("not enough memory");
        assert_eq!(sandbox.result("a.txt")["total_cost"], 2);
    }
    sandbox.run("watch --once").exits(0);
    assert_eq!(sandbox.result("a.txt")["total_cost"], 3);
}
