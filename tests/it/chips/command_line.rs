//! Where `route` takes a chip from, and where it may put the result.

use std::fs;

use super::{two_cells, with_design};
use crate::harness::chips::{LIBRARY, rows};
use crate::harness::{Sandbox, finish};

#[test]
fn the_output_may_replace_any_def_but_the_input() {
    let sandbox = with_design(two_cells(""));
    sandbox.write("b.def", rows(2, 1, 0));
    sandbox.run("route a.def b.def --lef gone.lef").exits(2).says("gone.lef:1:1: error: cannot read");
    assert_eq!(sandbox.read("b.def"), rows(2, 1, 0));
    sandbox.run("route a.def b.def").exits(0);
    sandbox.run("check a.def b.def").exits(0);

    sandbox.write("pdk/unused.tlef", LIBRARY);
    sandbox.run("route a.def ./a.def").exits(2).says("is the netlist itself");
    sandbox.run("route a.def cells.lef").exits(2).says("is a LEF file of this design");
    for lef in ["pdk/unused.tlef", "new.lef.gz"] {
        sandbox.run(&format!("route a.def {lef}")).exits(2).says("names a LEF file");
    }
    assert_eq!(
        ["a.def", "cells.lef", "pdk/unused.tlef"].map(|name| sandbox.read(name)),
        [&two_cells(""), LIBRARY, LIBRARY]
    );
}

#[test]
fn a_name_that_ends_in_gz_is_gzipped_and_reads_back() {
    for (sandbox, netlist) in [(with_design(two_cells("")), "a.def"), (Sandbox::with("S.T"), "a.txt")] {
        sandbox.run(&format!("route {netlist} out.gz")).exits(0);
        let zipped = fs::File::open(sandbox.path("out.gz")).unwrap();
        let unzipped = std::io::read_to_string(flate2::read::GzDecoder::new(zipped)).unwrap();
        assert_eq!(unzipped, sandbox.run(&format!("route {netlist}")).stdout);
        sandbox.run(&format!("check {netlist} out.gz")).exits(0);
    }
}

#[test]
fn a_design_goes_from_stdin_to_stdout() {
    let sandbox = with_design(two_cells(""));
    let routed = finish(&mut sandbox.command("route -"), &two_cells("")).exits(0).stdout;
    assert_eq!(finish(&mut sandbox.command("check a.def - --json"), &routed).exits(0).json()["nets_routed"], 1);
}

#[test]
fn a_run_without_time_still_writes_a_clean_design() {
    let sandbox = with_design(rows(4, 1, 0));
    let result = sandbox.run("route a.def b.def --json --time-limit 0").exits(1).json();
    assert_eq!(result["cut_short"], true);
    assert_eq!(sandbox.run("check a.def b.def --json").exits(1).json()["violations"], 0);
}

#[test]
fn a_library_is_no_design_and_gets_no_report() {
    let sandbox = with_design("");
    sandbox.run("route cells.lef --report reports").exits(2).says("cells.lef:1:1: error: this is a LEF library");
    assert!(!sandbox.path("reports").exists());
}
