//! Lists that follow a line with their count, and have no keyword.

use std::iter::Peekable;

use super::draft::check_count;
use crate::formats::text::cursor::{Cursor, Number};
use crate::formats::text::diagnostic::{Finding, Findings};
use crate::formats::text::source::Span;

/// The next line, which holds one number. `end` is the place to blame if there is none.
pub(crate) fn lone_number<'a>(
    lines: &mut impl Iterator<Item = Cursor<'a>>,
    what: &str,
    end: Span,
) -> Result<Number, Finding> {
    let mut line =
        lines.next().ok_or_else(|| Finding::error(end, format!("expected {what}, but the file ends here")))?;
    line.numbers([what]).map(|[number]| number)
}

/// A count, and the lines of `N` numbers up to the next count. Each comes with its place.
pub(crate) fn counted_lines<'a, const N: usize>(
    lines: &mut Peekable<impl Iterator<Item = Cursor<'a>>>,
    (noun, names): (&str, [&str; N]),
    end: Span,
    findings: &mut Findings,
) -> Option<Vec<([Number; N], Span)>> {
    let count = findings.record(lone_number(lines, &format!("the number of {noun}s"), end))?;
    let (mut items, mut listed) = (Vec::new(), 0);
    while let Some(line) = lines.next_if(|line| line.count_numbers() != Some(1)) {
        listed += 1;
        items.extend(findings.record({ line }.numbers(names)).map(|numbers| (numbers, line.span())));
    }
    check_count(count, listed, noun, findings);
    Some(items)
}
