//! Merges entries of the log into the data and the ledger.
//!
//! A known entry only updates the ledger, since the data already has its changes or later ones. Any
//! other entry gets a three-way merge, with the ledger as the base. Pending local changes win, an
//! edit wins against a deletion, and each losing change becomes a conflict. A record, field, table
//! or view whose deletion loses is called *rescued*.
//!
//! - `definitions` merges tables and views, and `conversions` keeps the cells in step with them.
//! - `table` merges the records of one table in memory, and `table_outcome` writes the result.
//! - `column` holds the merge state of one field, and `record` decides which side wins each cell.

mod column;
mod conversions;
mod definitions;
mod record;
mod table;
mod table_outcome;

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, HashSet};

use kartei_protocol::Cursor;
use rusqlite::Connection;
use uuid::Uuid;

pub(super) use self::conversions::turn_text_into_links;
use self::table::TableMerge;
use super::batch::{Batch, Definitions, Records};
use super::conflict::store::LearntFrom;
use super::conflict::{self, Conflict, MAX_CONFLICTS_PER_SCHEMA_CHANGE};
use super::connection::StoredConnection;
use super::ledger::SharedRows;
use super::unknown_keys::WithUnknownKeys;
use super::unknown_keys::store::KeptKeys;
use super::{Remote, ledger, recovery};
use crate::action::Action;
use crate::error::Result;
use crate::history::latest_revision;
use crate::id::{ConflictId, FieldId, RowId, TableId};
use crate::schema::Catalogue;
use crate::storage::column_ids;
use crate::write::Plan;

/// An entry of the log, decoded.
pub(super) struct IncomingEntry {
    pub(super) id: Uuid,
    pub(super) cursor: Cursor,
    pub(super) batch: Batch,
    /// Set if this session has only just pushed the entry.
    pub(super) own_push: Option<OwnPush>,
}

/// The local state that a pushed entry was built from.
pub(super) struct OwnPush {
    /// The latest revision of the file's history when the batch was built.
    pub(super) revision: i64,
    /// The rows of the entry's records.
    pub(super) rows: Vec<RowId>,
}

pub(super) enum MergeOutcome {
    /// All entries are merged. `new_changes` counts the changes in entries that were not known.
    Merged { new_changes: usize },
    /// Not all entries are merged. The pull has to resume from the stored cursor.
    Interrupted,
}

/// The merge of the entries that share one transaction.
struct EntriesMerge<'a> {
    connection: &'a Connection,
    catalogue: &'a Catalogue,
    tables: BTreeMap<TableId, TableMerge<'a>>,
    conflicts: Vec<Conflict>,
    new_changes: usize,
}

impl IncomingEntry {
    /// Whether this entry and `next` can be merged in one transaction. An entry with definitions
    /// needs its own, because a plan does not see its own writes.
    pub(super) fn can_merge_with(&self, next: &Self) -> bool {
        !self.has_definitions() && !next.has_definitions()
    }

    fn has_definitions(&self) -> bool {
        matches!(self.batch, Batch::Definitions(_))
    }
}

