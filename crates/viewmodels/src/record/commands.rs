use kartei_core::{Dependents, Edit, Notation, Query, RowId, Table, TableId};
use kartei_mvvm::{Cx, Execution, Question, Result, ViewModel, Vm, view_model};

use super::pane::RecordPane;
use crate::cells::CellSaver;
use crate::export::{ExportDialog, ExportWanted, Extent};
use crate::helpers::monitor;
use crate::routes::DatabaseRoute;
use crate::selection::RecordSelection;
use crate::window::{AnyDialog, DatabaseScope, ExternalNavigation};

/// Adds, duplicates, deletes and exports records.
#[derive(ViewModel)]
pub(crate) struct RecordCommands {
    pub(crate) scope: DatabaseScope,
    pub(crate) external: ExternalNavigation,
    pub(crate) selection: Vm<RecordSelection>,
    pub(crate) saver: Vm<CellSaver>,
    pub(crate) pane: Vm<RecordPane>,
}

#[view_model]
impl RecordCommands {
    /// In the grid, a blank line to type into. Beside a form, a draft.
    #[command(parallel, can_execute = takes_records, label = "New record", icon = "plus", shortcut = "Mod+Enter")]
    pub(crate) async fn add(cx: Cx<Self>) -> Result<()> {
        if let Some(adding) = cx.read(Self::add_in_layout)? {
            adding.await;
        } else {
            cx.read(|own| own.pane.clone())?.execute(RecordPane::BEGIN_NEW, ());
        }
        Ok(())
    }

    #[command(can_execute = can_duplicate, label = "Duplicate", icon = "copy-plus", shortcut = "Mod+D")]
    pub(crate) async fn duplicate(cx: Cx<Self>) -> Result<()> {
        let (table, rows, pane) = cx.read(|own| (own.table(), own.selected(), own.pane.cx()))?;
        if !RecordPane::ask_to_save(&pane).await? {
            return Ok(());
        }

        let writing = cx.read(|own| {
            RecordSelection::suspend_cursor(&own.selection);
            own.scope.write(Edit::DuplicateRecords { table, rows })
        })?;
        let written = writing.await;
        let first_copy = written.as_ref().ok().and_then(|written| written.added.first().copied());
        cx.read(|own| RecordSelection::resume_cursor(&own.selection, first_copy))?;
        written?;
        Ok(())
    }

    #[command(can_execute = can_delete, label = "Delete", icon = "trash", shortcut = "Mod+Delete")]
    pub(crate) async fn delete(cx: Cx<Self>) -> Result<()> {
        let (scope, table, rows, pane) =
            cx.read(|own| (own.scope.clone(), own.table(), own.selected(), own.pane.clone()))?;
        cx.read(|own| RecordSelection::commit_draft(&own.selection))?;
        let asked = rows.clone();
        let dangling = scope
            .database
            .read(move |reader| kartei_core::query::left_dangling(reader, table, &asked))
            .await?;
        let what =
            match (&rows[..], cx.read(|own| own.selection.read(RecordSelection::query_result))?) {
                (&[row], query_result) => {
                    format!("“{}”", query_result.title(&query_result.record(row)?))
                }
                _ => scope.notation().counted(rows.len(), "record"),
            };
        if scope.window.dialogs.confirm(&cx, deletion(&what, &dangling, scope.notation())?).await {
            if pane.read(RecordPane::changed_record).is_some_and(|row| rows.contains(&row)) {
                pane.execute(RecordPane::CANCEL, ());
            }
            scope.write(Edit::DeleteRecords { table, rows }).await?;
        }
        Ok(())
    }

