//! A chip's default time limit, which grows with the design so that a busy machine loses no nets.

use crate::model::chip::{Chip, Rect};
use crate::router::Options;

/// How much of each earns the time that a grid gets. Either takes a few seconds on an idle machine.
const PINS: u64 = 5_000;
const STEPS: u64 = 1_000_000;

/// The options with the time limit that holds for this chip.
pub(crate) fn with_time_limit(chip: &Chip, options: &Options) -> Options {
    let (mut pins, mut span) = (0, 0);
    for net in &chip.nets {
        let shapes = net.terminals.iter().filter_map(|terminal| chip.shapes_of(&terminal.shapes).first());
        let [low, high] = shapes.map(|shape| shape.rect).reduce(Rect::hull).unwrap_or_default().corners();
        (pins, span) = (pins + net.terminals.len() as u64, span + low.distance(high));
    }
    let times = 1 + pins / PINS + span / chip.technology.step() as u64 / STEPS;
    let grown = || options.time_limit_in_force().saturating_mul(u32::try_from(times).unwrap_or(u32::MAX));
    Options { time_limit: Some(options.time_limit.unwrap_or_else(grown)), ..options.clone() }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::with_time_limit;
    use crate::model::chip::{Chip, ChipNet, Terminal};
    use crate::router::Options;

    fn seconds(pins: usize, time_limit: Option<Duration>) -> u64 {
        let chip = Chip {
            nets: vec![ChipNet { terminals: vec![Terminal::default(); pins], ..ChipNet::default() }],
            ..Chip::default()
        };
        with_time_limit(&chip, &Options { time_limit, ..Options::default() }).time_limit_in_force().as_secs()
    }

    #[test]
    fn only_the_default_grows_with_the_design() {
        assert_eq!([seconds(100, None), seconds(50_000, None)], [60, 660]);
        assert_eq!(seconds(50_000, Some(Duration::from_secs(7))), 7);
    }
}
