use std::hash::BuildHasher;

use fixedbitset::FixedBitSet;
use foldhash::fast::FixedState;
use rayon::prelude::*;

use super::columns::with_columns;
use super::tally::Parts;
use super::totals::Totals;
use super::{Group, Selection, flags};
use crate::cache::{Column, TableCache, run_length};
use crate::error::Result;
use crate::id::{FieldId, RowId, TableId};
use crate::monitor::Monitor;
use crate::read::Reader;
use crate::schema::{Check, Condition, Direction, Join, Operator, Query, Table};
use crate::text::fold;
use crate::value::{Notation, Value};

/// Finds and orders the records that `query` asks for.
pub fn select(
    reader: &Reader,
    table: TableId,
    query: &Query,
    monitor: &Monitor,
) -> Result<Selection> {
    let table = reader.catalogue().table(table)?;
    let unique = table.fields.iter().filter(|field| field.settings.rules.unique);
    let unique: Vec<_> = unique.map(|field| field.id).collect();
    let keys: Vec<_> = query.group.iter().chain(&query.sort).copied().collect();
    let mut fields = query.fields_to_match(table)?;
    fields.extend(keys.iter().map(|key| key.field));
    fields.extend(query.totals.iter().map(|total| total.field));
    fields.extend(&unique);

    with_columns(reader, table, &fields, &monitor.step(0.0, 0.8), |cache| {
        let matches = query.matches(table, cache, reader.notation(), monitor)?;
        let rows = cache.sorted(&matches, &keys, monitor)?;
        let repeats =
            unique.into_iter().map(|field| Ok((field, flags::repeats(cache, field, monitor)?)));
        let repeats = repeats.collect::<Result<_>>()?;
        let totals = Totals::new(cache, &query.totals, monitor)?;
        let grouping = query.group.map(|key| totals.cache.column(key.field)).transpose()?;
        let (groups, overall) = match grouping {
            Some(column) => groups(&rows, &matches, column, &totals),
            None => (Vec::new(), totals.of(&Parts { rows: &matches, count: 1, of_row: |_| 0 }).1),
        };
        Ok(Selection {
            total: totals.cache.live.count_ones(..),
            totals: overall,
            groups,
            rows,
            repeats,
        })
    })
}

/// The rows whose cell in `field` passes a test.
pub(super) fn rows_where(
    reader: &Reader,
    table: &Table,
    field: FieldId,
    test: impl Fn(&str) -> bool + Sync,
) -> Result<Vec<RowId>> {
    with_columns(reader, table, &[field], &Monitor::default(), |cache| {
        let column = cache.column(field)?;
        Ok(RowId::all_in(&(&column.rows_with(&column.dictionary.map(0, test)) & &cache.live))
            .collect())
    })
}

impl Query {
    /// The fields that [`matches`](Self::matches) needs.
    pub(super) fn fields_to_match(&self, table: &Table) -> Result<Vec<FieldId>> {
        let mut fields = Vec::new();
        for condition in &self.conditions {
            let field = table.field(condition.field)?;
            condition.check(field)?;
            fields.push(field.id);
            if condition.operator == Operator::Flagged {
                fields.extend(Check::new(table, table.position(field.id)?).compared_with());
            }
        }
        if self.only_flagged || !self.search.is_empty() {
            fields.extend(table.fields.iter().map(|field| field.id));
        }
        Ok(fields)
    }

    /// The rows that the filters and the search let through.
    pub(super) fn matches(
        &self,
        table: &Table,
        cache: &mut TableCache,
        notation: Notation,
        monitor: &Monitor,
    ) -> Result<FixedBitSet> {
        let conditions =
            self.conditions.iter().map(|condition| meeting(condition, table, cache, monitor));
        let mut filters = conditions.collect::<Result<Vec<_>>>()?;
        if self.join == Join::Any {
            filters = any_of(filters).into_iter().collect();
        }
        if self.only_flagged {
            let checks = Check::all(table);
            let flagged = checks.iter().map(|check| flags::flagged(cache, check, monitor));
            filters.extend(any_of(flagged.collect::<Result<_>>()?));
        }
        let needle = fold(&self.search);
        if !needle.is_empty() {
            let columns: Vec<_> = cache
                .columns
                .iter_mut()
                .filter(|(field, _)| table.field(**field).is_ok())
                .collect();
            // The cache has numbers and dates in the standard spelling, but people search for what they see.
            let standard = notation.standard_search(&self.search);
            let found = columns.into_par_iter().with_max_len(1).map(|(_, column)| {
                let mut rows = column.rows_containing(&needle, monitor)?;
                if let Some(standard) =
                    standard.as_ref().filter(|_| !column.dictionary.format.kind.is_text())
                {
                    rows.union_with(&column.rows_containing(&fold(standard), monitor)?);
                }
                Ok(rows)
            });
            filters.extend(any_of(found.collect::<Result<_>>()?));
        }

        let mut rows = cache.live.clone();
        filters.iter().for_each(|filter| rows.intersect_with(filter));
        rows.extend(self.keep.map(RowId::index).filter(|&row| cache.live.contains(row)));
        Ok(rows)
    }
}

fn any_of(sets: Vec<FixedBitSet>) -> Option<FixedBitSet> {
    sets.into_iter().reduce(|all, other| &all | &other)
}

fn meeting(
    condition: &Condition,
    table: &Table,
    cache: &mut TableCache,
    monitor: &Monitor,
) -> Result<FixedBitSet> {
    if condition.operator == Operator::Flagged {
        return flags::flagged(
            cache,
            &Check::new(table, table.position(condition.field)?),
            monitor,
        );
    }
    condition.evaluate(cache.column_mut(condition.field)?, monitor)
}

/// The groups, and the totals over all. `sorted` and `rows` are the same rows.
fn groups(
    sorted: &[RowId],
    rows: &FixedBitSet,
    column: &Column,
    totals: &Totals,
) -> (Vec<Group>, Vec<String>) {
    let rank = |&row: &RowId| column.ranks().of(column.code(row), Direction::Ascending);
    let run_from = |start: usize| {
        let own = rank(sorted.get(start)?);
        Some(start..start + run_length(&sorted[start..], |row| rank(row) == own))
    };
    let ranges: Vec<_> = std::iter::successors(run_from(0), |last| run_from(last.end)).collect();
    let mut group_by_rank = vec![0; column.ranks().len()];
    (0_u32..)
        .zip(&ranges)
        .for_each(|(group, range)| group_by_rank[rank(&sorted[range.start])] = group);
    let of_row = |row| group_by_rank[rank(&row)] as usize;
    let (totals, overall) = totals.of(&Parts { rows, count: ranges.len(), of_row });
    let groups = ranges.into_par_iter().zip(totals).map(|(range, totals)| {
        let key = match column.value(sorted[range.start]) {
            Value::Reference(reference) => FixedState::default().hash_one(reference.record()),
            value => FixedState::default().hash_one(value.identity()),
        };
        Group { key, totals, range }
    });
    (groups.collect(), overall)
}
