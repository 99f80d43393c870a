//! What the server's log adds up to at the cursor. Definitions are kept whole, records as sets of
//! rows, and cells only where this file's differ.

use std::collections::{BTreeMap, HashSet};

use fixedbitset::FixedBitSet;
use kartei_protocol::Cursor;
use rusqlite::{Connection, OptionalExtension, params};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::to_string as json;
use uuid::Uuid;

use crate::action::Action;
use crate::error::Result;
use crate::history::Rows;
use crate::id::{FieldId, ImageId, RowId, TableId, ViewId};
use crate::schema::{Record, SavedView, Table};
use crate::storage::{last_row, layout, parse_stored};
use crate::write::Plan;

/// The rows of one table that the server has.
#[derive(Clone, PartialEq)]
pub(super) struct SharedRows {
    pub(super) known: FixedBitSet,
    /// Those of them that it does not have as deleted.
    pub(super) live: FixedBitSet,
}

/// Forgets all but the ids of entries, by which those are known again.
pub(super) fn clear(plan: &mut Plan) {
    plan.announce(Action::RestartSync);
    for part in ["tables", "views", "cells", "images"] {
        plan.execute(&format!("DELETE FROM _kartei_shared_{part}"), []);
    }
    plan.execute("UPDATE _kartei_conflicts SET shared_stage = 0", []);
    set_cursor(plan, &Cursor::default());
}

pub(super) fn set_cursor(plan: &mut Plan, cursor: &Cursor) {
    plan.execute("UPDATE _kartei_link SET cursor = ?", [cursor.0.clone().into()]);
}

/// Whether this file has sent or merged the entry, and so holds its changes or later ones.
pub(super) fn knows(connection: &Connection, entry: Uuid) -> Result<bool> {
    Ok(connection
        .prepare_cached("SELECT 1 FROM _kartei_known_entries WHERE id = ?")?
        .exists([entry.simple().to_string()])?)
}

pub(super) fn note_sent(plan: &mut Plan, entry: Uuid) {
    plan.execute(
        "INSERT INTO _kartei_known_entries VALUES (?, NULL)",
        [entry.simple().to_string().into()],
    );
}

/// `revision` is the history's latest before the merge.
pub(super) fn note_merged(plan: &mut Plan, entries: &[Uuid], revision: i64) -> Result<()> {
    let ids: Vec<_> = entries.iter().map(|id| id.simple().to_string()).collect();
    let sql = "INSERT INTO _kartei_known_entries SELECT value, ?2 FROM json_each(?1) WHERE true \
               ON CONFLICT DO UPDATE SET merged_at = ifnull(merged_at, ?2)";
    plan.execute(sql, [json(&ids)?.into(), revision.into()]);
    Ok(())
}

pub(super) fn tables(connection: &Connection) -> Result<BTreeMap<TableId, Table>> {
    let tables = read_all::<Table>(
        connection,
        "SELECT definition FROM _kartei_shared_tables WHERE definition NOT NULL",
    )?;
    Ok(tables.into_iter().map(|table| (table.id, table)).collect())
}

pub(super) fn views(connection: &Connection) -> Result<BTreeMap<ViewId, SavedView>> {
    let views = read_all::<SavedView>(
        connection,
        "SELECT definition FROM _kartei_shared_views WHERE definition NOT NULL",
    )?;
    Ok(views.into_iter().map(|view| (view.id, view)).collect())
}

pub(super) fn set_table(plan: &mut Plan, id: TableId, table: Option<&Table>) -> Result<()> {
    plan.execute(
        "INSERT INTO _kartei_shared_tables VALUES (?1, '[]', '[]', ?2) ON CONFLICT DO UPDATE SET definition = ?2",
        [id.to_string().into(), table.map(json).transpose()?.into()],
    );
    if table.is_some() {
        // Entries name records by their ids.
        plan.execute(&layout::index_ids(id), []);
    }
    Ok(())
}

