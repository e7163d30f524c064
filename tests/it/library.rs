//! The library's interface, where its doc tests do not reach.

use mazeroute::{Cell, Format, Options, Problem};

use crate::harness::project_file;

#[test]
fn a_file_is_read_routed_and_rendered() {
    let problem = Problem::read(project_file("watch/weighted-cells.grid")).unwrap();
    assert_eq!((problem.format(), problem.net_names().collect::<Vec<_>>()), (Format::Grid, vec!["1", "2", "3"]));
    let solution = mazeroute::route(&problem, &Options::default()).unwrap();
    assert_eq!(solution.cells(0).unwrap()[0], Cell::new(0, 0, 1));
    assert_eq!((solution.cells(3), solution.is_cut_short()), (None, false));
    assert!(solution.lower_bound() <= solution.total_cost());
    let page = solution.html("a & b");
    assert!(page.contains("<h1>a &#38; b</h1>") && !page.contains("href=\"routes.txt\""));
}

#[test]
fn a_chip_is_read_routed_and_judged() {
    let def = project_file("watch/chip/accumulator.def");
    let chip = Problem::read(&def).unwrap();
    assert_eq!(chip, Problem::read_chip(&def, [project_file("watch/chip/cells.lef")]).unwrap());
    assert!(chip.clone().with_top_layer("m3").unwrap_err().to_string().contains("metal1, metal2"));
    assert!(Problem::parse("S.T").unwrap().with_top_layer("metal3").is_err());

    let solution = mazeroute::route(&chip.clone().with_top_layer("metal3").unwrap(), &Options::default()).unwrap();
    assert!(!solution.routes().contains("NEW metal4") && solution.cells(0).is_none());
    let verdict = mazeroute::check(&chip, solution.routes()).unwrap();
    assert!(verdict.is_legal() && verdict.total_cost() > 0);
    assert_eq!((verdict.nets_routed(), verdict.total_cost()), (solution.nets_routed(), solution.total_cost()));
    assert!(!mazeroute::check(&chip, solution.routes().replace("NEW metal2", "NEW metal3")).unwrap().is_legal());
}

#[test]
fn the_builder_refuses_what_no_netlist_could_say() {
    let (grid, pin) = (|| Problem::builder(4, 4), [Cell::new(0, 0, 0)]);
    for (builder, complaint) in [
        (Problem::builder(0, 4), "cells"),
        (Problem::builder(u32::MAX, u32::MAX), "cells"),
        (grid().layers(17), "layers"),
        (grid().via_cost(u32::MAX), "cost"),
        (grid().obstacle(Cell::new(2, 0, 0)), "off the grid"),
        (grid().net("a", [Cell::new(0, 4, 0)]), "off the grid"),
        (grid().net("a", []), "no pins"),
        (grid().net("a b", pin), "cannot name"),
        (grid().net("OBS", pin), "cannot name"),
        (grid().net("a", pin).net("a", pin), "two nets"),
    ] {
        let error = builder.build().unwrap_err().to_string();
        assert!(error.contains(complaint), "{error}");
    }
}
