//! Identifying fetched records by their keys.

use foldhash::HashMap;

use super::apply::Target;
use super::fetched::{Fetched, Page};
use crate::error::{Result, SourceError};
use crate::id::{RecordId, TableId};
use crate::import::CollectedRecord;
use crate::schema::{Source, is_same_name};

/// All that has been fetched for one key.
pub(super) struct KeyedRecord<'a> {
    pub(super) id: RecordId,
    /// There is at least one, and the latest is last.
    pub(super) versions: Vec<CollectedRecord<'a>>,
}

/// One record for each key, in the order in which the keys first came. Records without a key are left
/// out with a warning.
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
    // In a stream, it is usual for a record to come several times.
    if fetched.is_list && replaced > 0 {
        warnings.push(format!("Replaced by a later record with the same “{key}”: {replaced}."));
    }
    Ok(records)
}

/// The index of the key among column names. An exact match goes before one that differs in case.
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

/// Refuses what does not look like the source's records at all. An error message that comes as a page of
/// JSON or text reads as records without keys, and would mark all real records as gone.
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
    // Later on, a stream may well send a batch of nothing but heartbeats.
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