/// Merges `entries`, which follow `after` in the log, and moves the cursor past them.
pub(super) fn merge_entries(
    plan: &mut Plan,
    remote: &Remote,
    after: &Cursor,
    mut entries: Vec<IncomingEntry>,
) -> Result<MergeOutcome> {
    let reader = plan.reader();
    let snapshot = reader.snapshot()?;
    let stored = StoredConnection::read_for(&snapshot, remote)?;
    if stored.cursor != *after {
        return Ok(MergeOutcome::Interrupted);
    }
    let has_changed_file = KeptKeys::read(&snapshot)?.adopt_known_keys(plan)?
        || restore_retired_columns(plan, &snapshot, &entries)?;
    if has_changed_file {
        // A plan does not see its own writes, so the entries have to wait for the next plan.
        return Ok(MergeOutcome::Interrupted);
    }
    plan.announce(Action::Sync);

    let mut is_cut_short = false;
    if let Some(forked_at) = stored.forked_at {
        // A recovery reads only known entries, and has to finish before an unknown entry is merged.
        let known_count = count_leading_known(&snapshot, &entries)?;
        is_cut_short = known_count < entries.len();
        entries.truncate(known_count);
        let Some(last_known) = entries.last() else {
            recovery::finish(plan, &snapshot, forked_at)?;
            return Ok(MergeOutcome::Interrupted);
        };
        recovery::note_surviving_entry(plan, last_known.id);
    }

    let ids: Vec<Uuid> = entries.iter().map(|entry| entry.id).collect();
    ledger::note_merged(plan, &ids, latest_revision(&snapshot)?)?;
    if let Some(last) = entries.last() {
        ledger::set_cursor(plan, &last.cursor);
    }

    let mut merge = EntriesMerge::new(&snapshot, reader.catalogue());
    for entry in entries {
        merge.receive(plan, entry)?;
    }
    let new_changes = merge.new_changes;
    merge.finish(plan)?;
    Ok(if is_cut_short { MergeOutcome::Interrupted } else { MergeOutcome::Merged { new_changes } })
}

impl<'a> EntriesMerge<'a> {
    fn new(connection: &'a Connection, catalogue: &'a Catalogue) -> Self {
        Self {
            connection,
            catalogue,
            tables: BTreeMap::new(),
            conflicts: Vec::new(),
            new_changes: 0,
        }
    }

    fn receive(&mut self, plan: &mut Plan, entry: IncomingEntry) -> Result<()> {
        let is_known = ledger::knows_entry(self.connection, entry.id)?;
        if !is_known {
            self.new_changes += entry.batch.change_count();
        }

        match entry.batch {
            Batch::Definitions(incoming) => {
                if !is_known {
                    self.conflicts.extend(definitions::merge(plan, self.connection, &incoming)?);
                    KeptKeys::read(self.connection)?.receive(plan, &incoming)?;
                }
                note_definitions(plan, &incoming)?;
            }
            Batch::Records(records) => {
                if let Some(push) = entry.own_push
                    && are_new_and_unchanged(self.connection, &records, push.revision)?
                {
                    note_pushed_rows(plan, self.connection, records.table, push.rows)?;
                } else {
                    self.table_merge(records.table)?.receive(entry.id, records, is_known)?;
                }
            }
            Batch::Images(images) => {
                for image in images {
                    let image = image.decode()?;
                    ledger::note_image(plan, image.id);
                    plan.store_image(image);
                }
            }
            Batch::Conflicts { opened, settled } => {
                conflict::store::open(plan, &opened, LearntFrom::Server)?;
                conflict::store::settle(plan, &settled, LearntFrom::Server)?;
            }
        }
        Ok(())
    }

    fn table_merge(&mut self, table: TableId) -> Result<&mut TableMerge<'a>> {
        Ok(match self.tables.entry(table) {
            Entry::Occupied(begun) => begun.into_mut(),
            Entry::Vacant(slot) => {
                slot.insert(TableMerge::begin(self.connection, self.catalogue, table)?)
            }
        })
    }

    /// Writes the merged records, and the conflicts.
    fn finish(mut self, plan: &mut Plan) -> Result<()> {
        let mut rescued_tables = Vec::new();
        for merge in self.tables.values() {
            if let Some(table) = merge.rescued_definition() {
                rescued_tables.push((table.id, Some(table)));
            }
        }
        if !rescued_tables.is_empty() {
            definitions::redefine_tables(plan, &ledger::tables(self.connection)?, rescued_tables);
        }

        for merge in self.tables.into_values() {
            self.conflicts.extend(merge.finish(plan)?);
        }
        let conflicts = conflicts_to_list(self.connection, self.conflicts)?;
        let conflicts: Vec<_> = conflicts.into_iter().map(WithUnknownKeys::none).collect();
        conflict::store::open(plan, &conflicts, LearntFrom::ThisDevice)
    }
}