    #[command(can_execute = is_ready, label = "Export…", icon = "file-down", shortcut = "Mod+E")]
    pub(crate) async fn export(cx: Cx<Self>) -> Result<()> {
        let scope = cx.read(|own| own.scope.clone())?;
        let records = cx.read(|own| own.selection.clone())?;
        let saver = cx.read(|own| own.saver.clone())?;
        RecordSelection::finish_typing(&records).await;
        CellSaver::wait_for_saves(&saver).await;
        if !CellSaver::confirm_discard(&saver).await {
            return Ok(());
        }
        let query_result = records.read(RecordSelection::query_result);
        let shown = records.read(RecordSelection::shown_table);
        let selected_table = records.read(RecordSelection::selected_table);
        let rows = records.read(RecordSelection::selected_rows);
        let all = scope.database.select(shown.id, Query::default(), monitor(&cx)).await?.rows;
        let whole =
            Extent { name: "The whole table", table: Table::clone(&query_result.table), rows: all };
        let view = Extent {
            name: "This view",
            table: shown.clone(),
            rows: query_result.selection.rows.clone(),
        };
        // One cell stands for its record.
        let range = selected_table.filter(|table| table.fields.len() * rows.len() > 1);
        let selection =
            Extent { name: "The selection", table: range.unwrap_or(shown), rows: rows.into() };
        let is_view_its_own = (&view.table, &view.rows) != (&whole.table, &whole.rows);
        let extents = [
            is_view_its_own.then_some(view),
            Some(whole),
            Some(selection).filter(|selection| !selection.rows.is_empty()),
        ];
        let build = |_: &_, closer| {
            ExportDialog::new(extents.into_iter().flatten().collect(), scope.notation(), closer)
        };
        if let Some(export) = scope.window.dialogs.show(&cx, AnyDialog::new, build).await {
            scope.window.messenger.send(ExportWanted(export));
        }
        Ok(())
    }

    #[command(can_execute = has_one, label = "Copy a link to the record", icon = "link")]
    pub(crate) async fn copy_link(cx: Cx<Self>) -> Result<()> {
        let external = cx.read(|own| own.external.clone())?;
        let route = cx.read(Self::record_route)??;
        external.copy_url(route).await
    }

    #[command(can_execute = can_open_window, label = "Open the record in a window", icon = "app-window", shortcut = "Mod+Shift+Enter")]
    pub(crate) async fn open_window(cx: Cx<Self>) -> Result<()> {
        let external = cx.read(|own| own.external.clone())?;
        let route = cx.read(Self::record_route)??;
        external.open_window(route).await
    }

    fn record_route(&self) -> Result<DatabaseRoute> {
        let (query_result, rows) =
            (self.selection.read(RecordSelection::query_result), self.selected());
        let row = *rows.first().ok_or(kartei_core::Error::Deleted("record"))?;
        Ok(DatabaseRoute::Record {
            table: query_result.table.id,
            record: query_result.record(row)?.id,
        })
    }

    fn has_one(&self) -> bool {
        self.selection.read(RecordSelection::count) == 1
    }

    fn can_open_window(&self) -> bool {
        self.has_one() && self.external.can_open_window()
    }

    /// Has the layout add a blank record. `None` if the new record needs the form.
    fn add_in_layout(&self) -> Option<Execution<()>> {
        if self.pane.read(RecordPane::is_shown) {
            return None;
        }
        let layout = self.selection.read(RecordSelection::layout);
        layout.update(|layout| layout.add_record_in_place()).flatten()
    }

    fn table(&self) -> TableId {
        self.selection.read(RecordSelection::query_result).table.id
    }

    fn selected(&self) -> Vec<RowId> {
        self.selection.read(RecordSelection::selected_rows)
    }

    fn is_ready(&self) -> bool {
        self.selection.read(RecordSelection::query_result).is_ready()
    }

    fn takes_records(&self) -> bool {
        self.is_ready()
            && self.scope.takes_records(&self.selection.read(RecordSelection::query_result).table)
    }

    fn can_duplicate(&self) -> bool {
        self.takes_records() && self.has_selection()
    }

    fn can_delete(&self) -> bool {
        self.scope.is_writable() && self.has_selection()
    }

    fn has_selection(&self) -> bool {
        self.selection.read(RecordSelection::count) > 0
    }
}

fn deletion(what: &str, dangling: &[Dependents], notation: Notation) -> Result<Question> {
    let mut message = String::new();
    for Dependents { table, field, rows } in dangling {
        let (records, field) = (notation.counted(rows.len(), "record"), &table.field(*field)?.name);
        message += &format!(
            "In {records} of “{}”, the link “{field}” will lead nowhere, and be flagged.\n",
            table.name
        );
    }
    let question =
        Question::new(format!("Delete {what}?")).message(message + "You can undo this afterwards.");
    Ok(question.accept("Delete").destructive())
}
