//! The records of several documents, held in memory with their columns matched by name.

use csv::StringRecord;

use super::infer::Survey;
use super::row::{Declared, Row};
use super::{Import, ImportError, ImportOptions, ImportSource, MAX_FIELDS};
use crate::{Error, Format, Monitor, Result};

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
    /// Adds all of a document's records, or none.
    pub(crate) fn add(
        &mut self,
        document: ImportSource,
        encoding: Option<String>,
        monitor: &Monitor,
    ) -> Result<()> {
        let (ends_a_line, mut rows) = (document.ends_a_line(), Vec::new());
        let import = Import::recognise(
            document,
            ImportOptions { encoding, keeps_guards: true, ..Default::default() },
            monitor,
        )?;
        let reading = import.read(monitor, |row| {
            rows.push(row.clone());
            Ok(())
        })?;
        let is_cut_off = |last: &&Row| {
            import.contents.delimiter().is_some()
                && !ends_a_line
                && last.cells.len() < reading.names.len()
        };
        if let Some(last) = rows.last().filter(is_cut_off) {
            let cause = ImportError::Malformed {
                format: "CSV",
                line: last.line,
                cause: "it breaks off".to_owned(),
            };
            return Err(Error::Import { file: import.file_name(), cause });
        }

        let new: Vec<_> = reading
            .columns()
            .map(|(_, name)| name.to_owned())
            .filter(|name| !self.names.contains(name))
            .collect();
        if self.names.len() + new.len() >= MAX_FIELDS {
            return Err(Error::TooManyFields);
        }
        self.names.extend(new);
        let origins: Vec<_> = self
            .names
            .iter()
            .map(|name| reading.columns().find(|(_, own)| own == name).map(|(column, _)| column))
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
        Ok(())
    }

    pub(crate) fn names(&self) -> &[String] {
        &self.names
    }

    pub(crate) fn records(&self) -> impl ExactSizeIterator<Item = Gathered<'_>> {
        self.rows.iter().map(Gathered)
    }

    /// How a column is written, if it is meant for a field of format `target`.
    pub(crate) fn format(&self, column: usize, target: Option<Format>) -> Format {
        let judge = |import| self.survey.judge(import, column, &self.names[column], target).format;
        self.import.as_ref().map_or(Format::of(crate::FieldType::Text), judge)
    }
}

impl<'a> Gathered<'a> {
    /// None if the record does not mention the column.
    pub(crate) fn cell(self, column: usize) -> Option<&'a str> {
        self.0.cells.get(column).filter(|_| self.0.declared(column) != Declared::Absent)
    }
}
