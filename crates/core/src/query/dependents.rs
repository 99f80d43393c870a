//! Finding the records that link to a given set of records.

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

/// With up to this many target records, links are looked up in the cache. With more, the file is
/// scanned.
///
/// Small lookups are frequent, since one runs for each record that is opened in a form. A large
/// lookup runs once, before a deletion, and caching the link column would load the label of every
/// linked record.
const MAX_TARGETS_FOR_CACHE: usize = 1_000;

/// The records that link to the target records through one field.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Dependents {
    /// The table that has the link field.
    pub table: Arc<Table>,
    pub field: FieldId,
    /// In ascending order.
    pub rows: Vec<RowId>,
}

/// For each link field whose target is `table`, the records that link to any of `rows`.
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

/// The records whose links would be left without a target if `rows` were deleted.
pub fn left_dangling(reader: &Reader, table: TableId, rows: &[RowId]) -> Result<Vec<Dependents>> {
    let mut all_dependents = dependents(reader, table, rows)?;
    for dependents in &mut all_dependents {
        // A table may link to itself. Ignore the links from records that are being deleted too.
        if dependents.table.id == table {
            let deleted: FixedBitSet = rows.iter().map(|row| row.index()).collect();
            dependents.rows.retain(|row| !deleted.contains(row.index()));
        }
    }
    all_dependents.retain(|dependents| !dependents.rows.is_empty());
    Ok(all_dependents)
}

/// The records whose incoming links are searched for. A sorted list takes only 16 bytes per record.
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

    fn contains_target_of(&self, cell: &str) -> bool {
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
        let mut rows = cache.column(field)?.rows_where(|cell| targets.contains_target_of(cell));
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
        if targets.contains_target_of(cell) {
            rows.push(row);
        }
        Ok(())
    })?;
    Ok(rows)
}
