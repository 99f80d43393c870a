//! Undoes or redoes a write. Then shows a toast about the change and navigates to it, because the
//! change may be off screen, or may have been made in another window.

use kartei_core::{Affected, Database, Error, Notation, Reader, Step, Written};
use kartei_mvvm::{Cx, Outcome, Result, Toast};

use super::model::Workspace;
use crate::helpers::record_title;
use crate::routes::DatabaseRoute;
use crate::table::TablePage;

/// Whether a database has a write to undo, and a write to redo.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct UndoState {
    pub(super) can_undo: bool,
    pub(super) can_redo: bool,
}

impl UndoState {
    pub(super) fn of(database: &Database) -> Self {
        let is_writable = database.read_only().is_none();
        let next_steps = database.next_steps();
        Self {
            can_undo: is_writable && next_steps.undo.is_some(),
            can_redo: is_writable && next_steps.redo.is_some(),
        }
    }
}

pub(super) async fn undo_or_redo(workspace: &Cx<Workspace>, step: Step) -> Result<()> {
    let scope = workspace.read(Workspace::scope)?;
    if workspace.read(Workspace::has_changed_form)? {
        scope.window.toasts.show(Toast::info("Save or cancel the changes in the form first."));
        return Ok(());
    }

    let checkpoint = scope.window.activity.checkpoint();
    let result = scope.database.take_step(step).await;
    // A step that core skips sends no notice, although it changes what can be undone next.
    Workspace::reload_undo_state(workspace)?;
    let written = match result {
        Ok(written) => written,
        // Holding the key down can queue more steps than the history has.
        Err(Error::NothingTo(_)) => return Ok(()),
        Err(error) => return Err(scope.failed_write(error)),
    };

    let message = toast_message(&scope.database.reader(), step, &written)?;
    scope.window.toasts.show(Toast::info(message));

    // Navigate to the change only if the user has done nothing else in the meantime.
    if let Some(affected) = written.affected
        && checkpoint.user_has_been_idle()
    {
        reveal(workspace, affected).await?;
    }
    Ok(())
}

/// Goes to the table that has changed, and puts the cursor on the change.
async fn reveal(workspace: &Cx<Workspace>, affected: Affected) -> Result<()> {
    let scope = workspace.read(Workspace::scope)?;
    let Some(shown) = workspace.read(Workspace::route)?.table_or_view() else {
        // A record's own window lists no table in which the change could be shown.
        return Ok(());
    };
    let is_table_deleted = scope.database.table(affected.table).is_err();
    // A changed saved view or a deleted table has no cell to put the cursor on.
    if affected.view.is_some() || is_table_deleted {
        return Ok(());
    }

    if shown.table != affected.table {
        let navigation = scope.go(DatabaseRoute::to(affected.table, None));
        if navigation.await != Outcome::Done(true) {
            return Ok(());
        }
    }
    if let Some(page) = workspace.read(Workspace::table_page)? {
        page.execute(TablePage::REVEAL, affected);
    }
    Ok(())
}

/// A message such as `Undone: Edit a cell (“price” of “Chai” in “Products”)`.
fn toast_message(reader: &Reader, step: Step, written: &Written) -> Result<String> {
    let verb = if step == Step::Undo { "Undone" } else { "Redone" };
    let mut message = format!("{verb}: {}", written.action);
    if let Some(affected) = &written.affected {
        message += &format!(" ({})", describe_affected(reader, affected)?);
    }
    Ok(message)
}

/// Describes what has changed, as in `“price” of “Chai” in “Products”`.
fn describe_affected(reader: &Reader, affected: &Affected) -> Result<String> {
    let mut parts = Vec::new();
    if let Some(view_name) = &affected.view {
        parts.push(format!("“{view_name}”"));
    }
    if !affected.fields.is_empty() {
        parts.push(describe_fields(affected, reader.notation()));
    }
    if !affected.rows.is_empty() {
        parts.push(describe_records(reader, affected)?);
    }

    let table = format!("“{}”", affected.table_name);
    if parts.is_empty() {
        return Ok(table);
    }
    Ok(format!("{} in {table}", parts.join(" of ")))
}

/// The field's name if one field is affected, and otherwise a count such as "3 fields".
fn describe_fields(affected: &Affected, notation: Notation) -> String {
    let names: Vec<_> = affected.fields.values().collect();
    match names[..] {
        [name] => format!("“{name}”"),
        _ => notation.counted(names.len(), "field"),
    }
}

/// The record's title if one record is affected, and otherwise a count such as "3 records".
fn describe_records(reader: &Reader, affected: &Affected) -> Result<String> {
    if let [row] = affected.rows[..]
        && let Ok(table) = reader.catalogue().table(affected.table)
    {
        let record = reader.record(table, row)?;
        return Ok(format!("“{}”", record_title(reader, table, &record)));
    }
    Ok(reader.notation().counted(affected.rows.len(), "record"))
}
