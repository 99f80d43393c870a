//! Turns records with named values, as in JSON and XML, into rows. Each new name adds a column.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::row::{DeclaredType, Row, TableSummary, Visit, distinct_names};
use crate::error::{ImportError, Result};
use crate::limits::MAX_FIELDS;

/// The location of a value within its record.
///
/// Two paths may have the same name and still make two columns, such as the paths in `{"a.b": 1}`
/// and `{"a": {"b": 1}}`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct ValuePath {
    /// The names of all steps, joined with dots. `None` for the record itself.
    name: Option<String>,
    /// A hash of the steps, which distinguishes paths of the same name.
    steps_hash: u64,
}

impl ValuePath {
    /// The path of the record itself.
    pub(super) fn record() -> Self {
        Self { name: None, steps_hash: 0 }
    }

    pub(super) fn is_record(&self) -> bool {
        self.name.is_none()
    }

    pub(super) fn child(&self, name: &str) -> Self {
        self.child_of_kind(name, ())
    }

    /// Like [`Self::child`], but `kind` distinguishes children of the same name, such as an XML
    /// attribute and an element.
    pub(super) fn child_of_kind(&self, name: &str, kind: impl Hash) -> Self {
        let mut hasher = DefaultHasher::new();
        self.steps_hash.hash(&mut hasher);
        name.hash(&mut hasher);
        kind.hash(&mut hasher);

        let full_name = match &self.name {
            Some(parent_name) => format!("{parent_name}.{name}"),
            None => name.to_owned(),
        };
        Self { name: Some(full_name), steps_hash: hasher.finish() }
    }
}

/// Builds records one value at a time, and passes each record to `visit` as a row.
///
/// For each record, call [`Self::begin_record`], then [`Self::set`] for each value, and then
/// [`Self::end_record`].
pub(super) struct KeyedRecords<'a> {
    visit: Visit<'a>,
    columns: Vec<Column>,
    /// The positions in `columns` for each path. A path has several columns if it occurred more
    /// than once in one record.
    positions_by_path: HashMap<ValuePath, Vec<usize>>,
    row: Row,
    record_count: u64,
}

struct Column {
    name: String,
    /// Whether any record has had a value here that is not blank.
    has_values: bool,
    /// The cell of the record that is being read.
    text: String,
    /// [`DeclaredType::Absent`] until the record that is being read has set this column.
    declared: DeclaredType,
}

impl<'a> KeyedRecords<'a> {
    pub(super) fn new(visit: Visit<'a>) -> Self {
        Self {
            visit,
            columns: Vec::new(),
            positions_by_path: HashMap::new(),
            row: Row::default(),
            record_count: 0,
        }
    }

    pub(super) fn begin_record(&mut self, line: u64) {
        self.row.start(line);
    }

    pub(super) fn set(
        &mut self,
        path: &ValuePath,
        text: &str,
        declared: DeclaredType,
    ) -> Result<()> {
        let position = match self.find_unset_column(path) {
            Some(position) => position,
            None => self.add_column(path)?,
        };
        let column = &mut self.columns[position];
        column.text.push_str(text);
        column.declared = declared;
        column.has_values |= !text.is_empty();
        Ok(())
    }

    pub(super) fn end_record(&mut self) -> Result<()> {
        for column in &mut self.columns {
            self.row.push(&column.text, column.declared);
            column.text.clear();
            column.declared = DeclaredType::Absent;
        }
        self.record_count += 1;
        (self.visit)(&mut self.row)
    }

    /// Returns the summary with the column names. A column that was always blank gets no field if
    /// it is the parent of other columns, as `a` is with `{"a": null}` and `{"a": {"b": 1}}`.
    pub(super) fn finish(self) -> TableSummary {
        let written: Vec<_> = self.columns.iter().map(|column| column.name.clone()).collect();
        let mut names = Vec::new();
        for (column, name) in self.columns.iter().zip(distinct_names(&written, written.len())) {
            let makes_field = column.has_values || !self.has_children(column);
            names.push(if makes_field { Some(name) } else { None });
        }
        TableSummary { names, written, count: self.record_count, ..TableSummary::default() }
    }

    /// Returns the first column for `path` that the current record has not set yet.
    fn find_unset_column(&self, path: &ValuePath) -> Option<usize> {
        let mut positions = self.positions_by_path.get(path)?.iter().copied();
        positions.find(|&position| self.columns[position].declared == DeclaredType::Absent)
    }

    fn add_column(&mut self, path: &ValuePath) -> Result<usize> {
        let position = self.columns.len();
        if position == MAX_FIELDS {
            return Err(ImportError::TooManyFields { line: self.row.line }.into());
        }
        self.positions_by_path.entry(path.clone()).or_default().push(position);
        self.columns.push(Column {
            name: path.name.clone().unwrap_or_default(),
            has_values: false,
            text: String::new(),
            declared: DeclaredType::Absent,
        });
        Ok(position)
    }

    fn has_children(&self, parent: &Column) -> bool {
        let prefix = format!("{}.", parent.name);
        self.columns.iter().any(|column| column.name.starts_with(&prefix))
    }
}
