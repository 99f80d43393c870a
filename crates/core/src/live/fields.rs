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

/// Returns a copy of `table` with a field for each new column. An integer field becomes a decimal
/// field if its column now has decimals.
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
        } else if should_add_field(collected, column, &source) {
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

/// Adds the field that marks records as gone from the source, unless the table already has it.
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
fn should_add_field(collected: &CollectedRecords, column: usize, source: &Source) -> bool {
    // A known column lacks a field only if the user has deleted the field.
    if source.columns.contains(&collected.names()[column]) {
        return false;
    }
    // A column that occurs only in records without a key, such as heartbeats, would stay empty.
    let Some(key) = key_column(collected.names(), source) else { return false };
    let occurs_with_key = collected
        .records()
        .any(|record| record.cell(column).is_some() && record.cell(key).is_some());
    occurs_with_key && !collected.is_empty_parent_column(column, &source.columns)
}

fn add_field(table: &mut Table, name: &str, feed: Feed, format: Format) -> Result<()> {
    let name = free_name(name, |name| table.field_named(name).is_ok());
    let mut field = Field::new(name, format.kind);
    // Each device that follows the source adds the field on its own, and all have to agree on its
    // id.
    field.id = FieldId::derived(table.id, &serde_json::to_string(&feed)?);
    field.format = format;
    field.settings.feed = Some(feed);

    *table = table.with_field(field);
    if table.fields.len() > MAX_FIELDS {
        return Err(Error::TooManyFields);
    }
    Ok(())
}

/// A field that the source fills, and the fetched column that supplies its cells.
pub(super) struct FedField<'a> {
    field_cells: FieldCells<'a>,
    /// The index of the fetched column. `None` if this fetch does not contain the column.
    column: Option<usize>,
    /// The format of the column's values in the source.
    source_format: Format,
    /// The columns of the enclosing JSON objects, such as `address` for `address.city`.
    parent_columns: Vec<usize>,
    /// Whether a missing value clears the cell. This is true for a list, which sends whole records.
    /// A stream's message changes only the cells that it contains, but always clears the gone mark.
    is_blank_unless_mentioned: bool,
}

impl<'a> FedField<'a> {
    /// Returns a `FedField` for each field that the source fills, in the table's field order.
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
            source_format: field.format,
            parent_columns: Vec::new(),
            is_blank_unless_mentioned: fetched.is_list || is_fed_by(field, &Feed::Gone),
        };
        if let Some(Feed::Column(name)) = &field.settings.feed {
            fed_field.column = collected.names().iter().position(|other| other == name);
            fed_field.parent_columns = collected.parents_of(name);
        }
        if let Some(column) = fed_field.column {
            fed_field.source_format = collected.format(column, Some(field.format));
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
                return Ok(Some(self.field_cells.adopt(cell, self.source_format)?.into_owned()));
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
