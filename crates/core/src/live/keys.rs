//! Identifying fetched records by their keys.

use foldhash::HashMap;

use super::apply::Target;
use super::fetched::{Fetched, Page};
use crate::error::{Result, SourceError};
use crate::id::{RecordId, TableId};
use crate::import::CollectedRecord;
use crate::schema::{Source, is_same_name};

/// All fetched versions of the record with one key.
pub(super) struct KeyedRecord<'a> {
    pub(super) id: RecordId,
    /// Never empty. The latest version is last.
    pub(super) versions: Vec<CollectedRecord<'a>>,
}

/// Groups the fetched records by key, in order of each key's first occurrence. Records without a
/// key are left out with a warning.
pub(super) fn group_by_key<'a>(
    table: TableId,
    source: &Source,
    target: Target,
    fetched: &'a Fetched,
    warnings: &mut Vec<String>,
) -> Result<Vec<KeyedRecord<'a>>> {
    let column = key_column(fetched.collected.names(), source);
    let keys: Vec<_> = fetched.collected.records().map(|record| key_of(record, column)).collect();
    check_keys(source, target, fetched, &keys)?;

    let mut records: Vec<KeyedRecord> = Vec::new();
    let mut index_by_key = HashMap::<&str, usize>::default();
    let mut without_key = fetched.skipped_messages;
    let mut replaced = 0;
    for (version, key) in fetched.collected.records().zip(keys) {
        let Some(key) = key else {
            without_key += 1;
            continue;
        };
        // A new key gets the index just past the end, so `get_mut` finds only repeated keys.
        let index = *index_by_key.entry(key).or_insert(records.len());
        if let Some(record) = records.get_mut(index) {
            record.versions.push(version);
            replaced += 1;
        } else {
            let id = RecordId::derived(table, key);
            records.push(KeyedRecord { id, versions: vec![version] });
        }
    }

    let key = &source.key;
    if without_key > 0 {
        warnings.push(format!("Left out for lack of “{key}”: {without_key}."));
    }
    // Streams routinely repeat a key, so only lists get this warning.
    if fetched.is_list && replaced > 0 {
        warnings.push(format!("Replaced by a later record with the same “{key}”: {replaced}."));
    }
    Ok(records)
}

/// The index of the key column in `names`. An exact match is preferred to a case-insensitive one.
pub(super) fn key_column(names: &[String], source: &Source) -> Option<usize> {
    if let Some(exact) = names.iter().position(|name| *name == source.key) {
        return Some(exact);
    }
    names.iter().position(|name| is_same_name(name, &source.key))
}

fn key_of(record: CollectedRecord<'_>, key_column: Option<usize>) -> Option<&str> {
    let key = record.cell(key_column?)?.trim();
    if key.is_empty() { None } else { Some(key) }
}

/// Fails if the fetched data does not look like the source's records. An error message sent as a
/// JSON or text page parses as records without keys, and would mark all real records as gone.
fn check_keys(
    source: &Source,
    target: Target,
    fetched: &Fetched,
    keys: &[Option<&str>],
) -> Result<()> {
    let page_lacks_key = |page: &Page| {
        let lacks_column =
            page.columns.as_ref().is_some_and(|names| key_column(names, source).is_none());
        lacks_column || are_all_missing(&keys[page.records.clone()])
    };
    // Only a new table needs a key here, since a stream's later batches may be all heartbeats.
    let new_table_lacks_key = target == Target::NewTable && are_all_missing(keys);
    if new_table_lacks_key || fetched.pages.iter().any(page_lacks_key) {
        let known = fetched.collected.names().to_vec();
        return Err(SourceError::NoKey { key: source.key.clone(), known }.into());
    }

    if fetched.is_list && keys.is_empty() {
        return Err(SourceError::NoRecords.into());
    }
    Ok(())
}

/// Whether there are records, and none of them has a key.
fn are_all_missing(keys: &[Option<&str>]) -> bool {
    !keys.is_empty() && keys.iter().all(Option::is_none)
}
