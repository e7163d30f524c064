//! Whatever can be read is routed legally, reads back equal, and can be drawn.

#![no_main]

use std::time::Duration;

use mazeroute::internals::{cell_count, read_as};
use mazeroute::{Effort, Options};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut parts = bytes.split(|&byte| byte == 0x0c);
    let problem = read_as(None, parts.next().unwrap_or_default(), parts.next());
    let Some(problem) = problem.filter(|problem| cell_count(problem) <= 2000) else { return };
    let mut options = Options::default();
    options.effort = if bytes.len() % 4 == 0 { Effort::Normal } else { Effort::Fast };
    (options.threads, options.time_limit) = (1, Some(Duration::from_millis(20)));
    let solution = mazeroute::route(&problem, &options).unwrap();
    let verdict = mazeroute::check(&problem, solution.routes()).unwrap();
    assert!(verdict.is_legal(), "{:?}", verdict.violations());
    assert_eq!((verdict.nets_routed(), verdict.total_cost()), (solution.nets_routed(), solution.total_cost()));
    assert!(solution.html("a").ends_with("</html>"));
});
