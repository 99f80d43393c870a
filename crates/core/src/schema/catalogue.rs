//! All definitions of one database.

use std::sync::Arc;

use super::names::{check_name, free_name, is_same_name};
use super::{Field, SavedView, Table};
use crate::error::{Error, ItemKind, Result};
use crate::id::{TableId, ViewId};

/// The definitions in a database at one moment.
#[derive(Debug, Default)]
pub struct Catalogue {
    pub tables: Vec<Arc<Table>>,
    /// The saved views in the order that they were made, including the views of deleted tables.
    pub(crate) views: Vec<SavedView>,
}

impl Catalogue {
    pub fn table(&self, id: TableId) -> Result<&Arc<Table>> {
        self.tables.iter().find(|table| table.id == id).ok_or(Error::deleted(ItemKind::Table))
    }

    pub fn table_named(&self, name: &str) -> Result<&Arc<Table>> {
        if let Some(table) = self.tables.iter().find(|table| is_same_name(&table.name, name)) {
            return Ok(table);
        }
        let known = self.tables.iter().map(|table| table.name.clone()).collect();
        Err(Error::UnknownTable { name: name.to_owned(), known })
    }

    /// `name`, with a number after it if a table has that name already.
    pub fn free_table_name(&self, name: &str) -> String {
        free_name(name, |name| self.table_named(name).is_ok())
    }

    pub fn views_of(&self, table: TableId) -> impl Iterator<Item = &SavedView> {
        self.views.iter().filter(move |view| view.table == table)
    }

    pub fn view(&self, id: ViewId) -> Result<&SavedView> {
        self.views.iter().find(|view| view.id == id).ok_or(Error::deleted(ItemKind::View))
    }

    /// The link fields that point to `target`, each with its table.
    pub fn links_to(&self, target: TableId) -> impl Iterator<Item = (&Arc<Table>, &Field)> {
        self.tables
            .iter()
            .flat_map(|table| table.fields.iter().map(move |field| (table, field)))
            .filter(move |(_, field)| field.link().is_some_and(|link| link.table == target))
    }

    /// Fails if `name` is blank or used by another table. `table` is the table being renamed, or
    /// `None` for a new table.
    pub fn check_table_name(&self, name: &str, table: Option<TableId>) -> Result<()> {
        let others = self.tables.iter().filter(|other| Some(other.id) != table);
        check_name(ItemKind::Table, name, others.map(|other| &other.name))
    }

    /// Fails if `name` is blank or used by another view of `table`. `view` is the view being
    /// renamed, or `None` for a new view.
    pub fn check_view_name(&self, name: &str, table: TableId, view: Option<ViewId>) -> Result<()> {
        let others = self.views_of(table).filter(|other| Some(other.id) != view);
        check_name(ItemKind::View, name, others.map(|other| &other.name))
    }
}
