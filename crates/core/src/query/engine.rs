use std::collections::HashMap;
use std::sync::Arc;

use parking_lot::Mutex;
use rayon::prelude::*;

use super::cache::TableCache;
use super::column::Column;
use super::{Direction, Group, Query, Selection, SortKey, ranks};
use crate::storage::Readers;
use crate::text::fold;
use crate::{Error, FieldId, Monitor, Result, RowId, Table, TableId};

#[derive(Default)]
pub(crate) struct Engine {
    caches: Mutex<HashMap<TableId, Arc<Mutex<TableCache>>>>,
}

impl Engine {
    pub(crate) fn select(
        &self,
        readers: &Readers,
        table: &Table,
        query: &Query,
        monitor: &Monitor,
    ) -> Result<Selection> {
        let needle = fold(&query.search);
        let keys: Vec<SortKey> = query.group.iter().chain(&query.sort).copied().collect();
        let mut fields = Vec::new();
        for condition in &query.conditions {
            let field = table.field(condition.field)?;
            condition.check(field)?;
            fields.push(field);
        }
        for key in &keys {
            fields.push(table.field(key.field)?);
        }
        if !needle.is_empty() {
            fields.extend(&table.fields);
        }

        let cache = self.caches.lock().entry(table.id).or_default().clone();
        let cache = &mut *cache.lock();
        monitor.check()?;
        cache.prepare(readers, table.id, &fields, monitor)?;
        monitor.check()?;

        let mut rows: Vec<RowId> = (0..)
            .zip(&cache.is_live)
            .filter(|(_, is_live)| **is_live)
            .map(|(row, _)| RowId(row))
            .collect();
        let total = rows.len();
        for condition in &query.conditions {
            let column = column(cache, condition.field)?;
            let matches = condition.evaluate(column);
            rows.retain(|&row| matches[column.code(row)] || query.keep == Some(row));
        }
        if !needle.is_empty() {
            let found = search(cache, table, &needle);
            rows.retain(|&row| {
                found.iter().any(|(column, matches)| matches[column.code(row)])
                    || query.keep == Some(row)
            });
        }
        // Each pass is stable, so the most important key goes last.
        for key in keys.iter().rev() {
            monitor.check()?;
            let column = column(cache, key.field)?;
            column.update_ranks();
            rows = ranks::sort(&rows, column, key.direction);
        }
        let groups = match query.group {
            Some(key) => groups(&rows, column(cache, key.field)?),
            None => Vec::new(),
        };
        Ok(Selection { rows: rows.into(), groups, total })
    }
}

fn column(cache: &mut TableCache, field: FieldId) -> Result<&mut Column> {
    cache.columns.get_mut(&field).ok_or(Error::Deleted("field"))
}

/// The columns that have `needle` at all, each with the entries that do.
fn search<'a>(
    cache: &'a mut TableCache,
    table: &Table,
    needle: &str,
) -> Vec<(&'a Column, Vec<bool>)> {
    let columns: Vec<_> =
        cache.columns.iter_mut().filter(|(field, _)| table.field(**field).is_ok()).collect();
    let searched = columns.into_par_iter().with_max_len(1).map(|(_, column)| {
        let matches = column.containing(needle);
        (&*column, matches)
    });
    searched.filter(|(_, matches)| matches.contains(&true)).collect()
}

fn groups(sorted: &[RowId], column: &Column) -> Vec<Group> {
    let rank = |&row: &RowId| column.ranks().of(column.code(row), Direction::Ascending);
    let mut end = 0;
    let groups = sorted.chunk_by(|a, b| rank(a) == rank(b)).map(|members| {
        end += members.len();
        Group { range: end - members.len()..end }
    });
    groups.collect()
}
