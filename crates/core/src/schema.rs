use serde::{Deserialize, Serialize};

use crate::{Error, FieldId, Format, Result, RowId, TableId, Value};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Table {
    pub id: TableId,
    pub name: String,
    pub fields: Vec<Field>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Field {
    pub id: FieldId,
    pub name: String,
    pub format: Format,
}

/// A record's cells as they were written, in the order of its table's fields.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Record {
    pub row: RowId,
    pub cells: Vec<Option<String>>,
}

impl Table {
    pub fn field(&self, id: FieldId) -> Result<&Field> {
        self.fields.iter().find(|field| field.id == id).ok_or(Error::Deleted("field"))
    }

    pub fn field_named(&self, name: &str) -> Result<&Field> {
        self.fields.iter().find(|field| is_same_name(&field.name, name)).ok_or_else(|| {
            Error::UnknownField {
                name: name.to_owned(),
                known: self.fields.iter().map(|field| field.name.clone()).collect(),
            }
        })
    }

    pub fn values<'a>(&'a self, record: &'a Record) -> impl Iterator<Item = Value<'a>> {
        self.fields
            .iter()
            .zip(&record.cells)
            .map(|(field, cell)| field.format.read(cell.as_deref().unwrap_or_default()))
    }
}

/// Names differ by more than case, because they are also names in SQL.
pub(crate) fn is_same_name(a: &str, b: &str) -> bool {
    a.chars().flat_map(char::to_lowercase).eq(b.chars().flat_map(char::to_lowercase))
}

/// `name`, or the first of `name 2`, `name 3`… that is free.
pub fn free_name(name: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let mut candidate = name.to_owned();
    let mut number = 1;
    while is_taken(&candidate) {
        number += 1;
        candidate = format!("{name} {number}");
    }
    candidate
}
