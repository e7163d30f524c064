//! The cells on one line.

use crate::formats::parts::draft::Point;
use crate::formats::text::cursor::Cursor;
use crate::formats::text::diagnostic::Finding;

/// The bracketed points up to the end of the line, or up to its first error.
pub(super) fn read_points(mut line: Cursor, points: &mut Vec<Point>) -> Result<(), Finding> {
    loop {
        points.push(Point::in_brackets(line.bracket()?));
        if line.at_end() {
            return Ok(());
        }
    }
}