pub(super) fn set_view(plan: &mut Plan, id: ViewId, view: Option<&SavedView>) -> Result<()> {
    plan.execute(
        "REPLACE INTO _kartei_shared_views VALUES (?, ?)",
        [id.to_string().into(), view.map(json).transpose()?.into()],
    );
    Ok(())
}

pub(super) fn unshared_images(connection: &Connection) -> Result<HashSet<ImageId>> {
    let sql = "SELECT json_quote(id) FROM _kartei_images WHERE id NOT IN _kartei_shared_images";
    Ok(read_all(connection, sql)?.into_iter().collect())
}

pub(super) fn note_image(plan: &mut Plan, image: ImageId) {
    plan.execute(
        "INSERT OR IGNORE INTO _kartei_shared_images VALUES (?)",
        [image.to_string().into()],
    );
}

impl SharedRows {
    pub(super) fn read(connection: &Connection, table: TableId) -> Result<Self> {
        let mut statement = connection
            .prepare_cached("SELECT known, live FROM _kartei_shared_tables WHERE id = ?")?;
        let found = statement
            .query_row([table.to_string()], |row| Ok([row.get::<_, String>(0)?, row.get(1)?]))
            .optional()?;
        let length = last_row(connection, table)? as usize + 1;
        let [known, live] =
            found.unwrap_or(["[]", "[]"].map(String::from)).map(|runs| parse_stored::<Rows>(&runs));
        Ok(Self { known: known?.to_bits(length), live: live?.to_bits(length) })
    }

    pub(super) fn save(&self, plan: &mut Plan, table: TableId) -> Result<()> {
        let [known, live] = [&self.known, &self.live].map(|bits| json(&Rows::from_bits(bits)));
        plan.execute(
            "UPDATE _kartei_shared_tables SET known = ?, live = ? WHERE id = ?",
            [known?.into(), live?.into(), table.to_string().into()],
        );
        Ok(())
    }
}

/// What the server has in a cell where this file has something else.
#[derive(Clone, PartialEq, Serialize)]
pub(super) struct SharedCell {
    pub(super) cell: String,
    /// What `cell` has become here by conversions alone, if there were any.
    pub(super) converted: Option<String>,
}

impl SharedCell {
    /// Whether `own`, this file's cell, is a value that somebody has entered here.
    pub(super) fn is_replaced_by_entry(&self, own: &str) -> bool {
        self.converted.as_deref() != Some(own)
    }

    /// The mark of a cell that this file and another have both added, alike. It gives way to an edit
    /// as a conversion does, but not to a deletion: the other device may only be undoing its own import.
    pub(super) fn added_on_both_sides(cell: &str) -> Self {
        Self { cell: cell.to_owned(), converted: Some(cell.to_owned()) }
    }

    pub(super) fn outweighs_deletion(&self, own: &str) -> bool {
        self.is_replaced_by_entry(own) || self.cell == own
    }
}

/// The server's cells in some fields of one table, where they differ from this file's.
pub(super) struct SharedCells<'a> {
    connection: &'a Connection,
    table: String,
    /// Only the fields that have any, each with its place among those asked for.
    fields: Vec<(usize, String)>,
}

impl<'a> SharedCells<'a> {
    pub(super) fn of(
        connection: &'a Connection,
        table: TableId,
        fields: impl IntoIterator<Item = FieldId>,
    ) -> Result<Self> {
        let mut any = connection.prepare_cached(
            "SELECT 1 FROM _kartei_shared_cells WHERE table_id = ? AND field_id = ?",
        )?;
        let (table, mut differing) = (table.to_string(), Vec::new());
        for (place, field) in fields.into_iter().map(|field| field.to_string()).enumerate() {
            if any.exists([&table, &field])? {
                differing.push((place, field));
            }
        }
        Ok(Self { connection, table, fields: differing })
    }

