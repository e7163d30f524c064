//! The options that only a chip has.

use super::{two_cells, with_design};
use crate::harness::Sandbox;
use crate::harness::chips::rows;

#[test]
fn no_wire_goes_above_the_top_layer() {
    let sandbox = with_design(rows(3, 1, 1));
    let uses_metal3 = |flags| sandbox.run(&format!("route a.def {flags}")).stdout.contains("metal3");
    assert!(uses_metal3("") && !uses_metal3("--top-layer metal2"));
    sandbox.run("route a.def free.def").exits(0);
    sandbox.write("mazeroute.toml", r#"top-layer = "Metal2""#);
    assert!(!uses_metal3("") && uses_metal3("--top-layer metal3"));
    sandbox.run("check a.def free.def").exits(1).says("has wiring on metal3, above the top layer");
    assert_eq!(sandbox.run("grade a.def free.def --json").json()["submissions"][0]["status"], "illegal");
}

#[test]
fn a_top_layer_must_be_a_routing_layer_of_a_chip() {
    let (sandbox, names) = (with_design(two_cells("")), "the routing layers are metal1, metal2, metal3, metal4");
    sandbox.run("route a.def --top-layer via1").exits(2).says("a.def:1:1: error: unknown top layer `via1`").says(names);
    sandbox.write("mazeroute.toml", "top-layer = 3");
    sandbox.run("route a.def").exits(2).says(names).says("in mazeroute.toml");
    Sandbox::with("S.T").run("route a.txt --top-layer m2").exits(0).says("warning: --top-layer does not apply");
}

#[test]
fn a_bottom_layer_must_be_a_routing_layer_up_to_the_top_one() {
    let sandbox = with_design(two_cells(""));
    sandbox.run("route a.def --bottom-layer m2").exits(2).says("unknown bottom layer `m2`").says("`--bottom-layer`");
    sandbox.write("mazeroute.toml", r#"bottom-layer = "metal3""#);
    let run = sandbox.run("route a.def --top-layer metal2").exits(2);
    run.says("the bottom layer `metal3` lies above the top layer `metal2`").says("`bottom-layer` in mazeroute.toml");
    Sandbox::with("S.T").run("route a.txt --bottom-layer m2").exits(0).says("warning: --bottom-layer does not apply");
}
