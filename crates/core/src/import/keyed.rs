//! Turns the named values of JSON or XML records into rows. Columns come as their names do.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::row::{Declared, Reading, Row, Visit, distinct_names};
use crate::error::{ImportError, Result};
use crate::limits::MAX_FIELDS;

/// Where a value is within its record. Two places may have one name, as `{"a.b": 1}` and `{"a": {"b": 1}}` do.
#[derive(Default, Clone, PartialEq, Eq, Hash)]
pub(super) struct Place {
    /// None for the record itself.
    name: Option<String>,
    origin: u64,
}

impl Place {
    /// `origin` tells it from others of this name.
    pub(super) fn below(&self, name: &str, origin: impl Hash) -> Self {
        let mut hasher = DefaultHasher::new();
        (self.origin, name, origin).hash(&mut hasher);
        let name =
            self.name.as_ref().map_or_else(|| name.to_owned(), |parent| format!("{parent}.{name}"));
        Self { name: Some(name), origin: hasher.finish() }
    }

    pub(super) fn is_record(&self) -> bool {
        self.name.is_none()
    }
}

pub(super) struct Keyed<'a> {
    visit: Visit<'a>,
    /// A place has several if a record has had it more than once.
    columns: HashMap<Place, Vec<usize>>,
    names: Vec<String>,
    is_used: Vec<bool>,
    /// The record being read.
    cells: Vec<(String, Declared)>,
    row: Row,
    count: u64,
}

impl<'a> Keyed<'a> {
    pub(super) fn new(visit: Visit<'a>) -> Self {
        Self {
            visit,
            columns: HashMap::new(),
            names: Vec::new(),
            is_used: Vec::new(),
            cells: Vec::new(),
            row: Row::default(),
            count: 0,
        }
    }

    pub(super) fn begin(&mut self, line: u64) {
        self.row.start(line);
    }

    pub(super) fn set(&mut self, place: &Place, text: &str, declared: Declared) -> Result<()> {
        let mut known = self.columns.get(place).into_iter().flatten().copied();
        let column = match known.find(|&column| self.cells[column].1 == Declared::Absent) {
            Some(column) => column,
            None if self.names.len() == MAX_FIELDS => {
                return Err(ImportError::TooManyFields { line: self.row.line }.into());
            }
            None => self.add_column(place),
        };
        self.cells[column].0.push_str(text);
        self.cells[column].1 = declared;
        self.is_used[column] |= !text.is_empty();
        Ok(())
    }

    pub(super) fn end(&mut self) -> Result<()> {
        for (text, declared) in &mut self.cells {
            self.row.push(text, std::mem::replace(declared, Declared::Absent));
            text.clear();
        }
        self.count += 1;
        (self.visit)(&mut self.row)
    }

    /// A name that was only ever blank, or the parent of others, makes no field of its own.
    pub(super) fn finish(self) -> Reading {
        let is_parent = |name: &str| {
            self.names
                .iter()
                .any(|other| other.strip_prefix(name).is_some_and(|rest| rest.starts_with('.')))
        };
        let names = distinct_names(&self.names, self.names.len()).into_iter().enumerate();
        let names = names.map(|(column, name)| {
            (self.is_used[column] || !is_parent(&self.names[column])).then_some(name)
        });
        Reading {
            names: names.collect(),
            written: self.names.clone(),
            count: self.count,
            ..Reading::default()
        }
    }

    fn add_column(&mut self, place: &Place) -> usize {
        self.columns.entry(place.clone()).or_default().push(self.names.len());
        self.names.push(place.name.clone().unwrap_or_default());
        self.is_used.push(false);
        self.cells.push((String::new(), Declared::Absent));
        self.names.len() - 1
    }
}
