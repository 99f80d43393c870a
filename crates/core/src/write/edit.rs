use super::{Merge, Plan};
use crate::error::Result;
use crate::images::NewImage;
use crate::live::Source;
use crate::{Field, FieldId, RowId, SavedView, Step, Table, TableId, Template, View, ViewId};

/// What somebody wants done: one transaction, and one step for undo.
///
/// Texts are as a person typed them, and an empty one blanks its cell. One that does not fit its
/// field's type is kept and flagged. One that breaks a rule is refused, except by `Paste`.
#[derive(Debug, Clone)]
pub enum Edit {
    SetCells {
        table: TableId,
        cells: Vec<CellEdit>,
    },
    /// Like `SetCells`, but refused if a cell no longer holds the text beside it, which its editor saw.
    /// As in a merge, it outweighs a deletion that sync has brought meanwhile.
    SaveRecord {
        table: TableId,
        cells: Vec<(CellEdit, String)>,
    },
    /// Like `SaveRecord`, for one cell that may hold any of `expected`: what its editor saw, or what
    /// that has asked for in earlier edits whose outcome it does not know yet.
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
    /// Puts a field in the place of another, which makes room towards where the first came from.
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
    /// Changes a live table's source but for its key, or makes it an ordinary table.
    SetSource {
        table: TableId,
        source: Option<Source>,
    },
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct CellEdit {
    pub row: RowId,
    pub field: FieldId,
    pub text: String,
}

/// All that the writer can be asked for.
pub(crate) enum Job {
    Edit(Edit),
    Step(Step),
    /// Lists staged imports as new tables.
    Publish(Vec<Table>),
    Merge(Merge),
    /// Not data, so not in the history.
    SaveViewState {
        key: String,
        view: View,
    },
    /// Not in the history either: the cell that comes to show it is.
    StoreImage(NewImage),
    /// For sync and live tables, which make their own plans.
    Plan(Planner),
}

impl Job {
    pub(super) fn is_for_a_person(&self) -> bool {
        matches!(self, Self::Edit(_) | Self::Step(_))
    }
}

type Planner = Box<dyn FnOnce(&mut Plan) -> Result<()> + Send>;
