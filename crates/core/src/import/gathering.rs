//! The records of several documents, held in memory with their columns matched by name.

use csv::StringRecord;

use super::infer::{Column, Inference};
use super::row::{Declared, Reading, Row};
use super::survey::Survey;
use super::{Import, ImportOptions, ImportSource};
use crate::error::{Error, ImportError, Result};
use crate::limits::MAX_FIELDS;
use crate::monitor::Monitor;
use crate::value::Format;

#[derive(Default)]
pub(crate) struct Gathering {
    names: Vec<String>,
    rows: Vec<Row>,
    survey: Survey,
    /// The latest document that had records, whose dialect helps to judge types.
    import: Option<Import>,
}

/// One record.
#[derive(Clone, Copy)]
pub(crate) struct Gathered<'a>(&'a Row);

impl Gathering {
    /// Adds all of a document's records, or none. Gives the columns that it has.
    pub(crate) fn add(
        &mut self,
        document: ImportSource,
        encoding: Option<String>,
        monitor: &Monitor,
    ) -> Result<Vec<String>> {
        let (ends_a_line, mut rows) = (document.ends_a_line(), Vec::new());
        let import = Import::recognise(
            vec![document.into_feed()],
            ImportOptions {
                encoding,
                keeps_guards: true,
                has_row_names: Some(false),
                ..Default::default()
            },
            monitor,
        )?;
        let reading = import.read(monitor, |row| {
            rows.push(row.clone());
            Ok(())
        })?;
        let is_short = |row: &Row| row.cells.len() < reading.names.len();
        // A short last line among whole ones is cut off, or an error message.
        if let Some((last, others)) = rows.split_last()
            && import.contents().delimiter().is_some()
            && is_short(last)
            && !(ends_a_line && others.iter().any(is_short))
        {
            let cause = ImportError::Malformed {
                format: "CSV",
                line: last.line,
                cause: "it breaks off".to_owned(),
            };
            return Err(Error::Import { file: import.file_name(), cause });
        }

        let columns = exact_columns(&reading);
        let new: Vec<_> = columns
            .iter()
            .map(|(_, name)| name.clone())
            .filter(|name| !self.names.contains(name))
            .collect();
        if self.names.len() + new.len() >= MAX_FIELDS {
            return Err(Error::TooManyFields);
        }
        self.names.extend(new);
        let origins: Vec<_> = self
            .names
            .iter()
            .map(|name| columns.iter().find(|(_, own)| own == name).map(|&(column, _)| column))
            .collect();
        for row in rows {
            let cells = StringRecord::with_capacity(row.cells.as_slice().len(), origins.len());
            let mut placed = Row { line: row.line, cells, ..Row::default() };
            for origin in &origins {
                let cell =
                    origin.and_then(|column| Some((row.cells.get(column)?, row.declared(column))));
                let (text, declared) = cell.unwrap_or(("", Declared::Absent));
                placed.push(text, declared);
            }
            self.survey.add(&placed);
            self.rows.push(placed);
        }
        self.import = Some(import);
        Ok(columns.into_iter().map(|(_, name)| name).collect())
    }

    pub(crate) fn names(&self) -> &[String] {
        &self.names
    }

    pub(crate) fn records(&self) -> impl ExactSizeIterator<Item = Gathered<'_>> {
        self.rows.iter().map(Gathered)
    }

    /// Whether a column is only the `null` of an object, whose members are among `known` or gathered.
    pub(crate) fn is_bare_parent(&self, column: usize, known: &[String]) -> bool {
        self.names.iter().chain(known).any(|other| is_parent(&self.names[column], other))
            && self.records().all(|record| record.cell(column).is_none_or(str::is_empty))
    }

    /// The columns of the objects that `name` is within.
    pub(crate) fn parents_of(&self, name: &str) -> Vec<usize> {
        (0..self.names.len()).filter(|&column| is_parent(&self.names[column], name)).collect()
    }

    /// How a column is written. A field that it goes into keeps its conventions, so that one odd value
    /// cannot change what the others mean.
    pub(crate) fn format(&self, column: usize, target: Option<Format>) -> Format {
        self.judge(column, target)
            .map_or(Format::of(crate::value::FieldType::Text), |inference| inference.format)
    }

    pub(crate) fn has_doubtful_dates(&self, column: usize) -> bool {
        self.judge(column, None).is_some_and(|inference| inference.doubtful_date.is_some())
    }

    fn judge(&self, column: usize, target: Option<Format>) -> Option<Inference> {
        let options = ImportOptions {
            date_order: target.and_then(|target| target.date_order),
            decimal_mark: target.map(|target| target.decimal_mark),
            ..Default::default()
        };
        let import = &Import { options, ..self.import.clone()? };
        let name = &self.names[column];
        Some(
            Column { import, survey: &self.survey, position: column, name, target, declared: None }
                .infer(),
        )
    }
}

impl<'a> Gathered<'a> {
    /// None if the record does not mention the column.
    pub(crate) fn cell(self, column: usize) -> Option<&'a str> {
        self.0.cells.get(column).filter(|_| self.0.declared(column) != Declared::Absent)
    }
}

/// A file's names are numbered in the order that they come, which differs from document to document.
fn exact_columns(reading: &Reading) -> Vec<(usize, String)> {
    if reading.written.is_empty() {
        return reading.columns().map(|(column, name)| (column, name.to_owned())).collect();
    }
    let mut columns = Vec::<(usize, String)>::new();
    for (column, name) in reading.written.iter().enumerate() {
        let name = Some(name.trim()).filter(|name| !name.is_empty()).unwrap_or("Field");
        columns.push((
            column,
            crate::schema::free_name(name, |name| columns.iter().any(|(_, taken)| taken == name)),
        ));
    }
    columns
}

fn is_parent(parent: &str, name: &str) -> bool {
    name.strip_prefix(parent).is_some_and(|rest| rest.starts_with('.'))
}
