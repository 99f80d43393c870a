//! Settles conflicts as the user has decided.

use super::store::{self, LearntFrom};
use super::{Conflict, LosingChange, Side};
use crate::action::{Action, Origin};
use crate::database::Database;
use crate::error::{Error, ItemKind, Result};
use crate::id::{ConflictId, RowId};
use crate::read::Reader;
use crate::schema::{Field, Table};
use crate::storage::RecordsById;
use crate::sync::ledger;
use crate::write::{CellEdit, Edit, Plan};

/// Resolves every conflict in favour of what the database holds.
pub async fn keep_all(database: &Database) -> Result<()> {
    let settling = database.plan(Origin::Window, |plan| {
        plan.announce(Action::ResolveAllConflicts);
        store::settle_all(plan);
        Ok(())
    });
    settling.await
}

/// Resolves a conflict, and all others in which the same change has lost. Choosing [`Side::Other`]
/// is an ordinary edit, and can be undone.
pub async fn resolve_conflict(database: &Database, id: ConflictId, side: Side) -> Result<()> {
    database.plan(Origin::Window, move |plan| resolve(plan, id, side)).await
}

fn resolve(plan: &mut Plan, id: ConflictId, side: Side) -> Result<()> {
    let reader = plan.reader();
    let snapshot = reader.snapshot()?;
    let conflict = store::find_open(&snapshot, id)?.ok_or(Error::NoConflict)?;
    if side == Side::Other {
        conflict.apply_losing_change(plan)?;
    }

    let mut settled = vec![id];
    if let LosingChange::Cell(losing_cell) = &conflict.losing {
        conflict.protect_chosen_cell(plan, losing_cell)?;
    } else {
        for other in store::list_open_except_values(&snapshot)? {
            if conflict.is_settled_together_with(&other) {
                settled.push(other.id);
            }
        }
    }

    plan.announce(Action::ResolveConflict);
    store::settle(plan, &settled, LearntFrom::ThisDevice)
}

impl Conflict {
    fn apply_losing_change(&self, plan: &mut Plan) -> Result<()> {
        let reader = plan.reader();
        let own_table = reader.catalogue().table(self.table)?;
        let table = self.table;
        let define = |field| Edit::DefineField { table, field, renamed_choices: Vec::new() };

        let edit = match self.losing.clone() {
            LosingChange::Cell(cell) => return self.store_losing_cell(plan, own_table, &cell),
            LosingChange::DeleteRecord => {
                Edit::DeleteRecords { table, rows: vec![self.row_in(&reader)?] }
            }
            LosingChange::DeleteField => {
                Edit::DeleteField { table, field: self.field_in(own_table)?.id }
            }
            LosingChange::DeleteTable => Edit::DeleteTable { table },
            LosingChange::DeleteView(view) => Edit::DeleteView(view),
            LosingChange::Format(format) => {
                define(self.field_on_losing_side(self.field_in(own_table)?, format))
            }
            LosingChange::TableName(name) => Edit::RenameTable { table, name },
            LosingChange::Field(field) => {
                // Without this check, a field that has been deleted since would be added again.
                self.field_in(own_table)?;
                define(*field)
            }
            LosingChange::View(view) => Edit::SaveView(*view),
        };
        plan.edit(edit)?;
        Ok(())
    }

    /// Writes the losing cell, even if it now breaks a rule.
    fn store_losing_cell(&self, plan: &mut Plan, table: &Table, cell: &str) -> Result<()> {
        let reader = plan.reader();
        let field = self.field_in(table)?;
        let mut text = self.convert_losing_cell(cell, field, &reader)?;
        if field.link().is_some() {
            text = reader.accept(field, [text.as_str()])?.concat();
        }
        plan.store_cell(table, CellEdit { row: self.row_in(&reader)?, field: field.id, text })
    }

    /// Marks the cell as pending if it still holds `losing_cell`.
    ///
    /// That can happen because a conflict is pushed before the winning value. Both sides then have
    /// the same text, so the user has chosen that text either way. When the winning value is
    /// pulled, it causes a new conflict instead of overwriting that choice.
    fn protect_chosen_cell(&self, plan: &mut Plan, losing_cell: &str) -> Result<()> {
        let reader = plan.reader();
        let Some(record) = self.record else { return Ok(()) };
        let Ok(table) = reader.catalogue().table(self.table) else { return Ok(()) };
        let Ok(field) = self.field_in(table) else { return Ok(()) };

        let snapshot = reader.snapshot()?;
        let stored = RecordsById::new(&snapshot, table.id, &[field.id])?.read(record)?;
        if let Some(stored) = stored
            && stored.cell(0) == losing_cell
        {
            ledger::mark_as_entered(plan, &snapshot, table, field.id, [stored.row].into_iter())?;
        }
        Ok(())
    }

    /// Fails if the conflict's field has been deleted.
    fn field_in<'a>(&self, table: &'a Table) -> Result<&'a Field> {
        table.field(self.field.ok_or(Error::deleted(ItemKind::Field))?)
    }

    /// Fails if the conflict's record has been deleted.
    fn row_in(&self, reader: &Reader) -> Result<RowId> {
        reader.row_of(self.table, self.record.ok_or(Error::deleted(ItemKind::Record))?)
    }
}
