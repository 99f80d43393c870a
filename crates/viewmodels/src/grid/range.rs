//! The commands that copy, paste into and clear the grid's selected cells.

use kartei_core::{
    CellEdit, Edit, Field, Layout, Notation, Reader, RowId, Table, Written, clipboard,
};
use kartei_mvvm::{Cx, Error, Result, Toast, ViewModel, Vm, view_model};

use super::clipboard::{CellClipboard, CopiedCells};
use super::editor::Editor;
use super::model::Grid;
use crate::window::{DatabaseScope, cells_set_by};

/// Copies, pastes into and clears the grid's selected cells.
#[derive(ViewModel)]
pub(crate) struct RangeCommands {
    pub(crate) scope: DatabaseScope,
    pub(crate) clipboard: CellClipboard,
    pub(crate) grid: Vm<Grid>,
}

#[view_model]
impl RangeCommands {
    #[command(parallel, can_execute = has_cells, label = "Copy", icon = "copy", shortcut = "Mod+C")]
    pub(crate) async fn copy(cx: Cx<Self>) -> Result<()> {
        let database = cx.read(|range| range.scope.database.clone())?;
        let clipboard = cx.read(|range| range.clipboard.clone())?;
        let (table, rows) = cx.read(Self::selected)?;
        let copied = database.read(move |reader| CopiedCells::read(reader, &table, &rows)).await?;
        clipboard.copy(copied).await
    }

    #[command(can_execute = can_clear, label = "Cut", icon = "scissors", shortcut = "Mod+X")]
    pub(crate) async fn cut(cx: Cx<Self>) -> Result<()> {
        let (table, rows) = cx.read(Self::selected)?;
        Self::copy(cx.clone()).await?;
        cx.read(|range| range.write(clearing(&table, &rows)))?.await?;
        Ok(())
    }

    /// For menus. A key press brings its text along.
    #[command(can_execute = can_paste, label = "Paste", icon = "clipboard", shortcut = "Mod+V")]
    pub(crate) async fn paste_clipboard(cx: Cx<Self>) -> Result<()> {
        let text = cx.read(|range| range.clipboard.clone())?.text().await?;
        Self::paste(cx, text).await
    }

    /// Pastes at the selection's first cell, adding records past the last. One value fills the selection.
    #[command(parallel, can_execute = can_paste)]
    async fn paste(cx: Cx<Self>, text: String) -> Result<()> {
        let scope = cx.read(|range| range.scope.clone())?;
        let (edit, warning) = cx.read(|range| range.plan_paste(&text))??;
        let writing = cx.read(|range| range.write(edit))?;
        let Written { added, flagged, .. } = writing.await?;
        if let Some(warning) = warning {
            scope.window.toasts.show(Toast::warning(warning));
        }
        let effects = [(added.len(), "added", "record"), (flagged, "flagged", "value")]
            .into_iter()
            .filter(|effect| effect.0 > 0);
        let effects: Vec<_> = effects
            .map(|(count, verb, noun)| format!("{verb} {}", scope.notation().counted(count, noun)))
            .collect();
        if !effects.is_empty() {
            scope.window.toasts.show(Toast::info(format!("The paste {}", effects.join(" and "))));
        }
        Ok(())
    }

    #[command(parallel, can_execute = can_clear, label = "Clear the cells", icon = "eraser")]
    pub(crate) async fn clear(cx: Cx<Self>) -> Result<()> {
        let (table, rows) = cx.read(Self::selected)?;
        cx.read(|range| range.write(clearing(&table, &rows)))?.await?;
        Ok(())
    }

    fn write(&self, edit: Edit) -> impl Future<Output = Result<Written>> + use<> {
        let saver = self.grid.read(Grid::saver);
        let replaced = saver.read(|saver| saver.replaced_by(cells_set_by(&edit)));
        let writing = self.scope.write(edit);
        async move {
            let written = writing.await?;
            saver.update(|saver| saver.forget(&replaced));
            Ok(written)
        }
    }

