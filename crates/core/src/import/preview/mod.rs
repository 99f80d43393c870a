//! Previews an import without writing anything.
//!
//! An [`ImportPreview`] is the result of reading a table once: the survey's counts, the column
//! names and the first records. From it, a [`ColumnPlan`] for each column can be made repeatedly
//! with other options, without reading the file. The real import makes its plans in the same way.
//!
//! - `plan` has the [`ColumnPlan`], and makes the plans.

pub(super) mod plan;

use std::borrow::Cow;

use tokio::task::spawn_blocking;

use super::infer::survey::{Depth, Survey};
use super::row::{Row, TableSummary};
use super::{ColumnPlan, Import, KeyColumn, Warning};
use crate::error::Result;
use crate::monitor::Monitor;

const SAMPLE_RECORDS: usize = 20;
/// A cell of the sample is cut off after this many characters.
const SAMPLE_CHARACTERS: usize = 200;

/// The result of reading a table once. Other types and destinations can be tried without reading
/// the table again.
pub struct ImportPreview {
    pub(super) survey: Survey,
    pub(super) summary: TableSummary,
    sample: Vec<Row>,
}

impl Import {
    /// Reads the whole table, since its last line may change a type.
    pub async fn preview(&self, monitor: Monitor) -> Result<ImportPreview> {
        let import = self.clone();
        spawn_blocking(move || import.survey(Depth::Keys, &monitor, |_| Ok(()))).await?
    }

    /// Reads and counts the whole table. `visit` gets each record after it has been counted.
    pub(super) fn survey(
        &self,
        depth: Depth,
        monitor: &Monitor,
        mut visit: impl FnMut(&mut Row) -> Result<()>,
    ) -> Result<ImportPreview> {
        let mut survey = Survey::new(depth);
        let mut sample = Vec::new();
        let summary = self.read(monitor, |row| {
            survey.add(row);
            if sample.len() < SAMPLE_RECORDS {
                sample.push(with_shortened_cells(row));
            }
            visit(row)
        })?;
        survey.finish();
        Ok(ImportPreview { survey, summary, sample })
    }
}

impl ImportPreview {
    /// The number of records in the table.
    pub fn records(&self) -> u64 {
        self.summary.count
    }

    /// The line on which the table starts, in a format that can have titles above the table.
    pub fn first_line(&self) -> Option<u64> {
        self.summary.first_line
    }

    /// The warnings about the table as a whole. Each column's warnings are in its plan.
    pub fn warnings(&self) -> &[Warning] {
        &self.summary.warnings
    }

    /// The column's cells in the first records, as the file has them.
    pub fn sample(&self, plan: &ColumnPlan) -> impl Iterator<Item = &str> {
        self.sample.iter().map(|row| row.cells.get(plan.column).unwrap_or_default())
    }

    /// The column's cells in the first records, as they are going to be stored.
    pub fn sample_to_store(&self, plan: &ColumnPlan) -> impl Iterator<Item = Cow<'_, str>> {
        self.sample.iter().map(|row| plan.cell_in(row))
    }

    /// Returns the column's values that are not in `key`, sorted. Only the first thousand distinct
    /// values are checked.
    pub fn values_not_in(&self, key: &KeyColumn, plan: &ColumnPlan) -> Vec<String> {
        let Some(distinct) = self.survey.distinct_values(plan.column) else { return Vec::new() };
        let missing = distinct.values(plan.blanks()).filter(|value| !key.has(value));
        let mut missing: Vec<_> = missing.map(str::to_owned).collect();
        missing.sort_unstable();
        missing
    }

    /// The warnings about the table as a whole, followed by the warnings of `plans`.
    pub(super) fn all_warnings(&self, plans: &[ColumnPlan]) -> Vec<Warning> {
        let mut warnings = self.warnings().to_vec();
        for plan in plans {
            warnings.extend_from_slice(&plan.warnings);
        }
        warnings
    }
}

fn with_shortened_cells(row: &Row) -> Row {
    let shorten = |cell: &str| cell.chars().take(SAMPLE_CHARACTERS).collect::<String>();
    let cells = row.cells.iter().take(row.width()).map(shorten).collect();
    Row { cells, declared: row.declared.clone(), ..Row::default() }
}
