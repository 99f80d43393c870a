//! Undo and redo say what they have changed, and show it: that may be out of sight, or have been
//! done in another window.

use kartei_core::{Affected, Notation, Reader, Step, Written};
use kartei_mvvm::{Cx, Outcome, Result, Toast};

use super::model::Workspace;
use crate::helpers::record_title;
use crate::routes::DatabaseRoute;
use crate::table::TablePage;

pub(crate) async fn take_step(workspace: &Cx<Workspace>, step: Step) -> Result<()> {
    let scope = workspace.read(Workspace::scope)?;
    if workspace.read(Workspace::has_changed_form)? {
        scope.window.toasts.show(Toast::info("Save or cancel the changes in the form first."));
        return Ok(());
    }
    let checkpoint = scope.window.activity.checkpoint();
    let Written { action, affected, .. } = match scope.database.take_step(step).await {
        Ok(written) => written,
        // A held key outruns `can_execute`.
        Err(kartei_core::Error::NothingTo(_)) => return Ok(()),
        Err(error) => return Err(scope.failed_write(error)),
    };
    let verb = if step == Step::Undo { "Undone" } else { "Redone" };
    let message = match &affected {
        Some(affected) => {
            format!("{verb}: {action} ({})", describe(&scope.database.reader(), affected)?)
        }
        None => format!("{verb}: {action}"),
    };
    scope.window.toasts.show(Toast::info(message));
    match affected.filter(|_| checkpoint.user_has_waited()) {
        Some(affected) => reveal(workspace, affected).await,
        None => Ok(()),
    }
}

/// A record's own window has no table to show it in.
async fn reveal(workspace: &Cx<Workspace>, affected: Affected) -> Result<()> {
    let (scope, route) = workspace.read(|workspace| (workspace.scope(), workspace.route()))?;
    let Some((shown, _)) = route.target() else { return Ok(()) };
    if affected.view.is_some() || scope.database.table(affected.table).is_err() {
        return Ok(());
    }
    if shown != affected.table {
        let going = scope.go(DatabaseRoute::to(affected.table, None));
        if going.await != Outcome::Done(true) {
            return Ok(());
        }
    }
    if let Some(page) = workspace.read(Workspace::table_page)? {
        page.execute(TablePage::REVEAL, affected);
    }
    Ok(())
}

/// Such as `“price” of “Chai” in “Products”`.
fn describe(reader: &Reader, affected: &Affected) -> Result<String> {
    let records = match (&affected.rows[..], reader.catalogue().table(affected.table)) {
        ([], _) => None,
        (&[row], Ok(table)) => {
            Some(format!("“{}”", record_title(reader, table, &reader.record(table, row)?)))
        }
        (rows, _) => Some(reader.notation().counted(rows.len(), "record")),
    };
    let view = affected.view.as_ref().map(|name| format!("“{name}”"));
    let parts: Vec<_> = [view, describe_fields(affected, reader.notation()), records]
        .into_iter()
        .flatten()
        .collect();
    let table = format!("“{}”", affected.table_name);
    Ok(if parts.is_empty() { table } else { format!("{} in {table}", parts.join(" of ")) })
}

fn describe_fields(affected: &Affected, notation: Notation) -> Option<String> {
    let first = affected.fields.values().next()?;
    Some(match affected.fields.len() {
        1 => format!("“{first}”"),
        count => notation.counted(count, "field"),
    })
}
