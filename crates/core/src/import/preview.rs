//! What an import would make of a file, without writing anything.

use tokio::task::spawn_blocking;

use super::infer::Survey;
use super::row::Reading;
use super::{Import, Warning};
use crate::{Field, Format, Monitor, Result, Table};

const SAMPLE_RECORDS: usize = 20;
const SAMPLE_CHARACTERS: usize = 200;

/// All that reading a file once has shown. Types and destinations can be tried on it at no cost.
pub struct ImportPreview {
    survey: Survey,
    pub(super) reading: Reading,
    sample: Vec<Vec<String>>,
}

/// What becomes of one column.
#[derive(Debug, Clone)]
pub struct ColumnPlan {
    pub(super) column: usize,
    pub name: String,
    /// How its cells are read.
    pub format: Format,
    /// The field that it goes into, unless it makes a new one.
    pub target: Option<Field>,
    /// A date that could be read in either order, and a number that could with either mark.
    pub doubtful_date: Option<String>,
    pub doubtful_number: Option<String>,
    /// A date whose year of two digits could also come first.
    pub short_year_date: Option<String>,
    pub warnings: Vec<Warning>,
}

impl Import {
    /// Reads the whole file, since its last line may change a type.
    pub async fn preview(&self, monitor: Monitor) -> Result<ImportPreview> {
        let import = self.clone();
        spawn_blocking(move || import.survey(Survey::new(true), &monitor, |_| Ok(()))).await?
    }

    pub(super) fn survey(
        &self,
        mut survey: Survey,
        monitor: &Monitor,
        mut visit: impl FnMut(&mut super::Row) -> Result<()>,
    ) -> Result<ImportPreview> {
        let mut sample = Vec::new();
        let reading = self.read(monitor, |row| {
            survey.add(row);
            if sample.len() < SAMPLE_RECORDS {
                sample.push(
                    row.cells
                        .iter()
                        .take(row.width())
                        .map(|cell| cell.chars().take(SAMPLE_CHARACTERS).collect())
                        .collect(),
                );
            }
            visit(row)
        })?;
        Ok(ImportPreview { survey, reading, sample })
    }
}

impl ImportPreview {
    pub fn records(&self) -> u64 {
        self.reading.count
    }

    /// The line on which the table starts, in a format that can have titles above it.
    pub fn first_line(&self) -> Option<u64> {
        self.reading.first_line
    }

    /// Those about the file as a whole.
    pub fn warnings(&self) -> &[Warning] {
        &self.reading.warnings
    }

    /// The column's cells in the first records.
    pub fn sample(&self, plan: &ColumnPlan) -> impl Iterator<Item = &str> {
        self.sample.iter().map(|cells| cells.get(plan.column).map_or("", String::as_str))
    }

    /// `import` is the one that was previewed, perhaps with other types chosen.
    pub fn plan(&self, import: &Import, into: Option<&Table>) -> Vec<ColumnPlan> {
        let is_by_position = import.options.no_header && self.reading.first_line.is_some();
        let plans = self.reading.columns().enumerate().map(|(position, (column, name))| {
            let target = into.and_then(|table| {
                if is_by_position {
                    table.fields.get(position)
                } else {
                    table.field_named(name).ok()
                }
            });
            let verdict = self.survey.judge(import, column, name, target.map(|field| field.format));
            ColumnPlan {
                column,
                name: name.to_owned(),
                format: verdict.format,
                target: target.cloned(),
                doubtful_date: verdict.doubtful_date,
                doubtful_number: verdict.doubtful_number,
                short_year_date: verdict.short_year_date,
                warnings: verdict.warnings,
            }
        });
        plans.collect()
    }

    pub(super) fn all_warnings(&self, plans: &[ColumnPlan]) -> Vec<Warning> {
        self.warnings()
            .iter()
            .chain(plans.iter().flat_map(|plan| &plan.warnings))
            .cloned()
            .collect()
    }
}

impl ColumnPlan {
    pub fn new_field(&self) -> Field {
        Field { format: self.format, ..Field::new(&self.name, self.format.kind) }
    }
}
