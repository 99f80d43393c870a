//! What every format is read into.

use csv::StringRecord;

use super::Warning;
use crate::error::{ImportError, Result};
use crate::limits::{MAX_CELL_BYTES, MAX_FIELDS, MAX_RECORD_BYTES};
use crate::schema::{free_name, is_same_name};
use crate::value::FieldType;

pub(super) type Visit<'a> = &'a mut dyn FnMut(&mut Row) -> Result<()>;

#[derive(Default, Clone)]
pub(super) struct Row {
    pub(super) line: u64,
    pub(super) cells: StringRecord,
    /// One for each cell, or none at all in a format without types.
    pub(super) declared: Vec<Declared>,
    pub(super) is_from_sheet: bool,
    /// The addresses behind cells, by column. They become cells before the row is a record.
    pub(super) hyperlinks: Vec<(usize, String)>,
}

/// What a file says about a cell's type.
#[derive(Debug, Default, Clone, Copy, PartialEq, Eq)]
pub(super) enum Declared {
    #[default]
    Nothing,
    /// In the standard spelling, whatever its column's other cells look like.
    Number,
    /// No number or boolean, but perhaps a date: JSON has no other way to write one.
    String,
    Text,
    /// The record has no such key, which is not the same as a blank when it updates another.
    Absent,
}

/// What is known once a file has been read to its end.
#[derive(Default)]
pub(super) struct Reading {
    /// `None` for a column that makes no field.
    pub(super) names: Vec<Option<String>>,
    /// The columns in the order of their fields. Empty if that is their own order.
    pub(super) order: Vec<usize>,
    /// In a format that names each value, all names exactly as they were written.
    pub(super) written: Vec<String>,
    /// One for each column of a database's table.
    pub(super) declarations: Vec<Declaration>,
    pub(super) count: u64,
    /// Where the table starts, in a format that can have titles above it.
    pub(super) first_line: Option<u64>,
    pub(super) warnings: Vec<Warning>,
}

/// What a database says about a column.
#[derive(Default)]
pub(super) struct Declaration {
    /// None for text, which may be dates.
    pub(super) kind: Option<FieldType>,
    /// The table that it refers to, and the position of the column there.
    pub(super) foreign_key: Option<(String, usize)>,
}

impl Row {
    pub(super) fn start(&mut self, line: u64) {
        self.line = line;
        self.cells.clear();
        self.declared.clear();
    }

    pub(super) fn push(&mut self, cell: &str, declared: Declared) {
        self.cells.push_field(cell);
        self.declared.push(declared);
    }

    /// Adds a cell in a later column, with blanks up to there.
    pub(super) fn put(&mut self, column: usize, cell: &str, declared: Declared) -> Result<()> {
        if column >= MAX_FIELDS {
            return Err(ImportError::TooManyFields { line: self.line }.into());
        } else if self.cells.as_slice().len() + cell.len() > MAX_RECORD_BYTES {
            return Err(ImportError::RecordTooLarge { line: self.line }.into());
        }
        (self.cells.len()..column).for_each(|_| self.push("", Declared::Nothing));
        self.push(cell, declared);
        Ok(())
    }

    pub(super) fn declared(&self, column: usize) -> Declared {
        self.declared.get(column).copied().unwrap_or_default()
    }

    pub(super) fn respell(&mut self, respell: impl FnMut(&str) -> &str) {
        self.cells = self.cells.iter().map(respell).collect();
    }

    pub(super) fn is_blank(&self) -> bool {
        self.cells.as_slice().trim_start().is_empty()
    }

    /// Up to the last cell that is filled. Spreadsheets pad rows; that makes no columns.
    pub(super) fn width(&self) -> usize {
        self.cells.len() - self.cells.iter().rev().take_while(|cell| cell.is_empty()).count()
    }

    pub(super) fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().filter(|cell| !cell.trim().is_empty())
    }

    pub(super) fn filled_count(&self) -> usize {
        self.filled().count()
    }

    pub(super) fn check(&self) -> Result<(), ImportError> {
        let may_be_large = self.cells.as_slice().len() > MAX_CELL_BYTES;
        if self.width() > MAX_FIELDS {
            Err(ImportError::TooManyFields { line: self.line })
        } else if may_be_large && self.cells.iter().any(|cell| cell.len() > MAX_CELL_BYTES) {
            Err(ImportError::CellTooLarge { line: self.line })
        } else {
            Ok(())
        }
    }
}

impl Reading {
    /// The columns that make fields, each with its name.
    pub(super) fn columns(&self) -> impl Iterator<Item = (usize, &str)> {
        let columns = (0..self.names.len())
            .map(|position| self.order.get(position).copied().unwrap_or(position));
        columns.filter_map(|column| Some((column, self.names[column].as_deref()?)))
    }
}

/// A distinct name for each of `width` columns.
pub(super) fn distinct_names(given: &[String], width: usize) -> Vec<String> {
    let given: Vec<&str> = given.iter().map(|name| name.trim()).collect();
    let mut names: Vec<String> = Vec::new();
    for index in 0..width {
        let own = given.get(index).copied().filter(|name| !name.is_empty());
        // A name that is made up gives way to one that a later column really has.
        let is_taken = |name: &str| {
            let is_made_up = own != Some(name);
            names.iter().any(|other| is_same_name(other, name))
                || (is_made_up && given.iter().any(|other| is_same_name(other, name)))
        };
        names.push(free_name(
            &own.map_or_else(|| format!("Field {}", index + 1), str::to_owned),
            is_taken,
        ));
    }
    names
}
