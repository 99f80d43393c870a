use sea_orm::DatabaseTransaction;
use serde::{Deserialize, Serialize};

use super::records;
use crate::storage::catalogue;
use crate::{FieldId, Result, RowId, Table, TableId};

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
    },
}

/// A row, and its cell before and after.
pub(crate) type CellChange = (RowId, Option<String>, Option<String>);

/// Rows as runs from first to last, so that a million imported ones are two numbers.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub(crate) struct Rows(Vec<(u32, u32)>);

impl Change {
    pub(crate) fn table(&self) -> TableId {
        match self {
            Self::Table { table, .. } | Self::Records { table, .. } | Self::Cells { table, .. } => {
                *table
            }
        }
    }

    pub(super) fn redefinition(before: Option<&Table>, after: Table) -> Self {
        Self::Table { table: after.id, before: before.cloned(), after: Some(after) }
    }

    pub(super) fn reversed(mut self) -> Self {
        match &mut self {
            Self::Table { before, after, .. } => std::mem::swap(before, after),
            Self::Records { live, .. } => *live = !*live,
            Self::Cells { cells, .. } => {
                cells.iter_mut().for_each(|(_, before, after)| std::mem::swap(before, after))
            }
        }
        self
    }

    pub(super) async fn apply(&self, transaction: &DatabaseTransaction) -> Result<()> {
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
            Self::Records { table, rows, live } => {
                records::set_live(transaction, *table, rows, *live).await
            }
            Self::Cells { table, field, cells } => {
                records::write_cells(transaction, *table, *field, cells).await
            }
        }
    }
}

impl Rows {
    pub(crate) fn iter(&self) -> impl Iterator<Item = RowId> {
        self.0.iter().flat_map(|&(first, last)| first..=last).map(RowId)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl FromIterator<RowId> for Rows {
    fn from_iter<I: IntoIterator<Item = RowId>>(rows: I) -> Self {
        let mut runs: Vec<(u32, u32)> = Vec::new();
        for RowId(row) in rows {
            match runs.last_mut() {
                Some((_, last)) if *last + 1 == row => *last = row,
                _ => runs.push((row, row)),
            }
        }
        Self(runs)
    }
}
