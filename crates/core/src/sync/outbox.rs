//! Picks the next batch to push. Conflicts go first, so that the log never overwrites a value
//! without saying so; definitions and images go before the records that need them.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use kartei_protocol::Cursor;
use rusqlite::Connection;

use super::batch::{Batch, Image, Records};
use super::connection::Position;
use super::ledger::{self, SharedCells, SharedRows};
use super::{Remote, conflict, pending};
use crate::error::Result;
use crate::history::latest_revision;
use crate::id::{ConflictId, ImageId, RowId, TableId};
use crate::read::Reader;
use crate::schema::{Record, Table};
use crate::storage::{ImagePart, read_image};
use crate::value::Reference;

const MAX_ITEMS: usize = 10_000;
/// A record's id, its hash and its punctuation.
const BYTES_PER_RECORD: usize = 56;

/// The least that can be sent, or set aside.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Item {
    Conflict(ConflictId),
    Definitions,
    Image(ImageId),
    Record(TableId, RowId),
}

pub(super) struct Outgoing {
    pub(super) after: Cursor,
    pub(super) revision: i64,
    pub(super) batch: Batch,
    /// Never empty.
    pub(super) items: Vec<Item>,
}

#[derive(Clone)]
pub(super) struct Outbox {
    /// Only a batch of one item is larger.
    pub(super) max_bytes: usize,
    /// What the server has refused, and why.
    pub(super) aside: BTreeMap<Item, String>,
    /// Rises with each batch, so that a busy table does not keep the others waiting.
    pub(super) turn: usize,
}

/// The items of a batch that is being filled.
struct Load {
    items: Vec<Item>,
    room: usize,
}

impl Outbox {
    /// `reader` is a plan's, so that its definitions are those of the file.
    pub(super) fn next(&self, reader: &Reader, remote: &Remote) -> Result<Option<Outgoing>> {
        let snapshot = reader.snapshot()?;
        let after = Position::within(&snapshot, remote)?.cursor;
        let revision = latest_revision(&snapshot)?;
        let outgoing = |(batch, items)| Some(Outgoing { after, revision, batch, items });
        if let Some(conflicts) = self.conflicts(&snapshot)? {
            return Ok(outgoing(conflicts));
        }
        let definitions = Batch::Definitions(pending::definitions(&snapshot, reader.catalogue())?);
        if definitions.changes() > 0 && !self.aside.contains_key(&Item::Definitions) {
            return Ok(outgoing((definitions, vec![Item::Definitions])));
        }
        let (shared, tables) = (ledger::tables(&snapshot)?, &reader.catalogue().tables);
        for table in tables.iter().cycle().skip(self.turn % tables.len().max(1)).take(tables.len())
        {
            let Some(shared) = shared.get(&table.id) else { continue };
            if let Some(records) =
                self.records(&snapshot, &table.only(|field| shared.field(field.id).is_ok()))?
            {
                return Ok(outgoing(records));
            }
        }
        Ok(None)
    }

    fn conflicts(&self, connection: &Connection) -> Result<Option<(Batch, Vec<Item>)>> {
        let (mut load, mut opened, mut settled) = (self.load(), Vec::new(), Vec::new());
        for (id, open) in conflict::unshared(connection, MAX_ITEMS)? {
            if self.aside.contains_key(&Item::Conflict(id)) {
                continue;
            } else if !load.take(Item::Conflict(id), serde_json::to_vec(&(id, &open))?.len()) {
                break;
            }
            match open {
                Some(conflict) => opened.push(conflict),
                None => settled.push(id),
            }
        }
        Ok(load.finish(Batch::Conflicts { opened, settled }))
    }

    /// Gives the images instead, if the server lacks any that the records show.
    fn records(
        &self,
        connection: &Connection,
        table: &Table,
    ) -> Result<Option<(Batch, Vec<Item>)>> {
        let pending = pending::rows(connection, table, MAX_ITEMS + self.aside.len())?;
        let rows = RowId::all_in(&pending)
            .filter(|&row| !self.aside.contains_key(&Item::Record(table.id, row)))
            .take(MAX_ITEMS);
        let (shared, shared_cells) = (
            SharedRows::read(connection, table.id)?,
            SharedCells::of(connection, table.id, table.field_ids())?,
        );
        let mut batch = Records {
            table: table.id,
            fields: table.field_ids().collect(),
            added: Vec::new(),
            changed: Vec::new(),
            converted: Vec::new(),
            deleted: Vec::new(),
            restored: Vec::new(),
        };
        let mut load = self.load();
        for record in pending::records(connection, table, rows) {
            let Record { row, id, is_deleted, cells } = record?;
            let (is_known, mut cells) = (
                shared.known.contains(row.index()),
                Vec::from_iter(cells.into_iter().map(Option::unwrap_or_default)),
            );
            let differing = if is_known { shared_cells.in_row(row)? } else { BTreeMap::new() };
            let places: Vec<_> = if is_known {
                differing.keys().copied().collect()
            } else {
                (0..cells.len()).collect()
            };
            if !load.take(
                Item::Record(table.id, row),
                BYTES_PER_RECORD
                    + places.iter().map(|&place| cells[place].len() + 4).sum::<usize>(),
            ) {
                break;
            } else if !is_known {
                batch.added.push((id, cells));
                continue;
            }
            for (&place, shared_cell) in &differing {
                if !shared_cell.is_replaced_by_entry(&cells[place]) {
                    batch.converted.push((batch.changed.len(), place));
                }
            }
            if !places.is_empty() {
                batch.changed.push((
                    id,
                    places
                        .into_iter()
                        .map(|place| (place, std::mem::take(&mut cells[place])))
                        .collect(),
                ));
            }
            match (shared.live.contains(row.index()), is_deleted) {
                (true, true) => batch.deleted.push(id),
                (false, false) => batch.restored.push(id),
                _ => {}
            }
        }
        Ok(self.images(connection, &batch)?.or_else(|| load.finish(Batch::Records(batch))))
    }

    fn images(
        &self,
        connection: &Connection,
        records: &Records,
    ) -> Result<Option<(Batch, Vec<Item>)>> {
        let changed = records.changed.iter().flat_map(|(_, cells)| cells).map(|(_, cell)| cell);
        let cells = records.added.iter().flat_map(|(_, cells)| cells).chain(changed);
        let mut wanted: BTreeSet<_> =
            cells.filter_map(|cell| Reference::parse(cell)).map(Reference::image).collect();
        let unshared =
            if wanted.is_empty() { HashSet::new() } else { ledger::unshared_images(connection)? };
        wanted.retain(|id| unshared.contains(id) && !self.aside.contains_key(&Item::Image(*id)));

        let (mut load, mut images) = (self.load(), Vec::new());
        for id in wanted {
            let image = Image::new(
                &read_image(connection, id, ImagePart::Original)?,
                &read_image(connection, id, ImagePart::Preview)?,
            );
            if !load.take(Item::Image(id), image.bytes()) {
                break;
            }
            images.push(image);
        }
        Ok(load.finish(Batch::Images(images)))
    }

    fn load(&self) -> Load {
        Load { items: Vec::new(), room: self.max_bytes }
    }
}

impl Load {
    /// Returns whether there was room.
    fn take(&mut self, item: Item, bytes: usize) -> bool {
        let fits = bytes <= self.room || self.items.is_empty();
        if fits {
            self.room = self.room.saturating_sub(bytes);
            self.items.push(item);
        }
        fits
    }

    fn finish(self, batch: Batch) -> Option<(Batch, Vec<Item>)> {
        (!self.items.is_empty()).then_some((batch, self.items))
    }
}
