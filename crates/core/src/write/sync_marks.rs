//! Marks the cells that a local write changes as pending for sync.
//!
//! Sync's ledger holds the server's text of each cell where this file has another. So overwriting a cell
//! notes its old text there, and that note is dropped when the cell comes to hold the same text again.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use sea_orm::{ConnectionTrait, DatabaseTransaction};

use crate::error::Result;
use crate::history::{Change, Rows};
use crate::id::TableId;
use crate::storage::{parse_stored, statement};

// In these statements, ?1 is the table, ?2 the field, and ?3 the list of changes. Items 0, 1 and 2 of
// `value` are a change's row, and its cell before and after. In their names, an *entry* is a value that
// somebody has entered, as opposed to a conversion. It is not an entry of the history.

const NOTE_EDIT: &str = "INSERT OR IGNORE INTO _kartei_shared_cells \
     SELECT ?1, ?2, value ->> 0, ifnull(value ->> 1, ''), NULL FROM jsonb_each(?3)";

/// A value that was entered here stays an entered one through any conversion.
const NOTE_CONVERSION: &str = "INSERT INTO _kartei_shared_cells \
     SELECT ?1, ?2, value ->> 0, ifnull(value ->> 1, ''), ifnull(value ->> 2, '') FROM jsonb_each(?3) WHERE true \
     ON CONFLICT DO UPDATE SET converted = excluded.converted WHERE converted = excluded.cell";

const DROP_AFTER_EDIT: &str = "DELETE FROM _kartei_shared_cells \
     WHERE (table_id, field_id, row, cell) IN \
     (SELECT ?1, ?2, value ->> 0, ifnull(value ->> 2, '') FROM jsonb_each(?3))";

/// A conversion may turn an entered value into the very text that the server has for another value, as
/// when two choices swap their names. Such a cell is still pending.
const DROP_AFTER_CONVERSION: &str = "DELETE FROM _kartei_shared_cells \
     WHERE converted = cell AND (table_id, field_id, row, cell) IN \
     (SELECT ?1, ?2, value ->> 0, ifnull(value ->> 2, '') FROM jsonb_each(?3))";

/// The marks of one write.
#[derive(Default)]
pub(super) struct SyncMarks {
    /// The rows that the server has, of each table that this write has touched so far.
    rows_on_server: HashMap<TableId, Rows>,
}

impl SyncMarks {
    /// Only cells need marks. Sync finds all other changes by comparing with its ledger.
    pub(super) async fn mark(
        &mut self,
        transaction: &DatabaseTransaction,
        change: &Change,
    ) -> Result<()> {
        let Change::Cells { table, field, cells, is_conversion } = change else {
            return Ok(());
        };
        let on_server = match self.rows_on_server.entry(*table) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => place.insert(read_rows_on_server(transaction, *table).await?),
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
