//! Undoes or redoes a write. It then tells the user what has changed and goes there, because the
//! change may be out of sight, or may have been made in another window.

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
        // A key that is held down can queue more steps than there are.
        Err(Error::NothingTo(_)) => return Ok(()),
        Err(error) => return Err(scope.failed_write(error)),
    };

    let message = toast_message(&scope.database.reader(), step, &written)?;
    scope.window.toasts.show(Toast::info(message));

    if let Some(affected) = written.affected
        && checkpoint.user_has_waited()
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

/// Names what has changed, as in `“price” of “Chai” in “Products”`.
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

/// The name of a single field, or the number of several.
fn describe_fields(affected: &Affected, notation: Notation) -> String {
    let names: Vec<_> = affected.fields.values().collect();
    match names[..] {
        [name] => format!("“{name}”"),
        _ => notation.counted(names.len(), "field"),
    }
}

/// The title of a single record, or the number of several.
fn describe_records(reader: &Reader, affected: &Affected) -> Result<String> {
    if let [row] = affected.rows[..]
        && let Ok(table) = reader.catalogue().table(affected.table)
    {
        let record = reader.record(table, row)?;
        return Ok(format!("“{}”", record_title(reader, table, &record)));
    }
    Ok(reader.notation().counted(affected.rows.len(), "record"))
}
