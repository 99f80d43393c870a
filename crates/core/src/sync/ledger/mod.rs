//! The state that results from applying the server's log up to the cursor. Whatever the ledger has
//! is called *shared*.
//!
//! The ledger is not a second copy of the data:
//!
//! - This module stores tables and views whole, and images by their ids.
//! - `rows` keeps the records as sets of rows.
//! - `cells` keeps the server's cells only where this file has other text.
//!
//! The ledger also has the id of each entry that this file has sent or merged. Such an entry is
//! called *known*.

mod cells;
mod rows;

use std::collections::{BTreeMap, HashSet};

use kartei_protocol::Cursor;
use rusqlite::Connection;
use serde::de::DeserializeOwned;
use serde_json::to_string as to_json;
use uuid::Uuid;

pub(super) use self::cells::{
    CellUpdate, SharedCell, SharedCells, mark_as_entered, note_retired_cells, update_cells,
};
pub(super) use self::rows::SharedRows;
use super::unknown_keys::WithUnknownKeys;
use crate::action::Action;
use crate::error::Result;
use crate::id::{ImageId, TableId, ViewId};
use crate::schema::{SavedView, Table};
use crate::storage::{layout, parse_stored};
use crate::write::Plan;

const SELECT_TABLES: &str =
    "SELECT definition FROM _kartei_shared_tables WHERE definition NOT NULL";
const SELECT_VIEWS: &str = "SELECT definition FROM _kartei_shared_views WHERE definition NOT NULL";

/// Resets the ledger to the state of an empty log. Keeps only the ids of the known entries, so that
/// those entries are recognised when they are read again.
pub(super) fn clear(plan: &mut Plan) {
    plan.announce(Action::RestartSync);
    for part in ["tables", "views", "cells", "images"] {
        plan.execute(&format!("DELETE FROM _kartei_shared_{part}"), []);
    }
    // Stage 0 means that the server does not have the conflict.
    plan.execute("UPDATE _kartei_conflicts SET shared_stage = 0", []);
    set_cursor(plan, &Cursor::default());
}

pub(super) fn set_cursor(plan: &mut Plan, cursor: &Cursor) {
    plan.execute("UPDATE _kartei_link SET cursor = ?", [cursor.0.clone().into()]);
}

/// Whether this file has sent or merged the entry. If so, the data already has the entry's changes,
/// or later ones.
pub(super) fn knows_entry(connection: &Connection, entry: Uuid) -> Result<bool> {
    let mut statement =
        connection.prepare_cached("SELECT 1 FROM _kartei_known_entries WHERE id = ?")?;
    Ok(statement.exists([entry.simple().to_string()])?)
}

/// Marks an entry that is about to be pushed as known.
pub(super) fn note_sent(plan: &mut Plan, entry: Uuid) {
    let sql = "INSERT INTO _kartei_known_entries VALUES (?, NULL)";
    plan.execute(sql, [entry.simple().to_string().into()]);
}

/// Marks `entries` as known and merged. `revision` is the latest history revision before the merge.
/// An entry that was merged before keeps its first revision.
pub(super) fn note_merged(plan: &mut Plan, entries: &[Uuid], revision: i64) -> Result<()> {
    let ids: Vec<String> = entries.iter().map(|id| id.simple().to_string()).collect();
    let sql = "INSERT INTO _kartei_known_entries SELECT value, ?2 FROM json_each(?1) WHERE true \
               ON CONFLICT DO UPDATE SET merged_at = ifnull(merged_at, ?2)";
    plan.execute(sql, [to_json(&ids)?.into(), revision.into()]);
    Ok(())
}

/// Returns the server's tables, except the deleted ones.
pub(super) fn tables(connection: &Connection) -> Result<BTreeMap<TableId, Table>> {
    let tables: Vec<Table> = read_json_rows(connection, SELECT_TABLES)?;
    Ok(tables.into_iter().map(|table| (table.id, table)).collect())
}

/// Returns the server's views, except the deleted ones.
pub(super) fn views(connection: &Connection) -> Result<BTreeMap<ViewId, SavedView>> {
    let views: Vec<SavedView> = read_json_rows(connection, SELECT_VIEWS)?;
    Ok(views.into_iter().map(|view| (view.id, view)).collect())
}

pub(super) fn tables_with_unknown_keys(
    connection: &Connection,
) -> Result<BTreeMap<TableId, WithUnknownKeys<Table>>> {
    let tables: Vec<WithUnknownKeys<Table>> = read_json_rows(connection, SELECT_TABLES)?;
    Ok(tables.into_iter().map(|table| (table.known.id, table)).collect())
}

pub(super) fn views_with_unknown_keys(
    connection: &Connection,
) -> Result<BTreeMap<ViewId, WithUnknownKeys<SavedView>>> {
    let views: Vec<WithUnknownKeys<SavedView>> = read_json_rows(connection, SELECT_VIEWS)?;
    Ok(views.into_iter().map(|view| (view.known.id, view)).collect())
}

/// Stores the server's definition of a table. `table` is None if it is deleted on the server.
pub(super) fn set_table(
    plan: &mut Plan,
    id: TableId,
    table: Option<&WithUnknownKeys<Table>>,
) -> Result<()> {
    let definition = table.map(to_json).transpose()?;
    let sql = "INSERT INTO _kartei_shared_tables VALUES (?1, '[]', '[]', ?2) \
               ON CONFLICT DO UPDATE SET definition = ?2";
    plan.execute(sql, [id.to_string().into(), definition.into()]);
    if table.is_some() {
        // Entries and conflicts refer to records by id, so a synced table needs an index on the
        // ids.
        plan.execute(&layout::index_ids(id), []);
    }
    Ok(())
}

/// Stores the server's definition of a view. `view` is None if it is deleted on the server.
pub(super) fn set_view(
    plan: &mut Plan,
    id: ViewId,
    view: Option<&WithUnknownKeys<SavedView>>,
) -> Result<()> {
    let definition = view.map(to_json).transpose()?;
    let sql = "REPLACE INTO _kartei_shared_views VALUES (?, ?)";
    plan.execute(sql, [id.to_string().into(), definition.into()]);
    Ok(())
}

/// The images of this file that the server lacks.
pub(super) fn unshared_images(connection: &Connection) -> Result<HashSet<ImageId>> {
    let sql = "SELECT json_quote(id) FROM _kartei_images WHERE id NOT IN _kartei_shared_images";
    Ok(read_json_rows(connection, sql)?.into_iter().collect())
}

/// Records that the server has `image`.
pub(super) fn note_image(plan: &mut Plan, image: ImageId) {
    let sql = "INSERT OR IGNORE INTO _kartei_shared_images VALUES (?)";
    plan.execute(sql, [image.to_string().into()]);
}

/// Runs a query whose one column is JSON, and parses each row.
pub(super) fn read_json_rows<T: DeserializeOwned>(
    connection: &Connection,
    sql: &str,
) -> Result<Vec<T>> {
    let mut statement = connection.prepare_cached(sql)?;
    statement.query_and_then([], |row| parse_stored(&row.get::<_, String>(0)?))?.collect()
}
