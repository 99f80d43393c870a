//! Finding the records that link to others.

use std::collections::HashSet;
use std::sync::Arc;

use super::select::rows_where;
use crate::error::Result;
use crate::id::{FieldId, RowId, TableId};
use crate::read::Reader;
use crate::schema::Table;
use crate::value::Reference;

/// The records that link, through one field, to those in question.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Dependents {
    pub table: Arc<Table>,
    pub field: FieldId,
    pub rows: Vec<RowId>,
}

/// The records that link to any of `rows`, for each field that could.
pub fn dependents(reader: &Reader, table: TableId, rows: &[RowId]) -> Result<Vec<Dependents>> {
    let mut links = reader.catalogue().links_to(table).peekable();
    if links.peek().is_none() {
        return Ok(Vec::new());
    }
    let bare = reader.catalogue().table(table)?.only(|_| false);
    let ids: HashSet<_> = reader.records(&bare, rows)?.iter().map(|record| record.id).collect();
    let leads_there =
        |cell: &str| Reference::parse(cell).is_some_and(|link| ids.contains(&link.record()));
    links
        .map(|(table, field)| {
            let rows = rows_where(reader, table, field.id, leads_there)?;
            Ok(Dependents { table: table.clone(), field: field.id, rows })
        })
        .collect()
}

/// The links that would lead nowhere if `rows` were deleted.
pub fn left_dangling(reader: &Reader, table: TableId, rows: &[RowId]) -> Result<Vec<Dependents>> {
    let (mut dependents, deleted) =
        (dependents(reader, table, rows)?, HashSet::<_>::from_iter(rows));
    for own in dependents.iter_mut().filter(|dependents| dependents.table.id == table) {
        own.rows.retain(|row| !deleted.contains(row));
    }
    dependents.retain(|dependents| !dependents.rows.is_empty());
    Ok(dependents)
}
