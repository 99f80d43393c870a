//! Getting the cached columns that a query needs.

use std::time::Duration;

use crate::cache::TableCache;
use crate::error::Result;
use crate::id::FieldId;
use crate::monitor::Monitor;
use crate::read::Reader;
use crate::schema::Table;

/// The query that follows an edit ends within this, which is far sooner than a column is read again.
const QUICK_QUERY: Duration = Duration::from_millis(50);

/// Runs `work` on the table's cache, once that is up to date and has `fields`.
pub(super) fn with_columns<T>(
    reader: &Reader,
    table: &Table,
    fields: &[FieldId],
    monitor: &Monitor,
    work: impl FnOnce(&mut TableCache) -> Result<T>,
) -> Result<T> {
    let cache = reader.caches().of_table(table.id);
    let result = prepare(reader, &mut cache.lock(), table, fields, monitor, work);
    reader.caches().trim();
    result
}

/// Like `with_columns`, for the writer, which must not wait for a query. While one has the
/// table's cache, `fields` are read into a cache that is then thrown away.
pub(super) fn with_columns_at_once<T>(
    reader: &Reader,
    table: &Table,
    fields: &[FieldId],
    monitor: &Monitor,
    work: impl FnOnce(&mut TableCache) -> Result<T>,
) -> Result<T> {
    let cache = reader.caches().of_table(table.id);
    let result = match cache.try_lock_for(QUICK_QUERY) {
        Some(mut cache) => prepare(reader, &mut cache, table, fields, monitor, work),
        None => prepare(reader, &mut TableCache::default(), table, fields, monitor, work),
    };
    reader.caches().trim();
    result
}

fn prepare<T>(
    reader: &Reader,
    cache: &mut TableCache,
    table: &Table,
    fields: &[FieldId],
    monitor: &Monitor,
    work: impl FnOnce(&mut TableCache) -> Result<T>,
) -> Result<T> {
    monitor.check()?;
    let mut snapshot = reader.snapshot()?;
    cache.load(&mut snapshot, table, fields, monitor)?;
    for &field in fields {
        cache.column_mut(field)?.refresh_links(
            table.field(field)?,
            reader.catalogue(),
            &snapshot,
        )?;
    }
    drop(snapshot);
    work(cache)
}
