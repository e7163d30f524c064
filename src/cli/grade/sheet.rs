//! A class's grades as a table for the terminal, and as CSV.

use std::io;

use super::columns::Side::{Left, Right};
use super::columns::aligned;
use crate::report::{Class, Grade};
use crate::text::printable;

const CSV_COLUMNS: [&str; 18] = [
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
    "grid_usage",
    "habits",
    "total_overflow",
    "max_overflow",
    "reference_overflow",
];

fn or_blank(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

pub(super) fn table(class: &Class) -> String {
    let of_grade = |grade: &Grade| {
        let figure = |text: String| or_blank(grade.total_cost.map(|_| text));
        let cause = grade.first_error.as_deref().filter(|_| grade.total_cost.is_none());
        vec![
            or_blank(grade.rank),
            grade.submission.clone(),
            grade.status.word().to_owned(),
            figure(format!("{}/{}", grade.nets_routed, grade.nets_total)),
            or_blank(grade.total_overflow),
            or_blank(grade.total_cost),
            or_blank(grade.grid_usage),
            grade.above_in_words(),
            figure(grade.violations.to_string()),
            grade.habits_in_words(),
            or_blank(cause),
        ]
    };
    let own = &class.reference;
    let last = vec![
        String::new(),
        "(mazeroute)".to_owned(),
        or_blank(own.optimal.then_some("optimal")),
        format!("{}/{}", own.nets_routed, own.nets_total),
        or_blank(own.total_overflow),
        own.total_cost.to_string(),
        or_blank(own.grid_usage),
    ];
    let columns = [
        ("rank", Right),
        ("submission", Left),
        ("status", Left),
        ("nets", Right),
        ("overflow", Right),
        ("cost", Right),
        ("usage", Right),
        ("above", Right),
        ("violations", Right),
        ("habits", Left),
        ("", Left),
    ];
    aligned(&columns, class.submissions.iter().map(of_grade).chain([last]))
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
            or_blank(grade.grid_usage),
            grade.habits_in_words(),
            or_blank(grade.total_overflow),
            or_blank(grade.max_overflow),
            or_blank(class.reference.total_overflow),
        ])?;
    }
    sheet.into_inner().map_err(csv::IntoInnerError::into_error)
}

/// An apostrophe keeps a spreadsheet from running text as a formula, also where it splits the line at semicolons.
fn inert(text: &str) -> String {
    let guard =
        |part: &str| format!("{}{part}", if part.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" });
    printable(text).split_inclusive(';').map(guard).collect()
}
