//! What a write has done.

use strum::{EnumString, IntoStaticStr};

/// The kind of a write. The history stores a variant's name in kebab case, so a variant must not be
/// renamed.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, EnumString, IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Action {
    EditCell,
    EditRecord,
    EditCells,
    AddRecord,
    Paste,
    DuplicateRecords,
    DeleteRecords,
    CreateTable,
    RenameTable,
    DuplicateTable,
    DeleteTable,
    AddTemplate,
    AddField,
    ChangeField,
    ChangeFieldType,
    MoveField,
    DeleteField,
    SaveView,
    DeleteView,
    Import,
    AddLiveTable,
    ChangeSource,
    RemoveSource,
    Refresh,
    Sync,
    ConnectToRemote,
    RestartSync,
    ResolveConflict,
    ResolveAllConflicts,
    /// A write that is not in the history, or whose code this version does not know.
    #[default]
    Other,
}

impl Action {
    /// The user-facing name, as in "Undo: Delete records".
    pub fn label(self) -> &'static str {
        match self {
            Self::EditCell => "Edit a cell",
            Self::EditRecord => "Edit a record",
            Self::EditCells => "Edit cells",
            Self::AddRecord => "Add a record",
            Self::Paste => "Paste",
            Self::DuplicateRecords => "Duplicate records",
            Self::DeleteRecords => "Delete records",
            Self::CreateTable => "Create a table",
            Self::RenameTable => "Rename a table",
            Self::DuplicateTable => "Duplicate a table",
            Self::DeleteTable => "Delete a table",
            Self::AddTemplate => "Add a template",
            Self::AddField => "Add a field",
            Self::ChangeField => "Change a field",
            Self::ChangeFieldType => "Change a field's type",
            Self::MoveField => "Move a field",
            Self::DeleteField => "Delete a field",
            Self::SaveView => "Save a view",
            Self::DeleteView => "Delete a view",
            Self::Import => "Import",
            Self::AddLiveTable => "Add a live table",
            Self::ChangeSource => "Change a source",
            Self::RemoveSource => "Stop following a source",
            Self::Refresh => "Refresh",
            Self::Sync => "Sync",
            Self::ConnectToRemote => "Link to a remote",
            Self::RestartSync => "Start syncing afresh",
            Self::ResolveConflict => "Resolve a conflict",
            Self::ResolveAllConflicts => "Resolve conflicts",
            Self::Other => "A change",
        }
    }

    pub(crate) fn code(self) -> &'static str {
        self.into()
    }

    pub(crate) fn from_code(code: &str) -> Self {
        code.parse().unwrap_or(Self::Other)
    }
}
