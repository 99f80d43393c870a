//! What an import would make of a file, without writing anything.

use std::borrow::Cow;

use tokio::task::spawn_blocking;

use super::infer::Column;
use super::row::{Reading, Row};
use super::survey::{Depth, Survey};
use super::{ColumnPlan, Import, KeyColumn, LinkTarget, Warning};
use crate::error::Result;
use crate::monitor::Monitor;
use crate::schema::{Field, Table};
use crate::value::FieldType;

const SAMPLE_RECORDS: usize = 20;
const SAMPLE_CHARACTERS: usize = 200;

/// All that reading a file once has shown. Types and destinations can be tried on it at no cost.
pub struct ImportPreview {
    pub(super) survey: Survey,
    pub(super) reading: Reading,
    sample: Vec<Row>,
}

impl Import {
    /// Reads the whole file, since its last line may change a type.
    pub async fn preview(&self, monitor: Monitor) -> Result<ImportPreview> {
        let import = self.clone();
        spawn_blocking(move || import.survey(Depth::Keys, &monitor, |_| Ok(()))).await?
    }

    pub(super) fn survey(
        &self,
        depth: Depth,
        monitor: &Monitor,
        mut visit: impl FnMut(&mut Row) -> Result<()>,
    ) -> Result<ImportPreview> {
        let mut survey = Survey::new(depth);
        let mut sample = Vec::new();
        let reading = self.read(monitor, |row| {
            survey.add(row);
            if sample.len() < SAMPLE_RECORDS {
                sample.push(shortened(row));
            }
            visit(row)
        })?;
        survey.finish();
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

    /// The warnings about the file as a whole.
    pub fn warnings(&self) -> &[Warning] {
        &self.reading.warnings
    }

    /// The column's cells in the first records, as the file has them.
    pub fn sample(&self, plan: &ColumnPlan) -> impl Iterator<Item = &str> {
        self.sample.iter().map(|row| row.cells.get(plan.column).unwrap_or_default())
    }

    /// The same as they are going to be stored.
    pub fn sample_to_store(&self, plan: &ColumnPlan) -> impl Iterator<Item = Cow<'_, str>> {
        self.sample.iter().map(|row| plan.cell_in(row))
    }

    /// The values that `key` lacks, in sorted order, among the column's first thousand different ones.
    pub fn values_not_in(&self, key: &KeyColumn, plan: &ColumnPlan) -> Vec<String> {
        let Some(profile) = self.survey.profile(plan.column) else { return Vec::new() };
        let missing = profile.values(plan.blanks()).filter(|(value, _)| !key.has(value));
        let mut missing: Vec<_> = missing.map(|(value, _)| value.to_owned()).collect();
        missing.sort_unstable();
        missing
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
            self.plan_column(import, column, name, target)
        });
        plans.collect()
    }

    fn plan_column(
        &self,
        import: &Import,
        column: usize,
        name: &str,
        target: Option<&Field>,
    ) -> ColumnPlan {
        let declaration = self.reading.declarations.get(column);
        let inference = Column {
            import,
            survey: &self.survey,
            position: column,
            name,
            target: target.map(|field| field.format),
            declared: declaration.and_then(|declaration| declaration.kind),
        }
        .infer();
        let given = import.options.for_column(name);
        let foreign_key = || {
            let (table, column) = declaration?.foreign_key.as_ref()?;
            Some(LinkTarget::Imported { sheet: import.sibling_named(table)?, column: *column })
        };
        let link = match given.kind {
            _ if target.is_some() => None,
            None => foreign_key(),
            Some(FieldType::Link) => given.link.or_else(foreign_key),
            Some(_) => None,
        };
        let mut plan = ColumnPlan {
            column,
            name: name.to_owned(),
            format: inference.format,
            target: target.cloned(),
            link,
            is_left_out: given.is_left_out,
            doubtful_date: inference.doubtful_date,
            doubtful_number: inference.doubtful_number,
            short_year_date: inference.short_year_date,
            null_words: inference.null_words,
            warnings: inference.warnings,
            choices: Vec::new(),
            respells_numbers: inference.respells_numbers,
        };
        if link.is_some() {
            // Remarks on the column's own type say nothing about its links.
            plan.warnings.retain(|warning| matches!(warning, Warning::Blanked { .. }));
        }
        let needs_choices = target.is_none() && plan.format.kind.has_choices();
        if let Some(profile) = self.survey.profile(column).filter(|_| needs_choices) {
            plan.choices = profile.choices(plan.format.kind, plan.blanks());
            let is_a_choice = |name: &str| plan.choices.iter().any(|choice| choice.name == name);
            let has_all = profile
                .values(plan.blanks())
                .all(|(value, _)| plan.format.kind.choices_in(value).all(is_a_choice));
            if !(has_all && profile.is_complete()) {
                plan.warnings.push(Warning::TooManyChoices { field: plan.name.clone() });
            }
        }
        plan
    }

    pub(super) fn all_warnings(&self, plans: &[ColumnPlan]) -> Vec<Warning> {
        self.warnings()
            .iter()
            .chain(plans.iter().flat_map(|plan| &plan.warnings))
            .cloned()
            .collect()
    }
}

fn shortened(row: &Row) -> Row {
    let cells = row.cells.iter().take(row.width());
    let cells = cells.map(|cell| cell.chars().take(SAMPLE_CHARACTERS).collect::<String>());
    Row { cells: cells.collect(), declared: row.declared.clone(), ..Row::default() }
}
