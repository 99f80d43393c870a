//! One change to the database, with the data needed to reverse it.

use std::mem::swap;

use serde::{Deserialize, Serialize};

use super::Rows;
use crate::id::{FieldId, RowId, TableId};
use crate::schema::{SavedView, Table};

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub(crate) enum Change {
    /// A table's definition changed. `before` is `None` for a new table, and `after` is `None` for
    /// a deleted table.
    Table { table: TableId, before: Option<Table>, after: Option<Table> },
    /// A saved view was added, changed or deleted.
    View { table: TableId, before: Option<Box<SavedView>>, after: Option<Box<SavedView>> },
    /// Records were added, restored or deleted.
    Records {
        table: TableId,
        rows: Rows,
        /// Whether the records exist after the change.
        #[serde(rename = "live")]
        exist: bool,
    },
    /// Cells of one field were overwritten.
    Cells {
        table: TableId,
        field: FieldId,
        cells: Vec<CellChange>,
        /// Whether the cells were rewritten for a new field definition, rather than edited.
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        is_conversion: bool,
    },
}

/// A cell before and after a change, where `None` is a blank. In JSON it is `[row, before, after]`.
#[derive(Debug, Clone, Deserialize)]
pub(crate) struct CellChange {
    pub(crate) row: RowId,
    pub(crate) before: Option<String>,
    pub(crate) after: Option<String>,
}

impl Change {
    pub(crate) fn view(
        table: TableId,
        before: Option<SavedView>,
        after: Option<SavedView>,
    ) -> Self {
        Self::View { table, before: before.map(Box::new), after: after.map(Box::new) }
    }

    pub(crate) fn table(&self) -> TableId {
        match self {
            Self::Table { table, .. }
            | Self::View { table, .. }
            | Self::Records { table, .. }
            | Self::Cells { table, .. } => *table,
        }
    }

    /// Returns the inverse change.
    pub(crate) fn reversed(mut self) -> Self {
        match &mut self {
            Self::Table { before, after, .. } => swap(before, after),
            Self::View { before, after, .. } => swap(before, after),
            Self::Records { exist, .. } => *exist = !*exist,
            Self::Cells { cells, .. } => {
                for cell in cells {
                    swap(&mut cell.before, &mut cell.after);
                }
            }
        }
        self
    }
}

impl CellChange {
    /// The cell's old text, which is empty for a blank.
    pub(crate) fn old_text(&self) -> &str {
        self.before.as_deref().unwrap_or_default()
    }

    /// The cell's new text, which is empty for a blank.
    pub(crate) fn new_text(&self) -> &str {
        self.after.as_deref().unwrap_or_default()
    }
}

/// Serialises as a list, because field names would double the size of the history. The derived
/// `Deserialize` accepts a list too.
impl Serialize for CellChange {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (self.row, &self.before, &self.after).serialize(serializer)
    }
}
