use rust_decimal::{Decimal, RoundingStrategy};
use serde::{Deserialize, Serialize};
use specta::Type;

use super::Direction;
use super::cache::TableCache;
use super::column::Column;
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

    pub(super) fn of<R: Iterator<Item = RowId>>(&self, rows: impl Fn() -> R) -> Vec<String> {
        let take = |&(column, aggregate): &(&Column, Aggregate)| {
            let (codes, dictionary) = (rows().map(|row| column.code(row)), &column.dictionary);
            match aggregate {
                Aggregate::Count => {
                    Some(codes.filter(|&code| !column.is_blank(code)).count().to_string())
                }
                Aggregate::Sum => Some(column.numbers().sum(dictionary, codes)?.0.to_string()),
                Aggregate::Average => average(column.numbers().sum(dictionary, codes)?),
                Aggregate::Minimum => first(column, codes, Direction::Ascending),
                Aggregate::Maximum => first(column, codes, Direction::Descending),
            }
        };
        self.measures.iter().map(|measure| take(measure).unwrap_or_default()).collect()
    }
}

fn first(
    column: &Column,
    codes: impl Iterator<Item = usize>,
    direction: Direction,
) -> Option<String> {
    let value =
        column.dictionary.value(codes.min_by_key(|&code| column.ranks().of(code, direction))?);
    value.is_present().then(|| value.shown().into_owned())
}

fn average((sum, count): (Decimal, u32)) -> Option<String> {
    let mut average = sum
        .checked_div(count.into())?
        .round_dp_with_strategy(sum.scale() + 2, RoundingStrategy::MidpointAwayFromZero)
        .normalize();
    average.rescale(average.scale().max(sum.scale()));
    Some(average.to_string())
}
