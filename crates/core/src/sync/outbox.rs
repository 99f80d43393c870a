//! Picks the next batch to push.
//!
//! Conflicts go first, so that the log has each conflict before the value that caused it.
//! Definitions and images go before the records that need them.

use std::collections::{BTreeMap, BTreeSet};
use std::mem::take;

use kartei_protocol::Cursor;
use rusqlite::Connection;

use super::batch::{Batch, Image, Records};
use super::connection::StoredConnection;
use super::ledger::{self, SharedCell, SharedCells, SharedRows};
use super::unknown_keys::store::KeptKeys;
use super::{Remote, conflict, pending};
use crate::error::Result;
use crate::history::latest_revision;
use crate::id::{ConflictId, ImageId, RecordId, RowId, TableId};
use crate::read::Reader;
use crate::schema::{Catalogue, Table};
use crate::storage::{ImagePart, read_image};
use crate::value::Reference;

const MAX_ITEMS_PER_BATCH: usize = 10_000;
/// The bytes that a record adds to a push apart from its cells: its id, hash and punctuation.
const BYTES_PER_RECORD: usize = 56;
/// The bytes that a cell adds to a push apart from its text.
const BYTES_PER_CELL: usize = 4;

/// The smallest unit that can be sent, or *set aside* (skipped because the server refuses it).
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Item {
    Conflict(ConflictId),
    Definitions,
    Image(ImageId),
    Record(TableId, RowId),
}

/// A batch to push, and the state of the file that it was made from.
pub(super) struct Outgoing {
    /// The file's cursor in the log.
    pub(super) after: Cursor,
    /// The latest revision of the file's history.
    pub(super) revision: i64,
    pub(super) batch: Batch,
    /// What the batch holds. There is at least one item.
    pub(super) items: Vec<Item>,
}

#[derive(Clone)]
pub(super) struct Outbox {
    /// The largest size of a batch, unless it has only one item.
    pub(super) max_bytes: usize,
    /// The items that the server has refused, each with the server's reason.
    pub(super) set_aside: BTreeMap<Item, String>,
    /// A round-robin counter that selects the table to try first. It increases with each accepted
    /// batch, so that a busy table does not starve the others.
    pub(super) turn: usize,
}

struct FilledBatch {
    batch: Batch,
    items: Vec<Item>,
}

/// Tracks the items added to a batch, and the space that is left.
struct BatchBudget {
    items: Vec<Item>,
    bytes_left: usize,
}

impl Outbox {
    pub(super) fn new(max_bytes: usize) -> Self {
        Self { max_bytes, set_aside: BTreeMap::new(), turn: 0 }
    }

    /// Returns the next batch, or None if there is nothing to send. `reader` has to come from a
    /// plan, because only then are its definitions certain to match the file.
    pub(super) fn next(&self, reader: &Reader, remote: &Remote) -> Result<Option<Outgoing>> {
        let snapshot = reader.snapshot()?;
        let after = StoredConnection::read_for(&snapshot, remote)?.cursor;
        let revision = latest_revision(&snapshot)?;
        let filled = self.next_batch(&snapshot, reader.catalogue())?;
        Ok(filled.map(|FilledBatch { batch, items }| Outgoing { after, revision, batch, items }))
    }

    fn next_batch(
        &self,
        connection: &Connection,
        catalogue: &Catalogue,
    ) -> Result<Option<FilledBatch>> {
        if let Some(conflicts) = self.conflicts(connection)? {
            return Ok(Some(conflicts));
        }
        if let Some(definitions) = self.definitions(connection, catalogue)? {
            return Ok(Some(definitions));
        }

        let shared_tables = ledger::tables(connection)?;
        let table_count = catalogue.tables.len();
        for offset in 0..table_count {
            let table = &catalogue.tables[(self.turn + offset) % table_count];
            // The server lacks a table or a field if the definitions have been set aside.
            let Some(shared_table) = shared_tables.get(&table.id) else { continue };
            let sendable = table.only(|field| shared_table.field(field.id).is_ok());
            if let Some(records) = self.records_or_their_images(connection, &sendable)? {
                return Ok(Some(records));
            }
        }
        Ok(None)
    }

    fn conflicts(&self, connection: &Connection) -> Result<Option<FilledBatch>> {
        let kept_keys = KeptKeys::read(connection)?;
        let mut budget = BatchBudget::new(self.max_bytes);
        let mut opened = Vec::new();
        let mut settled = Vec::new();
        for (id, mut open) in conflict::store::list_unshared(connection, MAX_ITEMS_PER_BATCH)? {
            if self.is_set_aside(Item::Conflict(id)) {
                continue;
            }
            if let Some(conflict) = &mut open {
                kept_keys.attach_to_conflict(conflict);
            }
            let bytes = serde_json::to_vec(&(id, &open))?.len();
            if !budget.try_add(Item::Conflict(id), bytes) {
                break;
            }
            match open {
                Some(conflict) => opened.push(conflict),
                None => settled.push(id),
            }
        }
        Ok(budget.finish(Batch::Conflicts { opened, settled }))
    }

    fn definitions(
        &self,
        connection: &Connection,
        catalogue: &Catalogue,
    ) -> Result<Option<FilledBatch>> {
        let definitions = pending::definitions(connection, catalogue)?;
        if definitions.change_count() == 0 || self.is_set_aside(Item::Definitions) {
            return Ok(None);
        }
        let batch = Batch::Definitions(definitions);
        Ok(Some(FilledBatch { batch, items: vec![Item::Definitions] }))
    }

