//! Converts between entered text, stored cells and the cells that readers see, for any field type.

use std::borrow::Cow;

use rusqlite::Connection;

use super::targets::LinkTargets;
use crate::error::Result;
use crate::schema::{Catalogue, Field, Record, Table};
use crate::value::{Format, Value};

/// Translates the cells of one field. Reuse one instance for many cells, because for a link field
/// it caches what it reads from the linked table.
pub(crate) struct FieldCells<'a> {
    field: Field,
    /// The records that the field can link to. `None` if it is not a link.
    targets: Option<LinkTargets<'a>>,
}

impl<'a> FieldCells<'a> {
    pub(crate) fn new(field: &Field, catalogue: &'a Catalogue, connection: &'a Connection) -> Self {
        Self { field: field.clone(), targets: LinkTargets::of(field, catalogue, connection) }
    }

    /// Returns the cell to store for text that the user typed.
    pub(crate) fn accept<'c>(&self, typed: &'c str) -> Result<Cow<'c, str>> {
        match &self.targets {
            Some(targets) => targets.link(typed),
            None => Ok(self.field.accept(typed)),
        }
    }

    /// Returns the cell to store for text from a file or a source, whose format is `written_in`.
    pub(crate) fn adopt<'c>(&self, cell: &'c str, written_in: Format) -> Result<Cow<'c, str>> {
        match &self.targets {
            Some(targets) => targets.link(cell),
            None => Ok(self.field.adopt(cell, written_in)),
        }
    }

    /// Returns a stored cell as readers see it: a link's label becomes its record's current key.
    pub(crate) fn refresh<'c>(&self, stored: &'c str) -> Result<Cow<'c, str>> {
        match &self.targets {
            Some(targets) => targets.refresh(stored),
            None => Ok(stored.into()),
        }
    }

    /// Whether writing `text` over the `stored` cell would change nothing. Writing only the label
    /// of a link or an image over it does not count as a change.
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

/// Applies [`FieldCells::refresh`] to every cell of `records`, which belong to `table`.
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
