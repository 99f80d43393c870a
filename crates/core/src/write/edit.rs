//! All that a user can ask to have written.

use super::CellBlock;
use crate::id::{FieldId, RowId, TableId, ViewId};
use crate::schema::{Field, SavedView, Source};
use crate::templates::Template;

/// What somebody wants done: one transaction, and one step for undo.
///
/// Texts are as a person typed them, and an empty one blanks its cell. One that does not fit its
/// field's type is kept and flagged. One that breaks a rule is refused, except by a paste.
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
    /// Saves a form. Each cell comes with the text that the form showed for it, and the edit is refused
    /// if the cell no longer holds that. If sync has deleted the record meanwhile, it is restored.
    SaveRecord {
        table: TableId,
        cells: Vec<(CellEdit, String)>,
    },
    /// Like `SaveRecord`, for one cell. The cell may hold any of `expected`: the text that its editor
    /// saw, or a text from one of that editor's earlier edits that were still being written.
    EditCell {
        table: TableId,
        cell: CellEdit,
        expected: Vec<String>,
    },
    /// Adds a record with the fields' defaults, to be filled in afterwards.
    AddBlankRecord {
        table: TableId,
    },
    /// Adds a finished record. The fields that it does not name are blank.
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
    /// Like `Paste`, for a rectangle of any size. The block's first column goes into the first of `fields`,
    /// and its first line into the first of `rows`. Lines that are left over become new records. If rows
    /// are left over, the lines repeat.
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
    /// Adds a field, or replaces the one with its id. No value is lost: what does not fit is flagged.
    DefineField {
        table: TableId,
        field: Field,
        /// Each choice's old name and its new one, for the cells to follow.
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
    /// Adds a view, or replaces the one with its id.
    SaveView(SavedView),
    DeleteView(ViewId),
    AddTemplate(Template),
    /// Changes a live table's source, except for its key. Without a source, the table becomes an ordinary one.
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
