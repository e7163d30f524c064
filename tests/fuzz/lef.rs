//! Any bytes as the LEF file of the sample design.

#![no_main]

use mazeroute::Format;
use mazeroute::internals::read_as;

const DESIGN: &[u8] = include_bytes!("../../watch/chip/accumulator.def");

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = read_as(Some(Format::Def), DESIGN, Some(bytes));
});
