use fixedbitset::FixedBitSet;
use rayon::prelude::*;
use rust_decimal::{Decimal, RoundingStrategy};
use serde::{Deserialize, Serialize};
use specta::Type;

use super::Direction;
use super::cache::TableCache;
use super::column::Column;
use super::numbers::Sum;
use crate::{FieldId, FieldType, Monitor, Result, RowId};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Total {
    pub field: FieldId,
    pub aggregate: Aggregate,
}

/// Blanks never count, and misfits only towards `Count`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, Type)]
#[serde(rename_all = "kebab-case")]
pub enum Aggregate {
    Count,
    Sum,
    /// To two more decimal places than the values have.
    Average,
    Minimum,
    Maximum,
}

impl Aggregate {
    pub const ALL: [Self; 5] =
        [Self::Count, Self::Sum, Self::Average, Self::Minimum, Self::Maximum];

    pub fn suits(self, kind: FieldType) -> bool {
        match self {
            Self::Count => true,
            Self::Sum | Self::Average => kind.is_number(),
            Self::Minimum | Self::Maximum => kind.is_quantity(),
        }
    }
}

/// A query's totals, ready to be taken over any of its rows.
pub(super) struct Totals<'a> {
    pub(super) cache: &'a TableCache,
    measures: Vec<(&'a Column, Aggregate)>,
}

/// Rows, each of which is in one of `count` parts.
pub(super) struct Parts<'a, F> {
    pub(super) rows: &'a FixedBitSet,
    pub(super) count: usize,
    pub(super) of_row: F,
}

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

    /// The totals over all of `rows`.
    pub(super) fn of(&self, rows: &FixedBitSet) -> Vec<String> {
        self.by_part(&Parts { rows, count: 1, of_row: |_| 0 }).concat()
    }

    /// The totals of each part.
    pub(super) fn by_part(
        &self,
        parts: &Parts<impl Fn(RowId) -> usize + Sync>,
    ) -> Vec<Vec<String>> {
        let measured: Vec<_> = self
            .measures
            .par_iter()
            .map(|&(column, aggregate)| match aggregate {
                Aggregate::Count => parts.count_filled(column),
                Aggregate::Sum => parts.sum(column, |(sum, _)| Some(sum.to_string())),
                Aggregate::Average => parts.sum(column, average),
                Aggregate::Minimum => parts.first(column, Direction::Ascending),
                Aggregate::Maximum => parts.first(column, Direction::Descending),
            })
            .collect();
        let mut totals = vec![Vec::new(); parts.count];
        for texts in measured {
            totals.iter_mut().zip(texts).for_each(|(part, text)| part.push(text));
        }
        totals
    }
}

impl<F: Fn(RowId) -> usize> Parts<'_, F> {
    fn count_filled(&self, column: &Column) -> Vec<String> {
        let add = |count: &mut u32, code| *count += u32::from(!column.is_blank(code));
        self.tally(column, 0, add, |count| Some(count.to_string()))
    }

    fn sum(&self, column: &Column, show: fn((Decimal, u32)) -> Option<String>) -> Vec<String> {
        let add = |sum: &mut Sum, code| column.numbers().add(sum, &column.dictionary, code);
        self.tally(column, Sum::default(), add, |sum| show(sum.finish()?))
    }

    /// Of equal values, the one in the earliest row.
    fn first(&self, column: &Column, direction: Direction) -> Vec<String> {
        let add = |first: &mut (usize, usize), code| {
            let rank = column.ranks().of(code, direction);
            if rank < first.0 {
                *first = (rank, code);
            }
        };
        self.tally(column, (usize::MAX, 0), add, |(_, code)| {
            let value = column.dictionary.value(code);
            value.is_present().then(|| value.shown().into_owned())
        })
    }

    /// Goes through the rows as they lie in memory, which is many times quicker than part by part.
    fn tally<T: Clone>(
        &self,
        column: &Column,
        start: T,
        add: impl Fn(&mut T, usize),
        show: impl Fn(T) -> Option<String>,
    ) -> Vec<String> {
        let mut tallies = vec![start; self.count];
        for row in RowId::all_in(self.rows) {
            add(&mut tallies[(self.of_row)(row)], column.code(row));
        }
        tallies.into_iter().map(|tally| show(tally).unwrap_or_default()).collect()
    }
}

fn average((sum, count): (Decimal, u32)) -> Option<String> {
    let mut average = sum
        .checked_div(count.into())?
        .round_dp_with_strategy(sum.scale() + 2, RoundingStrategy::MidpointAwayFromZero)
        .normalize();
    average.rescale(average.scale().max(sum.scale()));
    Some(average.to_string())
}
