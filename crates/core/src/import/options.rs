//! The user's settings for a file and its columns, and the destination of the records.

use std::collections::BTreeMap;

use crate::id::{FieldId, TableId};
use crate::schema::Link;
use crate::value::{DateOrder, DecimalMark, FieldType};

/// The user's settings for a file. A setting that is `None` is detected from the file.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct ImportOptions {
    /// A workbook's sheet, or the path to the records within JSON or XML.
    pub sheet: Option<String>,
    /// A label such as `utf-8` or `windows-1252`.
    pub encoding: Option<String>,
    pub delimiter: Option<u8>,
    /// The line on which the table starts, from 1.
    pub first_line: Option<u64>,
    /// Whether the table's first row is a record, and not the columns' names.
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
    /// Keeps the `'` that guards text against being run as a formula, and the `="…"` that guards
    /// text against being read as a number.
    pub keeps_guards: bool,
    /// Keeps undecodable bytes as text with their hexadecimal value, and flags their cells. If
    /// false, such bytes are an error.
    pub keeps_bad_bytes: bool,
    /// A cell that is exactly one of these texts is read as blank.
    pub nulls: Vec<String>,
    /// Makes every new field text.
    pub all_text: bool,
    pub date_order: Option<DateOrder>,
    pub decimal_mark: Option<DecimalMark>,
    /// The options of single columns, by name. They override `all_text`, `date_order` and
    /// `decimal_mark`.
    pub columns: BTreeMap<String, ColumnOptions>,
}

/// The settings for one column, chosen by the user or by a suggestion.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct ColumnOptions {
    pub kind: Option<FieldType>,
    pub date_order: Option<DateOrder>,
    pub decimal_mark: Option<DecimalMark>,
    /// The link target, if `kind` is a link.
    pub link: Option<LinkTarget>,
    /// Whether the column's [words for a missing value](super::NullWords) are stored as blanks.
    /// `None` keeps the words, but lets a suggestion decide otherwise.
    pub blanks_null_words: Option<bool>,
    pub is_left_out: bool,
}

/// The target of a link column: the key in which the column's values are looked up.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LinkTarget {
    /// A field of one of the database's tables.
    Existing(Link),
    /// A column of one of the import's sheets, both by position. If the job does not import that
    /// column, no links are made.
    Imported { sheet: usize, column: usize },
}

/// The table that an import's records go into.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Destination {
    /// A new table named after the file, with a number added if that name is taken.
    FreeName,
    /// A new table of this name. The import fails if the name is taken.
    NewTable(String),
    /// Columns go to the fields of the same names; the others become new fields.
    Append(TableId),
    /// Like `Append`, but a row updates the record that has the same value in the field `key`, if
    /// any.
    Update { table: TableId, key: FieldId },
}

impl ImportOptions {
    /// Returns a copy without `sheet`, `columns` and `nulls`, which do not affect how a file is
    /// recognised.
    pub(super) fn for_recognition(&self) -> Self {
        Self { sheet: None, columns: BTreeMap::new(), nulls: Vec::new(), ..self.clone() }
    }

    /// Whether some column is left out, or has words that are to be stored as blanks.
    pub(super) fn drops_cells(&self) -> bool {
        self.columns
            .values()
            .any(|column| column.is_left_out || column.blanks_null_words == Some(true))
    }

    pub(super) fn has_link_columns(&self) -> bool {
        self.columns.values().any(|column| column.kind.is_some_and(FieldType::is_link))
    }

    pub(super) fn chooses_types(&self) -> bool {
        self.columns.values().any(|column| column.kind.is_some())
    }

    /// Returns the column's options. Unset options fall back to the settings for the whole file.
    pub(super) fn for_column(&self, name: &str) -> ColumnOptions {
        let own = self.columns.get(name).copied().unwrap_or_default();
        let default_kind = if self.all_text { Some(FieldType::Text) } else { None };
        ColumnOptions {
            kind: own.kind.or(default_kind),
            date_order: own.date_order.or(self.date_order),
            decimal_mark: own.decimal_mark.or(self.decimal_mark),
            ..own
        }
    }
}
