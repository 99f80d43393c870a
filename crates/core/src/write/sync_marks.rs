//! Marks the cells that a local write changes as pending for sync.
//!
//! Sync's ledger stores the server's text for each cell whose local text differs from it. So
//! overwriting a cell saves its old text in the ledger. That ledger row is deleted when the cell
//! holds the server's text again.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use sea_orm::{ConnectionTrait, DatabaseTransaction};

use crate::error::Result;
use crate::history::{Change, Rows};
use crate::id::TableId;
use crate::storage::{parse_stored, statement};

// In these statements, ?1 is the table, ?2 the field, and ?3 the list of changes. Items 0, 1 and 2
// of `value` are a change's row, old text and new text. In the ledger, `cell` is the server's text,
// and `converted` is the result of applying only conversions to that text.

/// Saves the old text as the server's text, unless the cell is already pending.
const NOTE_EDIT: &str = "INSERT OR IGNORE INTO _kartei_shared_cells \
     SELECT ?1, ?2, value ->> 0, ifnull(value ->> 1, ''), NULL FROM jsonb_each(?3)";

/// Like [`NOTE_EDIT`], but also sets `converted`. For a pending cell, `converted` is updated only
/// if it equals the old text, so a locally edited value still counts as an edit after a conversion.
const NOTE_CONVERSION: &str = "INSERT INTO _kartei_shared_cells \
     SELECT ?1, ?2, value ->> 0, ifnull(value ->> 1, ''), ifnull(value ->> 2, '') FROM jsonb_each(?3) WHERE true \
     ON CONFLICT DO UPDATE SET converted = excluded.converted WHERE converted = excluded.cell";

/// Deletes the ledger rows of cells that hold the server's text again.
const DROP_AFTER_EDIT: &str = "DELETE FROM _kartei_shared_cells \
     WHERE (table_id, field_id, row, cell) IN \
     (SELECT ?1, ?2, value ->> 0, ifnull(value ->> 2, '') FROM jsonb_each(?3))";

/// Like [`DROP_AFTER_EDIT`], but only if `converted` equals the server's text too. A conversion can
/// turn an edited value into the text that the server has for a different value, as when two
/// choices swap names. That cell is still pending.
const DROP_AFTER_CONVERSION: &str = "DELETE FROM _kartei_shared_cells \
     WHERE converted = cell AND (table_id, field_id, row, cell) IN \
     (SELECT ?1, ?2, value ->> 0, ifnull(value ->> 2, '') FROM jsonb_each(?3))";

/// Marks the cells of one write.
#[derive(Default)]
pub(super) struct SyncMarks {
    /// Caches the rows that the server has, for each table that this write has touched so far.
    rows_on_server: HashMap<TableId, Rows>,
}

impl SyncMarks {
    /// Marks the cells of `change` as pending. Other kinds of change need no marks, because sync
    /// finds them by comparing with its ledger.
    pub(super) async fn mark(
        &mut self,
        transaction: &DatabaseTransaction,
        change: &Change,
    ) -> Result<()> {
        let Change::Cells { table, field, cells, is_conversion } = change else {
            return Ok(());
        };
        let on_server = match self.rows_on_server.entry(*table) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => entry.insert(read_rows_on_server(transaction, *table).await?),
        };
        let cells: Vec<_> = cells.iter().filter(|cell| on_server.contains(cell.row)).collect();
        if cells.is_empty() {
            return Ok(());
        }

        let cells = serde_json::to_string(&cells)?;
        let statements = if *is_conversion {
            [NOTE_CONVERSION, DROP_AFTER_CONVERSION]
        } else {
            [NOTE_EDIT, DROP_AFTER_EDIT]
        };
        for sql in statements {
            let values =
                [table.to_string().into(), field.to_string().into(), cells.as_str().into()];
            transaction.execute_raw(statement(sql, values)).await?;
        }
        Ok(())
    }
}

async fn read_rows_on_server(transaction: &DatabaseTransaction, table: TableId) -> Result<Rows> {
    let sql = "SELECT known FROM _kartei_shared_tables WHERE id = ?";
    match transaction.query_one_raw(statement(sql, [table.to_string().into()])).await? {
        Some(found) => parse_stored(&found.try_get_by_index::<String>(0)?),
        None => Ok(Rows::default()),
    }
}
