//! The server's text of each cell that differs in this file. Each of these cells is pending.
//!
//! A local write adds them in `write::sync_marks`, and a merge updates them here.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;
use rusqlite::{Connection, OptionalExtension, params};
use serde::Serialize;
use serde_json::to_string as to_json;

use super::SharedRows;
use crate::error::Result;
use crate::history::Rows;
use crate::id::{FieldId, RowId, TableId};
use crate::schema::Table;
use crate::storage::read_records;
use crate::write::Plan;

/// The most cells that [`mark_as_entered`] holds in memory at once.
const CELLS_PER_BATCH: usize = 8_192;

// In these two statements, ?1 is the table, and ?2 a list of `CellUpdate`s. Items 0, 1 and 2 of
// `value` are an update's field, row and shared cell.

const SET_CELLS: &str = "REPLACE INTO _kartei_shared_cells \
     SELECT ?1, value ->> 0, value ->> 1, value ->> '$[2].cell', value ->> '$[2].converted' \
     FROM jsonb_each(?2) WHERE value ->> 2 NOT NULL";

const DROP_CELLS: &str = "DELETE FROM _kartei_shared_cells WHERE (table_id, field_id, row) IN \
     (SELECT ?1, value ->> 0, value ->> 1 FROM jsonb_each(?2) WHERE value ->> 2 IS NULL)";

/// The server's version of a pending cell.
#[derive(Clone, PartialEq, Serialize)]
pub(in crate::sync) struct SharedCell {
    pub(in crate::sync) cell: String,
    /// The text that local conversions alone have turned `cell` into. None if there were none.
    pub(in crate::sync) converted: Option<String>,
}

/// A change to the ledger's [`SharedCell`] for one cell.
pub(in crate::sync) struct CellUpdate {
    pub(in crate::sync) field: FieldId,
    pub(in crate::sync) row: RowId,
    /// None if the server has the same text as this file.
    pub(in crate::sync) shared: Option<SharedCell>,
}

/// Reads the [`SharedCell`]s in some fields of one table.
pub(in crate::sync) struct SharedCells<'a> {
    connection: &'a Connection,
    table: String,
    /// The requested fields that have at least one pending cell.
    fields: Vec<PendingField>,
}

struct PendingField {
    /// The field's index in the list passed to [`SharedCells::of`].
    index: usize,
    id: String,
}

impl SharedCell {
    /// Creates the marker for a cell that this file and another device have both added, with the
    /// same text. An incoming edit overwrites such a cell, as it overwrites a conversion. An
    /// incoming deletion does not remove it, since the other device may only be undoing its own
    /// import.
    pub(in crate::sync) fn added_on_both_sides(cell: &str) -> Self {
        Self { cell: cell.to_owned(), converted: Some(cell.to_owned()) }
    }

    /// Whether `own_cell`, this file's text, was entered by a user rather than made by a
    /// conversion.
    pub(in crate::sync) fn is_replaced_by_entered_value(&self, own_cell: &str) -> bool {
        self.converted.as_deref() != Some(own_cell)
    }

    /// Whether `own_cell`, this file's text, wins against another device's deletion of its record,
    /// field or table. True for an entered value, and for a cell that both sides have added.
    pub(in crate::sync) fn outweighs_deletion(&self, own_cell: &str) -> bool {
        self.is_replaced_by_entered_value(own_cell) || self.cell == own_cell
    }
}

/// Serialises as a list, which SQLite parses faster than an object.
impl Serialize for CellUpdate {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (self.field, self.row, &self.shared).serialize(serializer)
    }
}

impl<'a> SharedCells<'a> {
    pub(in crate::sync) fn of(
        connection: &'a Connection,
        table: TableId,
        fields: impl IntoIterator<Item = FieldId>,
    ) -> Result<Self> {
        let table = table.to_string();
        let mut find_any = connection.prepare_cached(
            "SELECT 1 FROM _kartei_shared_cells WHERE table_id = ? AND field_id = ?",
        )?;
        let mut pending_fields = Vec::new();
        for (index, field) in fields.into_iter().enumerate() {
            let id = field.to_string();
            if find_any.exists([&table, &id])? {
                pending_fields.push(PendingField { index, id });
            }
        }
        Ok(Self { connection, table, fields: pending_fields })
    }

