//! A global routing's `report.html`.

use askama::Template;
use jiff::Timestamp;

use super::scripts::INVALID_SCRIPTS;
use crate::report::assets::{REPORT_STYLE, clock_time};
use crate::report::drawing::picture::Picture;
use crate::report::{RunResult, Status};
use crate::text::{duration, grouped, printable};

#[derive(Template)]
#[template(path = "global.html")]
struct GlobalPage<'a> {
    title: &'a str,
    to_top: Option<&'a str>,
    result: &'a RunResult,
    picture: Option<&'a Picture>,
    written: Timestamp,
    style: &'static str,
    script: &'static str,
}

/// `to_top` is the way up to the index, unless the page stands alone.
pub(super) fn global_page(
    result: &RunResult,
    picture: Option<&Picture>,
    title: &str,
    to_top: Option<&str>,
) -> askama::Result<String> {
    GlobalPage {
        title,
        to_top,
        result,
        picture,
        written: Timestamp::now(),
        style: REPORT_STYLE,
        script: &INVALID_SCRIPTS,
    }
    .render()
}
