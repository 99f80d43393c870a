//! The system's clipboard, and the cells of Kartei's own last copy.

use std::sync::Arc;

use kartei_core::{CellBlock, Field, Reader, Record, RowId, Table, clipboard};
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

/// Copied cells. Unlike the clipboard's plain text, they preserve link targets and images, and
/// distinguish a line break within a cell from a new row.
pub(super) struct CopiedCells {
    text: String,
    pub(super) fields: Vec<Field>,
    /// The cells as they are stored. The block is empty if there are too many to remember.
    pub(super) cells: CellBlock,
}

impl CellClipboard {
    pub(crate) fn new(system: Arc<dyn System>) -> Self {
        Self { system, last_copy: Arc::default() }
    }

    pub(super) async fn copy(&self, copied: CopiedCells) -> Result<()> {
        if copied.cells.line_count() == 0 {
            // The cells were not remembered, so a paste has to use the text.
            *self.last_copy.lock() = None;
            return self.system.copy(copied.text).await;
        }
        let text = copied.text.clone();
        *self.last_copy.lock() = Some(Arc::new(copied));
        self.system.copy(text).await
    }

    /// The text that is on the system's clipboard.
    pub(super) async fn text(&self) -> Result<String> {
        self.system.paste().await
    }

    /// Returns the cells of the last copy, if `text` is the text that was copied.
    pub(super) fn last_copy_matching(&self, text: &str) -> Option<Arc<CopiedCells>> {
        let last_copy = self.last_copy.lock().clone();
        last_copy.filter(|copied| copied.has_text(text))
    }
}

impl CopiedCells {
    /// Reads the cells of `rows` in all fields of `table`.
    pub(super) fn read(
        reader: &Reader,
        table: &Table,
        rows: &[RowId],
    ) -> kartei_core::Result<Self> {
        let field_count = table.fields.len();
        let cell_count = rows.len() * field_count;
        let mut text = String::new();
        let mut cells = CellBlock::default();

        for batch in rows.chunks(RECORDS_PER_READ) {
            for record in reader.records(table, batch)? {
                if cell_count == 1 {
                    // A single cell is copied without quotes, so that it can be pasted as plain
                    // text.
                    let value = reader.value_to_show(&table.fields[0], record.cell(0));
                    text.push_str(&reader.notation().show_for_editing(value));
                } else {
                    append_line(&mut text, reader, table, &record);
                }
                if cell_count <= MAX_REMEMBERED_CELLS {
                    cells.push_line((0..field_count).map(|index| record.cell(index)));
                }
            }
        }
        Ok(Self { text, fields: table.fields.clone(), cells })
    }

    /// Treats CRLF and LF as equal, because the system's clipboard may convert line breaks.
    fn has_text(&self, text: &str) -> bool {
        self.text.replace("\r\n", "\n") == text.replace("\r\n", "\n")
    }
}

/// Appends a record as spreadsheets copy a row: tabs between the cells, and a line break at the
/// end.
fn append_line(text: &mut String, reader: &Reader, table: &Table, record: &Record) {
    for (index, field) in table.fields.iter().enumerate() {
        if index > 0 {
            text.push('\t');
        }
        let value = reader.value_to_show(field, record.cell(index));
        text.push_str(&clipboard::spell_in(reader.notation(), value));
    }
    text.push('\n');
}
