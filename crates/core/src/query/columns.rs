//! Getting the cached columns that a query needs.

use std::time::Duration;

use crate::cache::TableCache;
use crate::error::Result;
use crate::id::FieldId;
use crate::monitor::Monitor;
use crate::read::Reader;
use crate::schema::Table;

/// How long the writer waits for the lock on a table's cache. That is long enough for the query
/// that follows an edit to finish, and far shorter than reading a column again.
const MAX_WRITER_WAIT: Duration = Duration::from_millis(50);

/// Locks and updates the table's cache, loads the columns of `fields`, and then runs `work`.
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

/// Like [`with_columns`], for the writer, which must not wait for a slow query. If the table's
/// cache is still locked after `MAX_WRITER_WAIT`, loads the columns into a temporary cache instead.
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
