//! The rows that do not fit a field or break its rules.

use std::collections::HashSet;
use std::sync::Arc;

use fixedbitset::FixedBitSet;

use super::Direction;
use super::cache::TableCache;
use super::column::Column;
use crate::{Check, Field, FieldId, Monitor, Reader, Result, RowId, Table, Value};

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
                .live_rows()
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
    let uses = uses_by_rank(column, cache.live_rows());
    let is_repeated = |&row: &RowId| {
        uses[column.ranks().of(column.code(row), Direction::Ascending)] > 1
            && column.value(row) != Value::Blank
    };
    let repeats = cache.live_rows().filter(is_repeated).collect();
    Ok(cache.repeats.entry(field).or_insert(repeats).clone())
}

/// How many of `rows` have each rank.
pub(super) fn uses_by_rank(column: &Column, rows: impl Iterator<Item = RowId>) -> Vec<u32> {
    let mut uses = vec![0; column.ranks().len()];
    rows.for_each(|row| uses[column.ranks().of(column.code(row), Direction::Ascending)] += 1);
    uses
}

impl Reader {
    /// Whether a record other than `except` has the value that `typed` stands for.
    pub fn is_taken(
        &self,
        table: &Table,
        field: &Field,
        typed: &str,
        except: Option<RowId>,
    ) -> Result<bool> {
        let cell = self.accept(field, [typed])?.concat();
        Ok(self.first_repeat(table, field, &[(except, &cell)], &Monitor::default())?.is_some())
    }

    /// The first of `cells` that would be a repeat once each is in its row, or in a new one.
    pub(crate) fn first_repeat<'a>(
        &self,
        table: &Table,
        field: &Field,
        cells: &[(Option<RowId>, &'a str)],
        monitor: &Monitor,
    ) -> Result<Option<&'a str>> {
        let shown = self.refresh(field, cells.iter().map(|&(_, cell)| cell))?;
        let replaced: HashSet<_> = cells.iter().filter_map(|&(row, _)| row).collect();
        self.with_columns_at_once(table, &[field.id], monitor, |cache| {
            cache.ranked(field.id, monitor)?;
            let column = cache.column(field.id)?;
            let uses =
                uses_by_rank(column, cache.live_rows().filter(|row| !replaced.contains(row)));
            let mut earlier = HashSet::new();
            let is_repeat = |cell: &String| {
                let value = field.format.read(cell);
                let rank = column.ranks().find(&column.dictionary, value);
                value != Value::Blank
                    && (rank.is_ok_and(|rank| uses[rank] > 0) || !earlier.insert(value.sort_key()))
            };
            Ok(shown.iter().position(is_repeat).map(|index| cells[index].1))
        })
    }
}
