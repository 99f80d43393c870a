//! The commands that copy, paste into and clear the grid's selected cells.

use kartei_core::{Edit, Notation, RowId, Table, Written};
use kartei_mvvm::{Cx, Error, Result, Toast, ViewModel, Vm, view_model};

use super::clipboard::{CellClipboard, CopiedCells};
use super::editor::Editor;
use super::model::Grid;
use super::paste::{PastedCells, PlannedPaste};
use crate::cells::CellSaver;
use crate::selection::RecordSelection;
use crate::window::DatabaseScope;

/// Copies, pastes into and clears the grid's selected cells.
#[derive(ViewModel)]
pub(crate) struct RangeCommands {
    pub(crate) scope: DatabaseScope,
    pub(crate) clipboard: CellClipboard,
    pub(crate) selection: Vm<RecordSelection>,
    pub(crate) saver: Vm<CellSaver>,
    pub(crate) grid: Vm<Grid>,
}

/// A rectangle of cells.
struct SelectedCells {
    /// The table with only the selected fields.
    table: Table,
    rows: Vec<RowId>,
}

#[view_model]
impl RangeCommands {
    #[command(parallel, can_execute = has_cells, label = "Copy", icon = "copy", shortcut = "Mod+C")]
    pub(crate) async fn copy(cx: Cx<Self>) -> Result<()> {
        let database = cx.read(|range| range.scope.database.clone())?;
        let clipboard = cx.read(|range| range.clipboard.clone())?;
        let SelectedCells { table, rows } = cx.read(Self::selected_cells)?;
        let copied = database.read(move |reader| CopiedCells::read(reader, &table, &rows)).await?;
        clipboard.copy(copied).await
    }

    #[command(can_execute = can_clear, label = "Cut", icon = "scissors", shortcut = "Mod+X")]
    pub(crate) async fn cut(cx: Cx<Self>) -> Result<()> {
        // The user may select other cells while these are being copied.
        let cells = cx.read(Self::selected_cells)?;
        Self::copy(cx.clone()).await?;
        cx.read(|range| range.write(cells.into_clearing_edit()))?.await?;
        Ok(())
    }

    /// Pastes from a menu. A key press brings the clipboard's text along, and calls `paste`.
    #[command(can_execute = can_paste, label = "Paste", icon = "clipboard", shortcut = "Mod+V")]
    pub(crate) async fn paste_clipboard(cx: Cx<Self>) -> Result<()> {
        let clipboard = cx.read(|range| range.clipboard.clone())?;
        let text = clipboard.text().await?;
        Self::paste(cx, text).await
    }

    /// Pastes at the selection's first cell, adding records past the last. One value fills the selection.
    #[command(parallel, can_execute = can_paste)]
    async fn paste(cx: Cx<Self>, text: String) -> Result<()> {
        let scope = cx.read(|range| range.scope.clone())?;
        let PlannedPaste { edit, warning } = cx.read(|range| range.plan_paste(text))??;
        let written = cx.read(|range| range.write(edit))?.await?;

        if let Some(warning) = warning {
            scope.window.toasts.show(Toast::warning(warning));
        }
        if let Some(report) = paste_report(&written, scope.notation()) {
            scope.window.toasts.show(Toast::info(report));
        }
        Ok(())
    }

    #[command(parallel, can_execute = can_clear, label = "Clear the cells", icon = "eraser")]
    pub(crate) async fn clear(cx: Cx<Self>) -> Result<()> {
        let cells = cx.read(Self::selected_cells)?;
        cx.read(|range| range.write(cells.into_clearing_edit()))?.await?;
        Ok(())
    }

    /// Queues the edit at once. When it has succeeded, the unsaved values in its cells are dropped.
    fn write(&self, edit: Edit) -> impl Future<Output = Result<Written>> + use<> {
        let saver = self.saver.clone();
        let overwritten = saver.read(|saver| saver.saves_overwritten_by(&edit));
        let writing = self.scope.write(edit);
        async move {
            let written = writing.await?;
            saver.update(|saver| saver.discard_overwritten(overwritten));
            Ok(written)
        }
    }

    fn plan_paste(&self, text: String) -> Result<PlannedPaste> {
        let pasted = PastedCells::new(text, &self.clipboard, self.scope.database.reader());
        let fields = self.grid.read(Grid::fields_from_selection);
        pasted.check_fits(fields.len())?;

        let table = self.selection.read(RecordSelection::query_result).table.id;
        if pasted.is_one_value() && self.has_cells() {
            return Ok(self.selected_cells().filled_with(&pasted));
        }
        let rows = self.grid.read(|grid| grid.rows_from_selection(pasted.line_count()));
        let Some(rows) = rows else {
            return Err(Error::message("Select the cell to paste into first."));
        };
        Ok(pasted.paste_into(table, rows, &fields))
    }

    fn selected_cells(&self) -> SelectedCells {
        self.selection.read(|selection| SelectedCells {
            table: selection.selected_table().unwrap_or_else(|| selection.shown_table()),
            rows: selection.selected_rows(),
        })
    }

    fn has_cells(&self) -> bool {
        self.grid.read(Grid::is_shown) && self.selection.read(RecordSelection::count) > 0
    }

    fn can_clear(&self) -> bool {
        self.scope.is_writable() && self.has_cells()
    }

    fn can_paste(&self) -> bool {
        self.scope.is_writable()
            && self.grid.read(Grid::is_shown)
            && !self.selection.read(RecordSelection::is_outdated)
            && !self.grid.read(Grid::editor).read(Editor::is_open)
    }
}

impl SelectedCells {
    fn into_clearing_edit(self) -> Edit {
        let texts = self.table.fields.iter().map(|field| (field.id, String::new())).collect();
        Edit::FillCells { table: self.table.id, rows: self.rows, texts }
    }

    fn filled_with(self, value: &PastedCells) -> PlannedPaste {
        value.fill(self.table.id, self.rows, &self.table.fields)
    }
}

/// What a paste has done besides setting cells. `None` if it has done nothing else.
fn paste_report(written: &Written, notation: Notation) -> Option<String> {
    let mut effects = Vec::new();
    if !written.added.is_empty() {
        effects.push(format!("added {}", notation.counted(written.added.len(), "record")));
    }
    if written.flagged > 0 {
        effects.push(format!("flagged {}", notation.counted(written.flagged, "value")));
    }
    if effects.is_empty() {
        return None;
    }
    Some(format!("The paste {}", effects.join(" and ")))
}
