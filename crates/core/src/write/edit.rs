//! The edits that a user can request.

use super::CellBlock;
use crate::id::{FieldId, RowId, TableId, ViewId};
use crate::schema::{Field, SavedView, Source};
use crate::templates::Template;

/// One requested edit. It is one transaction, and one undo step.
///
/// Cell texts are given as the user typed them, and an empty text clears the cell. A text that does
/// not fit its field's type is stored and flagged. A text that breaks a rule is refused, except in
/// a paste.
#[derive(Debug, Clone)]
pub enum Edit {
    SetCells {
        table: TableId,
        cells: Vec<CellEdit>,
    },
    /// Sets the same texts in each of many records.
    FillCells {
        table: TableId,
        rows: Vec<RowId>,
        texts: Vec<(FieldId, String)>,
    },
    /// Saves a form. Each cell edit is paired with the text that the form showed, and the edit is
    /// refused if the cell no longer holds that text. If sync has deleted the record meanwhile, the
    /// record is restored.
    SaveRecord {
        table: TableId,
        cells: Vec<(CellEdit, String)>,
    },
    /// Like `SaveRecord`, for one cell. The cell must hold one of the `expected` texts. These are
    /// the text that the editor showed, and the texts of the editor's earlier edits that were still
    /// being written.
    EditCell {
        table: TableId,
        cell: CellEdit,
        expected: Vec<String>,
    },
    /// Adds a record with the fields' defaults, to be filled in afterwards.
    AddBlankRecord {
        table: TableId,
    },
    /// Adds a complete record. Fields that are not in `cells` are blank.
    AddRecord {
        table: TableId,
        cells: Vec<(FieldId, String)>,
    },
    /// Sets cells and adds records, whose other fields get their defaults.
    Paste {
        table: TableId,
        cells: Vec<CellEdit>,
        records: Vec<Vec<(FieldId, String)>>,
    },
    /// Like `Paste`, for a rectangle of any size. The block's columns map to `fields`, and its
    /// lines map to `rows`. Extra lines become new records. If there are more rows than lines, the
    /// lines repeat.
    PasteBlock {
        table: TableId,
        rows: Vec<RowId>,
        fields: Vec<FieldId>,
        block: CellBlock,
    },
    DuplicateRecords {
        table: TableId,
        rows: Vec<RowId>,
    },
    DeleteRecords {
        table: TableId,
        rows: Vec<RowId>,
    },
    /// Makes a table with one text field.
    CreateTable {
        name: String,
    },
    RenameTable {
        table: TableId,
        name: String,
    },
    DuplicateTable {
        table: TableId,
    },
    DeleteTable {
        table: TableId,
    },
    /// Adds a field, or replaces the field with the same id. No value is lost: cells that do not
    /// fit the new definition are flagged.
    DefineField {
        table: TableId,
        field: Field,
        /// The old and new name of each renamed choice. Cells are rewritten to use the new name.
        renamed_choices: Vec<(String, String)>,
    },
    /// Moves `field` to the position of the field `to`. The fields between them shift by one.
    MoveField {
        table: TableId,
        field: FieldId,
        to: FieldId,
    },
    DeleteField {
        table: TableId,
        field: FieldId,
    },
    /// Adds a view, or replaces the view with the same id.
    SaveView(SavedView),
    DeleteView(ViewId),
    AddTemplate(Template),
    /// Changes a live table's source, except for its key. `None` turns the table into an ordinary
    /// table.
    SetSource {
        table: TableId,
        source: Option<Source>,
    },
}

/// The new text of one cell.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct CellEdit {
    pub row: RowId,
    pub field: FieldId,
    pub text: String,
}
