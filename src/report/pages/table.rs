//! The columns of a page's table of nets, and the figures in them.

use crate::check::Tally;
use crate::report::outcome::result::{NetResult, RunResult};
use crate::text::grouped;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Column {
    Cost,
    LowerBound,
    Pins,
    Length,
    Preferred,
    WrongWay,
    Bends,
    Vias,
    GridUsage,
    Microns,
}

impl Column {
    pub fn heading(self) -> &'static str {
        match self {
            Self::Cost => "Cost",
            Self::LowerBound => "Lower bound",
            Self::Pins => "Pins",
            Self::Length => "Length",
            Self::Preferred => "Preferred",
            Self::WrongWay => "Wrong-way",
            Self::Bends => "Bends",
            Self::Vias => "Vias",
            Self::GridUsage => "Grid usage",
            Self::Microns => "Length (µm)",
        }
    }

    pub fn meaning(self) -> &'static str {
        match self {
            Self::Cost => "Of its steps, vias and bends together",
            Self::LowerBound => "It cannot cost less, even with no other wire in its way",
            Self::Pins => "The pins that it joins",
            Self::Length => "Steps, preferred and wrong-way together",
            Self::Preferred => "Steps along their layer's direction",
            Self::WrongWay => "Steps across their layer's direction",
            Self::Bends => "Corners within a layer",
            Self::Vias => "Changes of layer",
            Self::GridUsage => "The cells between its two pins",
            Self::Microns => "Of its wires' centre lines",
        }
    }
}

/// The columns of figures, which stand between a net's name and its status.
pub(super) struct Table {
    /// What matters most comes first, since a narrow window shows only those.
    pub columns: Vec<Column>,
    /// Programs read the CSV, so a new column goes last there.
    in_csv: &'static [Column],
}

/// What a row's figures are made from. Without a bound it is not routed, though a chip's may have wire.
struct Row {
    pins: usize,
    tally: Tally,
    bound: Option<u64>,
    usage: Option<u64>,
    microns: Option<f64>,
}

impl Table {
    pub fn of(result: &RunResult) -> Self {
        use Column::{Bends, Cost, GridUsage, Length, LowerBound, Microns, Pins, Preferred, Vias, WrongWay};
        if result.is_of_chip() {
            let columns = vec![Cost, Vias, WrongWay, Bends, Microns, Pins];
            return Self { columns, in_csv: &[Microns, Vias, Cost, Pins, Bends, WrongWay] };
        }
        let mut columns = vec![Cost, Vias, WrongWay, Bends, GridUsage, Length, Preferred, Pins, LowerBound];
        columns.retain(|&column| column != GridUsage || result.grid_usage.is_some());
        Self { columns, in_csv: &[Cost, LowerBound, Pins, Length, Preferred, WrongWay, Bends, Vias, GridUsage] }
    }

    /// The name and the status take the first two places.
    pub fn place_in_csv(&self, column: Column) -> usize {
        2 + self.in_csv.iter().take_while(|&&other| other != column).count()
    }

    pub fn figures(&self, net: &NetResult) -> Vec<String> {
        let &NetResult { pins, tally, lower_bound, grid_usage, length_um, .. } = net;
        self.cells(&Row { pins, tally, bound: lower_bound, usage: grid_usage, microns: length_um })
    }

    /// Each is the sum of its column.
    pub fn totals(&self, result: &RunResult) -> Vec<String> {
        self.cells(&Row {
            pins: result.nets.iter().map(|net| net.pins).sum(),
            tally: result.totals,
            bound: Some(sum_of_bounds(result)),
            usage: result.grid_usage,
            microns: result.length_um,
        })
    }

    /// The bound of all nets together, where it is higher than the sum of its column.
    pub fn joint_bound(&self, result: &RunResult) -> Option<u64> {
        let is_higher = result.lower_bound > sum_of_bounds(result);
        (is_higher && self.columns.contains(&Column::LowerBound)).then_some(result.lower_bound)
    }

    fn cells(&self, row: &Row) -> Vec<String> {
        let has_wire = row.tally.vias > 0 || row.microns.is_some_and(|length| length > 0.0);
        let cell = |&column| match column {
            Column::Pins => grouped(row.pins),
            _ if row.bound.is_none() && (column == Column::Cost || !has_wire) => "–".to_owned(),
            Column::Cost => grouped(row.tally.cost),
            Column::LowerBound => grouped(row.bound.unwrap_or(0)),
            Column::Length => grouped(row.tally.length),
            Column::Preferred => grouped(row.tally.preferred),
            Column::WrongWay => grouped(row.tally.wrong_way),
            Column::Bends => grouped(row.tally.bends),
            Column::Vias => grouped(row.tally.vias),
            Column::GridUsage => grouped(row.usage.unwrap_or(0)),
            Column::Microns => {
                let hundredths = (row.microns.unwrap_or(0.0) * 100.0).round() as u64;
                format!("{}.{:02}", grouped(hundredths / 100), hundredths % 100)
            }
        };
        self.columns.iter().map(cell).collect()
    }
}

fn sum_of_bounds(result: &RunResult) -> u64 {
    result.nets.iter().filter_map(|net| net.lower_bound).sum()
}
