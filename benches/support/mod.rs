//! What the benchmarks share.

use std::time::Instant;

/// The median of `runs` timings, in seconds.
pub fn median_seconds(runs: usize, mut task: impl FnMut()) -> f64 {
    let mut times: Vec<_> = (0..runs)
        .map(|_| {
            let started = Instant::now();
            task();
            started.elapsed()
        })
        .collect();
    times.sort_unstable();
    times[runs / 2].as_secs_f64()
}
