//! Finding the records that link to given ones.

use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::columns::with_columns;
use crate::error::Result;
use crate::id::{FieldId, RecordId, RowId, TableId};
use crate::monitor::Monitor;
use crate::read::Reader;
use crate::schema::Table;
use crate::storage::{existing_record_ids, scan_existing_cells};
use crate::value::Reference;

/// The links to a few records are asked for again and again, as a form is opened for one after another,
/// so they are found in the cache. More records than this are asked for once, before they are deleted.
/// The file is then scanned, since caching a link's column takes the label of every linked record.
const MAX_TARGETS_FOR_CACHE: usize = 1_000;

/// The records that link to the given ones through one field.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Dependents {
    /// The table that has the link field.
    pub table: Arc<Table>,
    pub field: FieldId,
    /// In rising order.
    pub rows: Vec<RowId>,
}

/// For each link field that leads to `table`, the records that link to any of `rows`.
pub fn dependents(reader: &Reader, table: TableId, rows: &[RowId]) -> Result<Vec<Dependents>> {
    let link_fields: Vec<_> = reader.catalogue().links_to(table).collect();
    if link_fields.is_empty() {
        return Ok(Vec::new());
    }
    let table = reader.catalogue().table(table)?;
    let targets = Targets::read(reader, table.id, rows)?;

    let mut dependents = Vec::new();
    for (linking_table, field) in link_fields {
        let rows = if targets.sorted_ids.len() <= MAX_TARGETS_FOR_CACHE {
            find_in_cache(reader, linking_table, field.id, &targets)?
        } else {
            find_in_file(reader, linking_table, field.id, &targets)?
        };
        dependents.push(Dependents { table: linking_table.clone(), field: field.id, rows });
    }
    Ok(dependents)
}

/// The records whose links would lead nowhere if `rows` were deleted.
pub fn left_dangling(reader: &Reader, table: TableId, rows: &[RowId]) -> Result<Vec<Dependents>> {
    let mut all_dependents = dependents(reader, table, rows)?;
    for dependents in &mut all_dependents {
        // A table may link to itself, and the links of a record that is deleted too do not matter.
        if dependents.table.id == table {
            let deleted: FixedBitSet = rows.iter().map(|row| row.index()).collect();
            dependents.rows.retain(|row| !deleted.contains(row.index()));
        }
    }
    all_dependents.retain(|dependents| !dependents.rows.is_empty());
    Ok(all_dependents)
}

/// The records to which links are looked for. A sorted list takes only 16 bytes for each.
struct Targets {
    sorted_ids: Vec<RecordId>,
}

impl Targets {
    fn read(reader: &Reader, table: TableId, rows: &[RowId]) -> Result<Self> {
        let snapshot = reader.snapshot()?;
        let mut sorted_ids = existing_record_ids(&snapshot, table, rows)?;
        sorted_ids.sort_unstable();
        Ok(Self { sorted_ids })
    }

    fn are_linked_by(&self, cell: &str) -> bool {
        match Reference::parse(cell) {
            Some(link) => self.sorted_ids.binary_search(&link.record()).is_ok(),
            None => false,
        }
    }
}

fn find_in_cache(
    reader: &Reader,
    table: &Table,
    field: FieldId,
    targets: &Targets,
) -> Result<Vec<RowId>> {
    with_columns(reader, table, &[field], &Monitor::default(), |cache| {
        let mut rows = cache.column(field)?.rows_where(|cell| targets.are_linked_by(cell));
        rows.intersect_with(&cache.existing);
        Ok(RowId::all_in(&rows).collect())
    })
}

fn find_in_file(
    reader: &Reader,
    table: &Table,
    field: FieldId,
    targets: &Targets,
) -> Result<Vec<RowId>> {
    let snapshot = reader.snapshot()?;
    let mut rows = Vec::new();
    scan_existing_cells(&snapshot, table.id, field, |row, _, cell| {
        if targets.are_linked_by(cell) {
            rows.push(row);
        }
        Ok(())
    })?;
    Ok(rows)
}