    /// By the places of their fields.
    pub(super) fn in_row(&self, row: RowId) -> Result<BTreeMap<usize, SharedCell>> {
        let mut cells = BTreeMap::new();
        for (place, field) in &self.fields {
            let mut statement = self.connection.prepare_cached("SELECT cell, converted FROM _kartei_shared_cells WHERE table_id = ? AND field_id = ? AND row = ?")?;
            let cell = statement
                .query_row(params![self.table, field, row.0], |found| {
                    Ok(SharedCell { cell: found.get(0)?, converted: found.get(1)? })
                })
                .optional()?;
            cells.extend(cell.map(|cell| (*place, cell)));
        }
        Ok(cells)
    }

    /// Adds the rows that have any to `rows`: of each field, the first `limit`.
    pub(super) fn add_rows(&self, rows: &mut FixedBitSet, limit: usize) -> Result<()> {
        let mut statement = self.connection.prepare_cached("SELECT row FROM _kartei_shared_cells WHERE table_id = ? AND field_id = ? AND row < ? ORDER BY row")?;
        for (_, field) in &self.fields {
            let found = statement
                .query_map(params![self.table, field, rows.len() as i64], |found| {
                    found.get::<_, u32>(0)
                })?;
            for row in found.take(limit) {
                rows.insert(row? as usize);
            }
        }
        Ok(())
    }
}

/// Sets the server's cells. None is for one that no longer differs.
pub(super) fn set_cells(
    plan: &mut Plan,
    table: TableId,
    cells: &[(FieldId, RowId, Option<SharedCell>)],
) -> Result<()> {
    if !cells.is_empty() {
        let values = [table.to_string().into(), json(cells)?.into()];
        let listed = "SELECT ?1, value ->> 0, value ->> 1";
        plan.execute(&format!("REPLACE INTO _kartei_shared_cells {listed}, value ->> '$[2].cell', value ->> '$[2].converted' FROM jsonb_each(?2) WHERE value ->> 2 NOT NULL"), values.clone());
        plan.execute(&format!("DELETE FROM _kartei_shared_cells WHERE (table_id, field_id, row) IN ({listed} FROM jsonb_each(?2) WHERE value ->> 2 IS NULL)"), values);
    }
    Ok(())
}

/// Makes cells pending although the server has the same, so that another device's value meets them
/// as a conflict. Each of `records` has only its cell in `field`.
pub(super) fn mark_as_entered(
    plan: &mut Plan,
    connection: &Connection,
    table: TableId,
    field: FieldId,
    records: &[Record],
) -> Result<()> {
    let known = SharedRows::read(connection, table)?.known;
    let pending = SharedCells::of(connection, table, [field])?;
    let mut cells = Vec::new();
    for record in records.iter().filter(|record| known.contains(record.row.index())) {
        if pending.in_row(record.row)?.is_empty() {
            let shared = SharedCell { cell: record.cell(0).to_owned(), converted: None };
            cells.push((field, record.row, Some(shared)));
        }
    }
    set_cells(plan, table, &cells)
}

/// For rows that the server has just come to know. It has nothing in their retired fields, so those
/// cells are pending if the fields come back.
pub(super) fn note_retired_cells(plan: &mut Plan, table: TableId, rows: &Rows) -> Result<()> {
    if !rows.is_empty() {
        let sql = "INSERT OR IGNORE INTO _kartei_shared_cells \
                   SELECT table_id, field_id, row, '', NULL FROM json_each(?2) AS run \
                   CROSS JOIN _kartei_retired_cells INDEXED BY _kartei_retired_cells_row \
                   WHERE table_id = ?1 AND row BETWEEN run.value ->> 0 AND run.value ->> 1";
        plan.execute(sql, [table.to_string().into(), json(rows)?.into()]);
    }
    Ok(())
}

/// The first column of a query's rows, as JSON.
pub(super) fn read_all<T: DeserializeOwned>(connection: &Connection, sql: &str) -> Result<Vec<T>> {
    let mut statement = connection.prepare_cached(sql)?;
    statement.query_and_then([], |row| parse_stored(&row.get::<_, String>(0)?))?.collect()
}
