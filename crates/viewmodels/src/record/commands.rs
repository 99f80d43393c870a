//! The commands that add, duplicate, delete and export a table's records.

use std::sync::Arc;

use kartei_core::{Dependents, Edit, Error, ItemKind, Query, RowId, Table, TableId};
use kartei_mvvm::{Cx, Execution, Question, Result, ViewModel, Vm, view_model};

use super::pane::RecordPane;
use crate::cells::CellSaver;
use crate::export::{ExportDialog, ExportRequested, Extent};
use crate::helpers::monitor;
use crate::query::QueryResult;
use crate::routes::DatabaseRoute;
use crate::selection::RecordSelection;
use crate::window::{AnyDialog, DatabaseScope, ExternalNavigation};

/// Adds records, and acts on the selected records, in any layout.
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
    /// In the grid, adds a blank line to type into. In other layouts, or while the record pane is
    /// shown, opens the form of a new record.
    #[command(parallel, can_execute = can_add, label = "New record", icon = "plus", shortcut = "Mod+Enter")]
    pub(crate) async fn add(cx: Cx<Self>) -> Result<()> {
        if let Some(adding) = cx.read(Self::add_in_layout)? {
            adding.await;
        } else {
            let pane = cx.read(|commands| commands.pane.clone())?;
            pane.execute(RecordPane::BEGIN_NEW, ());
        }
        Ok(())
    }

    /// Copies the selected records, and puts the cursor on the first copy.
    #[command(can_execute = can_duplicate, label = "Duplicate", icon = "copy-plus", shortcut = "Mod+D")]
    pub(crate) async fn duplicate(cx: Cx<Self>) -> Result<()> {
        let table = cx.read(Self::table_id)?;
        let rows = cx.read(Self::selected_rows)?;
        let pane = cx.read(|commands| commands.pane.cx())?;
        if !RecordPane::ask_to_save(&pane).await? {
            return Ok(());
        }

        let writing = cx.read(|commands| {
            RecordSelection::suspend_cursor(&commands.selection);
            commands.scope.write(Edit::DuplicateRecords { table, rows })
        })?;
        let result = writing.await;

        // The cursor has to be resumed even if the write has failed.
        let first_copy = match &result {
            Ok(written) => written.added.first().copied(),
            Err(_) => None,
        };
        cx.read(|commands| RecordSelection::resume_cursor(&commands.selection, first_copy))?;
        result?;
        Ok(())
    }

    /// Deletes the selected records, after telling the user which links that would break.
    #[command(can_execute = can_delete, label = "Delete", icon = "trash", shortcut = "Mod+Delete")]
    pub(crate) async fn delete(cx: Cx<Self>) -> Result<()> {
        let scope = cx.read(|commands| commands.scope.clone())?;
        let pane = cx.read(|commands| commands.pane.clone())?;
        let table = cx.read(Self::table_id)?;
        let rows = cx.read(Self::selected_rows)?;
        cx.read(|commands| RecordSelection::commit_draft(&commands.selection))?;

        let rows_to_check = rows.clone();
        let finding = scope
            .database
            .read(move |reader| kartei_core::query::left_dangling(reader, table, &rows_to_check));
        let dangling_links = finding.await?;
        let question = cx.read(|commands| commands.deletion_question(&rows, &dangling_links))??;
        if !scope.window.dialogs.confirm(&cx, question).await {
            return Ok(());
        }

        // The pane would otherwise ask whether to save the changes to a deleted record.
        if let Some(row) = pane.read(RecordPane::row_with_changes)
            && rows.contains(&row)
        {
            pane.execute(RecordPane::CANCEL, ());
        }
        scope.write(Edit::DeleteRecords { table, rows }).await?;
        Ok(())
    }

    /// Asks what to export, and sends the answer to the workspace's exporter.
    #[command(can_execute = has_query_result, label = "Export…", icon = "file-down", shortcut = "Mod+E")]
    pub(crate) async fn export(cx: Cx<Self>) -> Result<()> {
        let scope = cx.read(|commands| commands.scope.clone())?;
        let selection = cx.read(|commands| commands.selection.clone())?;
        let saver = cx.read(|commands| commands.saver.clone())?;

        // The export must include what the user has just typed.
        RecordSelection::finish_typing(&selection).await;
        CellSaver::wait_for_saves(&saver).await;
        if !CellSaver::confirm_discard(&saver).await {
            return Ok(());
        }

        let extents = Self::export_extents(&cx).await?;
        let build = |_: &_, closer| ExportDialog::new(extents, scope.notation(), closer);
        if let Some(export) = scope.window.dialogs.show(&cx, AnyDialog::new, build).await {
            scope.window.messenger.send(ExportRequested(export));
        }
        Ok(())
    }

    #[command(can_execute = has_one_selected, label = "Copy a link to the record", icon = "link")]
    pub(crate) async fn copy_link(cx: Cx<Self>) -> Result<()> {
        let external = cx.read(|commands| commands.external.clone())?;
        let route = cx.read(Self::record_route)??;
        external.copy_url(route).await
    }

    #[command(can_execute = can_open_window, label = "Open the record in a window", icon = "app-window", shortcut = "Mod+Shift+Enter")]
    pub(crate) async fn open_window(cx: Cx<Self>) -> Result<()> {
        let external = cx.read(|commands| commands.external.clone())?;
        let route = cx.read(Self::record_route)??;
        external.open_window(route).await
    }

    /// Asks the layout to add a blank record. Returns `None` if a new record needs the form
    /// instead.
    fn add_in_layout(&self) -> Option<Execution<()>> {
        if self.pane.read(RecordPane::is_shown) {
            return None;
        }
        let layout = self.selection.read(RecordSelection::layout);
        layout.update(|layout| layout.add_record_in_place()).flatten()
    }

    fn deletion_question(&self, rows: &[RowId], dangling_links: &[Dependents]) -> Result<Question> {
        let notation = self.scope.notation();
        let query_result = self.query_result();
        let subject = match *rows {
            [row] => format!("“{}”", query_result.title(&query_result.record(row)?)),
            _ => notation.counted(rows.len(), "record"),
        };

        let mut message = String::new();
        for dangling in dangling_links {
            let records = notation.counted(dangling.rows.len(), "record");
            let table = &dangling.table.name;
            let field = &dangling.table.field(dangling.field)?.name;
            message += &format!(
                "In {records} of “{table}”, the link “{field}” will lead nowhere, and be flagged.\n"
            );
        }
        message += "You can undo this afterwards.";

        let title = format!("Delete {subject}?");
        Ok(Question::new(title).message(message).accept("Delete").destructive())
    }

    /// The choices of what to export. The first choice is the default.
    async fn export_extents(cx: &Cx<Self>) -> Result<Vec<Extent>> {
        let database = cx.read(|commands| commands.scope.database.clone())?;
        let query_result = cx.read(Self::query_result)?;
        let view = cx.read(|commands| commands.selection.read(extent_of_view))?;
        let selected = cx.read(|commands| commands.selection.read(extent_of_selection))?;

        let table = Table::clone(&query_result.table);
        let all_records = database.select(table.id, Query::default(), monitor(cx)).await?;
        let whole_table = Extent { name: "The whole table", table, rows: all_records.rows };

        let mut extents = Vec::new();
        if view.table != whole_table.table || view.rows != whole_table.rows {
            extents.push(view);
        }
        extents.push(whole_table);
        if !selected.rows.is_empty() {
            extents.push(selected);
        }
        Ok(extents)
    }

    /// The route to the form of the one selected record.
    fn record_route(&self) -> Result<DatabaseRoute> {
        let Some(&row) = self.selected_rows().first() else {
            return Err(Error::deleted(ItemKind::Record).into());
        };
        let record = self.query_result().record(row)?;
        Ok(DatabaseRoute::Record { table: self.table_id(), record: record.id })
    }

    fn query_result(&self) -> Arc<QueryResult> {
        self.selection.read(RecordSelection::query_result)
    }

    fn table_id(&self) -> TableId {
        self.query_result().table.id
    }

    fn selected_rows(&self) -> Vec<RowId> {
        self.selection.read(RecordSelection::selected_rows)
    }

    fn has_query_result(&self) -> bool {
        self.query_result().is_ready()
    }

    fn has_selection(&self) -> bool {
        self.selection.read(RecordSelection::count) > 0
    }

    fn has_one_selected(&self) -> bool {
        self.selection.read(RecordSelection::count) == 1
    }

    fn can_add(&self) -> bool {
        self.has_query_result() && self.scope.can_add_records(&self.query_result().table)
    }

    fn can_duplicate(&self) -> bool {
        self.can_add() && self.has_selection()
    }

    fn can_delete(&self) -> bool {
        self.scope.is_writable() && self.has_selection()
    }

    fn can_open_window(&self) -> bool {
        self.has_one_selected() && self.external.can_open_window()
    }
}

/// The records and fields that the page shows.
fn extent_of_view(selection: &RecordSelection) -> Extent {
    let rows = selection.query_result().selection.rows.clone();
    Extent { name: "This view", table: selection.shown_table(), rows }
}

/// The selected range of cells, or else the selected records. If only one cell is selected, its
/// whole record is exported.
fn extent_of_selection(selection: &RecordSelection) -> Extent {
    let rows = selection.selected_rows();
    let table = match selection.selected_table() {
        Some(selected) if selected.fields.len() * rows.len() > 1 => selected,
        _ => selection.shown_table(),
    };
    Extent { name: "The selection", table, rows: Arc::new(rows) }
}
