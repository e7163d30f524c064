//! The tracks of a metal, or its stops, as a sorted list of lines. A coordinate goes in, and the lines at it or near it
//! come out.

use std::ops::Range;

/// The index of a line that does not exist.
pub(super) const NONE: u32 = u32::MAX;

/// A track, or the line across the tracks on which each of them has its stop of the same number.
#[derive(Clone, Copy)]
pub(crate) struct Line {
    /// Its coordinate in the model's units.
    pub at: i32,
    /// Its distance from the die's corner in fine units.
    pub fine: u32,
    /// Its share of a node's number, which is the sum of the shares of the node's track and stop.
    pub number: u32,
    /// The column or row of tiles that it lies in.
    pub tile: u16,
    /// Its share of the index of a node's tile.
    pub tile_index: u32,
    /// Every second line has a rank of 1 or more, every fourth of 2 or more, and so on. Far from pins and conflicts, a
    /// search changes direction only at lines of high rank, so a long wire takes few steps.
    pub rank: u8,
    /// The index of the line at the same coordinate on the metal above, and on the metal below. [`NONE`] if there is
    /// none.
    pub(super) beside: [u32; 2],
    /// The `number` of each of those lines, or [`NONE`].
    pub(super) number_beside: [u32; 2],
}

impl Line {
    pub const TOP_RANK: u8 = 7;
}

/// All tracks of a metal, or all its stops, in ascending order.
#[derive(Default)]
pub(crate) struct Lines {
    pub all: Vec<Line>,
    /// A table that finds a line from a coordinate without a search. Entry `i` is the first line that lies at least `i
    /// << shift` units after line 0.
    index: Vec<u32>,
    shift: u32,
}

impl Lines {
    pub(super) fn new(all: Vec<Line>) -> Self {
        let Some((first, last)) = all.first().zip(all.last()) else { return Self::default() };
        let shift = (first.at.abs_diff(last.at) / all.len() as u32).max(1).ilog2();
        let starts = (first.at..=last.at).step_by(1 << shift);
        Self { index: starts.map(|start| all.partition_point(|line| line.at < start) as u32).collect(), all, shift }
    }

    pub fn len(&self) -> u32 {
        self.all.len() as u32
    }

    #[inline]
    pub fn get(&self, line: u32) -> &Line {
        &self.all[line as usize]
    }

    /// The index of the first line at or after a coordinate.
    #[inline]
    pub fn from(&self, at: i32) -> u32 {
        let offset = self.all.first().map_or(0, |first| at.saturating_sub(first.at).max(0));
        let mut line = self.index.get(offset as usize >> self.shift).copied().unwrap_or(self.len());
        while self.all.get(line as usize).is_some_and(|line| line.at < at) {
            line += 1;
        }
        line
    }

    /// The indices of the lines from `low` to `high`, both included.
    #[inline]
    pub fn within(&self, low: i32, high: i32) -> Range<u32> {
        self.from(low)..self.from(high + 1)
    }

    /// The line at a coordinate, or else those on either side of it.
    pub fn nearest(&self, at: i32) -> Range<u32> {
        self.from(at + 1).saturating_sub(1)..self.len().min(self.from(at) + 1)
    }

    pub(super) fn find(&self, at: i32) -> Option<u32> {
        self.within(at, at).next()
    }
}
