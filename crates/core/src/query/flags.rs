//! The rows that do not fit a field or break its rules.

use std::collections::HashSet;
use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::columns::with_columns_at_once;
use crate::cache::{Column, TableCache};
use crate::error::Result;
use crate::id::{FieldId, RowId};
use crate::monitor::Monitor;
use crate::read::Reader;
use crate::schema::{Check, Direction, Field, Table};
use crate::value::Value;

/// The rows whose cell is flagged.
pub(super) fn flagged(
    cache: &mut TableCache,
    check: &Check,
    monitor: &Monitor,
) -> Result<FixedBitSet> {
    monitor.check()?;
    let (field, column) = (check.field(), cache.column(check.field().id)?);
    let mut flags =
        column.rows_with(&column.dictionary.map(0, |cell| check.problem_alone(cell).is_some()));
    if let Some(other) = check.compared_with() {
        let other = cache.column(other)?;
        flags.extend(
            cache
                .existing_rows()
                .filter(|&row| !check.compares_well(column.cell(row), other.cell(row)))
                .map(RowId::index),
        );
    }
    if field.settings.rules.unique {
        flags.extend(repeats(cache, field.id, monitor)?.iter().map(|row| row.index()));
    }
    Ok(flags)
}

/// The rows whose value another has too. Blanks do not count.
pub(super) fn repeats(
    cache: &mut TableCache,
    field: FieldId,
    monitor: &Monitor,
) -> Result<Arc<[RowId]>> {
    if let Some(known) = cache.repeats.get(&field) {
        return Ok(known.clone());
    }
    cache.ranked(field, monitor)?;
    let column = cache.column(field)?;
    let uses = uses_by_rank(column, cache.existing_rows());
    let is_repeated = |&row: &RowId| {
        uses[column.ranks().of(column.code(row), Direction::Ascending)] > 1
            && column.value(row) != Value::Blank
    };
    let repeats = cache.existing_rows().filter(is_repeated).collect();
    Ok(cache.repeats.entry(field).or_insert(repeats).clone())
}

/// How many of `rows` have each rank.
pub(super) fn uses_by_rank(column: &Column, rows: impl Iterator<Item = RowId>) -> Vec<u32> {
    let mut uses = vec![0; column.ranks().len()];
    rows.for_each(|row| uses[column.ranks().of(column.code(row), Direction::Ascending)] += 1);
    uses
}

/// Whether a record other than `except` has the value that `typed` stands for.
pub fn is_taken(
    reader: &Reader,
    table: &Table,
    field: &Field,
    typed: &str,
    except: Option<RowId>,
) -> Result<bool> {
    let cells = reader.accept(field, [typed])?;
    let replaced: FixedBitSet = except.iter().map(|row| row.index()).collect();
    let repeat = first_repeat(reader, table, field, &replaced, &cells, &Monitor::default())?;
    Ok(repeat.is_some())
}

/// The first of `new_cells` that equals an earlier one, or the cell of a record that is not `replaced`.
pub(crate) fn first_repeat<'a>(
    reader: &Reader,
    table: &Table,
    field: &Field,
    replaced: &FixedBitSet,
    new_cells: &'a [String],
    monitor: &Monitor,
) -> Result<Option<&'a str>> {
    let shown_cells = reader.refresh(field, new_cells.iter().map(String::as_str))?;
    with_columns_at_once(reader, table, &[field.id], monitor, |cache| {
        cache.ranked(field.id, monitor)?;
        let column = cache.column(field.id)?;
        let kept_rows = cache.existing_rows().filter(|row| !replaced.contains(row.index()));
        let uses = uses_by_rank(column, kept_rows);

        let mut earlier = HashSet::new();
        for (cell, shown) in new_cells.iter().zip(&shown_cells) {
            let value = field.format.read(shown);
            if value == Value::Blank {
                continue;
            }
            let rank = column.ranks().find(&column.dictionary, value);
            let is_in_table = rank.is_ok_and(|rank| uses[rank] > 0);
            if is_in_table || !earlier.insert(value.sort_key()) {
                return Ok(Some(cell.as_str()));
            }
        }
        Ok(None)
    })
}
