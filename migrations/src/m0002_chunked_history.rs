//! Format 2 keeps the changes of each write in indexed chunks, and names actions by codes. It also
//! adds drafts, retired cells, the unknown keys that sync keeps, and the ledger's note of conversions.

mod split;

use sea_orm_migration::prelude::*;
use sea_orm_migration::sea_orm::{DbBackend, Statement};

use self::split::{Chunk, split_into_chunks};

/// In SQL, since sea-query has no `WITHOUT ROWID`.
const NEW_TABLES: &str = "
    ALTER TABLE _kartei_shared_cells ADD COLUMN converted TEXT;
    CREATE TABLE _kartei_retired_cells (
        table_id TEXT, field_id TEXT, row INTEGER, cell TEXT NOT NULL, PRIMARY KEY (table_id, field_id, row)
    ) WITHOUT ROWID;
    CREATE INDEX _kartei_retired_cells_row ON _kartei_retired_cells (table_id, row);
    CREATE TABLE _kartei_drafts (draft TEXT NOT NULL);
    CREATE TABLE _kartei_unknown_keys (id TEXT PRIMARY KEY, keys TEXT NOT NULL) WITHOUT ROWID;
    CREATE TABLE _kartei_changes (
        id INTEGER PRIMARY KEY, revision INTEGER NOT NULL, kind TEXT NOT NULL, table_id TEXT NOT NULL,
        field_id TEXT, row INTEGER, block INTEGER, body TEXT NOT NULL
    );
    CREATE INDEX _kartei_changes_revision ON _kartei_changes (revision);
    CREATE INDEX _kartei_changes_row ON _kartei_changes (table_id, row, field_id) WHERE row NOT NULL;
    CREATE INDEX _kartei_changes_block ON _kartei_changes (table_id, block, field_id) WHERE block NOT NULL;
    CREATE INDEX _kartei_changes_table ON _kartei_changes (table_id) WHERE kind = 'table';
";

/// The English name by which format 1 stores each action, and its code.
const ACTION_CODES: [(&str, &str); 29] = [
    ("Edit a cell", "edit-cell"),
    ("Edit a record", "edit-record"),
    ("Edit cells", "edit-cells"),
    ("Add a record", "add-record"),
    ("Paste", "paste"),
    ("Duplicate records", "duplicate-records"),
    ("Delete records", "delete-records"),
    ("Create a table", "create-table"),
    ("Rename a table", "rename-table"),
    ("Duplicate a table", "duplicate-table"),
    ("Delete a table", "delete-table"),
    ("Add a template", "add-template"),
    ("Add a field", "add-field"),
    ("Change a field", "change-field"),
    ("Change a field's type", "change-field-type"),
    ("Move a field", "move-field"),
    ("Delete a field", "delete-field"),
    ("Save a view", "save-view"),
    ("Delete a view", "delete-view"),
    ("Import", "import"),
    ("Add a live table", "add-live-table"),
    ("Change a source", "change-source"),
    ("Stop following a source", "remove-source"),
    ("Refresh", "refresh"),
    ("Sync", "sync"),
    ("Link to a remote", "connect-to-remote"),
    ("Start syncing afresh", "restart-sync"),
    ("Resolve a conflict", "resolve-conflict"),
    ("Resolve conflicts", "resolve-all-conflicts"),
];

#[derive(DeriveMigrationName)]
pub(crate) struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        let connection = manager.get_connection();
        connection.execute_unprepared(NEW_TABLES).await?;
        move_changes_into_chunks(connection).await?;
        connection.execute_unprepared("ALTER TABLE _kartei_history DROP COLUMN changes").await?;

        for (name, code) in ACTION_CODES {
            let sql = "UPDATE _kartei_history SET action = ? WHERE action = ?";
            connection.execute_raw(statement(sql, [code.into(), name.into()])).await?;
        }
        Ok(())
    }
}

/// Reads one entry at a time, since a single one may have a hundred megabytes.
async fn move_changes_into_chunks(connection: &impl ConnectionTrait) -> Result<(), DbErr> {
    let next_entry = "SELECT revision, changes FROM _kartei_history WHERE revision > ? ORDER BY revision LIMIT 1";
    let mut revision = 0_i64;
    while let Some(entry) =
        connection.query_one_raw(statement(next_entry, [revision.into()])).await?
    {
        revision = entry.try_get_by_index(0)?;
        let changes: Vec<u8> = entry.try_get_by_index(1)?;
        drop(entry);
        for chunk in split_into_chunks(&String::from_utf8_lossy(&changes)) {
            insert_chunk(connection, revision, chunk).await?;
        }
    }
    Ok(())
}

async fn insert_chunk(
    connection: &impl ConnectionTrait,
    revision: i64,
    chunk: Chunk,
) -> Result<(), DbErr> {
    let sql = "INSERT INTO _kartei_changes (revision, kind, table_id, field_id, row, block, body) \
               VALUES (?, ?, ?, ?, ?, ?, ?)";
    let values = [
        revision.into(),
        chunk.kind.into(),
        chunk.table.into(),
        chunk.field.into(),
        chunk.row.into(),
        chunk.block.into(),
        chunk.body.into(),
    ];
    connection.execute_raw(statement(sql, values)).await?;
    Ok(())
}

fn statement(sql: &str, values: impl IntoIterator<Item = Value>) -> Statement {
    Statement::from_sql_and_values(DbBackend::Sqlite, sql, values)
}
