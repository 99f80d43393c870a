//! The columns that queries have needed so far. They follow the history, and keep to a budget.

mod load;
mod table;

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use parking_lot::Mutex;
pub(super) use table::TableCache;

use crate::{FieldId, Monitor, Reader, Result, Table, TableId};

/// Enough to search all fields of ten million ordinary records.
const DEFAULT_BUDGET: usize = 2_000_000_000;
/// The query that follows an edit ends within this, which is far sooner than a column is read again.
const QUICK_QUERY: Duration = Duration::from_millis(50);

pub(crate) struct Caches {
    tables: Mutex<HashMap<TableId, Arc<Mutex<TableCache>>>>,
    budget: AtomicUsize,
}

impl Default for Caches {
    fn default() -> Self {
        Self { tables: Mutex::default(), budget: DEFAULT_BUDGET.into() }
    }
}

impl Caches {
    pub(crate) fn bytes(&self) -> usize {
        self.all().iter().map(|table| table.lock().bytes()).sum()
    }

    pub(crate) fn set_budget(&self, bytes: usize) {
        self.budget.store(bytes, Relaxed);
        self.trim();
    }

    /// Drops the columns that have been unused for longest. A query that is running trims after itself.
    fn trim(&self) {
        let tables = self.all();
        let mut idle: Vec<_> = tables.iter().filter_map(|table| table.try_lock()).collect();
        while idle.iter().map(|table| table.bytes()).sum::<usize>() > self.budget.load(Relaxed) {
            let candidates = idle.iter_mut().filter_map(|table| Some((table.least_used()?, table)));
            let Some(((_, field), table)) = candidates.min_by_key(|(oldest, _)| *oldest) else {
                break;
            };
            table.forget(field);
        }
    }

    fn of_table(&self, table: TableId) -> Arc<Mutex<TableCache>> {
        self.tables.lock().entry(table).or_default().clone()
    }

    fn all(&self) -> Vec<Arc<Mutex<TableCache>>> {
        self.tables.lock().values().cloned().collect()
    }
}

impl Reader {
    /// Runs `work` on the table's cache, once that is up to date and has `fields`.
    pub(super) fn with_columns<T>(
        &self,
        table: &Table,
        fields: &[FieldId],
        monitor: &Monitor,
        work: impl FnOnce(&mut TableCache) -> Result<T>,
    ) -> Result<T> {
        let cache = self.caches().of_table(table.id);
        let result = self.prepare(&mut cache.lock(), table, fields, monitor, work);
        self.caches().trim();
        result
    }

    /// Like `with_columns`, for the writer, which must not wait for a query. While one has the
    /// table's cache, `fields` are read into a cache that is then thrown away.
    pub(super) fn with_columns_at_once<T>(
        &self,
        table: &Table,
        fields: &[FieldId],
        monitor: &Monitor,
        work: impl FnOnce(&mut TableCache) -> Result<T>,
    ) -> Result<T> {
        let cache = self.caches().of_table(table.id);
        let result = match cache.try_lock_for(QUICK_QUERY) {
            Some(mut cache) => self.prepare(&mut cache, table, fields, monitor, work),
            None => self.prepare(&mut TableCache::default(), table, fields, monitor, work),
        };
        self.caches().trim();
        result
    }

    fn prepare<T>(
        &self,
        cache: &mut TableCache,
        table: &Table,
        fields: &[FieldId],
        monitor: &Monitor,
        work: impl FnOnce(&mut TableCache) -> Result<T>,
    ) -> Result<T> {
        monitor.check()?;
        let mut snapshot = self.snapshot()?;
        cache.load(&mut snapshot, table, fields, monitor)?;
        for &field in fields {
            cache.column_mut(field)?.refresh_links(
                table.field(field)?,
                self.catalogue(),
                &snapshot,
            )?;
        }
        drop(snapshot);
        work(cache)
    }
}
