//! Takes in entries of the log. One that this file knows only moves the ledger on, since the data
//! has its changes or later ones. Any other is merged: what is pending here stands, an edit
//! outweighs a deletion, and what gives way becomes a conflict.

mod column;
mod conversions;
mod definitions;
mod records;
mod twin;

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, HashSet};

use kartei_protocol::Cursor;
use rusqlite::Connection;
use uuid::Uuid;

pub(super) use self::conversions::link_text;
use self::records::TableMerge;
use super::batch::{Batch, Records};
use super::conflict::{self, Conflict, MAX_PER_DEFINITION};
use super::connection::Position;
use super::ledger::SharedRows;
use super::{Remote, ledger, recovery};
use crate::action::Action;
use crate::error::Result;
use crate::history::latest_revision;
use crate::id::{ConflictId, RowId};
use crate::storage::column_ids;
use crate::write::Plan;

pub(super) struct Incoming {
    pub(super) id: Uuid,
    pub(super) cursor: Cursor,
    pub(super) batch: Batch,
    /// For a push that has just been made: the revision that it was made from, and its rows.
    pub(super) origin: Option<(i64, Vec<RowId>)>,
}

impl Incoming {
    /// A plan does not see its own writes, so definitions need a transaction to themselves.
    pub(super) fn can_join(&self, next: &Self) -> bool {
        ![self, next].iter().any(|entry| matches!(entry.batch, Batch::Definitions(_)))
    }
}

/// Gives how many changes were news, or None if the cursor has not got from `after` to the last entry.
pub(super) fn take_in(
    plan: &mut Plan,
    remote: &Remote,
    after: &Cursor,
    mut entries: Vec<Incoming>,
) -> Result<Option<usize>> {
    let reader = plan.reader();
    let (snapshot, catalogue) = (reader.snapshot()?, reader.catalogue());
    let Position { cursor, forked_at, .. } = Position::within(&snapshot, remote)?;
    if cursor != *after {
        return Ok(None);
    }
    let needs_columns_first = provide_columns(plan, &snapshot, &entries)?;
    if needs_columns_first {
        return Ok(None);
    }
    plan.announce(Action::Sync);
    let count = entries.len();
    if let Some(forked_at) = forked_at {
        let known = entries
            .iter()
            .map(|entry| ledger::knows(&snapshot, entry.id))
            .collect::<Result<Vec<_>>>()?;
        entries.truncate(known.into_iter().take_while(|&is_known| is_known).count());
        match entries.last() {
            Some(last) => recovery::pass(plan, last.id),
            None => return recovery::finish(plan, &snapshot, forked_at).map(|()| None),
        }
    }
    let is_whole = entries.len() == count;
    ledger::note_merged(
        plan,
        &Vec::from_iter(entries.iter().map(|entry| entry.id)),
        latest_revision(&snapshot)?,
    )?;
    ledger::set_cursor(plan, entries.last().map_or(after, |last| &last.cursor));

    let (mut merges, mut conflicts, mut news) = (BTreeMap::new(), Vec::new(), 0);
    for Incoming { id, batch, origin, .. } in entries {
        let is_known = ledger::knows(&snapshot, id)?;
        news += if is_known { 0 } else { batch.changes() };
        match batch {
            Batch::Definitions(incoming) => {
                if !is_known {
                    conflicts.extend(definitions::merge(plan, &snapshot, &incoming)?);
                }
                incoming
                    .tables
                    .iter()
                    .try_for_each(|(id, table)| ledger::set_table(plan, *id, table.as_ref()))?;
                incoming
                    .views
                    .iter()
                    .try_for_each(|(id, view)| ledger::set_view(plan, *id, view.as_ref()))?;
            }
            Batch::Records(records) => {
                if let Some((revision, rows)) = origin
                    && is_verbatim(&snapshot, &records, revision)?
                {
                    let mut shared = SharedRows::read(&snapshot, records.table)?;
                    [&mut shared.known, &mut shared.live]
                        .into_iter()
                        .for_each(|bits| bits.extend(rows.iter().map(|row| row.index())));
                    shared.save(plan, records.table)?;
                    ledger::note_retired_cells(plan, records.table, &rows.into_iter().collect())?;
                    continue;
                }
                let merge = match merges.entry(records.table) {
                    Entry::Occupied(merge) => merge.into_mut(),
                    Entry::Vacant(place) => {
                        place.insert(TableMerge::begin(&snapshot, catalogue, records.table)?)
                    }
                };
                merge.receive(id, records, is_known)?;
            }
            Batch::Images(images) => {
                for image in images {
                    let image = image.decode()?;
                    ledger::note_image(plan, image.id);
                    plan.store_image(image);
                }
            }
            Batch::Conflicts { opened, settled } => conflict::store(plan, &opened, &settled, true)?,
        }
    }

    let rescued: Vec<_> = merges
        .values()
        .filter_map(TableMerge::rescued)
        .map(|table| (table.id, Some(table)))
        .collect();
    if !rescued.is_empty() {
        definitions::redefine(plan, &ledger::tables(&snapshot)?, rescued);
    }
    for merge in merges.into_values() {
        conflicts.extend(merge.finish(plan)?);
    }
    conflict::store(plan, &within_bounds(&snapshot, conflicts)?, &[], false)?;
    Ok(is_whole.then_some(news))
}

/// Brings back the retired columns that `entries` have cells for, and returns whether there are any.
/// A plan does not see its own writes, so the entries then have to wait for the next.
fn provide_columns(plan: &mut Plan, connection: &Connection, entries: &[Incoming]) -> Result<bool> {
    let reader = plan.reader();
    for entry in entries {
        let Batch::Records(records) = &entry.batch else { continue };
        let columns: HashSet<_> = column_ids(connection, records.table)?.into_iter().collect();
        if records.fields.iter().all(|field| columns.contains(field)) {
            continue;
        }
        // A field that the log has not defined is a fault, which the merge reports.
        let Some(shared) = ledger::tables(connection)?.remove(&records.table) else { continue };
        if shared.field_ids().any(|field| !columns.contains(&field)) {
            let own =
                reader.catalogue().table(shared.id).into_iter().flat_map(|own| own.field_ids());
            plan.provide_columns(shared.id, own.chain(shared.field_ids()).collect());
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether the records are all new, and still just as they were sent. Not comparing those halves the work of a first push.
fn is_verbatim(connection: &Connection, records: &Records, revision: i64) -> Result<bool> {
    let are_new =
        records.changed.is_empty() && records.deleted.is_empty() && records.restored.is_empty();
    Ok(are_new
        && latest_revision(connection)? == revision
        && column_ids(connection, records.table)?.len() == records.fields.len())
}

/// Bounds those of one definition, or an import that meets a retyping would make one of each record.
fn within_bounds(connection: &Connection, conflicts: Vec<Conflict>) -> Result<Vec<Conflict>> {
    let (bounded, mut kept): (Vec<_>, Vec<_>) =
        conflicts.into_iter().partition(|conflict| conflict.other.meets_edits());
    let mut listed =
        if bounded.is_empty() { Vec::new() } else { conflict::about_definitions(connection)? };
    for conflict in &mut kept {
        // What was decided about it then says nothing of the value that overrules it now.
        if conflict::is_settled(connection, conflict.id)? {
            conflict.id = ConflictId::new();
        }
    }
    for conflict in bounded {
        if listed.iter().filter(|other| other.is_sibling_of(&conflict)).count() < MAX_PER_DEFINITION
        {
            listed.push(conflict.clone());
            kept.push(conflict);
        }
    }
    Ok(kept)
}