/// How many entries at the start of `entries` this file knows.
fn count_leading_known(connection: &Connection, entries: &[IncomingEntry]) -> Result<usize> {
    for (index, entry) in entries.iter().enumerate() {
        if !ledger::knows_entry(connection, entry.id)? {
            return Ok(index);
        }
    }
    Ok(entries.len())
}

/// Finds the first table for which `entries` have cells in retired (dropped) columns, and restores
/// those columns. Returns whether it found such a table.
fn restore_retired_columns(
    plan: &mut Plan,
    connection: &Connection,
    entries: &[IncomingEntry],
) -> Result<bool> {
    for entry in entries {
        let Batch::Records(records) = &entry.batch else { continue };
        let columns: HashSet<FieldId> =
            column_ids(connection, records.table)?.into_iter().collect();
        if records.fields.iter().all(|field| columns.contains(field)) {
            continue;
        }
        // Skip a table or field that the log has not defined. The merge reports that error.
        let Some(shared) = ledger::tables(connection)?.remove(&records.table) else { continue };
        if shared.field_ids().all(|field| columns.contains(&field)) {
            continue;
        }

        let mut needed: HashSet<FieldId> = shared.field_ids().collect();
        if let Ok(own) = plan.reader().catalogue().table(shared.id) {
            needed.extend(own.field_ids());
        }
        plan.ensure_columns(shared.id, needed);
        return Ok(true);
    }
    Ok(false)
}

fn note_definitions(plan: &mut Plan, definitions: &Definitions) -> Result<()> {
    for (id, table) in &definitions.tables {
        ledger::set_table(plan, *id, table.as_ref())?;
    }
    for (id, view) in &definitions.views {
        ledger::set_view(plan, *id, view.as_ref())?;
    }
    Ok(())
}

/// Whether a pushed batch only adds records, covers every column, and the file is still at the
/// `revision` that the batch was built from. Such records need no comparison, which halves the work
/// of a first push.
fn are_new_and_unchanged(
    connection: &Connection,
    records: &Records,
    revision: i64,
) -> Result<bool> {
    Ok(records.only_adds()
        && latest_revision(connection)? == revision
        && column_ids(connection, records.table)?.len() == records.fields.len())
}

/// Records in the ledger that the server has `rows`, with the same cells as this file.
fn note_pushed_rows(
    plan: &mut Plan,
    connection: &Connection,
    table: TableId,
    rows: Vec<RowId>,
) -> Result<()> {
    let mut shared = SharedRows::read(connection, table)?;
    for row in &rows {
        shared.known.grow_and_insert(row.index());
        shared.existing.grow_and_insert(row.index());
    }
    shared.save(plan, table)?;
    ledger::note_retired_cells(plan, table, &rows.into_iter().collect())
}

/// Returns the conflicts to store. Keeps at most [`MAX_CONFLICTS_PER_SCHEMA_CHANGE`] open for one
/// deleted table, deleted field or changed format. Otherwise an import into a field that another
/// device has retyped would cause a conflict for every record.
fn conflicts_to_list(connection: &Connection, conflicts: Vec<Conflict>) -> Result<Vec<Conflict>> {
    let (schema_conflicts, mut to_list): (Vec<Conflict>, Vec<Conflict>) =
        conflicts.into_iter().partition(|conflict| conflict.losing.can_conflict_with_many_edits());

    for conflict in &mut to_list {
        // The id is already settled if the same value has lost before. That decision was about an
        // earlier winner, so open a new conflict under a new id.
        if conflict::store::is_settled(connection, conflict.id)? {
            conflict.id = ConflictId::new();
        }
    }
    if schema_conflicts.is_empty() {
        return Ok(to_list);
    }

    let mut listed = conflict::store::list_open_except_values(connection)?;
    for conflict in schema_conflicts {
        let about_same_change =
            listed.iter().filter(|other| other.is_settled_together_with(&conflict));
        if about_same_change.count() < MAX_CONFLICTS_PER_SCHEMA_CHANGE {
            listed.push(conflict.clone());
            to_list.push(conflict);
        }
    }
    Ok(to_list)
}