    /// Returns the server's version of each pending cell in `row`, keyed by field index.
    pub(in crate::sync) fn in_row(&self, row: RowId) -> Result<BTreeMap<usize, SharedCell>> {
        let sql = "SELECT cell, converted FROM _kartei_shared_cells \
                   WHERE table_id = ? AND field_id = ? AND row = ?";
        let mut cells = BTreeMap::new();
        for field in &self.fields {
            let mut statement = self.connection.prepare_cached(sql)?;
            let found = statement.query_row(params![self.table, field.id, row.0], |found| {
                Ok(SharedCell { cell: found.get(0)?, converted: found.get(1)? })
            });
            if let Some(cell) = found.optional()? {
                cells.insert(field.index, cell);
            }
        }
        Ok(cells)
    }

    /// Sets the bit in `rows` for each row that has a pending cell. Reads at most `limit_per_field`
    /// rows for each field.
    pub(in crate::sync) fn add_rows_to(
        &self,
        rows: &mut FixedBitSet,
        limit_per_field: usize,
    ) -> Result<()> {
        let mut statement = self.connection.prepare_cached(
            "SELECT row FROM _kartei_shared_cells \
             WHERE table_id = ? AND field_id = ? AND row < ? ORDER BY row",
        )?;
        let end = rows.len() as i64;
        for field in &self.fields {
            let values = params![self.table, field.id, end];
            let found = statement.query_map(values, |found| found.get::<_, u32>(0))?;
            for row in found.take(limit_per_field) {
                rows.insert(row? as usize);
            }
        }
        Ok(())
    }
}

pub(in crate::sync) fn update_cells(
    plan: &mut Plan,
    table: TableId,
    updates: &[CellUpdate],
) -> Result<()> {
    if updates.is_empty() {
        return Ok(());
    }
    let values = [table.to_string().into(), to_json(updates)?.into()];
    plan.execute(SET_CELLS, values.clone());
    plan.execute(DROP_CELLS, values);
    Ok(())
}

/// Marks cells as pending although the server has the same text. A different value from another
/// device then causes a conflict instead of overwriting them. Cells that are already pending stay
/// as they are.
pub(in crate::sync) fn mark_as_entered(
    plan: &mut Plan,
    connection: &Connection,
    table: &Table,
    field: FieldId,
    rows: impl Iterator<Item = RowId>,
) -> Result<()> {
    let known_rows = SharedRows::read(connection, table.id)?.known;
    let pending_cells = SharedCells::of(connection, table.id, [field])?;
    let only_this_field = table.only(|other| other.id == field);

    let mut rows = rows.filter(|row| known_rows.contains(row.index()));
    loop {
        let batch: Vec<RowId> = rows.by_ref().take(CELLS_PER_BATCH).collect();
        if batch.is_empty() {
            return Ok(());
        }
        let mut updates = Vec::new();
        for record in read_records(connection, &only_this_field, &batch)? {
            if pending_cells.in_row(record.row)?.is_empty() {
                let shared = SharedCell { cell: record.cell(0).to_owned(), converted: None };
                updates.push(CellUpdate { field, row: record.row, shared: Some(shared) });
            }
        }
        update_cells(plan, table.id, &updates)?;
    }
}

/// Marks the cells of `rows` in retired fields (deleted fields whose columns were dropped) as blank
/// on the server. Call this for rows that the server has just received: it has nothing in those
/// fields, so the cells are pending if a field is restored.
pub(in crate::sync) fn note_retired_cells(
    plan: &mut Plan,
    table: TableId,
    rows: &Rows,
) -> Result<()> {
    if rows.is_empty() {
        return Ok(());
    }
    let sql = "INSERT OR IGNORE INTO _kartei_shared_cells \
               SELECT table_id, field_id, row, '', NULL FROM json_each(?2) AS run \
               CROSS JOIN _kartei_retired_cells INDEXED BY _kartei_retired_cells_row \
               WHERE table_id = ?1 AND row BETWEEN run.value ->> 0 AND run.value ->> 1";
    plan.execute(sql, [table.to_string().into(), to_json(rows)?.into()]);
    Ok(())
}
