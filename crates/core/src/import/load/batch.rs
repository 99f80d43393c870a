//! Inserts rows into a staged table in batches, while another thread continues to read the file.

use std::sync::mpsc::{self, Receiver, SyncSender};
use std::{mem, panic, thread};

use csv::StringRecord;

use crate::error::{Error, Result};
use crate::id::{RecordId, RecordIds};
use crate::import::row::{Row, Visit};
use crate::storage::staging::Staging;

/// The size of a full batch. Each batch is one transaction, which blocks the user's edits.
const BATCH_BYTES: usize = 2 << 20;
/// The approximate memory of a row and a cell besides their text. Counting it ensures that a batch
/// of blank rows fills up too.
const OVERHEAD_BYTES_PER_ROW: usize = 64;
const OVERHEAD_BYTES_PER_CELL: usize = 8;
/// A row's buffer is reused only if the row is smaller than this.
const REUSED_ROW_BYTES: usize = 4096;

/// Rows waiting to be inserted into SQLite. An emptied batch keeps its buffers, so that reading a
/// row needs no allocation.
#[derive(Default)]
pub(crate) struct Batch {
    /// The id of each row in the batch.
    ids: Vec<RecordId>,
    /// The cells for each of `ids`, followed by spare buffers.
    rows: Vec<StringRecord>,
    bytes: usize,
    /// The most cells that any row has had.
    width: usize,
}

impl Batch {
    /// Moves the row's cells into the batch as the record `id`, and leaves a spare buffer in their
    /// place. Returns whether the batch is full.
    pub(crate) fn push(&mut self, row: &mut Row, id: RecordId) -> bool {
        let overhead = OVERHEAD_BYTES_PER_ROW + OVERHEAD_BYTES_PER_CELL * row.cells.len();
        self.bytes += row.cells.as_slice().len() + overhead;
        self.width = self.width.max(row.width());

        let position = self.ids.len();
        if position == self.rows.len() {
            self.rows.push(StringRecord::new());
        }
        mem::swap(&mut self.rows[position], &mut row.cells);
        self.ids.push(id);

        self.bytes >= BATCH_BYTES
    }

    /// Inserts the rows in one transaction.
    pub(crate) fn insert_into(&mut self, staging: &mut Staging) -> Result<()> {
        let row_count = self.ids.len();
        staging.widen(self.width)?;
        let records = self.ids.drain(..).zip(&self.rows);
        staging.insert(records.map(|(id, cells)| (id, cells.iter())))?;

        // If large buffers were kept, one buffer after another would grow to the largest row's
        // size.
        self.rows.truncate(row_count);
        self.rows.retain(|cells| cells.as_slice().len() < REUSED_ROW_BYTES);
        self.bytes = 0;
        Ok(())
    }
}

/// Runs `read` on a separate thread. Meanwhile this thread inserts each row that `read` passes to
/// its callback.
pub(super) fn insert_while_reading<T: Send>(
    staging: &mut Staging,
    read: impl FnOnce(Visit) -> Result<T> + Send,
) -> Result<T> {
    thread::scope(|threads| {
        let (to_inserter, full_batches) = mpsc::sync_channel(1);
        let (to_reader, emptied_batches) = mpsc::channel();
        let reader = threads.spawn(move || fill_batches(read, &to_inserter, &emptied_batches));

        for mut batch in full_batches {
            batch.insert_into(staging)?;
            // The reader may have finished, and then needs no more batches.
            to_reader.send(batch).ok();
        }
        reader.join().unwrap_or_else(|payload| panic::resume_unwind(payload))
    })
}

fn fill_batches<T>(
    read: impl FnOnce(Visit) -> Result<T>,
    to_inserter: &SyncSender<Batch>,
    emptied_batches: &Receiver<Batch>,
) -> Result<T> {
    // Sending fails only if the inserter has stopped, and the inserter then reports its own error.
    let send = |batch| to_inserter.send(batch).map_err(|_| Error::Cancelled);
    let mut batch = Batch::default();
    let mut ids = RecordIds::new();

    let outcome = read(&mut |row| {
        let is_full = batch.push(row, ids.next());
        if is_full {
            let next_batch = emptied_batches.try_recv().unwrap_or_default();
            send(mem::replace(&mut batch, next_batch))?;
        }
        Ok(())
    })?;
    send(batch)?;
    Ok(outcome)
}
