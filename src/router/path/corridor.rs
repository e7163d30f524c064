//! The tiles that a search is kept to.

use crate::chip::Tiles;

#[derive(Clone, Copy)]
pub(crate) struct Corridor<'a> {
    pub tiles: &'a Tiles,
    /// Those beside them belong to it too.
    pub spine: &'a [u32],
}

impl Corridor<'_> {
    /// Sets its tiles' flags to `value`.
    pub fn mark(self, flags: &mut Vec<bool>, value: bool) {
        let [columns, rows] = self.tiles.counts;
        flags.resize(self.tiles.tracks.len(), false);
        for (x, y) in self.spine.iter().map(|tile| (tile % columns, tile / columns)) {
            for row in (y.saturating_sub(1)..rows.min(y + 2)).map(|y| y * columns) {
                flags[(row + x.saturating_sub(1)) as usize..(row + columns.min(x + 2)) as usize].fill(value);
            }
        }
    }
}
