use sea_orm::DatabaseTransaction;
use serde::{Deserialize, Serialize};

use super::progress::Pace;
use super::{Rows, records};
use crate::storage::catalogue;
use crate::{FieldId, Link, Result, RowId, SavedView, Table, TableId};

/// One step of a write, with all that it takes to reverse it.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub(crate) enum Change {
    /// A table's definition changed; without `before` it is new, and without `after` it is deleted.
    Table {
        table: TableId,
        before: Option<Table>,
        after: Option<Table>,
    },
    /// Records were added (`live`) or deleted.
    Records {
        table: TableId,
        rows: Rows,
        live: bool,
    },
    Cells {
        table: TableId,
        field: FieldId,
        cells: Vec<CellChange>,
        /// Whether they only follow the field's definition, and hold no value that anybody entered.
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        is_conversion: bool,
    },
    View {
        table: TableId,
        before: Option<Box<SavedView>>,
        after: Option<Box<SavedView>>,
    },
}

/// A row, and its cell before and after.
pub(crate) type CellChange = (RowId, Option<String>, Option<String>);

impl Change {
    pub(crate) fn table(&self) -> TableId {
        match self {
            Self::Table { table, .. }
            | Self::Records { table, .. }
            | Self::Cells { table, .. }
            | Self::View { table, .. } => *table,
        }
    }

    pub(crate) fn view(
        table: TableId,
        before: Option<SavedView>,
        after: Option<SavedView>,
    ) -> Self {
        Self::View { table, before: before.map(Box::new), after: after.map(Box::new) }
    }

    /// Whether it may change what the cells of a link show.
    pub(crate) fn relabels(&self, link: Link) -> bool {
        match self {
            Self::Cells { field, .. } => *field == link.key,
            Self::View { .. } => false,
            Self::Table { table, .. } | Self::Records { table, .. } => *table == link.table,
        }
    }

    pub(super) fn reversed(mut self) -> Self {
        match &mut self {
            Self::Table { before, after, .. } => std::mem::swap(before, after),
            Self::View { before, after, .. } => std::mem::swap(before, after),
            Self::Records { live, .. } => *live = !*live,
            Self::Cells { cells, .. } => {
                cells.iter_mut().for_each(|(_, before, after)| std::mem::swap(before, after))
            }
        }
        self
    }

    /// How many rows it writes.
    pub(super) fn size(&self) -> usize {
        match self {
            Self::Records { rows, .. } => rows.len(),
            Self::Cells { cells, .. } => cells.len(),
            Self::Table { .. } | Self::View { .. } => 0,
        }
    }

    pub(super) async fn apply(
        &self,
        transaction: &DatabaseTransaction,
        pace: &mut Pace,
    ) -> Result<()> {
        match self {
            Self::Table { before, after, .. } => {
                if let Some(before) = before {
                    catalogue::unlist(transaction, before).await?;
                }
                match after {
                    Some(after) => catalogue::list(transaction, after).await,
                    None => Ok(()),
                }
            }
            Self::View { before, after, .. } => {
                if let Some(before) = before {
                    catalogue::remove_view(transaction, before).await?;
                }
                match after {
                    Some(after) => catalogue::add_view(transaction, after).await,
                    None => Ok(()),
                }
            }
            Self::Records { table, rows, live } => {
                records::set_live(transaction, *table, rows, *live, pace).await
            }
            Self::Cells { table, field, cells, .. } => {
                records::write_cells(transaction, *table, *field, cells, pace).await
            }
        }
    }
}
