//! Turns pasted text into an edit. The cells stay in one `CellBlock` throughout, so that a million
//! lines take little more memory than their text.

use std::borrow::Cow;

use kartei_core::{CellBlock, Edit, Field, Reader, RowId, TableId, clipboard};
use kartei_mvvm::{Error, Result};

use super::clipboard::CellClipboard;

/// The cells that are being pasted.
pub(super) struct PastedCells {
    block: CellBlock,
    /// The source field of each column, if the cells were copied in Kartei. `block` then contains
    /// stored text. Otherwise it contains text as the user would type it.
    source_fields: Option<Vec<Field>>,
    reader: Reader,
}

pub(super) struct PlannedPaste {
    pub(super) edit: Edit,
    /// A warning if the text may have been misread, such as dates with day and month swapped.
    pub(super) warning: Option<String>,
}

impl PastedCells {
    pub(super) fn new(text: String, cell_clipboard: &CellClipboard, reader: Reader) -> Self {
        match cell_clipboard.last_copy_matching(&text) {
            Some(copied) => {
                let source_fields = Some(copied.fields.clone());
                Self { block: copied.cells.clone(), source_fields, reader }
            }
            None => Self { block: clipboard::parse_block(&text), source_fields: None, reader },
        }
    }

    pub(super) fn line_count(&self) -> usize {
        self.block.line_count()
    }

    pub(super) fn is_one_value(&self) -> bool {
        self.line_count() == 1 && self.block.line(0).len() == 1
    }

    /// Fails if a non-blank value is beyond the first `column_count` columns, and so would be lost.
    pub(super) fn check_fits(&self, column_count: usize) -> Result<()> {
        let mut width = 0;
        for line in self.lines() {
            for (column, cell) in line.enumerate() {
                if !cell.is_empty() {
                    width = width.max(column + 1);
                }
            }
        }
        if width <= column_count {
            return Ok(());
        }

        let columns = self.reader.notation().counted(width, "column");
        Err(Error::message(format!(
            "Nothing was pasted: the clipboard has {columns}, and there is room for {column_count}. Start further left, or add fields."
        )))
    }

    /// Puts the first value into each of `fields` in all `rows`.
    pub(super) fn fill(&self, table: TableId, rows: Vec<RowId>, fields: &[Field]) -> PlannedPaste {
        let value = self.block.line(0).next().unwrap_or_default();
        // One line is enough, because `PasteBlock` repeats the block's lines to fill all rows.
        let mut block = CellBlock::default();
        block.push_line(fields.iter().map(|field| self.text_for(value, 0, field)));

        let fields = fields.iter().map(|field| field.id).collect();
        PlannedPaste { edit: Edit::PasteBlock { table, rows, fields, block }, warning: None }
    }

    /// Puts the first line into the first of `rows`, and the first column into the first of
    /// `fields`. The lines that are left over become new records.
    pub(super) fn paste_into(
        &self,
        table: TableId,
        rows: Vec<RowId>,
        fields: &[Field],
    ) -> PlannedPaste {
        // The edit must not name the fields further right, which may be read-only.
        let longest_line = self.lines().map(|line| line.len()).max().unwrap_or(0);
        let fields = &fields[..longest_line.min(fields.len())];

        let mut block = CellBlock::default();
        for line in self.lines() {
            let cells = line.zip(fields).enumerate();
            block
                .push_line(cells.map(|(column, (cell, field))| self.text_for(cell, column, field)));
        }

        let warning = self.date_order_warning(fields);
        let fields = fields.iter().map(|field| field.id).collect();
        PlannedPaste { edit: Edit::PasteBlock { table, rows, fields, block }, warning }
    }

    fn lines(&self) -> impl Iterator<Item = impl ExactSizeIterator<Item = &str>> {
        (0..self.line_count()).map(|index| self.block.line(index))
    }

    /// Converts `cell`, from the block's `column`, to the text for an edit of the field `into`.
    fn text_for<'a>(&self, cell: &'a str, column: usize, into: &Field) -> Cow<'a, str> {
        let Some(source_fields) = &self.source_fields else {
            return self.reader.read_entered(into, cell);
        };
        let from = &source_fields[column];
        if keeps_reference(from, into) {
            return Cow::Borrowed(cell);
        }
        let as_typed = self.reader.show_for_editing(from, cell);
        Cow::Owned(self.reader.read_entered(into, &as_typed).into_owned())
    }

    /// Returns a warning for the first column whose dates seem to have day and month swapped.
    fn date_order_warning(&self, fields: &[Field]) -> Option<String> {
        // Cells that were copied in Kartei have a known date order.
        if self.source_fields.is_some() {
            return None;
        }
        for (column, field) in fields.iter().enumerate() {
            let texts = self.lines().filter_map(|mut line| line.nth(column));
            let dates = self.reader.notation().doubtful_date(field.format, texts);
            if let Some((doubtful, in_other_order)) = dates {
                return Some(format!(
                    "Check the dates in “{}”. “{doubtful}” was read in your usual order, but “{in_other_order}” has its day and month the other way round. If all are like that, undo this, and paste again with the other date order in Settings.",
                    field.name
                ));
            }
        }
        None
    }
}

/// Whether a link or image copied from `from` refers to the same record or image in `into`.
fn keeps_reference(from: &Field, into: &Field) -> bool {
    let linked_table = |field: &Field| field.link().map(|link| link.table);
    from.kind().is_reference()
        && from.kind() == into.kind()
        && linked_table(from) == linked_table(into)
}
