//! A bar chart of numbers or dates, in *bins*: consecutive ranges of the same round size.

use jiff::civil::Date;
use jiff::{Span, ToSpan};
use rust_decimal::Decimal;

use super::summary::{Bar, MAX_BARS, ValueCount};
use crate::id::FieldId;
use crate::schema::{Condition, Operator};
use crate::value::{Notation, Value};

/// Up to this many distinct values get a bar each, and no histogram.
const MAX_SINGLE_NUMBERS: usize = MAX_BARS;
const MAX_SINGLE_DATES: usize = MAX_BARS / 2;

/// The narrowest bin of numbers has this many decimal places.
const MAX_PLACES_OF_WIDTH: u32 = 8;

/// A bin reaches from its start to the start of the next one.
struct Bin {
    start: Value<'static>,
    label: String,
}

/// Returns `None` if there are only a few values, or if they are neither numbers nor dates.
/// `values` must be in ascending order, with the misfits last.
pub(super) fn histogram(
    field: FieldId,
    values: &[ValueCount],
    notation: Notation,
) -> Option<Vec<Bar>> {
    let fitting_count = values.partition_point(|counted| counted.value.is_present());
    let fitting = &values[..fitting_count];
    let bins = choose_bins(fitting, notation)?;

    let mut counts = vec![0; bins.len()];
    for counted in fitting {
        // A value belongs to the last bin that starts at or below it.
        let bins_reached =
            bins.partition_point(|bin| Operator::AtLeast.holds(counted.value, bin.start));
        counts[bins_reached.saturating_sub(1)] += counted.count;
    }

    let mut bars = Vec::new();
    for (index, bin) in bins.iter().enumerate() {
        // The first bar has no lower bound, and the last has no upper bound.
        let mut conditions = Vec::new();
        if index > 0 {
            conditions.push(Condition::new(field, Operator::AtLeast, bin.start.shown()));
        }
        if let Some(next_bin) = bins.get(index + 1) {
            conditions.push(Condition::new(field, Operator::Less, next_bin.start.shown()));
        }
        bars.push(Bar { label: bin.label.clone(), count: counts[index], conditions });
    }
    Some(bars)
}

fn choose_bins(values: &[ValueCount], notation: Notation) -> Option<Vec<Bin>> {
    let lowest = values.first()?.value;
    let highest = values.last()?.value;
    let max_single_values =
        if lowest.date().is_some() { MAX_SINGLE_DATES } else { MAX_SINGLE_NUMBERS };
    if values.len() <= max_single_values {
        return None;
    }

    if let Some(lowest) = as_decimal(lowest)
        && let Some(highest) = as_decimal(highest)
    {
        return Some(number_bins(lowest, highest, notation));
    }
    date_bins(lowest.date()?, highest.date()?, notation)
}

/// A number that is too close to zero for a decimal counts as zero.
fn as_decimal(value: Value) -> Option<Decimal> {
    match value {
        Value::Scientific(number) if number.is_small() => Some(Decimal::ZERO),
        _ => value.number(),
    }
}

fn number_bins(lowest: Decimal, highest: Decimal, notation: Notation) -> Vec<Bin> {
    // One bar is kept spare, because the first bin starts at a round number below the lowest value.
    let width = round_width((highest - lowest) / Decimal::from(MAX_BARS - 1));

    let mut bins = Vec::new();
    let mut start = (lowest / width).floor() * width;
    while start <= highest {
        let end = start + width;
        let start_value = Value::Number(start.normalize());
        let end_value = Value::Number(end.normalize());
        let label = format!("{} to under {}", notation.show(start_value), notation.show(end_value));
        bins.push(Bin { start: start_value, label });
        start = end;
    }
    bins
}

/// The smallest width of 1, 2 or 5 times a power of ten that is at least `min_width`.
fn round_width(min_width: Decimal) -> Decimal {
    let mut power_of_ten = Decimal::new(1, MAX_PLACES_OF_WIDTH);
    loop {
        for factor in [1, 2, 5] {
            let width = power_of_ten.saturating_mul(factor.into());
            if width >= min_width {
                return width;
            }
        }
        match power_of_ten.checked_mul(Decimal::TEN) {
            Some(next_power) => power_of_ten = next_power,
            None => return min_width,
        }
    }
}

/// One way to put dates into bins.
struct DateScale {
    first_start: Date,
    width: Span,
    /// How a date is written in a label, for `strftime`.
    pattern: &'static str,
}

/// Uses the finest scale that needs no more than `MAX_BARS` bins.
fn date_bins(earliest: Date, latest: Date, notation: Notation) -> Option<Vec<Bin>> {
    for scale in date_scales(earliest, notation) {
        let starts = scale.first_start.series(scale.width).take_while(|&start| start <= latest);
        let starts: Vec<_> = starts.take(MAX_BARS + 1).collect();
        if starts.len() <= MAX_BARS {
            return Some(starts.into_iter().map(|start| scale.bin_at(start)).collect());
        }
    }
    None
}

/// Returns the candidate scales, from fine to coarse. Bins of months and years are aligned to
/// calendar boundaries, such as the start of a quarter or a decade.
fn date_scales(earliest: Date, notation: Notation) -> Vec<DateScale> {
    let mut scales = Vec::new();
    for days in [1, 2, 7] {
        let pattern = notation.dates.pattern();
        scales.push(DateScale { first_start: earliest, width: days.days(), pattern });
    }
    for months in [1, 3, 6] {
        let months_into_bin = i64::from(earliest.month() - 1) % months;
        let first_start = earliest.first_of_month().saturating_sub(months_into_bin.months());
        scales.push(DateScale { first_start, width: months.months(), pattern: "%b %Y" });
    }
    for years in [1, 2, 5, 10, 20, 50, 100, 1000] {
        let years_into_bin = i64::from(earliest.year()) % years;
        let first_start = earliest.first_of_year().saturating_sub(years_into_bin.years());
        scales.push(DateScale { first_start, width: years.years(), pattern: "%Y" });
    }
    scales
}

impl DateScale {
    fn bin_at(&self, start: Date) -> Bin {
        let last_day = start.saturating_add(self.width).saturating_sub(1.day());
        let from = start.strftime(self.pattern).to_string();
        let to = last_day.strftime(self.pattern).to_string();
        let label = if from == to { from } else { format!("{from} to {to}") };
        Bin { start: Value::Date(start), label }
    }
}
