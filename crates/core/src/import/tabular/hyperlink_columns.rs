//! A cell with a hyperlink has two values: its text, and an address. Each column with hyperlinks
//! gets an extra column for the addresses.

use crate::import::row::{DeclaredType, Row};

/// The columns of the output rows: the file's columns, and the extra columns for addresses.
///
/// A column is appended when a row first needs it, because earlier rows have already been visited.
/// [`field_order`] computes the final order.
#[derive(Default)]
pub(super) struct HyperlinkColumns {
    /// Empty until some row has had a hyperlink.
    columns: Vec<Column>,
    /// How many of the file's columns are in `columns`.
    file_width: usize,
}

/// What a column holds. The number is the position of the file's column that it comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Column {
    Text(usize),
    Addresses(usize),
}

impl HyperlinkColumns {
    /// Rewrites `row` with cells for its hyperlinks. `file_width` is the number of columns seen in
    /// the file so far.
    pub(super) fn move_addresses_into_cells(&mut self, row: &mut Row, file_width: usize) {
        if self.columns.is_empty() && row.hyperlinks.is_empty() {
            return;
        }
        self.add_text_columns_up_to(file_width);
        for &(file_column, _) in &row.hyperlinks {
            if !self.columns.contains(&Column::Addresses(file_column)) {
                self.columns.push(Column::Addresses(file_column));
            }
        }

        let mut rewritten = Row { line: row.line, is_from_sheet: true, ..Row::default() };
        for &column in &self.columns {
            match column {
                Column::Text(file_column) => {
                    let text = row.cells.get(file_column).unwrap_or_default();
                    rewritten.push(text, row.declared(file_column));
                }
                Column::Addresses(file_column) => {
                    let address = address_in(row, file_column).unwrap_or_default();
                    rewritten.push(address, DeclaredType::Text);
                }
            }
        }
        *row = rewritten;
    }

    /// Returns the columns of the rewritten rows, for a file of `file_width` columns.
    pub(super) fn finish(mut self, file_width: usize) -> Vec<Column> {
        self.add_text_columns_up_to(file_width);
        self.columns
    }

    fn add_text_columns_up_to(&mut self, file_width: usize) {
        self.columns.extend((self.file_width..file_width).map(Column::Text));
        self.file_width = self.file_width.max(file_width);
    }
}

/// The positions of `columns` in the order of their fields: each column of addresses comes right
/// after the column of its text.
pub(super) fn field_order(columns: &[Column]) -> Vec<usize> {
    let mut order: Vec<_> = (0..columns.len()).collect();
    order.sort_by_key(|&position| match columns[position] {
        Column::Text(file_column) => (file_column, 0),
        Column::Addresses(file_column) => (file_column, 1),
    });
    order
}

fn address_in(row: &Row, file_column: usize) -> Option<&str> {
    let (_, address) = row.hyperlinks.iter().find(|(column, _)| *column == file_column)?;
    Some(address)
}
