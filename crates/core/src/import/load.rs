//! Import as new tables: one thread reads and infers while another inserts.

use std::sync::mpsc;

use super::infer::Survey;
use super::job::wait_for;
use super::row::Row;
use super::{Import, ImportPreview, ImportReport};
use crate::id::RecordIds;
use crate::storage::staging::Staging;
use crate::write::Job;
use crate::{Database, Error, Field, Monitor, Origin, RecordId, Result, Table};

/// A batch is one transaction, and an edit may have to wait for it.
const BATCH_BYTES: usize = 2 << 20;

/// Rows on their way to SQLite. Batches go back and forth so that their memory is used again.
#[derive(Default)]
pub(super) struct Batch {
    rows: Vec<csv::StringRecord>,
    ids: Vec<RecordId>,
    len: usize,
    bytes: usize,
    width: usize,
}

impl Batch {
    /// Takes the row's cells for the record `id`, and returns whether the batch is full.
    pub(super) fn take(&mut self, row: &mut Row, id: RecordId) -> bool {
        self.ids.push(id);
        self.bytes += row.cells.as_slice().len() + 64 + 8 * row.cells.len();
        self.width = self.width.max(row.width());
        self.rows.resize_with(self.rows.len().max(self.len + 1), Default::default);
        std::mem::swap(&mut self.rows[self.len], &mut row.cells);
        self.len += 1;
        self.bytes >= BATCH_BYTES
    }

    pub(super) fn empty_into(&mut self, staging: &mut Staging) -> Result<()> {
        staging.widen(self.width)?;
        staging.insert(self.ids.drain(..).zip(&self.rows).map(|(id, cells)| (id, cells.iter())))?;
        // Large records would otherwise leave their room in one place after another.
        self.rows.truncate(self.len);
        self.rows.retain(|cells| cells.as_slice().len() < 4096);
        (self.len, self.bytes) = (0, 0);
        Ok(())
    }
}

pub(super) fn new_tables(
    imports: &[Import],
    names: Vec<String>,
    database: &Database,
    monitor: &Monitor,
) -> Result<Vec<ImportReport>> {
    let (mut stagings, mut reports) = (Vec::new(), Vec::new());
    for (index, (import, name)) in imports.iter().zip(names).enumerate() {
        let [start, end] = [index, index + 1].map(|done| done as f32 / imports.len() as f32);
        let mut staging = Staging::begin(database)?;
        let preview = stage(import, &mut staging, &monitor.step(start, end))?;
        staging.widen(preview.reading.names.len())?;
        let plans = preview.plan(import, None);
        let fields =
            plans.iter().map(|plan| Field { id: staging.columns[plan.column], ..plan.new_field() });
        let table = Table::new(staging.table, &name, fields.collect()).into();
        reports.push(ImportReport {
            table,
            added: preview.records(),
            updated: 0,
            warnings: preview.all_warnings(&plans),
        });
        stagings.push(staging);
    }
    monitor.check()?;
    let tables = reports.iter().map(|report| Table::clone(&report.table)).collect();
    wait_for(database.writer().submit(Origin::Import, Job::Publish(tables)))?;
    stagings.iter_mut().for_each(Staging::mark_published);
    Ok(reports)
}

fn stage(import: &Import, staging: &mut Staging, monitor: &Monitor) -> Result<ImportPreview> {
    std::thread::scope(|threads| {
        let (send_full, full) = mpsc::sync_channel::<Batch>(1);
        let (send_spent, spent) = mpsc::channel();
        let reading = threads.spawn(move || {
            // If the inserter has gone, it has an error of its own to report.
            let (send, mut batch) =
                (|batch| send_full.send(batch).map_err(|_| Error::Cancelled), Batch::default());
            let mut ids = RecordIds::new();
            let survey = Survey::new(import.options.chooses_types());
            let preview = import.survey(survey, monitor, |row| {
                if batch.take(row, ids.next()) {
                    send(std::mem::replace(&mut batch, spent.try_recv().unwrap_or_default()))
                } else {
                    Ok(())
                }
            })?;
            send(batch).map(|()| preview)
        });
        for mut batch in full {
            batch.empty_into(staging)?;
            // The reader may have finished already.
            send_spent.send(batch).ok();
        }
        reading.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
