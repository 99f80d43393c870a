//! A summary of one field: some counts, and a bar chart of its values.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;

use super::columns::with_columns;
use super::filter::{fields_to_filter, matching_rows};
use super::flags::flagged_rows;
use super::histogram::histogram;
use crate::cache::Column;
use crate::error::Result;
use crate::id::{FieldId, RowId, TableId};
use crate::monitor::Monitor;
use crate::read::Reader;
use crate::schema::{Check, Condition, Field, Operator, Query};
use crate::value::Value;

pub(super) const MAX_BARS: usize = 12;

/// Statistics for one field, over the records that a query finds.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Summary {
    pub records: usize,
    pub blank: usize,
    pub flagged: usize,
    /// How many distinct values there are, not counting the blank.
    pub distinct: usize,
    /// Whether the bars are consecutive ranges, and not the most frequent values.
    pub is_histogram: bool,
    pub bars: Vec<Bar>,
}

/// One bar of a [`Summary`]: a value or a range of values, and how many records have it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Bar {
    pub label: String,
    pub count: usize,
    /// The filter conditions that select this bar's records. All of them must match.
    pub conditions: Vec<Condition>,
}

/// How many records have one value.
#[derive(Clone, Copy)]
pub(super) struct ValueCount<'a> {
    pub(super) value: Value<'a>,
    /// One of the cells that have this value.
    cell: &'a str,
    pub(super) count: usize,
}

/// Summarises a field over the records that `query` finds.
pub fn summarise(
    reader: &Reader,
    table: TableId,
    query: &Query,
    field: FieldId,
) -> Result<Summary> {
    let table = reader.catalogue().table(table)?;
    let check = Check::new(table, table.position(field)?);
    let mut fields = fields_to_filter(query, table)?;
    fields.push(field);
    if let Some(other_field) = check.compared_with() {
        fields.push(other_field);
    }

    let monitor = Monitor::default();
    with_columns(reader, table, &fields, &monitor, |cache| {
        let rows = matching_rows(query, table, cache, reader.notation(), &monitor)?;
        let flagged = flagged_rows(cache, &check, &monitor)?;
        cache.update_ranks(field, &monitor)?;
        let values = count_values(cache.column(field)?, &rows);

        let records = rows.count_ones(..);
        let filled: usize = values.iter().map(|value| value.count).sum();
        let distinct = values.len();
        let histogram = histogram(field, &values, reader.notation());
        Ok(Summary {
            records,
            blank: records - filled,
            flagged: rows.intersection_count(&flagged),
            distinct,
            is_histogram: histogram.is_some(),
            bars: histogram.unwrap_or_else(|| most_frequent(reader, check.field(), values)),
        })
    })
}

/// The values that occur in `rows`, in ascending order and without the blank.
fn count_values<'a>(column: &'a Column, rows: &FixedBitSet) -> Vec<ValueCount<'a>> {
    let counts = column.count_by_rank(RowId::all_in(rows));
    let mut values = Vec::new();
    for (code, count) in column.ranks().codes_in_order().zip(counts) {
        if count == 0 {
            continue;
        }
        let value = column.dictionary.value(code);
        if value != Value::Blank {
            let cell = column.dictionary.cell(code);
            values.push(ValueCount { value, cell, count: count as usize });
        }
    }
    values
}

/// A bar for each of the most frequent values.
fn most_frequent(reader: &Reader, field: &Field, mut values: Vec<ValueCount>) -> Vec<Bar> {
    let mut operator = Operator::Equals;
    if field.kind().is_list() {
        values = count_single_choices(field, &values);
        operator = Operator::Has;
    }

    // A few numbers or dates read better in their own order.
    let keeps_order = field.kind().is_quantity() && values.len() <= MAX_BARS;
    if !keeps_order {
        values.sort_by_key(|value| Reverse(value.count));
    }
    values.truncate(MAX_BARS);

    let mut bars = Vec::new();
    for ValueCount { value, cell, count } in values {
        // For a link or an image, the operand is the whole cell, which includes the id.
        let operand = if field.kind().is_reference() { cell.into() } else { value.shown() };
        bars.push(Bar {
            label: reader.show(field, cell).into_owned(),
            count,
            conditions: vec![Condition::new(field.id, operator, operand)],
        });
    }
    bars
}

/// Turns the counts of combinations of choices into a count for each choice, ordered by name.
fn count_single_choices<'a>(field: &Field, combinations: &[ValueCount<'a>]) -> Vec<ValueCount<'a>> {
    let mut counts = BTreeMap::<&str, usize>::new();
    for combination in combinations {
        let mut names: Vec<_> = field.kind().choices_in(combination.cell).collect();
        names.sort_unstable();
        names.dedup();
        for name in names {
            *counts.entry(name).or_default() += combination.count;
        }
    }
    counts
        .into_iter()
        .map(|(name, count)| ValueCount { value: Value::Text(name), cell: name, count })
        .collect()
}
