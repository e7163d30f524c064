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

#[test]
fn under_any_limit_a_chip_ends_in_its_result_or_in_an_error() {
    let sandbox = with_routed_chip();
    let limited = |megabytes: u32, arguments: &str| {
        sandbox.limited(&format!("-v {}", megabytes << 10), arguments).output().unwrap()
    };
    // Below this the system cannot even load the program.
    let least = (8..200).find(|&megabytes| limited(megabytes, "--version").status.success()).unwrap() + 1;
    for arguments in
        ["route watch/a.def", "check watch/a.def routed.def", "grade watch/a.def routed.def", "watch --once"]
    {
        let codes = [0, 2, 4, 8, 12, 16, 24, 32, 48, 80, 140].map(|more| {
            let _ = std::fs::remove_dir_all(sandbox.path("reports"));
            let run = limited(least + more, arguments);
            let (code, said) = (run.status.code(), String::from_utf8_lossy(&run.stderr));
            let is_refused = code == Some(2) && said.contains("not enough memory") && !said.contains("panicked");
            assert!(code == Some(0) || is_refused, "{arguments} with {more} MB more: {code:?}, {said}");
            code
        });
        assert_eq!(codes[8..], [Some(0); 3], "{arguments}");
    }
}

#[test]
fn an_allocation_that_aborts_the_run_is_an_error() {
    // Nothing estimates what reading routes takes.
    let sandbox = Sandbox::with(line(2));
    sandbox.write("r", format!("a {}", "(1,0,0)".repeat(4_000_000)));
    finish(&mut sandbox.limited("-v 120000", "check a.txt r"), "").exits(2).says("not enough memory");
}
