//! Takes in entries of the log. One that this file knows only moves the ledger on, since the data
//! has its changes or later ones. Any other is merged: what is pending here stands, an edit
//! outweighs a deletion, and what gives way becomes a conflict.

mod definitions;
mod records;
mod twin;

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use kartei_protocol::Cursor;
use rusqlite::Connection;
use uuid::Uuid;

use self::records::TableMerge;
use super::batch::Batch;
use super::conflict::{self, Conflict, MAX_PER_DEFINITION, Other};
use super::link::Position;
use super::{Remote, ledger};
use crate::error::Result;
use crate::write::Plan;

pub(super) struct Incoming {
    pub(super) id: Uuid,
    pub(super) cursor: Cursor,
    pub(super) batch: Batch,
}

impl Incoming {
    /// A plan does not see its own writes, so definitions need a transaction to themselves.
    pub(super) fn can_join(&self, next: &Self) -> bool {
        ![self, next].iter().any(|entry| matches!(entry.batch, Batch::Definitions(_)))
    }
}

/// Gives how many changes were news, or None if another process has moved on from `after`.
pub(super) fn take_in(
    plan: &mut Plan,
    remote: &Remote,
    after: &Cursor,
    entries: Vec<Incoming>,
) -> Result<Option<usize>> {
    let reader = plan.reader();
    let (snapshot, catalogue) = (reader.snapshot()?, reader.catalogue());
    if Position::within(&snapshot, remote)? != *after {
        return Ok(None);
    }
    plan.name("Sync");
    ledger::note_known(plan, &Vec::from_iter(entries.iter().map(|entry| entry.id)))?;
    ledger::set_cursor(plan, entries.last().map_or(after, |last| &last.cursor));

    let (mut merges, mut conflicts, mut news) = (BTreeMap::new(), Vec::new(), 0);
    for Incoming { id, batch, .. } in entries {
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
                let merge = match merges.entry(records.table) {
                    Entry::Occupied(merge) => merge.into_mut(),
                    Entry::Vacant(place) => {
                        place.insert(TableMerge::begin(&snapshot, catalogue, records.table)?)
                    }
                };
                merge.receive(records, is_known)?;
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
    Ok(Some(news))
}

/// An import that meets a retyping would otherwise make a conflict of each record.
fn within_bounds(connection: &Connection, conflicts: Vec<Conflict>) -> Result<Vec<Conflict>> {
    let is_bounded = |conflict: &Conflict| {
        matches!(conflict.other, Other::DeleteField | Other::DeleteTable | Other::Format(_))
    };
    let (bounded, mut kept): (Vec<_>, Vec<_>) = conflicts.into_iter().partition(is_bounded);
    let mut listed =
        if bounded.is_empty() { Vec::new() } else { conflict::about_definitions(connection)? };
    for conflict in bounded {
        if listed.iter().filter(|other| other.is_sibling_of(&conflict)).count() < MAX_PER_DEFINITION
        {
            listed.push(conflict.clone());
            kept.push(conflict);
        }
    }
    Ok(kept)
}
