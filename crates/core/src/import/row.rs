//! The output of every format's reader: a sequence of [`Row`]s, and a [`TableSummary`] at the end.

use csv::StringRecord;

use super::Warning;
use crate::error::{ImportError, Result};
use crate::limits::{MAX_CELL_BYTES, MAX_FIELDS, MAX_RECORD_BYTES};
use crate::schema::{free_name, is_same_name};
use crate::value::FieldType;

/// The callback that a reader calls for each record. It may modify the row or move its cells out.
/// An error stops the reader.
pub(super) type Visit<'a> = &'a mut dyn FnMut(&mut Row) -> Result<()>;

/// The cells of one record, as text. A reader reuses the same row for each record.
#[derive(Default, Clone)]
pub(super) struct Row {
    /// Where the record starts in its file, from 1. In a workbook or a database, the row's number.
    pub(super) line: u64,
    pub(super) cells: StringRecord,
    /// What the file says about each cell's type. Empty in a format without types.
    pub(super) declared: Vec<DeclaredType>,
    /// Whether the row comes from a workbook's sheet.
    pub(super) is_from_sheet: bool,
    /// The column and the address of each hyperlink. The addresses are moved into cells of their
    /// own before the row is visited.
    pub(super) hyperlinks: Vec<(usize, String)>,
}

/// What a file says about a cell's type.
#[derive(Debug, Default, Clone, Copy, PartialEq, Eq)]
pub(super) enum DeclaredType {
    /// The file does not say, so the cell's text decides.
    #[default]
    Nothing,
    /// A number in the standard spelling, whatever the column's other cells look like.
    Number,
    /// A string. It is never inferred as a number or a boolean, but may be a date, because JSON has
    /// no other way to write dates.
    String,
    /// Text, which does not suggest any other type.
    Text,
    /// The record has no value for this column. In an update by key, the existing cell then stays
    /// unchanged, whereas a blank would clear it.
    Absent,
}

/// What is known about a table once it has been read to its end.
#[derive(Default)]
pub(super) struct TableSummary {
    /// The distinct name of each column. `None` for a column that makes no field.
    pub(super) names: Vec<Option<String>>,
    /// The positions of the columns, in the order of their fields. Empty if the two orders agree.
    pub(super) order: Vec<usize>,
    /// The columns' names exactly as the file writes them. Empty unless the format names each
    /// value, as JSON does.
    pub(super) written: Vec<String>,
    /// A declaration for each column of a database's table. Empty in other formats.
    pub(super) declarations: Vec<Declaration>,
    /// The number of records.
    pub(super) count: u64,
    /// The line on which the table starts, in a format that can have titles above the table.
    pub(super) first_line: Option<u64>,
    pub(super) warnings: Vec<Warning>,
}

/// What a database says about a column.
#[derive(Default)]
pub(super) struct Declaration {
    /// The column's type. None for text, since a text column may also hold dates.
    pub(super) kind: Option<FieldType>,
    /// The name of the table that the column refers to, and the position of the key column there.
    pub(super) foreign_key: Option<(String, usize)>,
}

impl Row {
    /// Empties the row for the record that starts on `line`.
    pub(super) fn start(&mut self, line: u64) {
        self.line = line;
        self.cells.clear();
        self.declared.clear();
    }

    pub(super) fn push(&mut self, cell: &str, declared: DeclaredType) {
        self.cells.push_field(cell);
        self.declared.push(declared);
    }

    /// Adds a cell at the position `column`, and pads any gap before it with blank cells.
    pub(super) fn put(&mut self, column: usize, cell: &str, declared: DeclaredType) -> Result<()> {
        if column >= MAX_FIELDS {
            return Err(ImportError::TooManyFields { line: self.line }.into());
        }
        if self.cells.as_slice().len() + cell.len() > MAX_RECORD_BYTES {
            return Err(ImportError::RecordTooLarge { line: self.line }.into());
        }
        while self.cells.len() < column {
            self.push("", DeclaredType::Nothing);
        }
        self.push(cell, declared);
        Ok(())
    }

    pub(super) fn declared(&self, column: usize) -> DeclaredType {
        self.declared.get(column).copied().unwrap_or_default()
    }

    /// Replaces each cell with `respell(cell)`.
    pub(super) fn respell(&mut self, respell: impl FnMut(&str) -> &str) {
        self.cells = self.cells.iter().map(respell).collect();
    }

    pub(super) fn is_blank(&self) -> bool {
        self.cells.as_slice().trim_start().is_empty()
    }

    /// The number of cells up to and including the last non-empty cell. Spreadsheets pad rows with
    /// empty cells, which do not count as columns.
    pub(super) fn width(&self) -> usize {
        let padding = self.cells.iter().rev().take_while(|cell| cell.is_empty()).count();
        self.cells.len() - padding
    }

    /// Returns the cells that are neither empty nor only whitespace.
    pub(super) fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().filter(|cell| !cell.trim().is_empty())
    }

    pub(super) fn filled_count(&self) -> usize {
        self.filled().count()
    }

    /// Fails if the row has too many cells, or a cell that is too large.
    pub(super) fn check(&self) -> Result<(), ImportError> {
        let may_have_large_cell = self.cells.as_slice().len() > MAX_CELL_BYTES;
        if self.width() > MAX_FIELDS {
            Err(ImportError::TooManyFields { line: self.line })
        } else if may_have_large_cell && self.cells.iter().any(|cell| cell.len() > MAX_CELL_BYTES) {
            Err(ImportError::CellTooLarge { line: self.line })
        } else {
            Ok(())
        }
    }
}

impl TableSummary {
    /// The position and the name of each column that makes a field, in the order of the fields.
    pub(super) fn columns(&self) -> impl Iterator<Item = (usize, &str)> {
        (0..self.names.len()).filter_map(|field_position| {
            let column = self.order.get(field_position).copied().unwrap_or(field_position);
            let name = self.names[column].as_deref()?;
            Some((column, name))
        })
    }
}

/// Returns a unique name for each of `width` columns. An unnamed column is named after its
/// position, as in `Field 3`. A repeated name gets a number.
pub(super) fn distinct_names(given: &[String], width: usize) -> Vec<String> {
    let given: Vec<&str> = given.iter().map(|name| name.trim()).collect();
    let mut names: Vec<String> = Vec::new();
    for index in 0..width {
        let given_name = given.get(index).copied().filter(|name| !name.is_empty());
        let wanted = match given_name {
            Some(name) => name.to_owned(),
            None => format!("Field {}", index + 1),
        };
        // A generated name must not collide with a name that the file gives to a later column.
        let is_taken = |name: &str| {
            let is_generated = given_name != Some(name);
            names.iter().any(|other| is_same_name(other, name))
                || (is_generated && given.iter().any(|other| is_same_name(other, name)))
        };
        names.push(free_name(&wanted, is_taken));
    }
    names
}
