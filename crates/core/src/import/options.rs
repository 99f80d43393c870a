use std::collections::BTreeMap;

use crate::id::{FieldId, TableId};
use crate::schema::Link;
use crate::value::{DateOrder, DecimalMark, FieldType};

/// What the user says about a file. Whatever is left out is detected.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct ImportOptions {
    /// A workbook's sheet, or the path to the records within JSON or XML.
    pub sheet: Option<String>,
    /// A label such as `utf-8` or `windows-1252`.
    pub encoding: Option<String>,
    pub delimiter: Option<u8>,
    /// The line on which the table starts, from 1.
    pub first_line: Option<u64>,
    pub no_header: bool,
    /// Whether each record starts with a cell that the header has no name for, as R writes them.
    pub has_row_names: Option<bool>,
    /// Whether `\"` is a quotation mark within a quoted cell.
    pub has_backslash_escapes: Option<bool>,
    /// Whether the members of a JSON file's one object are columns, and not records.
    pub is_by_columns: Option<bool>,
    /// Leaves out the first record if it looks like the columns' units.
    pub skips_units: bool,
    /// Leaves out the last record if it looks like totals.
    pub skips_totals: bool,
    /// Keeps the `'` that guards text against being run as a formula, and the `="…"` that guards it
    /// against being read as a number.
    pub keeps_guards: bool,
    /// Spells out the bytes that cannot be decoded and flags their cells, and does not fail.
    pub keeps_bad_bytes: bool,
    /// Cells that are exactly one of these are blank.
    pub nulls: Vec<String>,
    pub all_text: bool,
    pub date_order: Option<DateOrder>,
    pub decimal_mark: Option<DecimalMark>,
    /// By the columns' names. These go before the three above.
    pub columns: BTreeMap<String, ColumnOptions>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct ColumnOptions {
    pub kind: Option<FieldType>,
    pub date_order: Option<DateOrder>,
    pub decimal_mark: Option<DecimalMark>,
    /// Where it leads if its type is a link.
    pub link: Option<LinkTarget>,
    /// Whether its [words for a missing value](super::NullWords) are blanks. Unless it says so, they are not.
    pub blanks_null_words: Option<bool>,
    pub is_left_out: bool,
}

/// The field whose values a column's are matched with, to make links of them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LinkTarget {
    Existing(Link),
    /// A column of one of the import's sheets, both by position. If the job does not import that,
    /// no links are made.
    Imported {
        sheet: usize,
        column: usize,
    },
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Destination {
    /// A new table named after the file, with a number added if that name is taken.
    FreeName,
    NewTable(String),
    /// Columns go to the fields of the same names; the others become new fields.
    Append(TableId),
    /// Like `Append`, but a row whose `key` a record has already updates that record.
    Update {
        table: TableId,
        key: FieldId,
    },
}

impl ImportOptions {
    /// Without those that make no difference to what kind of file it is.
    pub(super) fn for_whole_file(&self) -> Self {
        Self { sheet: None, columns: BTreeMap::new(), nulls: Vec::new(), ..self.clone() }
    }

    /// Whether cells of some column are not to be stored.
    pub(super) fn drops_cells(&self) -> bool {
        self.columns
            .values()
            .any(|column| column.is_left_out || column.blanks_null_words == Some(true))
    }

    pub(super) fn chooses_links(&self) -> bool {
        self.columns.values().any(|column| column.kind == Some(FieldType::Link))
    }

    pub(super) fn chooses_types(&self) -> bool {
        self.columns.values().any(|column| column.kind.is_some())
    }

    pub(super) fn for_column(&self, name: &str) -> ColumnOptions {
        let own = self.columns.get(name).copied().unwrap_or_default();
        ColumnOptions {
            kind: own.kind.or(self.all_text.then_some(FieldType::Text)),
            date_order: own.date_order.or(self.date_order),
            decimal_mark: own.decimal_mark.or(self.decimal_mark),
            ..own
        }
    }
}
