use rust_decimal::{Decimal, RoundingStrategy};

use super::tally::{Measure, Parts};
use crate::cache::{Column, Packed, Sum, TableCache};
use crate::error::Result;
use crate::id::RowId;
use crate::monitor::Monitor;
use crate::schema::{Aggregate, Direction, Total};
use crate::value::number::significant;

/// A query's totals, ready to be taken over any of its rows.
pub(super) struct Totals<'a> {
    pub(super) cache: &'a TableCache,
    measures: Vec<(&'a Column, Aggregate)>,
}

struct Count<'a>(&'a Column);

/// The aggregate is the sum or the average.
struct Summing<'a>(&'a Column, Aggregate);

/// The value that a sort would put first.
struct First<'a>(&'a Column, Direction);

impl<'a> Totals<'a> {
    pub(super) fn new(
        cache: &'a mut TableCache,
        totals: &[Total],
        monitor: &Monitor,
    ) -> Result<Self> {
        for total in totals {
            let column = cache.column_mut(total.field)?;
            match total.aggregate {
                Aggregate::Minimum | Aggregate::Maximum => column.update_ranks(monitor)?,
                Aggregate::Sum | Aggregate::Average => column.update_numbers(),
                Aggregate::Count => column.update_blanks(),
            }
        }
        let cache = &*cache;
        let measures = totals.iter().map(|total| Ok((cache.column(total.field)?, total.aggregate)));
        Ok(Self { cache, measures: measures.collect::<Result<_>>()? })
    }

    /// The totals of each part, and those of all.
    pub(super) fn of(
        &self,
        parts: &Parts<impl Fn(RowId) -> usize + Sync>,
    ) -> (Vec<Vec<String>>, Vec<String>) {
        let (mut each, mut all) = (vec![Vec::new(); parts.count], Vec::new());
        for &(column, aggregate) in &self.measures {
            let texts = match aggregate {
                Aggregate::Count => parts.total(column, &Count(column)),
                Aggregate::Sum | Aggregate::Average => {
                    parts.total(column, &Summing(column, aggregate))
                }
                Aggregate::Minimum => parts.total(column, &First(column, Direction::Ascending)),
                Aggregate::Maximum => parts.total(column, &First(column, Direction::Descending)),
            };
            each.iter_mut()
                .chain([&mut all])
                .zip(texts)
                .for_each(|(totals, text)| totals.push(text));
        }
        (each, all)
    }
}

impl Measure for Count<'_> {
    type Tally = u32;
    type Fact = bool;

    fn fact(&self, code: usize) -> bool {
        self.0.is_blank(code)
    }

    fn add(&self, count: &mut u32, is_blank: bool, _: usize) {
        *count += u32::from(!is_blank);
    }

    fn merge(&self, count: &mut u32, other: &u32) {
        *count += other;
    }

    fn show(&self, count: &u32) -> Option<String> {
        Some(count.to_string())
    }
}

impl Measure for Summing<'_> {
    type Tally = Sum;
    type Fact = Packed;

    fn fact(&self, code: usize) -> Packed {
        self.0.numbers().get(code)
    }

    fn add(&self, sum: &mut Sum, number: Packed, code: usize) {
        sum.add(number, || self.0.dictionary.value(code));
    }

    fn merge(&self, sum: &mut Sum, other: &Sum) {
        sum.merge(other);
    }

    fn show(&self, sum: &Sum) -> Option<String> {
        let (exact, count) = sum.finish()?;
        match (self.1, sum.inexact()) {
            (Aggregate::Average, None) => average(exact, count),
            (Aggregate::Average, Some(float)) => Some(significant(float / f64::from(count))),
            (_, None) => Some(exact.to_string()),
            (_, Some(float)) => Some(significant(float)),
        }
    }
}

impl Measure for First<'_> {
    /// A rank, and an entry that has it.
    type Tally = Option<(usize, usize)>;
    type Fact = usize;

    fn fact(&self, code: usize) -> usize {
        self.0.ranks().of(code, self.1)
    }

    fn add(&self, first: &mut Self::Tally, rank: usize, code: usize) {
        if first.is_none_or(|first| (rank, code) < first) {
            *first = Some((rank, code));
        }
    }

    fn merge(&self, first: &mut Self::Tally, other: &Self::Tally) {
        other.iter().for_each(|&(rank, code)| self.add(first, rank, code));
    }

    fn show(&self, first: &Self::Tally) -> Option<String> {
        let value = self.0.dictionary.value(first.as_ref()?.1);
        value.is_present().then(|| value.shown().into_owned())
    }
}

fn average(sum: Decimal, count: u32) -> Option<String> {
    let mut average = sum
        .checked_div(count.into())?
        .round_dp_with_strategy(sum.scale() + 2, RoundingStrategy::MidpointAwayFromZero)
        .normalize();
    average.rescale(average.scale().max(sum.scale()));
    Some(average.to_string())
}
