//! Executes a plan's operations within the write's transaction, and records them in the history.

use std::collections::HashSet;

use sea_orm::{ConnectionTrait, DatabaseTransaction, Statement};

use super::record_sql::{self, RecordCopy};
use super::sync_marks::SyncMarks;
use crate::error::Result;
use crate::history::{self, Change, ChangeSummary, Rows, UndoMark};
use crate::id::{FieldId, TableId};
use crate::schema::View;
use crate::storage::{NewImage, catalogue, columns};

/// One step of a write. The first four variants change data and are recorded in the history.
pub(super) enum Operation {
    /// A change that was made in this file, so that sync has to send it.
    LocalChange(Change),
    /// A change that sync received from the server.
    SyncedChange(Change),
    /// Adds records with an `INSERT` statement. `rows` lists the new rows.
    Insert {
        table: TableId,
        rows: Rows,
        statement: Statement,
    },
    /// Copies the records in `rows` from the source table to the target table.
    Copy {
        copy: RecordCopy,
        rows: Rows,
    },
    /// Stores an image. The history records only the cell that refers to it.
    StoreImage(NewImage),
    /// Ensures that `fields` have columns, restoring the retired columns of deleted fields.
    ProvideColumns {
        table: TableId,
        fields: HashSet<FieldId>,
    },
    SaveViewState {
        key: String,
        view: Box<View>,
    },
    SetUndoMark {
        revision: i64,
        mark: Option<UndoMark>,
    },
    /// Any other bookkeeping.
    Execute(Statement),
}

pub(super) struct Applier<'a> {
    transaction: &'a DatabaseTransaction,
    /// The revision that this write will commit as.
    revision: i64,
    sync_marks: SyncMarks,
    summary: ChangeSummary,
}

impl<'a> Applier<'a> {
    pub(super) fn new(transaction: &'a DatabaseTransaction, revision: i64) -> Self {
        Self {
            transaction,
            revision,
            sync_marks: SyncMarks::default(),
            summary: ChangeSummary::default(),
        }
    }

    /// What the operations so far have changed.
    pub(super) fn into_summary(self) -> ChangeSummary {
        self.summary
    }

    pub(super) async fn apply(&mut self, operation: Operation) -> Result<()> {
        let transaction = self.transaction;
        match operation {
            Operation::LocalChange(change) => {
                self.execute_change(&change).await?;
                self.sync_marks.mark(transaction, &change).await?;
                self.record(change).await
            }
            Operation::SyncedChange(change) => {
                self.execute_change(&change).await?;
                self.record(change).await
            }
            Operation::Insert { table, rows, statement } => {
                self.execute(statement).await?;
                self.record(Change::Records { table, rows, exist: true }).await
            }
            Operation::Copy { copy, rows } => {
                let copies = record_sql::copy(transaction, &copy, &rows).await?;
                self.record(Change::Records { table: copy.target, rows: copies, exist: true }).await
            }
            Operation::StoreImage(image) => catalogue::store_image(transaction, image).await,
            Operation::ProvideColumns { table, fields } => {
                columns::provide(transaction, table, &fields).await
            }
            Operation::SaveViewState { key, view } => {
                catalogue::save_view_state(transaction, key, &view).await
            }
            Operation::SetUndoMark { revision, mark } => {
                history::set_undo_mark(transaction, revision, mark).await
            }
            Operation::Execute(statement) => self.execute(statement).await,
        }
    }

    async fn execute_change(&self, change: &Change) -> Result<()> {
        match change {
            Change::Table { before, after, .. } => {
                if let Some(before) = before {
                    catalogue::remove_table(self.transaction, before).await?;
                }
                if let Some(after) = after {
                    catalogue::save_table(self.transaction, after).await?;
                }
                Ok(())
            }
            Change::View { before, after, .. } => {
                if let Some(before) = before {
                    catalogue::remove_view(self.transaction, before).await?;
                }
                if let Some(after) = after {
                    catalogue::add_view(self.transaction, after).await?;
                }
                Ok(())
            }
            Change::Records { table, rows, exist } => {
                self.execute(record_sql::set_existence(*table, rows, *exist)?).await
            }
            Change::Cells { table, field, cells, .. } => {
                self.execute(record_sql::write_cells(*table, *field, cells)?).await
            }
        }
    }

    async fn execute(&self, statement: Statement) -> Result<()> {
        self.transaction.execute_raw(statement).await?;
        Ok(())
    }

    async fn record(&mut self, change: Change) -> Result<()> {
        self.summary.add(&change);
        history::append_change(self.transaction, self.revision, change).await
    }
}
