//! Every reader gets every input. Form feeds part it into a netlist, a `.grid` file and routes to judge.

#![no_main]

use mazeroute::Format::{Cells, Grid, Maze, Obstruction, Rowcol};
use mazeroute::internals::read_as;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut parts = bytes.splitn(3, |&byte| byte == 0x0c);
    let (netlist, grid, routes) = (parts.next().unwrap_or_default(), parts.next(), parts.next());
    for format in [None, Some(Cells), Some(Rowcol), Some(Obstruction), Some(Maze), Some(Grid)] {
        if let Some((problem, routes)) = read_as(format, netlist, grid).zip(routes.or(grid)) {
            let _ = mazeroute::check(&problem, routes);
        }
    }
});
