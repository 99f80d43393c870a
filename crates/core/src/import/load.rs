//! Import as a new table: one thread reads and infers while another inserts.

use std::sync::mpsc;

use super::infer::Survey;
use super::reader::{RecordReader, Row};
use super::{Import, ImportReport, wait_for};
use crate::storage::staging::Staging;
use crate::write::Edit;
use crate::{Database, Field, Monitor, Origin, Result, Table};

/// A batch is one transaction, and an edit may have to wait for it.
const BATCH_BYTES: usize = 2 << 20;

/// Rows on their way to SQLite. Batches go back and forth so that their memory is used again.
#[derive(Default)]
pub(super) struct Batch {
    rows: Vec<Row>,
    len: usize,
    bytes: usize,
    width: usize,
}

impl Batch {
    /// Reads rows until the batch is full, keeping those that `keep` accepts. False at the file's end.
    pub(super) fn fill(
        &mut self,
        reader: &mut RecordReader,
        mut keep: impl FnMut(&mut Row, usize) -> Result<bool>,
    ) -> Result<bool> {
        (self.len, self.bytes) = (0, 0);
        let mut has_more = true;
        while has_more && self.bytes < BATCH_BYTES {
            if self.rows.len() == self.len {
                self.rows.push(Row::default());
            }
            let row = &mut self.rows[self.len];
            has_more = reader.read(row)?;
            if has_more && keep(row, reader.width)? {
                self.bytes += row.cells.as_slice().len() + 64 + 8 * row.cells.len();
                self.len += 1;
            }
        }
        self.width = reader.width;
        Ok(has_more)
    }

    pub(super) fn insert_into(&self, staging: &mut Staging) -> Result<()> {
        staging.widen(self.width)?;
        staging.insert(self.rows[..self.len].iter().map(|row| row.cells.iter()))
    }
}

pub(super) fn new_table(
    import: &Import,
    database: &Database,
    name: String,
    monitor: &Monitor,
) -> Result<ImportReport> {
    let mut reader = import.records(monitor.clone())?;
    let mut staging = Staging::begin(database)?;
    let survey = std::thread::scope(|threads| {
        let (send_full, full) = mpsc::sync_channel::<Batch>(1);
        let (send_spent, spent) = mpsc::channel();
        let reading = threads.spawn(|| read_batches(&mut reader, send_full, spent));
        for batch in full {
            batch.insert_into(&mut staging)?;
            // The reader may have finished already.
            send_spent.send(batch).ok();
        }
        reading.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })?;

    let mut warnings = reader.warnings();
    let fields = reader.names().into_iter().zip(&staging.columns).enumerate().map(
        |(column, (name, &id))| Field {
            id,
            format: survey.format(import, column, &name, None, &mut warnings),
            name,
        },
    );
    let table = Table { id: staging.table, name, fields: fields.collect() };
    monitor.check()?;
    wait_for(database.writer().submit(Origin::Import, Edit::Publish(table)))?;
    staging.mark_published();
    Ok(ImportReport {
        table: database.table(staging.table)?,
        added: reader.count,
        updated: 0,
        warnings,
    })
}

fn read_batches(
    reader: &mut RecordReader,
    full: mpsc::SyncSender<Batch>,
    spent: mpsc::Receiver<Batch>,
) -> Result<Survey> {
    let mut survey = Survey::default();
    loop {
        let mut batch = spent.try_recv().unwrap_or_default();
        let has_more = batch.fill(reader, |row, width| {
            survey.add(&row.cells, width);
            Ok(true)
        })?;
        // If the inserter has gone, it has an error of its own to report.
        if full.send(batch).is_err() || !has_more {
            return Ok(survey);
        }
    }
}
