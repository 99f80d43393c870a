//! What a preview proposes beyond the inferred types: blanks, choices, addresses and links.
//!
//! Suggestions are likely but not certain, so they are applied only if the user has asked for them
//! or can review them first. A suggestion is written into the import's options, just as the user's
//! own choice would be. Options that are already set take precedence.
//!
//! - `blanks` finds the columns whose words for a missing value should be stored as blanks.
//! - `types` finds the text columns that are email addresses, web addresses or choices.
//! - `key_columns` lists the columns and fields that could be link targets.
//! - `links` finds the columns whose values occur in such a key column.
//! - `link_names` judges whether a column's name refers to another table, as `customer_id` does.

mod blanks;
mod key_columns;
mod link_names;
mod links;
mod types;

pub use self::key_columns::KeyColumn;
use super::infer::DistinctValues;
use super::{ColumnOptions, ColumnPlan, Import, ImportPreview};
use crate::schema::Table;

/// One table of an import, with its preview.
pub struct PreviewedTable<'a> {
    pub import: Import,
    pub preview: &'a ImportPreview,
    /// The existing table that the records are added to, or `None` for a new table.
    pub into: Option<&'a Table>,
}

/// Adds suggestions to the options of tables that are imported together. `existing` are the key
/// columns of the target database. Returns all possible link targets.
pub fn suggest_options(tables: &mut [PreviewedTable], existing: &[KeyColumn]) -> Vec<KeyColumn> {
    blanks::suggest(tables);

    let mut keys = Vec::new();
    for table in tables.iter().filter(|table| table.into.is_none()) {
        keys.extend(KeyColumn::in_new_table(table));
    }
    keys.extend_from_slice(existing);

    for table in tables.iter_mut() {
        links::suggest(table, &keys);
        types::suggest(table);
    }
    // Run this again: a word such as `n/a` fits a text column, but is a misfit once the column's
    // type is an email or web address.
    blanks::suggest(tables);
    keys
}

impl PreviewedTable<'_> {
    /// The plans of the table's columns, using the import's current options.
    pub fn plans(&self) -> Vec<ColumnPlan> {
        self.preview.plan(&self.import, self.into)
    }

    fn options(&self, plan: &ColumnPlan) -> ColumnOptions {
        self.import.options.for_column(&plan.name)
    }

    fn options_mut(&mut self, plan: &ColumnPlan) -> &mut ColumnOptions {
        self.import.options.columns.entry(plan.name.clone()).or_default()
    }

    fn distinct_values(&self, plan: &ColumnPlan) -> Option<&DistinctValues> {
        self.preview.survey.distinct_values(plan.column)
    }

    /// Whether the column creates a new field whose type has not been chosen yet.
    fn has_undecided_type(&self, plan: &ColumnPlan) -> bool {
        plan.target.is_none()
            && plan.link.is_none()
            && !plan.is_left_out
            && self.options(plan).kind.is_none()
    }
}