    /// Also gives a warning, if the text may have been meant otherwise than it is read.
    fn plan_paste(&self, text: &str) -> Result<(Edit, Option<String>)> {
        let (selected, selected_rows) = self.selected();
        let mut fields = self.grid.read(Grid::fields_onward);
        let copied = self.clipboard.cells_behind(text);
        let block =
            copied.as_ref().map_or_else(|| clipboard::parse(text), |copied| copied.cells.clone());
        let reader = self.scope.database.reader();
        let value = |row: usize, column: usize, into: &Field| {
            let cell = block.get(row)?.get(column)?;
            Some(match &copied {
                Some(copied) => carry(&reader, cell, &copied.fields[column], into),
                None => reader.read_entered(into, cell).into_owned(),
            })
        };
        let width = block
            .iter()
            .map(|row| row.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        if let Some(width) = width.max().filter(|&width| width > fields.len()) {
            let (width, room) = (reader.notation().counted(width, "column"), fields.len());
            return Err(Error::message(format!(
                "Nothing was pasted: the clipboard has {width}, and there is room for {room}. Start further left, or add fields."
            )));
        }
        if matches!(&block[..], [row] if row.len() == 1) && !selected_rows.is_empty() {
            fields.truncate(selected.fields.len());
            let cells = cells_of(&selected_rows, &fields, |_, column| value(0, 0, &fields[column]));
            return Ok((Edit::Paste { table: selected.id, cells, records: Vec::new() }, None));
        }
        let rows = self.grid.read(|grid| grid.rows_onward(block.len()));
        let rows = rows.ok_or_else(|| Error::message("Select the cell to paste into first."))?;
        let records = (rows.len()..block.len()).map(|row| {
            let cells = fields.iter().enumerate();
            cells
                .filter_map(|(column, field)| Some((field.id, value(row, column, field)?)))
                .collect()
        });
        let cells = cells_of(&rows, &fields, |row, column| value(row, column, &fields[column]));
        let warning =
            mixed_date_orders(reader.notation(), &block, &fields).filter(|_| copied.is_none());
        Ok((Edit::Paste { table: selected.id, cells, records: records.collect() }, warning))
    }

    fn selected(&self) -> (Table, Vec<RowId>) {
        self.grid.read(Grid::selected_part)
    }

    fn has_cells(&self) -> bool {
        self.grid.read(|grid| grid.selected_count() > 0 && grid.layout() == Layout::Grid)
    }

    fn can_clear(&self) -> bool {
        self.scope.is_writable() && self.has_cells()
    }

    fn can_paste(&self) -> bool {
        self.grid.read(|grid| {
            self.scope.is_writable()
                && grid.layout() == Layout::Grid
                && !grid.is_outdated()
                && !grid.editor().read(Editor::is_open)
        })
    }
}

fn clearing(table: &Table, rows: &[RowId]) -> Edit {
    Edit::SetCells {
        table: table.id,
        cells: cells_of(rows, &table.fields, |_, _| Some(String::new())),
    }
}

/// A warning for the first column whose dates seem to be written in the other order than they are read in.
fn mixed_date_orders(
    notation: Notation,
    block: &[Vec<String>],
    fields: &[Field],
) -> Option<String> {
    fields.iter().enumerate().find_map(|(column, field)| {
        let texts = block.iter().filter_map(|row| row.get(column)).map(String::as_str);
        let (doubtful, other_order) = notation.doubtful_date(field.format, texts)?;
        Some(format!(
            "Check the dates in “{}”. “{doubtful}” was read in your usual order, but “{other_order}” has its day and month the other way round. If all are like that, undo this, and paste again with the other date order in Settings.",
            field.name
        ))
    })
}

/// A copied cell as if typed into another field.
fn carry(reader: &Reader, cell: &str, from: &Field, into: &Field) -> String {
    let target = |field: &Field| (field.kind(), field.link().map(|link| link.table));
    let stays_a_reference = from.kind().is_reference() && target(from) == target(into);
    if stays_a_reference {
        return cell.to_owned();
    }
    reader.read_entered(into, &reader.show_for_editing(from, cell)).into_owned()
}

/// The edits for a rectangle. `text` gets a row's and a column's number within it.
fn cells_of(
    rows: &[RowId],
    fields: &[Field],
    text: impl Fn(usize, usize) -> Option<String>,
) -> Vec<CellEdit> {
    let places = (0..rows.len()).flat_map(|row| (0..fields.len()).map(move |column| (row, column)));
    let cells = places.filter_map(|(row, column)| {
        Some(CellEdit { row: rows[row], field: fields[column].id, text: text(row, column)? })
    });
    cells.collect()
}
