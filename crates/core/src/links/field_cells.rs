//! Text on its way into the cells of a field, and out of them, whatever the field's type.

use std::borrow::Cow;

use rusqlite::Connection;

use super::targets::LinkTargets;
use crate::error::Result;
use crate::schema::{Catalogue, Field, Record, Table};
use crate::value::{Format, Value};

/// Translates the cells of one field. Keep one for a whole run of cells: for a link, it remembers
/// what it has read of the linked table.
pub(crate) struct FieldCells<'a> {
    field: Field,
    /// The records that the field can lead to, if it is a link.
    targets: Option<LinkTargets<'a>>,
}

impl<'a> FieldCells<'a> {
    pub(crate) fn new(field: &Field, catalogue: &'a Catalogue, connection: &'a Connection) -> Self {
        Self { field: field.clone(), targets: LinkTargets::of(field, catalogue, connection) }
    }

    /// What to store for text that a person has typed.
    pub(crate) fn accept<'c>(&self, typed: &'c str) -> Result<Cow<'c, str>> {
        match &self.targets {
            Some(targets) => targets.link(typed),
            None => Ok(self.field.accept(typed)),
        }
    }

    /// What to store for a cell of a file or of a source, which was written in its own format.
    pub(crate) fn adopt<'c>(&self, cell: &'c str, written_in: Format) -> Result<Cow<'c, str>> {
        match &self.targets {
            Some(targets) => targets.link(cell),
            None => Ok(self.field.adopt(cell, written_in)),
        }
    }

    /// A stored cell as readers get it: a link has its record's present key as its label.
    pub(crate) fn refresh<'c>(&self, stored: &'c str) -> Result<Cow<'c, str>> {
        match &self.targets {
            Some(targets) => targets.refresh(stored),
            None => Ok(stored.into()),
        }
    }

    /// Whether writing `text` over the `stored` cell would change nothing. A link or an image stays
    /// what it is when only its own label is written over it.
    pub(crate) fn holds(&self, stored: &str, text: &str) -> Result<bool> {
        if stored == text {
            return Ok(true);
        }
        if !self.field.kind().is_reference() {
            return Ok(false);
        }
        let refreshed = self.refresh(stored)?;
        let value = self.field.format.read(&refreshed);
        Ok(matches!(value, Value::Reference(_)) && value.equals(self.field.format.read(text)))
    }
}

/// Turns stored records of `table` into those that readers get, as [`FieldCells::refresh`] does for a cell.
pub(crate) fn refresh_records(
    table: &Table,
    records: &mut [Record],
    catalogue: &Catalogue,
    connection: &Connection,
) -> Result<()> {
    for (index, field) in table.fields.iter().enumerate() {
        let Some(targets) = LinkTargets::of(field, catalogue, connection) else {
            continue;
        };
        for cell in records.iter_mut().filter_map(|record| record.cells[index].as_mut()) {
            *cell = targets.refresh(cell)?.into_owned();
        }
    }
    Ok(())
}
