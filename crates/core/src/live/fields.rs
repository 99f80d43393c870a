//! The fields that a source fills, and which of the source's columns goes into each.

use rusqlite::Connection;

use super::fetched::Fetched;
use super::keys::key_column;
use crate::error::{Error, Result};
use crate::id::FieldId;
use crate::import::{CollectedRecord, CollectedRecords};
use crate::limits::MAX_FIELDS;
use crate::links::FieldCells;
use crate::schema::{Catalogue, Feed, Field, Source, Table, free_name};
use crate::value::{FieldType, Format};

const GONE_FIELD_NAME: &str = "Gone from source";

/// The table with a field for each column that is new. A field of integers becomes one of decimals when
/// decimals arrive.
pub(super) fn with_new_columns(
    table: &Table,
    source: &Source,
    fetched: &Fetched,
    warnings: &mut Vec<String>,
) -> Result<Table> {
    let mut table = table.clone();
    let mut source = source.clone();
    let collected = &fetched.collected;

    for (column, name) in collected.names().iter().enumerate() {
        let feed = Feed::Column(name.clone());
        let format = collected.format(column, None);

        if let Some(field) = table.fields.iter_mut().find(|field| is_fed_by(field, &feed)) {
            if field.kind() == FieldType::Integer && format.kind == FieldType::Decimal {
                field.format = format;
            }
        } else if deserves_field(collected, column, &source) {
            if collected.has_doubtful_dates(column) {
                warnings.push(format!(
                    "The dates in “{name}” could be day-first or month-first, so they stay text. \
                     Change the field's type to choose."
                ));
            }
            add_field(&mut table, name, feed, format)?;
            source.columns.push(name.clone());
        }
    }

    table.source = Some(source.into());
    Ok(table)
}

/// Adds the field that marks the records which the source no longer has, unless the table has it already.
pub(super) fn add_gone_field(table: &mut Table) -> Result<()> {
    if table.fields.iter().any(|field| is_fed_by(field, &Feed::Gone)) {
        return Ok(());
    }
    add_field(table, GONE_FIELD_NAME, Feed::Gone, Format::of(FieldType::Boolean))
}

pub(super) fn is_fed_by(field: &Field, feed: &Feed) -> bool {
    field.settings.feed.as_ref() == Some(feed)
}

/// Whether a column that has no field should get one.
fn deserves_field(collected: &CollectedRecords, column: usize, source: &Source) -> bool {
    // If the column has had a field before, the user has deleted that.
    if source.columns.contains(&collected.names()[column]) {
        return false;
    }
    // A column that occurs only in records without a key, such as heartbeats, would stay empty.
    let Some(key) = key_column(collected.names(), source) else { return false };
    let occurs_with_key = collected
        .records()
        .any(|record| record.cell(column).is_some() && record.cell(key).is_some());
    occurs_with_key && !collected.is_bare_parent(column, &source.columns)
}

fn add_field(table: &mut Table, name: &str, feed: Feed, format: Format) -> Result<()> {
    let name = free_name(name, |name| table.field_named(name).is_ok());
    let mut field = Field::new(name, format.kind);
    // Each device that follows the source adds the field on its own, and all have to agree on its id.
    field.id = FieldId::derived(table.id, &serde_json::to_string(&feed)?);
    field.format = format;
    field.settings.feed = Some(feed);

    *table = table.with_field(field);
    if table.fields.len() > MAX_FIELDS {
        return Err(Error::TooManyFields);
    }
    Ok(())
}

/// A field that the source fills, and where its cells are in what has been fetched.
pub(super) struct FedField<'a> {
    field_cells: FieldCells<'a>,
    /// None if this fetch has not mentioned the field's column.
    column: Option<usize>,
    /// How the source writes the column's values.
    written_in: Format,
    /// The columns of the JSON objects that the column lies within, such as `address` for `address.city`.
    parent_columns: Vec<usize>,
    /// A list gives each record whole, so a cell that it does not mention is blank. A stream's message
    /// changes only what it mentions, but always clears the mark that a record is gone.
    is_blank_unless_mentioned: bool,
}

impl<'a> FedField<'a> {
    /// In the order of the table's fields.
    pub(super) fn all(
        table: &Table,
        fetched: &Fetched,
        catalogue: &'a Catalogue,
        connection: &'a Connection,
    ) -> Vec<Self> {
        let fields = table.fields.iter().filter(|field| field.is_fed());
        fields.map(|field| Self::new(field, fetched, catalogue, connection)).collect()
    }

    fn new(
        field: &Field,
        fetched: &Fetched,
        catalogue: &'a Catalogue,
        connection: &'a Connection,
    ) -> Self {
        let collected = &fetched.collected;
        let mut fed_field = Self {
            field_cells: FieldCells::new(field, catalogue, connection),
            column: None,
            written_in: field.format,
            parent_columns: Vec::new(),
            is_blank_unless_mentioned: fetched.is_list || is_fed_by(field, &Feed::Gone),
        };
        if let Some(Feed::Column(name)) = &field.settings.feed {
            fed_field.column = collected.names().iter().position(|fetched| fetched == name);
            fed_field.parent_columns = collected.parents_of(name);
        }
        if let Some(column) = fed_field.column {
            fed_field.written_in = collected.format(column, Some(field.format));
        }
        fed_field
    }

    /// The cell to store for a record, given all its versions with the latest last. None leaves the
    /// stored cell as it is.
    pub(super) fn new_cell(&self, versions: &[CollectedRecord]) -> Result<Option<String>> {
        for &version in versions.iter().rev() {
            if let Some(column) = self.column
                && let Some(cell) = version.cell(column)
            {
                return Ok(Some(self.field_cells.adopt(cell, self.written_in)?.into_owned()));
            }
            // `"address": null` blanks `address.city` too.
            let replaces_parent =
                self.parent_columns.iter().any(|&parent| version.cell(parent).is_some());
            if replaces_parent || self.is_blank_unless_mentioned {
                return Ok(Some(String::new()));
            }
        }
        Ok(None)
    }
}
