//! Import as new tables: one thread reads and infers while another inserts.

use std::sync::mpsc;

use super::job::wait_for;
use super::row::{Row, Visit};
use super::survey::Depth;
use super::{ColumnPlan, Import, ImportReport, Warning, linking, plan};
use crate::action::{Action, Origin};
use crate::database::Database;
use crate::error::{Error, Result};
use crate::id::{RecordId, RecordIds};
use crate::monitor::Monitor;
use crate::schema::{Field, Table};
use crate::storage::staging::Staging;
use crate::write::Plan;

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

/// A table that has been loaded, and that the catalogue does not list yet.
pub(super) struct StagedTable {
    pub(super) staging: Staging,
    pub(super) table: Table,
    /// One for each of the table's fields.
    pub(super) plans: Vec<ColumnPlan>,
    /// Which of the import's sheets it is.
    pub(super) sheet: usize,
    pub(super) warnings: Vec<Warning>,
    records: u64,
}

pub(super) fn new_tables(
    imports: &[Import],
    names: Vec<String>,
    database: &Database,
    monitor: &Monitor,
) -> Result<Vec<ImportReport>> {
    let may_link = imports
        .iter()
        .any(|import| import.options.chooses_links() || import.contents().is_database());
    let share_of_loading = if may_link { 0.6 } else { 1.0 };
    let mut staged = Vec::new();
    for (index, (import, name)) in imports.iter().zip(names).enumerate() {
        let [start, end] =
            [index, index + 1].map(|done| share_of_loading * done as f32 / imports.len() as f32);
        staged.push(stage_table(import, &name, database, &monitor.step(start, end))?);
    }
    linking::link_all(&mut staged, database, &monitor.step(share_of_loading, 1.0))?;
    monitor.check()?;

    let tables = staged.iter().map(|staged| staged.table.clone()).collect();
    wait_for(database.plan(Origin::Import, |plan| publish(plan, tables)))?;
    let reports = staged.into_iter().map(|mut staged| {
        staged.staging.mark_published();
        ImportReport {
            table: staged.table.into(),
            added: staged.records,
            updated: 0,
            warnings: staged.warnings,
        }
    });
    Ok(reports.collect())
}

/// The one write that makes the staged tables part of the database.
fn publish(plan: &mut Plan, tables: Vec<Table>) -> Result<()> {
    plan.set_action(Action::Import);
    for table in tables {
        plan.reader().catalogue().check_table_name(&table.name, None)?;
        plan.define(None, table);
    }
    Ok(())
}

/// Most files are stored as they are, and are read once. Where cells have to be changed, the file is
/// read again, because only its end settles which column is which, and what type it has.
fn stage_table(
    import: &Import,
    name: &str,
    database: &Database,
    monitor: &Monitor,
) -> Result<StagedTable> {
    let chooses_types = import.options.chooses_types() || import.contents().is_database();
    let depth = if chooses_types { Depth::AnyType } else { Depth::Inference };
    let mut staging = database.begin_staging()?;
    let drops_cells = import.options.drops_cells();
    let preview = if drops_cells {
        import.survey(depth, &monitor.step(0.0, 0.4), |_| Ok(()))?
    } else {
        stage(&mut staging, |store| import.survey(depth, monitor, store))?
    };
    let all_plans = preview.plan(import, None);
    let is_read_again = drops_cells || all_plans.iter().any(|plan| plan.respells_numbers);
    let plans = import.blame(plan::kept(all_plans))?;

    let mut records = preview.records();
    let columns: Vec<_> = if is_read_again {
        staging = database.begin_staging()?;
        let mut stored = Row::default();
        let reading = stage(&mut staging, |store| {
            import.read(&monitor.step(0.4, 1.0), |row| {
                stored.cells.clear();
                stored.cells.extend(plans.iter().map(|plan| plan.cell_in(row)));
                store(&mut stored)
            })
        })?;
        records = reading.count;
        (0..plans.len()).collect()
    } else {
        plans.iter().map(|plan| plan.column).collect()
    };
    staging.widen(columns.iter().max().map_or(0, |last| last + 1))?;
    let fields = plans
        .iter()
        .zip(columns)
        .map(|(plan, column)| Field { id: staging.columns[column], ..plan.new_field() });
    Ok(StagedTable {
        table: Table::new(staging.table, name, fields.collect()),
        warnings: preview.all_warnings(&plans),
        staging,
        plans,
        sheet: import.part,
        records,
    })
}

/// Runs `read` on a thread of its own, and inserts the rows that it stores.
fn stage<T: Send>(
    staging: &mut Staging,
    read: impl FnOnce(Visit) -> Result<T> + Send,
) -> Result<T> {
    std::thread::scope(|threads| {
        let (send_full, full) = mpsc::sync_channel::<Batch>(1);
        let (send_spent, spent) = mpsc::channel();
        let reading = threads.spawn(move || {
            // If the inserter has gone, it has an error of its own to report.
            let (send, mut batch) =
                (|batch| send_full.send(batch).map_err(|_| Error::Cancelled), Batch::default());
            let mut ids = RecordIds::new();
            let outcome = read(&mut |row| {
                if batch.take(row, ids.next()) {
                    send(std::mem::replace(&mut batch, spent.try_recv().unwrap_or_default()))
                } else {
                    Ok(())
                }
            })?;
            send(batch).map(|()| outcome)
        });
        for mut batch in full {
            batch.empty_into(staging)?;
            // The reader may have finished already.
            send_spent.send(batch).ok();
        }
        reading.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
