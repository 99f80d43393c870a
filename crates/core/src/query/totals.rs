//! A query's totals: counts, sums, averages, minimums and maximums.

use fixedbitset::FixedBitSet;
use rust_decimal::{Decimal, RoundingStrategy};

use super::accumulate::{Aggregator, GroupedRows};
use crate::cache::{Column, PackedNumber, Sum, TableCache};
use crate::error::Result;
use crate::id::RowId;
use crate::monitor::Monitor;
use crate::schema::{Aggregate, Direction, Total};
use crate::value::number::significant;

/// An average has up to this many more decimal places than its values.
const EXTRA_PLACES_OF_AVERAGE: u32 = 2;

/// All totals of a query, as text.
pub(super) struct TotalTexts {
    /// For each group, each total.
    pub(super) of_groups: Vec<Vec<String>>,
    /// Each total over all rows.
    pub(super) of_all: Vec<String>,
}

/// Computes the per-entry data that `totals` need: blanks, numbers or ranks. Must be called before
/// [`totals_of_all`] or [`totals_by_group`].
pub(super) fn prepare_totals(
    cache: &mut TableCache,
    totals: &[Total],
    monitor: &Monitor,
) -> Result<()> {
    for total in totals {
        let column = cache.column_mut(total.field)?;
        match total.aggregate {
            Aggregate::Count => column.update_blanks(),
            Aggregate::Sum | Aggregate::Average => column.update_numbers(),
            Aggregate::Minimum | Aggregate::Maximum => column.update_ranks(monitor)?,
        }
    }
    Ok(())
}

/// The totals of a query that has no groups.
pub(super) fn totals_of_all(
    cache: &TableCache,
    totals: &[Total],
    rows: &FixedBitSet,
) -> Result<Vec<String>> {
    let one_group = GroupedRows { rows, group_count: 1, group_of: |_| 0 };
    Ok(totals_by_group(cache, totals, &one_group)?.of_all)
}

pub(super) fn totals_by_group(
    cache: &TableCache,
    totals: &[Total],
    rows: &GroupedRows<impl Fn(RowId) -> usize + Sync>,
) -> Result<TotalTexts> {
    let mut texts =
        TotalTexts { of_groups: vec![Vec::new(); rows.group_count], of_all: Vec::new() };
    for &Total { field, aggregate } in totals {
        let column = cache.column(field)?;
        let shown = match aggregate {
            Aggregate::Count => rows.total(column, &CountOfFilled { column }),
            Aggregate::Sum => rows.total(column, &SumOrAverage { column, is_average: false }),
            Aggregate::Average => rows.total(column, &SumOrAverage { column, is_average: true }),
            Aggregate::Minimum => {
                rows.total(column, &FirstInOrder { column, direction: Direction::Ascending })
            }
            Aggregate::Maximum => {
                rows.total(column, &FirstInOrder { column, direction: Direction::Descending })
            }
        };

        for (texts_of_group, text) in texts.of_groups.iter_mut().zip(shown.of_groups) {
            texts_of_group.push(text);
        }
        texts.of_all.push(shown.of_all);
    }
    Ok(texts)
}

/// Counts the cells that are not blank.
struct CountOfFilled<'a> {
    column: &'a Column,
}

impl Aggregator for CountOfFilled<'_> {
    type Accumulator = u32;
    type Input = bool;

    fn input(&self, code: usize) -> bool {
        self.column.is_blank(code)
    }

    fn add(&self, count: &mut u32, is_blank: bool, _code: usize) {
        *count += u32::from(!is_blank);
    }

    fn merge(&self, count: &mut u32, other: &u32) {
        *count += other;
    }

    fn show(&self, count: &u32) -> Option<String> {
        Some(count.to_string())
    }
}

struct SumOrAverage<'a> {
    column: &'a Column,
    is_average: bool,
}

impl Aggregator for SumOrAverage<'_> {
    type Accumulator = Sum;
    type Input = PackedNumber;

    fn input(&self, code: usize) -> PackedNumber {
        self.column.number(code)
    }

    fn add(&self, sum: &mut Sum, number: PackedNumber, code: usize) {
        sum.add(number, || self.column.dictionary.value(code));
    }

    fn merge(&self, sum: &mut Sum, other: &Sum) {
        sum.merge(other);
    }

    fn show(&self, sum: &Sum) -> Option<String> {
        if let Some(mut float) = sum.as_float_if_inexact() {
            if self.is_average {
                float /= f64::from(sum.count());
            }
            return Some(significant(float));
        }

        let mut decimal = sum.as_decimal()?;
        if self.is_average {
            decimal = average(decimal, sum.count())?;
        }
        Some(decimal.to_string())
    }
}

/// Divides `sum` by `count`. The result has the decimal places of `sum`, and up to
/// `EXTRA_PLACES_OF_AVERAGE` more unless they are trailing zeros.
fn average(sum: Decimal, count: u32) -> Option<Decimal> {
    let max_places = sum.scale() + EXTRA_PLACES_OF_AVERAGE;
    let quotient = sum.checked_div(count.into())?;
    let rounded =
        quotient.round_dp_with_strategy(max_places, RoundingStrategy::MidpointAwayFromZero);

    let mut average = rounded.normalize();
    average.rescale(average.scale().max(sum.scale()));
    Some(average)
}

/// Finds the value that a sort would put first, which is the minimum or the maximum.
struct FirstInOrder<'a> {
    column: &'a Column,
    direction: Direction,
}

/// Ordered by rank. The code breaks ties, so that the result does not depend on how the rows were
/// shared out between threads.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct RankedEntry {
    rank: usize,
    code: usize,
}

impl Aggregator for FirstInOrder<'_> {
    type Accumulator = Option<RankedEntry>;
    type Input = usize;

    fn input(&self, code: usize) -> usize {
        self.column.ranks().of(code, self.direction)
    }

    fn add(&self, first: &mut Option<RankedEntry>, rank: usize, code: usize) {
        let entry = RankedEntry { rank, code };
        if first.is_none_or(|first| entry < first) {
            *first = Some(entry);
        }
    }

    fn merge(&self, first: &mut Option<RankedEntry>, other: &Option<RankedEntry>) {
        if let Some(entry) = other {
            self.add(first, entry.rank, entry.code);
        }
    }

    fn show(&self, first: &Option<RankedEntry>) -> Option<String> {
        let value = self.column.dictionary.value(first.as_ref()?.code);
        // Misfits and blanks sort last, so one of them is first only if no value fits.
        if value.is_present() { Some(value.shown().into_owned()) } else { None }
    }
}
