//! Plans an undo or redo.
//!
//! A step is an ordinary write. It applies the changes of an earlier entry, reversed for an undo,
//! and appends them to the history as a new entry. So caches and sync need no special case for it.

use rusqlite::Connection;

use super::Plan;
use super::undo_guard::UndoGuard;
use crate::action::Step;
use crate::error::{Error, Result};
use crate::history::{self, Change, Chunk, UndoMark};
use crate::links::Conversion;
use crate::schema::Table;
use crate::write::affected::AffectedBuilder;
use crate::write::apply::Operation;

/// The changes that a step would make, which are loaded one chunk at a time.
struct StepChanges<'a> {
    connection: &'a Connection,
    step: Step,
    /// In the order in which they are to be applied.
    chunks: Vec<Chunk>,
    guard: UndoGuard<'a>,
}

impl Plan {
    pub(super) fn take_step(&mut self, step: Step) -> Result<()> {
        let reader = self.reader();
        let snapshot = reader.snapshot()?;
        let entry = history::next_entry(&snapshot, step)?.ok_or(Error::NothingTo(step))?;
        self.announce(entry.action);

        let mut chunks = history::chunks_of_entry(&snapshot, entry.revision)?;
        if step == Step::Undo {
            chunks.reverse();
        }
        let guard = UndoGuard::new(&snapshot, reader.catalogue(), entry.revision, &chunks)?;
        let changes = StepChanges { connection: &snapshot, step, chunks, guard };

        let mark = match changes.check()? {
            Some(definitions) => {
                self.apply_step(&changes, &definitions)?;
                Some(if step == Step::Undo { UndoMark::Undone } else { UndoMark::Done })
            }
            None => {
                // Skip the step. Clearing the entry's mark makes the next undo or redo move past
                // it.
                self.written.is_skipped = true;
                None
            }
        };
        self.send(Operation::SetUndoMark { revision: entry.revision, mark });
        Ok(())
    }

    /// Applies the step's changes. `definitions` is the subset that changes tables and views.
    fn apply_step(&mut self, changes: &StepChanges, definitions: &[Change]) -> Result<()> {
        let mut affected = None;
        for (index, chunk) in changes.chunks.iter().enumerate() {
            self.report_progress(index, changes.chunks.len())?;
            let change = changes.load(chunk)?;
            // `check` has passed, so no chunk should be rejected now.
            let change =
                change.ok_or_else(|| Error::damaged("its history contradicts the data"))?;
            if index == 0 {
                affected = AffectedBuilder::new(definitions, &change, self.reader.catalogue());
            }
            if let Some(affected) = &mut affected {
                affected.add(&change);
            }
            self.change(change);
        }
        self.written.affected = affected.map(AffectedBuilder::finish);

        for change in definitions {
            if let Change::Table { before: Some(before), after: Some(after), .. } = change {
                self.convert_synced_cells(changes, before, after)?;
            }
        }
        Ok(())
    }

    /// Converts the cells that sync has changed since the original write. The step's own changes do
    /// not cover these cells.
    fn convert_synced_cells(
        &mut self,
        changes: &StepChanges,
        before: &Table,
        after: &Table,
    ) -> Result<()> {
        let reader = self.reader();
        for new in &after.fields {
            let Ok(old) = before.field(new.id) else { continue };
            let conversion = Conversion::between(old, new, reader.catalogue(), changes.connection);
            if conversion.is_needed() {
                let rows = changes.guard.synced_rows(after.id, new.id);
                self.convert_rows(changes.connection, &conversion, after.id, &rows)?;
            }
        }
        Ok(())
    }
}

impl StepChanges<'_> {
    /// Checks the whole step before any of it is applied. Returns its changes to tables and views,
    /// or `None` if the step would revert another device's change.
    fn check(&self) -> Result<Option<Vec<Change>>> {
        let mut definitions = Vec::new();
        for chunk in &self.chunks {
            let is_definition = chunk.kind.is_definition();
            if !is_definition && !self.guard.has_synced_changes(chunk.table) {
                continue;
            }
            let Some(change) = self.load(chunk)? else {
                return Ok(None);
            };
            if is_definition {
                definitions.push(change);
            }
        }
        Ok(Some(definitions))
    }

    /// Returns the change to apply for a chunk, or `None` if it would revert another device's
    /// change.
    fn load(&self, chunk: &Chunk) -> Result<Option<Change>> {
        let mut change = chunk.load(self.connection)?;
        if self.step == Step::Undo {
            change = change.reversed();
        }
        Ok(self.guard.adapt(change))
    }
}
