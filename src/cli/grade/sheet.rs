//! A class's grades as a table for the terminal, and as CSV.

use std::io;

use unicode_width::UnicodeWidthStr;

use crate::report::{Class, Grade};
use crate::text::printable;

const CSV_COLUMNS: [&str; 13] = [
    "submission",
    "status",
    "rank",
    "nets_routed",
    "nets_total",
    "total_cost",
    "vias",
    "violations",
    "reference_nets_routed",
    "reference_cost",
    "above_reference_percent",
    "first_error",
    "first_warning",
];

fn or_blank(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

pub(super) fn table(class: &Class) -> String {
    /// One very long name should not push every row to the right.
    const WIDEST_NAME: usize = 48;
    const OWN: &str = "(mazeroute)";
    let width =
        class.submissions.iter().map(|grade| grade.submission.width()).fold(OWN.len(), usize::max).min(WIDEST_NAME);
    let row = |[rank, name, status, nets, cost, above, violations]: [&str; 7]| {
        let (name, padding) = (printable(name), " ".repeat(width.saturating_sub(name.width())));
        format!("{rank:>4}  {name}{padding}  {status:<10} {nets:>11} {cost:>10} {above:>9} {violations:>10}")
            .trim_end()
            .to_owned()
            + "\n"
    };
    let of_grade = |grade: &Grade| {
        let nets = or_blank(grade.total_cost.map(|_| format!("{}/{}", grade.nets_routed, grade.nets_total)));
        let violations = or_blank(grade.total_cost.map(|_| grade.violations));
        row([
            &or_blank(grade.rank),
            &grade.submission,
            grade.status.word(),
            &nets,
            &or_blank(grade.total_cost),
            &grade.above_in_words(),
            &violations,
        ])
    };
    let own = &class.reference;
    let (nets, proof) = (format!("{}/{}", own.nets_routed, own.nets_total), if own.optimal { "optimal" } else { "" });
    let mut table = row(["rank", "submission", "status", "nets", "cost", "above", "violations"]);
    table.extend(class.submissions.iter().map(of_grade));
    table + &row(["", OWN, proof, &nets, &own.total_cost.to_string(), "", ""])
}

pub(super) fn csv(class: &Class) -> io::Result<Vec<u8>> {
    let mut sheet = csv::Writer::from_writer(Vec::new());
    sheet.write_record(CSV_COLUMNS)?;
    for grade in &class.submissions {
        sheet.write_record([
            inert(&grade.submission),
            grade.status.word().to_owned(),
            or_blank(grade.rank),
            grade.nets_routed.to_string(),
            grade.nets_total.to_string(),
            or_blank(grade.total_cost),
            or_blank(grade.vias),
            grade.violations.to_string(),
            class.reference.nets_routed.to_string(),
            class.reference.total_cost.to_string(),
            or_blank(grade.above_reference),
            or_blank(grade.first_error.as_deref().map(inert)),
            or_blank(grade.first_warning.as_deref().map(inert)),
        ])?;
    }
    sheet.into_inner().map_err(csv::IntoInnerError::into_error)
}

pub(super) fn is_own_csv(start: &str) -> bool {
    start.starts_with(&CSV_COLUMNS[..3].join(","))
}

/// An apostrophe keeps a spreadsheet from running text as a formula, also where it splits the line at semicolons.
fn inert(text: &str) -> String {
    let guard =
        |part: &str| format!("{}{part}", if part.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" });
    printable(text).split_inclusive(';').map(guard).collect()
}
