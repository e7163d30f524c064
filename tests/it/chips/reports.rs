//! What a chip's summary, picture and page hold. `tests/clients` tries them in a browser.

use super::with_design;
use crate::harness::chips::rows;

#[test]
fn a_chip_is_never_compared_with_its_weak_bound() {
    let sandbox = with_design(rows(3, 1, 1));
    let run = sandbox.run("route a.def b.def --report reports").exits(0).says("nets routed, cost");
    let checked = sandbox.run("check a.def b.def").exits(0);
    assert!(checked.stdout.contains("µm  status"));
    for text in [
        run.stderr,
        checked.stdout,
        checked.stderr,
        sandbox.read("reports/a.def/report.html"),
        sandbox.read("reports/index.html"),
    ] {
        assert!(!text.contains("optimal") && !text.contains("Lower bound"));
    }
    assert!(sandbox.result("a.def")["lower_bound"].as_u64() > Some(0));
}
