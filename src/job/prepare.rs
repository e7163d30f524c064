//! Reads a job's netlist and settles each value: the flag, else the netlist, else the configuration,
//! else the default.

use std::time::Instant;

use super::Job;
use crate::formats::{self, Diagnostic, Dialect, Findings, Forced, Format, Netlist, Places, Severity, Source};
use crate::model::Problem;
use crate::report::{CostInForce, CostSource, CostsInForce, Layout, Report, RunResult, Wording};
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

        let (flags, config, format) = (job.flags.reading, config.reading, dialect.format);
        let (has_vias, has_directions) = (problem.grid.layers > 1, problem.grid.has_directions());
        let in_force = &mut problem.costs;
        let costs = CostsInForce {
            via: has_vias.then(|| settle(&mut in_force.via, flags.via_cost, stated.via, config.via_cost)),
            wrong_way: has_directions.then(|| {
                settle(&mut in_force.wrong_way, flags.wrong_way_cost, stated.wrong_way, config.wrong_way_cost)
            }),
            bend: Some(settle(&mut in_force.bend, flags.bend_cost, stated.bend, config.bend_cost)),
        };
        let idle_flags = [
            (flags.via_cost.is_some() && !has_vias, "--via-cost does not apply: this netlist has one layer"),
            (
                flags.wrong_way_cost.is_some() && !has_directions,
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
    pub fn report(self, mut result: RunResult, findings: Findings, layout: Layout, routes: Option<String>) -> Report {
        let mut diagnostics = [self.diagnostics, findings.finish(&self.source)].concat();
        diagnostics.sort_by_key(|diagnostic| (diagnostic.file == self.source.name).then_some(diagnostic.line));
        result.diagnostics.splice(..0, diagnostics);
        result.costs = self.costs;
        result.seconds = self.started.elapsed().as_secs_f64();
        Report { result, layout: Some(layout), routes }
    }
}

fn settle(cost: &mut u32, flag: Option<u32>, is_stated: bool, config: Option<u32>) -> CostInForce {
    let (value, from) = match (flag, config) {
        (Some(value), _) => (value, CostSource::Flag),
        _ if is_stated => (*cost, CostSource::Netlist),
        (_, Some(value)) => (value, CostSource::Config),
        _ => (*cost, CostSource::Default),
    };
    *cost = value;
    CostInForce { value, from }
}
