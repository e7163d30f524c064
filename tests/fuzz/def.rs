//! Whatever can be read as a DEF is routed cleanly and reads back equal. A form feed parts off a LEF file
//! that replaces the sample library.

#![no_main]

use std::time::Duration;

use mazeroute::internals::{cell_count, read_as};
use mazeroute::{Effort, Format, Options};

const LIBRARY: &[u8] = include_bytes!("../../watch/chip/cells.lef");

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut parts = bytes.splitn(2, |&byte| byte == 0x0c);
    let (design, library) = (parts.next().unwrap_or_default(), parts.next().unwrap_or(LIBRARY));
    let Some(problem) = read_as(Some(Format::Def), design, Some(library)) else { return };
    let _ = mazeroute::check(&problem, design);
    if cell_count(&problem) > 100_000 {
        return;
    }
    let mut options = Options::default();
    (options.effort, options.threads, options.time_limit) = (Effort::Fast, 1, Some(Duration::from_millis(20)));
    let solution = mazeroute::route(&problem, &options).unwrap();
    assert!(solution.html("a").ends_with("</html>"));
    // The library gives its routes as text, which cannot keep other bytes.
    if std::str::from_utf8(design).is_ok() {
        let verdict = mazeroute::check(&problem, solution.routes()).unwrap();
        assert!(verdict.is_legal(), "{:?}", verdict.violations());
        assert_eq!(verdict.nets_routed(), solution.nets_routed());
    }
});
