//! What a database is made of: tables, fields and views.

mod check;
mod choices;
mod condition;
mod field;
pub(crate) mod merge;
mod query;
mod rules;
mod source;
mod view;

use std::sync::Arc;

pub use check::{Check, Problem};
pub use choices::{Choice, Colour};
pub use condition::{Condition, Operator};
pub use field::{Field, Link, Settings};
pub use query::{Aggregate, Direction, Join, Query, SortKey, Total};
pub use rules::{Comparison, Rules};
use serde::{Deserialize, Serialize};
pub use source::{Feed, Source, SourceKind};
pub use view::{Layout, SavedView, View};

use crate::error::{Error, ItemKind, Result, SourceError};
use crate::id::{FieldId, RecordId, RowId, TableId, ViewId};
use crate::value::Value;

/// The definitions in a database at one moment.
#[derive(Debug, Default)]
pub struct Catalogue {
    pub tables: Vec<Arc<Table>>,
    /// In the order that they were made. Those of deleted tables are among them.
    pub(crate) views: Vec<SavedView>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Table {
    pub id: TableId,
    pub name: String,
    /// Never empty.
    pub fields: Vec<Field>,
    /// What a live table follows.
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

impl Catalogue {
    pub fn table(&self, id: TableId) -> Result<&Arc<Table>> {
        self.tables.iter().find(|table| table.id == id).ok_or(Error::deleted(ItemKind::Table))
    }

    pub fn table_named(&self, name: &str) -> Result<&Arc<Table>> {
        self.tables.iter().find(|table| is_same_name(&table.name, name)).ok_or_else(|| {
            Error::UnknownTable {
                name: name.to_owned(),
                known: self.tables.iter().map(|table| table.name.clone()).collect(),
            }
        })
    }

    pub fn free_table_name(&self, name: &str) -> String {
        free_name(name, |name| self.table_named(name).is_ok())
    }

    pub fn views_of(&self, table: TableId) -> impl Iterator<Item = &SavedView> {
        self.views.iter().filter(move |view| view.table == table)
    }

    pub fn view(&self, id: ViewId) -> Result<&SavedView> {
        self.views.iter().find(|view| view.id == id).ok_or(Error::deleted(ItemKind::View))
    }

    /// The link fields that lead to `target`, each with its table.
    pub fn links_to(&self, target: TableId) -> impl Iterator<Item = (&Arc<Table>, &Field)> {
        self.tables
            .iter()
            .flat_map(|table| table.fields.iter().map(move |field| (table, field)))
            .filter(move |(_, field)| field.link().is_some_and(|link| link.table == target))
    }

    /// Fails unless `table`, or a new one, can be called `name`.
    pub fn check_table_name(&self, name: &str, table: Option<TableId>) -> Result<()> {
        let others = self.tables.iter().filter(|other| Some(other.id) != table);
        check_name(ItemKind::Table, name, others.map(|other| &other.name))
    }

    /// Fails unless `view`, or a new view of `table`, can be called `name`.
    pub fn check_view_name(&self, name: &str, table: TableId, view: Option<ViewId>) -> Result<()> {
        let others = self.views_of(table).filter(|other| Some(other.id) != view);
        check_name(ItemKind::View, name, others.map(|other| &other.name))
    }
}

impl Table {
    pub(crate) fn new(id: TableId, name: &str, fields: Vec<Field>) -> Self {
        Self { id, name: name.trim().to_owned(), fields, source: None }
    }

    pub(crate) fn field_ids(&self) -> impl Iterator<Item = FieldId> {
        self.fields.iter().map(|field| field.id)
    }

    /// The table as an ordinary one.
    pub(crate) fn without_source(mut self) -> Self {
        self.fields.iter_mut().for_each(|field| field.settings.feed = None);
        Self { source: None, ..self }
    }

    /// Fails for a live table.
    pub(crate) fn check_takes_records(&self) -> Result<()> {
        self.source
            .as_ref()
            .map_or(Ok(()), |_| Err(SourceError::ReadOnlyTable(self.name.clone()).into()))
    }

    pub fn field(&self, id: FieldId) -> Result<&Field> {
        Ok(&self.fields[self.position(id)?])
    }

    pub fn position(&self, id: FieldId) -> Result<usize> {
        self.fields.iter().position(|field| field.id == id).ok_or(Error::deleted(ItemKind::Field))
    }

    pub fn field_named(&self, name: &str) -> Result<&Field> {
        self.fields.iter().find(|field| is_same_name(&field.name, name)).ok_or_else(|| {
            Error::UnknownField {
                name: name.to_owned(),
                known: self.fields.iter().map(|field| field.name.clone()).collect(),
            }
        })
    }

    /// Fails unless `field` can be called `name`.
    pub fn check_field_name(&self, name: &str, field: FieldId) -> Result<()> {
        let others = self.fields.iter().filter(|other| other.id != field);
        check_name(ItemKind::Field, name, others.map(|other| &other.name))
    }

    pub fn values<'a>(&'a self, record: &'a Record) -> impl Iterator<Item = Value<'a>> {
        self.fields.iter().enumerate().map(|(index, field)| field.format.read(record.cell(index)))
    }

    /// The table with some of its fields, to read no more than those.
    pub fn only(&self, keep: impl Fn(&Field) -> bool) -> Self {
        let fields = self.fields.iter().filter(|field| keep(field)).cloned().collect();
        Self { id: self.id, name: self.name.clone(), fields, source: self.source.clone() }
    }

    /// The table with `field` in place of the one with its id, or else at the end.
    pub fn with_field(&self, field: Field) -> Self {
        let mut table = self.clone();
        match self.position(field.id) {
            Ok(index) => table.fields[index] = field,
            Err(_is_new) => table.fields.push(field),
        }
        table
    }
}

impl Record {
    /// Empty if the cell is blank.
    pub fn cell(&self, index: usize) -> &str {
        self.cells.get(index).and_then(Option::as_deref).unwrap_or_default()
    }
}

fn check_name<'a>(
    item: ItemKind,
    name: &str,
    mut taken: impl Iterator<Item = &'a String>,
) -> Result<()> {
    match name.trim() {
        "" => Err(Error::BlankName),
        name => taken
            .find(|other| is_same_name(other, name))
            .map_or(Ok(()), |other| Err(Error::name_taken(item, other))),
    }
}

/// Names differ by more than case, because they are also names in SQL.
pub(crate) fn is_same_name(a: &str, b: &str) -> bool {
    a.chars().flat_map(char::to_lowercase).eq(b.chars().flat_map(char::to_lowercase))
}

/// `name`, or the first of `name 2`, `name 3`… that is free.
pub fn free_name(name: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let mut candidate = name.to_owned();
    let mut number = 1;
    while is_taken(&candidate) {
        number += 1;
        candidate = format!("{name} {number}");
    }
    candidate
}
