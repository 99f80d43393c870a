//! Finding the rows that match a query's conditions and its search.
//!
//! Each part of the query produces a set with a bit for every row, and the sets are then combined.

use fixedbitset::FixedBitSet;
use rayon::prelude::*;

use super::flags::flagged_rows;
use crate::cache::{Column, TableCache};
use crate::error::Result;
use crate::id::FieldId;
use crate::monitor::Monitor;
use crate::schema::{Check, Condition, Join, Operator, Query, Table};
use crate::text::fold;
use crate::value::{Notation, Value};

/// The fields whose columns [`matching_rows`] needs. It fails if a condition does not suit its
/// field.
pub(super) fn fields_to_filter(query: &Query, table: &Table) -> Result<Vec<FieldId>> {
    let mut fields = Vec::new();
    for condition in &query.conditions {
        let field = table.field(condition.field)?;
        condition.check(field)?;
        fields.push(field.id);

        if condition.operator == Operator::Flagged {
            let check = Check::new(table, table.position(field.id)?);
            if let Some(other_field) = check.compared_with() {
                fields.push(other_field);
            }
        }
    }
    if query.only_flagged || !query.search.is_empty() {
        fields.extend(table.field_ids());
    }
    Ok(fields)
}

/// Returns the rows that match the query, plus the row in `query.keep`. Deleted records are never
/// included.
pub(super) fn matching_rows(
    query: &Query,
    table: &Table,
    cache: &mut TableCache,
    notation: Notation,
    monitor: &Monitor,
) -> Result<FixedBitSet> {
    let mut rows = cache.existing.clone();

    let mut condition_results = Vec::new();
    for condition in &query.conditions {
        condition_results.push(rows_matching_condition(condition, table, cache, monitor)?);
    }
    match query.join {
        Join::All => keep_rows_in_all(&mut rows, condition_results),
        Join::Any => keep_rows_in_any(&mut rows, condition_results),
    }

    if query.only_flagged {
        let mut flagged_by_field = Vec::new();
        for check in &Check::all(table) {
            flagged_by_field.push(flagged_rows(cache, check, monitor)?);
        }
        keep_rows_in_any(&mut rows, flagged_by_field);
    }

    let found_by_field = search_each_field(&query.search, table, cache, notation, monitor)?;
    keep_rows_in_any(&mut rows, found_by_field);

    if let Some(kept_row) = query.keep
        && cache.existing.contains(kept_row.index())
    {
        rows.insert(kept_row.index());
    }
    Ok(rows)
}

fn keep_rows_in_all(rows: &mut FixedBitSet, sets: Vec<FixedBitSet>) {
    for set in sets {
        rows.intersect_with(&set);
    }
}

/// Keeps the `rows` that are in at least one of `sets`. If `sets` is empty, keeps all rows.
fn keep_rows_in_any(rows: &mut FixedBitSet, mut sets: Vec<FixedBitSet>) {
    let Some(mut union) = sets.pop() else { return };
    for set in sets {
        union.union_with(&set);
    }
    rows.intersect_with(&union);
}

fn rows_matching_condition(
    condition: &Condition,
    table: &Table,
    cache: &mut TableCache,
    monitor: &Monitor,
) -> Result<FixedBitSet> {
    let mut rows = match condition.operator {
        Operator::Flagged => {
            let check = Check::new(table, table.position(condition.field)?);
            flagged_rows(cache, &check, monitor)?
        }
        Operator::Contains | Operator::NotContains => {
            let column = cache.column_mut(condition.field)?;
            column.rows_containing(&fold(&condition.operand), monitor)?
        }
        _ => test_each_cell(condition, cache.column_mut(condition.field)?),
    };

    // These operators were evaluated as `Contains`, `Blank` and `Has`, so invert the result.
    if matches!(condition.operator, Operator::NotContains | Operator::NotBlank | Operator::HasNot) {
        rows.toggle_range(..);
    }
    Ok(rows)
}

/// Tests each cell of a column. `NotBlank` is tested as `Blank`, and `HasNot` as `Has`.
fn test_each_cell(condition: &Condition, column: &mut Column) -> FixedBitSet {
    let cell_format = column.dictionary.format;
    let (operand_format, operand_text) = cell_format.operand(&condition.operand);
    let operand = operand_format.read(&operand_text);
    let choice = condition.operand.trim();

    let passes = |cell: &str| match condition.operator {
        Operator::Blank | Operator::NotBlank => cell_format.read(cell) == Value::Blank,
        Operator::Has | Operator::HasNot => {
            operand_format.kind.choices_in(cell).any(|name| name == choice)
        }
        operator => operator.holds(cell_format.read(cell), operand),
    };

    // The cache key uses the resolved operand and not the typed text, because the meaning of
    // `today` changes.
    let cache_key = format!("{:?} {operand_text}", operand_format.kind);
    column.rows_where_remembered(condition.operator, &cache_key, passes)
}

/// For each field, the rows whose cell contains `search`. There are no results for an empty search.
fn search_each_field(
    search: &str,
    table: &Table,
    cache: &mut TableCache,
    notation: Notation,
    monitor: &Monitor,
) -> Result<Vec<FixedBitSet>> {
    let needle = fold(search);
    if needle.is_empty() {
        return Ok(Vec::new());
    }
    // The cache has numbers and dates in the standard spelling, but people search for what they
    // see.
    let standard_needle = notation.standard_search(search).map(|standard| fold(&standard));

    // The cache may still hold the columns of deleted fields.
    let mut columns = Vec::new();
    for (&field, column) in &mut cache.columns {
        if table.field(field).is_ok() {
            columns.push(column);
        }
    }

    let results = columns.into_par_iter().with_max_len(1).map(|column| {
        let mut rows = column.rows_containing(&needle, monitor)?;
        if let Some(standard_needle) = &standard_needle
            && !column.dictionary.format.kind.is_text()
        {
            rows.union_with(&column.rows_containing(standard_needle, monitor)?);
        }
        Ok(rows)
    });
    results.collect()
}
