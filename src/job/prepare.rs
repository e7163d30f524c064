//! Reads a job's netlist and applies its settings.

use std::time::Instant;

use super::Job;
use super::costs::settle_costs;
use crate::formats::{self, Diagnostic, Dialect, Findings, Forced, Format, Netlist, Places, Severity, Source};
use crate::model::Problem;
use crate::report::{CostsInForce, GridLayout, Report, RunResult, Wording};
use crate::router::{self, Options};

/// A problem that is ready to be routed or to have routes judged.
pub(crate) struct Prepared {
    pub(super) problem: Problem,
    pub(super) dialect: Dialect,
    pub(super) options: Options,
    pub(super) origin: Provenance,
}

/// Where a problem and its costs came from.
pub(super) struct Provenance {
    pub source: Source,
    pub places: Places,
    costs: CostsInForce,
    diagnostics: Vec<Diagnostic>,
    started: Instant,
}

impl Prepared {
    pub(super) fn new(job: &Job) -> Result<Self, Vec<Diagnostic>> {
        let input = job.input.as_ref().map_err(|error| vec![error.clone()])?;
        let config = job.config.as_ref().map_err(Vec::clone)?;
        let settings = job.flags.or(config);
        let forced = Forced { format: settings.reading.format, first_layer: settings.reading.first_layer };
        let Netlist { mut problem, dialect, source, places, stated, mut diagnostics } = formats::read(input, forced)?;

        let (flags, format) = (job.flags.reading, dialect.format);
        let costs = settle_costs(&mut problem, flags, stated, config.reading);
        let idle_flags = [
            (flags.via_cost.is_some() && costs.via.is_none(), "--via-cost does not apply: this netlist has one layer"),
            (
                flags.wrong_way_cost.is_some() && costs.wrong_way.is_none(),
                "--wrong-way-cost does not apply: no layer of this netlist has a preferred direction",
            ),
            (
                flags.first_layer.is_some() && format != Format::Cells,
                "--first-layer does not apply: it is for the `cells` format",
            ),
        ];
        let warnings = idle_flags.iter().filter(|(is_idle, _)| *is_idle);
        diagnostics
            .splice(..0, warnings.map(|(_, message)| Diagnostic::about_file(Severity::Warning, &source.name, message)));
        let origin = Provenance { source, places, costs, diagnostics, started: job.started };
        Ok(Self { problem, dialect, options: settings.options(), origin })
    }

    /// About how many bytes routing it may need.
    pub fn memory(&self) -> u64 {
        router::memory_for(&self.problem, self.options.threads)
    }
}

impl Provenance {
    pub fn wording(&self) -> Wording<'_> {
        Wording { text: Some((&self.source, &self.places)), time_limit: None }
    }

    /// Completes a result with what reading the netlist showed, and with later `findings` about it.
    pub fn report(
        self,
        mut result: RunResult,
        findings: Findings,
        layout: GridLayout,
        routes: Option<String>,
    ) -> Report {
        let mut diagnostics = [self.diagnostics, findings.finish(&self.source)].concat();
        diagnostics.sort_by_key(|diagnostic| (diagnostic.file == self.source.name).then_some(diagnostic.line));
        result.diagnostics.splice(..0, diagnostics);
        result.costs = self.costs;
        result.seconds = self.started.elapsed().as_secs_f64();
        Report { result, layout: Some(layout), routes }
    }
}
