//! The system's clipboard, with what Kartei remembers of its own last copy.

use std::sync::Arc;

use kartei_core::{Field, Reader, RowId, Table, clipboard};
use kartei_mvvm::Result;
use parking_lot::Mutex;

use crate::services::System;

/// Larger copies are pasted from their text alone.
const MAX_REMEMBERED_CELLS: usize = 100_000;
const RECORDS_PER_READ: usize = 1_000;

/// The clipboard for cells. Clones share the last copy, so it can be pasted in any window.
#[derive(Clone)]
pub(crate) struct CellClipboard {
    system: Arc<dyn System>,
    last_copy: Arc<Mutex<Option<Arc<CopiedCells>>>>,
}

/// Cells that have been copied. Beyond their text, this knows where links lead, which images the
/// cells hold, and that a line break within one cell starts no new row.
pub(super) struct CopiedCells {
    text: String,
    pub(super) fields: Vec<Field>,
    /// The stored cells, row by row. Empty if there are too many to remember.
    pub(super) cells: Vec<Vec<String>>,
}

impl CellClipboard {
    pub(crate) fn new(system: Arc<dyn System>) -> Self {
        Self { system, last_copy: Arc::default() }
    }

    pub(super) async fn copy(&self, copied: CopiedCells) -> Result<()> {
        let text = copied.text.clone();
        let remembered = if copied.cells.is_empty() { None } else { Some(Arc::new(copied)) };
        *self.last_copy.lock() = remembered;
        self.system.copy(text).await
    }

    /// The text that is on the system's clipboard.
    pub(super) async fn text(&self) -> Result<String> {
        self.system.paste().await
    }

    /// The cells that `text` was made from, if it is the text of the last copy.
    pub(super) fn cells_behind(&self, text: &str) -> Option<Arc<CopiedCells>> {
        let last_copy = self.last_copy.lock().clone();
        last_copy.filter(|copied| copied.has_text(text))
    }
}

impl CopiedCells {
    pub(super) fn read(
        reader: &Reader,
        table: &Table,
        rows: &[RowId],
    ) -> kartei_core::Result<Self> {
        let count = rows.len() * table.fields.len();
        let notation = reader.notation();
        let mut copied =
            Self { text: String::new(), fields: table.fields.clone(), cells: Vec::new() };
        for rows in rows.chunks(RECORDS_PER_READ) {
            for record in reader.records(table, rows)? {
                let fields = table.fields.iter().enumerate();
                let values =
                    fields.map(|(index, field)| reader.value_to_show(field, record.cell(index)));
                if count == 1 {
                    copied.text.extend(values.map(|value| notation.show_for_editing(value)));
                } else {
                    let cells: Vec<_> =
                        values.map(|value| clipboard::spell_in(notation, value)).collect();
                    copied.text += &cells.join("\t");
                    copied.text.push('\n');
                }
                if count <= MAX_REMEMBERED_CELLS {
                    copied
                        .cells
                        .push(record.cells.into_iter().map(Option::unwrap_or_default).collect());
                }
            }
        }
        Ok(copied)
    }

    /// The system's clipboard may have changed the line breaks.
    fn has_text(&self, text: &str) -> bool {
        self.text.replace("\r\n", "\n") == text.replace("\r\n", "\n")
    }
}
