//! Works out what a job has to change, or why it is refused.
//!
//! A [`Plan`] runs while the write lock is held, so the data that it reads cannot change. Its
//! reader sees the file as it was before the write, even after some of the plan's own operations
//! have been applied.
//!
//! - `records`, `fields` and `tables` plan each kind of [`Edit`].
//! - `cells` writes cells in batches for those plans, and `rules` checks the cells.
//! - `conversions` rewrites cells for a field's new definition.
//! - `undo` plans an undo or redo, and `undo_guard` keeps it from reverting other devices' changes.
//! - `building_blocks` has the primitives that import, sync and live tables use for their own
//!   plans.

mod building_blocks;
mod cells;
mod conversions;
mod fields;
mod records;
mod rules;
mod tables;
mod undo;
mod undo_guard;

use tokio::sync::mpsc;

pub(crate) use self::cells::RowEdit;
use super::apply::Operation;
use super::{Edit, Written};
use crate::action::{Action, Origin, Step};
use crate::error::{Error, Result};
use crate::id::RowId;
use crate::monitor::Monitor;
use crate::read::Reader;

/// How many rows are loaded, copied, deleted or converted in one operation. A write can be
/// cancelled between two operations.
const ROWS_PER_BATCH: usize = 8_192;

/// A request to the writer.
pub(crate) enum Job {
    Edit(Box<Edit>),
    Step(Step),
    /// A plan that the caller builds from the methods in `building_blocks`.
    Custom(Planner),
}

type Planner = Box<dyn FnOnce(&mut Plan) -> Result<()> + Send>;

pub(crate) struct Plan {
    origin: Origin,
    reader: Reader,
    monitor: Monitor,
    operations: mpsc::Sender<Operation>,
    written: Written,
    /// Whether the write gets a history entry and a notice even if it changes no data.
    forces_history_entry: bool,
    /// A deleted record that this write restores, so that its cells may be written.
    restored: Option<RowId>,
}

/// The result of a plan, after it has sent all its operations.
pub(super) struct Planned {
    pub(super) written: Written,
    /// Whether the write gets a history entry and a notice even if it changes no data.
    pub(super) forces_history_entry: bool,
}

impl Job {
    /// Whether a user waits for the job, sees its progress, and can cancel it.
    pub(super) fn is_watched_by_user(&self) -> bool {
        matches!(self, Self::Edit(_) | Self::Step(_))
    }
}

impl Plan {
    pub(super) fn new(
        origin: Origin,
        reader: Reader,
        monitor: Monitor,
        operations: mpsc::Sender<Operation>,
    ) -> Self {
        Self {
            origin,
            reader,
            monitor,
            operations,
            written: Written::default(),
            forces_history_entry: false,
            restored: None,
        }
    }

    pub(super) fn run(mut self, job: Job) -> Result<Planned> {
        match job {
            Job::Edit(edit) => self.written.kind = self.edit(*edit)?,
            Job::Step(step) => self.take_step(step)?,
            Job::Custom(make_plan) => make_plan(&mut self)?,
        }
        self.written.action = self.written.kind.label().to_owned();
        Ok(Planned { written: self.written, forces_history_entry: self.forces_history_entry })
    }

    /// Plans an edit, and returns the action to record for it.
    pub(crate) fn edit(&mut self, edit: Edit) -> Result<Action> {
        let reader = self.reader();
        let find = |table| reader.catalogue().table(table);
        match edit {
            Edit::SetCells { table, cells } => self.set_cells(find(table)?, cells),
            Edit::FillCells { table, rows, texts } => self.fill_cells(find(table)?, rows, &texts),
            Edit::SaveRecord { table, cells } => {
                let cells = cells.into_iter().map(|(cell, seen)| (cell, vec![seen]));
                self.set_expected_cells(find(table)?, cells.collect())
            }
            Edit::EditCell { table, cell, expected } => {
                self.set_expected_cells(find(table)?, vec![(cell, expected)])
            }
            Edit::AddBlankRecord { table } => self.add_blank_record(find(table)?),
            Edit::AddRecord { table, cells } => self.add_record(find(table)?, cells),
            Edit::Paste { table, cells, records } => self.paste(find(table)?, cells, records),
            Edit::PasteBlock { table, rows, fields, block } => {
                self.paste_block(find(table)?, &rows, &fields, &block)
            }
            Edit::DuplicateRecords { table, rows } => self.duplicate_records(find(table)?, &rows),
            Edit::DeleteRecords { table, rows } => self.delete_records(find(table)?, rows),
            Edit::CreateTable { name } => self.create_table(&name),
            Edit::RenameTable { table, name } => self.rename_table(find(table)?, &name),
            Edit::DuplicateTable { table } => self.duplicate_table(find(table)?),
            Edit::DeleteTable { table } => Ok(self.delete_table(find(table)?)),
            Edit::DefineField { table, field, renamed_choices } => {
                self.define_field(find(table)?, field, &renamed_choices)
            }
            Edit::MoveField { table, field, to } => self.move_field(find(table)?, field, to),
            Edit::DeleteField { table, field } => self.delete_field(find(table)?, field),
            Edit::SaveView(view) => self.save_view(view),
            Edit::DeleteView(view) => self.delete_view(view),
            Edit::AddTemplate(template) => self.add_template(template),
            Edit::SetSource { table, source } => self.set_source(find(table)?, source),
        }
    }

    /// Sends an operation to be applied. Blocks while the queue of operations is full.
    fn send(&self, operation: Operation) {
        // Sending fails only after an earlier operation has failed, and the write reports that
        // error.
        self.operations.blocking_send(operation).ok();
    }

    /// Reports progress between batches. Fails if the write has been cancelled, or an operation has
    /// failed.
    fn report_progress(&self, done: usize, total: usize) -> Result<()> {
        if self.operations.is_closed() {
            return Err(Error::Cancelled);
        }
        self.monitor.report(done as u64, total as u64);
        self.monitor.check()
    }
}
