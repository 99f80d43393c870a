//! What a preview proposes beyond the inferred types: blanks, choices, addresses and links.
//!
//! These are likely and not certain, so they are applied only where somebody has asked for them or
//! can see them first. A suggestion is written into the import's options, just as the user's own
//! choice would be. Whatever the options say about a column already stands.
//!
//! - `blanks` finds the columns whose words for a missing value should be stored as blanks.
//! - `types` finds the text columns that are email addresses, web addresses or choices.
//! - `key_columns` lists the columns and fields that links could lead to.
//! - `links` finds the columns whose values are those of such a key.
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

/// One table of an import, and what reading it has shown.
pub struct PreviewedTable<'a> {
    pub import: Import,
    pub preview: &'a ImportPreview,
    /// The table that the records are added to, unless they make a new one.
    pub into: Option<&'a Table>,
}

/// Completes the options of tables that are imported together. `existing` are the keys of the
/// database that the tables go into. Returns all keys that their links could lead to.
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
    // A word such as `n/a` fits a column of text, but is a misfit once that column has addresses.
    blanks::suggest(tables);
    keys
}

impl PreviewedTable<'_> {
    /// The plans of the table's columns, by the import's present options.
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

    /// Whether the column makes a new field, about whose type nothing has been said.
    fn has_undecided_type(&self, plan: &ColumnPlan) -> bool {
        plan.target.is_none()
            && plan.link.is_none()
            && !plan.is_left_out
            && self.options(plan).kind.is_none()
    }
}
