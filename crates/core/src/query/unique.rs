//! Finding repeated values, for the rule that a field is unique. Blanks never count as repeated.

use std::collections::HashSet;
use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::columns::with_columns_without_waiting;
use crate::cache::TableCache;
use crate::error::Result;
use crate::id::{FieldId, RowId};
use crate::monitor::Monitor;
use crate::read::Reader;
use crate::schema::{Field, Table};
use crate::value::Value;

/// Whether a record other than `except` already has the value of the `typed` text in `field`.
pub fn is_taken(
    reader: &Reader,
    table: &Table,
    field: &Field,
    typed: &str,
    except: Option<RowId>,
) -> Result<bool> {
    let cells = reader.accept(field, [typed])?;
    let mut ignored_rows = FixedBitSet::new();
    if let Some(row) = except {
        ignored_rows.grow_and_insert(row.index());
    }
    let repeat = first_repeat(reader, table, field, &ignored_rows, &cells, &Monitor::default())?;
    Ok(repeat.is_some())
}

/// Returns the first of `new_cells` whose value is already in the table or earlier in `new_cells`.
/// Rows in `ignored_rows` do not count.
pub(crate) fn first_repeat<'a>(
    reader: &Reader,
    table: &Table,
    field: &Field,
    ignored_rows: &FixedBitSet,
    new_cells: &'a [String],
    monitor: &Monitor,
) -> Result<Option<&'a str>> {
    let cells_as_cached = reader.with_current_labels(field, new_cells)?;
    with_columns_without_waiting(reader, table, &[field.id], monitor, |cache| {
        cache.update_ranks(field.id, monitor)?;
        let column = cache.column(field.id)?;
        let other_rows = cache.existing_rows().filter(|row| !ignored_rows.contains(row.index()));
        let row_count_by_rank = column.count_by_rank(other_rows);

        let mut earlier_values = HashSet::new();
        for (cell, cell_as_cached) in new_cells.iter().zip(&cells_as_cached) {
            let value = field.format.read(cell_as_cached);
            if value == Value::Blank {
                continue;
            }
            let rank = column.ranks().search(&column.dictionary, value);
            let is_in_table = rank.is_ok_and(|rank| row_count_by_rank[rank] > 0);
            // `insert` returns false if an earlier new cell has the same value.
            if is_in_table || !earlier_values.insert(value.sort_key()) {
                return Ok(Some(cell.as_str()));
            }
        }
        Ok(None)
    })
}

/// Returns the rows that have a duplicate value in `field`, in ascending order. The result is
/// cached.
pub(super) fn repeated_rows(
    cache: &mut TableCache,
    field: FieldId,
    monitor: &Monitor,
) -> Result<Arc<[RowId]>> {
    if let Some(cached) = cache.repeated_rows.get(&field) {
        return Ok(cached.clone());
    }
    cache.update_ranks(field, monitor)?;
    let column = cache.column(field)?;
    let row_count_by_rank = column.count_by_rank(cache.existing_rows());

    let is_repeated =
        |&row: &RowId| row_count_by_rank[column.rank(row)] > 1 && column.value(row) != Value::Blank;
    let rows: Arc<[RowId]> = cache.existing_rows().filter(is_repeated).collect();
    cache.repeated_rows.insert(field, rows.clone());
    Ok(rows)
}
