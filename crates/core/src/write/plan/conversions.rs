//! Rewrites a field's cells for its new definition, a batch at a time.

use rusqlite::Connection;

use super::{Plan, ROWS_PER_BATCH};
use crate::error::Result;
use crate::history::{CellChange, Change};
use crate::id::{RowId, TableId};
use crate::links::Conversion;
use crate::schema::Table;
use crate::storage::{last_row, read_records};
use crate::write::apply::Operation;

impl Plan {
    /// Converts the field's cells in all rows, and returns whether any cell changed. Deleted
    /// records are converted too, since they can be restored.
    pub(crate) fn convert_all_rows(
        &mut self,
        connection: &Connection,
        conversion: &Conversion,
        table: TableId,
    ) -> Result<bool> {
        if !conversion.is_needed() {
            return Ok(false);
        }
        let rows: Vec<RowId> = (1..=last_row(connection, table)?).map(RowId).collect();
        self.convert_rows(connection, conversion, table, &rows)
    }

    /// Converts the field's cells in `rows`, and returns whether any cell changed.
    pub(crate) fn convert_rows(
        &mut self,
        connection: &Connection,
        conversion: &Conversion,
        table: TableId,
        rows: &[RowId],
    ) -> Result<bool> {
        let field = conversion.field();
        let only_this_field = Table::new(table, "", vec![field.clone()]);
        let mut has_changes = false;
        for (index, batch) in rows.chunks(ROWS_PER_BATCH).enumerate() {
            self.report_progress(index * ROWS_PER_BATCH, rows.len())?;
            let mut cells = Vec::new();
            for record in read_records(connection, &only_this_field, batch)? {
                let before = record.cell(0);
                let after = conversion.convert(before)?;
                if after != before {
                    cells.push(CellChange {
                        row: record.row,
                        before: Some(before.to_owned()),
                        after: Some(after).filter(|after| !after.is_empty()),
                    });
                }
            }
            if !cells.is_empty() {
                has_changes = true;
                // A conversion is always a local change, even during a sync, because the server
                // does not have it.
                let change = Change::Cells { table, field: field.id, cells, is_conversion: true };
                self.send(Operation::LocalChange(change));
            }
        }
        Ok(has_changes)
    }
}
