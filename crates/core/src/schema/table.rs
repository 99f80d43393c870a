//! A table's definition, and one of its records.

use serde::{Deserialize, Serialize};

use super::names::{check_name, is_same_name};
use super::{Field, Source};
use crate::error::{Error, ItemKind, Result, SourceError};
use crate::id::{FieldId, RecordId, RowId, TableId};
use crate::value::Value;

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Table {
    pub id: TableId,
    pub name: String,
    /// Never empty.
    pub fields: Vec<Field>,
    /// The source of a live table. `None` for an ordinary table.
    pub source: Option<Box<Source>>,
}

/// A record's cells as they were written, in the order of its table's fields.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Record {
    pub row: RowId,
    pub id: RecordId,
    pub is_deleted: bool,
    pub cells: Vec<Option<String>>,
}

impl Table {
    pub(crate) fn new(id: TableId, name: &str, fields: Vec<Field>) -> Self {
        Self { id, name: name.trim().to_owned(), fields, source: None }
    }

    pub(crate) fn field_ids(&self) -> impl Iterator<Item = FieldId> {
        self.fields.iter().map(|field| field.id)
    }

    /// Turns a live table into an ordinary table.
    pub(crate) fn without_source(mut self) -> Self {
        self.source = None;
        for field in &mut self.fields {
            field.settings.feed = None;
        }
        self
    }

    /// Fails for a live table, whose records come only from its source.
    pub(crate) fn check_allows_new_records(&self) -> Result<()> {
        if self.source.is_some() {
            return Err(SourceError::ReadOnlyTable(self.name.clone()).into());
        }
        Ok(())
    }

    pub fn field(&self, id: FieldId) -> Result<&Field> {
        Ok(&self.fields[self.position(id)?])
    }

    /// The field's index in `fields`, and so in a record's cells.
    pub fn position(&self, id: FieldId) -> Result<usize> {
        self.fields.iter().position(|field| field.id == id).ok_or(Error::deleted(ItemKind::Field))
    }

    pub fn field_named(&self, name: &str) -> Result<&Field> {
        if let Some(field) = self.fields.iter().find(|field| is_same_name(&field.name, name)) {
            return Ok(field);
        }
        let known = self.fields.iter().map(|field| field.name.clone()).collect();
        Err(Error::UnknownField { name: name.to_owned(), known })
    }

    /// Fails if `name` is blank or used by a field other than `field`.
    pub fn check_field_name(&self, name: &str, field: FieldId) -> Result<()> {
        let others = self.fields.iter().filter(|other| other.id != field);
        check_name(ItemKind::Field, name, others.map(|other| &other.name))
    }

    /// The parsed values of a record's cells, in the order of the fields.
    pub fn values<'a>(&'a self, record: &'a Record) -> impl Iterator<Item = Value<'a>> {
        self.fields.iter().enumerate().map(|(index, field)| field.format.read(record.cell(index)))
    }

    /// Returns a copy of the table with only the fields for which `keep` is true. Reading records
    /// with the copy loads only those fields' cells.
    pub fn only(&self, keep: impl Fn(&Field) -> bool) -> Self {
        let fields = self.fields.iter().filter(|field| keep(field)).cloned().collect();
        Self { id: self.id, name: self.name.clone(), fields, source: self.source.clone() }
    }

    /// A copy of the table in which `field` replaces the field with the same id. A new field goes
    /// at the end.
    pub fn with_field(&self, field: Field) -> Self {
        let mut table = self.clone();
        match table.fields.iter_mut().find(|existing| existing.id == field.id) {
            Some(existing) => *existing = field,
            None => table.fields.push(field),
        }
        table
    }
}

impl Record {
    /// The text of the cell at `index`, which is empty for a blank.
    pub fn cell(&self, index: usize) -> &str {
        self.cells.get(index).and_then(Option::as_deref).unwrap_or_default()
    }
}