    /// Returns the next batch of pending records of `table`. If those records use images that the
    /// server lacks, returns a batch of the images instead.
    fn records_or_their_images(
        &self,
        connection: &Connection,
        table: &Table,
    ) -> Result<Option<FilledBatch>> {
        let mut budget = BatchBudget::new(self.max_bytes);
        let records = self.records(connection, table, &mut budget)?;
        match self.images_in(connection, &records)? {
            Some(images) => Ok(Some(images)),
            None => Ok(budget.finish(Batch::Records(records))),
        }
    }

    fn records(
        &self,
        connection: &Connection,
        table: &Table,
        budget: &mut BatchBudget,
    ) -> Result<Records> {
        // Rows that are set aside are filtered out below, so read enough to fill a batch anyway.
        let edit_limit = MAX_ITEMS_PER_BATCH + self.set_aside.len();
        let pending_rows = pending::rows(connection, table, edit_limit)?;
        let rows = RowId::all_in(&pending_rows)
            .filter(|&row| !self.is_set_aside(Item::Record(table.id, row)))
            .take(MAX_ITEMS_PER_BATCH);
        let shared_rows = SharedRows::read(connection, table.id)?;
        let shared_cells = SharedCells::of(connection, table.id, table.field_ids())?;

        let mut batch = Records::new(table);
        for record in pending::read_lazily(connection, table, rows) {
            let record = record?;
            let item = Item::Record(table.id, record.row);
            let cells: Vec<String> =
                record.cells.into_iter().map(Option::unwrap_or_default).collect();

            if !shared_rows.known.contains(record.row.index()) {
                if !budget.try_add(item, record_bytes(cells.iter())) {
                    break;
                }
                batch.added.push((record.id, cells));
                continue;
            }

            let server_cells = shared_cells.in_row(record.row)?;
            let pending_cells = server_cells.keys().map(|&index| &cells[index]);
            if !budget.try_add(item, record_bytes(pending_cells)) {
                break;
            }
            add_changed_cells(&mut batch, record.id, cells, &server_cells);

            let exists_on_server = shared_rows.existing.contains(record.row.index());
            if record.is_deleted && exists_on_server {
                batch.deleted.push(record.id);
            } else if !record.is_deleted && !exists_on_server {
                batch.restored.push(record.id);
            }
        }
        Ok(batch)
    }

    /// Returns a batch of the images that `records` use and the server lacks, as many as fit.
    fn images_in(&self, connection: &Connection, records: &Records) -> Result<Option<FilledBatch>> {
        let references = records.cells().filter_map(|cell| Reference::parse(cell));
        let mut wanted: BTreeSet<ImageId> = references.map(Reference::image).collect();
        if wanted.is_empty() {
            return Ok(None);
        }
        let unshared = ledger::unshared_images(connection)?;
        wanted.retain(|&id| unshared.contains(&id) && !self.is_set_aside(Item::Image(id)));

        let mut budget = BatchBudget::new(self.max_bytes);
        let mut images = Vec::new();
        for id in wanted {
            let original = read_image(connection, id, ImagePart::Original)?;
            let preview = read_image(connection, id, ImagePart::Preview)?;
            let image = Image::encode(&original, &preview);
            if !budget.try_add(Item::Image(id), image.encoded_bytes()) {
                break;
            }
            images.push(image);
        }
        Ok(budget.finish(Batch::Images(images)))
    }

    fn is_set_aside(&self, item: Item) -> bool {
        self.set_aside.contains_key(&item)
    }
}

/// Adds a record's pending cells to `batch`. `cells` are all of the record's cells. `server_cells`
/// has the server's version of the pending ones, keyed by field index.
fn add_changed_cells(
    batch: &mut Records,
    record: RecordId,
    mut cells: Vec<String>,
    server_cells: &BTreeMap<usize, SharedCell>,
) {
    if server_cells.is_empty() {
        return;
    }
    let record_index = batch.changed.len();
    let mut changed = Vec::with_capacity(server_cells.len());
    for (&field_index, shared_cell) in server_cells {
        let cell = take(&mut cells[field_index]);
        if !shared_cell.is_replaced_by_entered_value(&cell) {
            batch.converted.push((record_index, field_index));
        }
        changed.push((field_index, cell));
    }
    batch.changed.push((record, changed));
}

/// Estimates how many bytes a record with `cells` adds to a push.
fn record_bytes<'a>(cells: impl Iterator<Item = &'a String>) -> usize {
    let cell_bytes: usize = cells.map(|cell| cell.len() + BYTES_PER_CELL).sum();
    BYTES_PER_RECORD + cell_bytes
}

impl BatchBudget {
    fn new(max_bytes: usize) -> Self {
        Self { items: Vec::new(), bytes_left: max_bytes }
    }

    /// Adds the item if it fits, and returns whether it was added. The first item always fits.
    fn try_add(&mut self, item: Item, bytes: usize) -> bool {
        if bytes > self.bytes_left && !self.items.is_empty() {
            return false;
        }
        self.bytes_left = self.bytes_left.saturating_sub(bytes);
        self.items.push(item);
        true
    }

    /// None if no item has been added.
    fn finish(self, batch: Batch) -> Option<FilledBatch> {
        if self.items.is_empty() { None } else { Some(FilledBatch { batch, items: self.items }) }
    }
}
