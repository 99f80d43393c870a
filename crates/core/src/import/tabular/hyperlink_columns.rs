//! A cell with a hyperlink has two values: its text, and an address. The addresses of a column get
//! a column of their own.

use crate::import::row::{Declared, Row};

/// Columns are added as rows show the need, so a column of addresses may come before one of the
/// file's in a row. [`Self::order`] says how they belong.
#[derive(Default)]
pub(super) struct HyperlinkColumns {
    /// Empty until there has been a hyperlink.
    columns: Vec<Column>,
    file_columns: usize,
}

/// By the file's column that it comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Column {
    Text(usize),
    Addresses(usize),
}

impl HyperlinkColumns {
    /// Moves the row's hyperlinks into cells. The file has shown `width` columns so far.
    pub(super) fn spread(&mut self, row: &mut Row, width: usize) {
        if self.columns.is_empty() && row.hyperlinks.is_empty() {
            return;
        }
        self.widen(width);
        for &(column, _) in &row.hyperlinks {
            if !self.columns.contains(&Column::Addresses(column)) {
                self.columns.push(Column::Addresses(column));
            }
        }
        let mut spread = Row { line: row.line, is_from_sheet: true, ..Row::default() };
        for &column in &self.columns {
            match column {
                Column::Text(own) => {
                    spread.push(row.cells.get(own).unwrap_or_default(), row.declared(own))
                }
                Column::Addresses(own) => {
                    let hyperlink = row.hyperlinks.iter().find(|(linked, _)| *linked == own);
                    spread.push(hyperlink.map_or("", |(_, address)| address), Declared::Text);
                }
            }
        }
        *row = spread;
    }

    /// What each cell of a row holds, in a file of `width` columns.
    pub(super) fn finish(mut self, width: usize) -> Vec<Column> {
        self.widen(width);
        self.columns
    }

    /// The positions of `columns`, with each column of addresses right after that of its text.
    pub(super) fn order(columns: &[Column]) -> Vec<usize> {
        let mut order: Vec<_> = (0..columns.len()).collect();
        order.sort_by_key(|&position| match columns[position] {
            Column::Text(own) => (own, 0),
            Column::Addresses(own) => (own, 1),
        });
        order
    }

    fn widen(&mut self, width: usize) {
        self.columns.extend((self.file_columns..width).map(Column::Text));
        self.file_columns = self.file_columns.max(width);
    }
}
