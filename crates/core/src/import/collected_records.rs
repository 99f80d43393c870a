//! The records of a live table's documents, held in memory with their columns matched by name.
//!
//! A source may deliver many documents, such as pages or events, and each may have other columns.

use csv::StringRecord;

use super::infer::survey::Survey;
use super::infer::{Column, Inference};
use super::row::{DeclaredType, Row, TableSummary};
use super::{Import, ImportOptions, ImportSource};
use crate::error::{Error, ImportError, Result};
use crate::limits::MAX_FIELDS;
use crate::monitor::Monitor;
use crate::schema::free_name;
use crate::value::{FieldType, Format};

/// The records of all documents so far, as one table.
#[derive(Default)]
pub(crate) struct CollectedRecords {
    /// The names of the columns of all documents, in the order in which they first appeared.
    names: Vec<String>,
    /// Each row has a cell for each of the names that were known when the row was added.
    rows: Vec<Row>,
    survey: Survey,
    /// The latest document that had records. Its format and delimiter help to infer types.
    latest_import: Option<Import>,
}

/// One of the collected records.
#[derive(Clone, Copy)]
pub(crate) struct CollectedRecord<'a> {
    row: &'a Row,
}

/// A column of one document.
struct DocumentColumn {
    /// The position of the column's cell in the document's rows.
    position: usize,
    name: String,
}

impl CollectedRecords {
    /// Adds all of a document's records, or none. Returns the names of the document's columns.
    pub(crate) fn add(
        &mut self,
        document: ImportSource,
        encoding: Option<String>,
        monitor: &Monitor,
    ) -> Result<Vec<String>> {
        let ends_with_line_break = document.ends_with_line_break();
        let options = ImportOptions {
            encoding,
            keeps_guards: true,
            has_row_names: Some(false),
            ..ImportOptions::default()
        };
        let import = Import::prepare_blocking(vec![document.into_feed()], options, monitor)?;
        let mut rows = Vec::new();
        let summary = import.read(monitor, |row| {
            rows.push(row.clone());
            Ok(())
        })?;

        // A short last line usually means that the document is truncated or ends in an error
        // message. It counts as a record only if it ends with a line break and other lines are
        // short too.
        let is_short = |row: &Row| row.cells.len() < summary.names.len();
        if let Some((last, others)) = rows.split_last()
            && import.contents().is_delimited_text()
            && is_short(last)
            && !(ends_with_line_break && others.iter().any(is_short))
        {
            let cause = "it breaks off".to_owned();
            let cause = ImportError::Malformed { format: "CSV", line: last.line, cause };
            return Err(Error::Import { file: import.file_name(), cause });
        }

        let columns = columns_as_written(&summary);
        self.add_names(&columns)?;
        self.add_rows(rows, &columns);
        self.latest_import = Some(import);
        Ok(columns.into_iter().map(|column| column.name).collect())
    }

    fn add_names(&mut self, columns: &[DocumentColumn]) -> Result<()> {
        let names = columns.iter().map(|column| &column.name);
        let new_names: Vec<_> = names.filter(|name| !self.names.contains(name)).cloned().collect();
        if self.names.len() + new_names.len() >= MAX_FIELDS {
            return Err(Error::TooManyFields);
        }
        self.names.extend(new_names);
        Ok(())
    }

    /// Adds a document's rows, with their cells moved into the order of `self.names`.
    fn add_rows(&mut self, rows: Vec<Row>, columns: &[DocumentColumn]) {
        let mut positions_in_document = Vec::new();
        for name in &self.names {
            let column = columns.iter().find(|column| column.name == *name);
            positions_in_document.push(column.map(|column| column.position));
        }

        for row in rows {
            let cells = StringRecord::with_capacity(row.cells.as_slice().len(), self.names.len());
            let mut reordered = Row { line: row.line, cells, ..Row::default() };
            for &position in &positions_in_document {
                if let Some(position) = position
                    && let Some(cell) = row.cells.get(position)
                {
                    reordered.push(cell, row.declared(position));
                } else {
                    reordered.push("", DeclaredType::Absent);
                }
            }
            self.survey.add(&reordered);
            self.rows.push(reordered);
        }
    }

    /// The names of all columns. A column is identified by its position in this list.
    pub(crate) fn names(&self) -> &[String] {
        &self.names
    }

    pub(crate) fn records(&self) -> impl ExactSizeIterator<Item = CollectedRecord<'_>> {
        self.rows.iter().map(|row| CollectedRecord { row })
    }

    /// Whether a column has no values, and exists only because an object was `null` in some record:
    /// as `address` does beside `address.city`. `known` lists the names of columns from earlier
    /// fetches.
    pub(crate) fn is_empty_parent_column(&self, column: usize, known: &[String]) -> bool {
        let name = &self.names[column];
        let has_members = self.names.iter().chain(known).any(|other| is_parent(name, other));
        has_members && self.records().all(|record| record.cell(column).is_none_or(str::is_empty))
    }

    /// Returns the columns of the objects that contain `name`, such as `address` for
    /// `address.city`.
    pub(crate) fn parents_of(&self, name: &str) -> Vec<usize> {
        (0..self.names.len()).filter(|&column| is_parent(&self.names[column], name)).collect()
    }

    /// Infers a column's format. `target` is the format of the existing field that the column goes
    /// into, if any. Its decimal mark and date order take precedence, so that one odd value cannot
    /// change the meaning of the other values.
    pub(crate) fn format(&self, column: usize, target: Option<Format>) -> Format {
        match self.infer(column, target) {
            Some(inference) => inference.format,
            None => Format::of(FieldType::Text),
        }
    }

    /// Whether the column has dates, and nothing shows whether the day or the month comes first.
    pub(crate) fn has_doubtful_dates(&self, column: usize) -> bool {
        self.infer(column, None).is_some_and(|inference| inference.doubtful_date.is_some())
    }

    /// None until a document has been added.
    fn infer(&self, column: usize, target: Option<Format>) -> Option<Inference> {
        let mut import = self.latest_import.clone()?;
        import.options = ImportOptions {
            date_order: target.and_then(|target| target.date_order),
            decimal_mark: target.map(|target| target.decimal_mark),
            ..ImportOptions::default()
        };
        let to_infer = Column {
            import: &import,
            survey: &self.survey,
            position: column,
            name: &self.names[column],
            target,
            declared: None,
        };
        Some(to_infer.infer())
    }
}

impl<'a> CollectedRecord<'a> {
    /// None if the record does not mention the column.
    pub(crate) fn cell(self, column: usize) -> Option<&'a str> {
        if self.row.declared(column) == DeclaredType::Absent {
            return None;
        }
        self.row.cells.get(column)
    }
}

/// Returns the document's columns, named as in the document. An ordinary import also numbers names
/// that differ only in case, in order of appearance. That order may change from document to
/// document, so here only names that are exactly equal get a number.
fn columns_as_written(summary: &TableSummary) -> Vec<DocumentColumn> {
    let mut columns = Vec::new();
    if summary.written.is_empty() {
        for (position, name) in summary.columns() {
            columns.push(DocumentColumn { position, name: name.to_owned() });
        }
        return columns;
    }
    for (position, written) in summary.written.iter().enumerate() {
        let wanted = match written.trim() {
            "" => "Field",
            name => name,
        };
        let name = free_name(wanted, |name| columns.iter().any(|other| other.name == name));
        columns.push(DocumentColumn { position, name });
    }
    columns
}

/// Whether `name` is the path of a value inside the object `parent`.
fn is_parent(parent: &str, name: &str) -> bool {
    name.strip_prefix(parent).is_some_and(|rest| rest.starts_with('.'))
}
