//! Plans the write that applies the differences between fetched records and their table.

use rusqlite::Connection;

use super::fetched::Fetched;
use super::fields::{FedField, add_gone_field, with_new_columns};
use super::keys::{KeyedRecord, group_by_key};
use super::record_changes::RecordChanges;
use super::state::SourceState;
use crate::error::{Result, SourceError};
use crate::id::{RowId, TableId};
use crate::schema::Table;
use crate::storage::{RecordsById, existing_rows, last_row, layout};
use crate::write::Plan;

/// What a refresh has changed, in records.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct RefreshReport {
    pub added: usize,
    pub updated: usize,
    /// The records that the source had last time, and no longer has.
    pub gone: usize,
    pub warnings: Vec<String>,
}

/// The table that fetched records go into.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Target {
    /// The table is created by this write.
    NewTable,
    ExistingTable,
}

/// Adds the changes to `plan` that update `table` to match `fetched`. With [`Target::NewTable`],
/// `table` has no fields yet.
pub(super) fn apply(
    plan: &mut Plan,
    table: &Table,
    target: Target,
    fetched: &Fetched,
) -> Result<RefreshReport> {
    let source = table.source.as_ref().ok_or(SourceError::Changed)?;
    let reader = plan.reader();
    let snapshot = reader.snapshot()?;
    let state = SourceState::after_refresh(&snapshot, source, fetched.bookmark.clone())?;
    state.save(plan, table.id)?;
    refuse_object_in_place_of_list(&snapshot, table.id, target, fetched)?;

    let mut warnings = fetched.remarks.clone();
    let records = group_by_key(table.id, source, target, fetched, &mut warnings)?;
    if records.is_empty() {
        return Ok(RefreshReport { warnings, ..RefreshReport::default() });
    }

    let mut new_definition = with_new_columns(table, source, fetched, &mut warnings)?;
    let mut gone_rows = Vec::new();
    if target == Target::ExistingTable && fetched.has_every_record() {
        gone_rows = rows_missing_from(&snapshot, table.id, &records)?;
    }
    if !gone_rows.is_empty() {
        add_gone_field(&mut new_definition)?;
    }
    match target {
        Target::NewTable => {
            plan.define(None, new_definition.clone());
            plan.execute(&layout::index_ids(table.id), []);
        }
        Target::ExistingTable => plan.define(Some(table), new_definition.clone()),
    }

    let fed_fields = FedField::all(&new_definition, fetched, reader.catalogue(), &snapshot);
    let mut changes = RecordChanges::new(&snapshot, &new_definition, target)?;
    for record in records {
        let cells = fed_fields.iter().map(|field| field.new_cell(&record.versions));
        changes.add_or_update(record.id, cells.collect::<Result<_>>()?)?;
    }
    changes.mark_gone(&snapshot, &gone_rows)?;

    let report = changes.add_to_plan(plan)?;
    Ok(RefreshReport { warnings, ..report })
}

/// Fails if a page is a single JSON object although a list is expected, because that is likely an
/// error message. A source with only one record may send a single object.
fn refuse_object_in_place_of_list(
    connection: &Connection,
    table: TableId,
    target: Target,
    fetched: &Fetched,
) -> Result<()> {
    if !fetched.pages.iter().any(|page| page.is_single_object) {
        return Ok(());
    }
    let was_a_list = target == Target::ExistingTable && last_row(connection, table)? > 1;
    if was_a_list || fetched.pages.len() > 1 {
        return Err(SourceError::NotAList.into());
    }
    Ok(())
}

/// Returns the rows of the table's undeleted records that are not in `records`.
fn rows_missing_from(
    connection: &Connection,
    table: TableId,
    records: &[KeyedRecord],
) -> Result<Vec<RowId>> {
    let mut stored_records = RecordsById::new(connection, table, &[])?;
    let mut rows = existing_rows(connection, table)?;
    for record in records {
        if let Some(stored) = stored_records.read(record.id)? {
            rows.remove(stored.row.index());
        }
    }
    Ok(RowId::all_in(&rows).collect())
}
