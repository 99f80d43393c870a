//! Getting the cached columns that a query needs.

use std::time::Duration;

use crate::cache::TableCache;
use crate::error::Result;
use crate::id::FieldId;
use crate::monitor::Monitor;
use crate::read::Reader;
use crate::schema::Table;

/// How long the writer waits for a table's cache. The query that follows an edit ends within this
/// time, which is far less than it takes to read a column again.
const MAX_WRITER_WAIT: Duration = Duration::from_millis(50);

/// Runs `work` on the table's cache, once that is up to date and has the columns of `fields`.
pub(super) fn with_columns<T>(
    reader: &Reader,
    table: &Table,
    fields: &[FieldId],
    monitor: &Monitor,
    work: impl FnOnce(&mut TableCache) -> Result<T>,
) -> Result<T> {
    let cache = reader.caches().of_table(table.id);
    let result = load_and_run(reader, &mut cache.lock(), table, fields, monitor, work);
    reader.caches().trim_to_budget();
    result
}

/// Like [`with_columns`], for the writer, which must not wait for a slow query. While such a query
/// holds the table's cache, the columns are read into a cache that is then thrown away.
pub(super) fn with_columns_without_waiting<T>(
    reader: &Reader,
    table: &Table,
    fields: &[FieldId],
    monitor: &Monitor,
    work: impl FnOnce(&mut TableCache) -> Result<T>,
) -> Result<T> {
    let cache = reader.caches().of_table(table.id);
    let result = match cache.try_lock_for(MAX_WRITER_WAIT) {
        Some(mut cache) => load_and_run(reader, &mut cache, table, fields, monitor, work),
        None => load_and_run(reader, &mut TableCache::default(), table, fields, monitor, work),
    };
    reader.caches().trim_to_budget();
    result
}

fn load_and_run<T>(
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
    for &id in fields {
        let field = table.field(id)?;
        cache.column_mut(id)?.refresh_link_labels(field, reader.catalogue(), &snapshot)?;
    }
    drop(snapshot);

    work(cache)
}
