//! What is in a field: a histogram, or its most frequent values.

use std::collections::HashMap;

use jiff::ToSpan;
use jiff::civil::Date;
use rust_decimal::Decimal;

use super::columns::with_columns;
use super::flags::{flagged, uses_by_rank};
use crate::error::Result;
use crate::id::{FieldId, RowId, TableId};
use crate::monitor::Monitor;
use crate::read::Reader;
use crate::schema::{Check, Condition, Field, Operator, Query};
use crate::value::{FieldType, Notation, Value};

const MAX_BARS: usize = 12;

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Summary {
    pub records: usize,
    pub blank: usize,
    pub flagged: usize,
    pub distinct: usize,
    /// Whether the bars are consecutive ranges, and not the most frequent values.
    pub is_histogram: bool,
    pub bars: Vec<Bar>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Bar {
    pub label: String,
    pub count: usize,
    /// Together they find the records that it counts.
    pub conditions: Vec<Condition>,
}

/// A value, its cell, and how many records have it.
type Tally<'a> = (Value<'a>, &'a str, usize);

/// Summarises a field over the records that `query` finds.
pub fn summarise(
    reader: &Reader,
    table: TableId,
    query: &Query,
    field: FieldId,
) -> Result<Summary> {
    let table = reader.catalogue().table(table)?;
    let check = Check::new(table, table.position(field)?);
    let mut fields = query.fields_to_match(table)?;
    fields.extend([field].into_iter().chain(check.compared_with()));
    let monitor = Monitor::default();
    with_columns(reader, table, &fields, &monitor, |cache| {
        let (rows, flags) = (
            query.matches(table, cache, reader.notation(), &monitor)?,
            flagged(cache, &check, &monitor)?,
        );
        let column = cache.ranked(field, &monitor)?;
        let uses = uses_by_rank(column, RowId::all_in(&rows));
        let tallies = column.ranks().examples().zip(uses).map(|(code, count)| {
            (column.dictionary.value(code), column.dictionary.cell(code), count as usize)
        });
        let tallies: Vec<_> =
            tallies.filter(|&(value, _, count)| count > 0 && value != Value::Blank).collect();
        let histogram = histogram(field, &tallies, reader.notation());
        Ok(Summary {
            records: rows.count_ones(..),
            blank: rows.count_ones(..) - tallies.iter().map(|tally| tally.2).sum::<usize>(),
            flagged: rows.intersection_count(&flags),
            distinct: tallies.len(),
            is_histogram: histogram.is_some(),
            bars: histogram.unwrap_or_else(|| most_frequent(reader, check.field(), &tallies)),
        })
    })
}

fn most_frequent(reader: &Reader, field: &Field, tallies: &[Tally]) -> Vec<Bar> {
    let (mut tallies, mut operator) = (tallies.to_vec(), Operator::Equals);
    if field.kind() == FieldType::MultipleChoice {
        let mut counts = HashMap::<&str, usize>::new();
        for &(_, cell, count) in &tallies {
            let mut names: Vec<_> = field.kind().choices_in(cell).collect();
            names.sort_unstable();
            names.dedup();
            names.into_iter().for_each(|name| *counts.entry(name).or_default() += count);
        }
        tallies =
            counts.into_iter().map(|(name, count)| (Value::Text(name), name, count)).collect();
        tallies.sort_unstable_by_key(|tally| tally.1);
        operator = Operator::Has;
    }
    // A few numbers read better in their own order.
    if !field.kind().is_quantity() || tallies.len() > MAX_BARS {
        tallies.sort_by_key(|tally| std::cmp::Reverse(tally.2));
    }
    let bars = tallies.into_iter().take(MAX_BARS).map(|(value, cell, count)| {
        let label = reader.show(field, cell).into_owned();
        let operand = if field.kind().is_reference() { cell.into() } else { value.shown() };
        Bar { conditions: vec![Condition::new(field.id, operator, operand)], label, count }
    });
    bars.collect()
}

/// `None` for a few values, and for any but numbers and dates. `tallies` are in rising order.
fn histogram(field: FieldId, tallies: &[Tally], notation: Notation) -> Option<Vec<Bar>> {
    let fitting = &tallies[..tallies.partition_point(|tally| tally.0.is_present())];
    let first = fitting.first()?.0;
    let last =
        fitting.get(if first.date().is_some() { MAX_BARS / 2 } else { MAX_BARS }..)?.last()?.0;
    let bins = match (binnable(first).zip(binnable(last)), first.date().zip(last.date())) {
        (Some((first, last)), _) => number_bins(first, last, notation),
        (_, Some((first, last))) => date_bins(first, last, notation)?,
        _ => return None,
    };
    let mut counts = vec![0; bins.len()];
    for &(value, _, count) in fitting {
        let next = bins.partition_point(|(start, _)| Operator::AtLeast.holds(value, *start));
        counts[next.saturating_sub(1)] += count;
    }
    let bars = bins.iter().zip(counts).enumerate().map(|(index, ((start, label), count))| {
        let from = Condition::new(field, Operator::AtLeast, start.shown());
        let to =
            bins.get(index + 1).map(|(end, _)| Condition::new(field, Operator::Less, end.shown()));
        let conditions = Some(from).filter(|_| index > 0).into_iter().chain(to).collect();
        Bar { label: label.clone(), count, conditions }
    });
    Some(bars.collect())
}

/// The decimal that stands for a value at one end of a histogram.
fn binnable(value: Value) -> Option<Decimal> {
    match value {
        Value::Scientific(number) if number.is_small() => Some(Decimal::ZERO),
        _ => value.number(),
    }
}

/// Where each bin starts, and its label. Steps are 1, 2 or 5 times a power of ten.
fn number_bins(first: Decimal, last: Decimal, notation: Notation) -> Vec<(Value<'static>, String)> {
    let least = (last - first) / Decimal::from(MAX_BARS - 1);
    let powers =
        std::iter::successors(Some(Decimal::new(1, 8)), |power| power.checked_mul(Decimal::TEN));
    let mut steps =
        powers.flat_map(|power| [1, 2, 5].map(|factor| power.saturating_mul(factor.into())));
    let step = steps.find(|&step| step >= least).unwrap_or(least);
    let starts =
        std::iter::successors(Some((first / step).floor() * step), |start| Some(start + step));
    let bins = starts.take_while(|&start| start <= last).map(|start| {
        let [start, end] = [start, start + step].map(|bound| Value::Number(bound.normalize()));
        (start, format!("{} to under {}", notation.show(start), notation.show(end)))
    });
    bins.collect()
}

fn date_bins(first: Date, last: Date, notation: Notation) -> Option<Vec<(Value<'static>, String)>> {
    let days = [1, 2, 7].map(|days| (first, days.days(), notation.dates.pattern()));
    let months = [1, 3, 6].map(|months| {
        let into_period = i64::from(first.month() - 1) % months;
        (first.first_of_month().saturating_sub(into_period.months()), months.months(), "%b %Y")
    });
    let years = [1, 2, 5, 10, 20, 50, 100, 1000].map(|years| {
        let into_period = i64::from(first.year()) % years;
        (first.first_of_year().saturating_sub(into_period.years()), years.years(), "%Y")
    });
    days.into_iter().chain(months).chain(years).find_map(|(start, step, pattern)| {
        let starts = start.series(step).take_while(|&start| start <= last).take(MAX_BARS + 1);
        let bins = starts.map(|start| {
            let end = start.saturating_add(step).saturating_sub(1.day());
            let (from, to) =
                (start.strftime(pattern).to_string(), end.strftime(pattern).to_string());
            (Value::Date(start), if from == to { from } else { format!("{from} to {to}") })
        });
        Some(bins.collect::<Vec<_>>()).filter(|bins| bins.len() <= MAX_BARS)
    })
}
