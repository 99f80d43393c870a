use sea_orm_migration::prelude::*;
use sea_orm_migration::schema::{big_integer, blob, boolean, integer, text, text_null};

#[derive(DeriveMigrationName)]
pub(crate) struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        for table in [database(), tables(), fields(), views(), view_states(), images(), history()] {
            manager.create_table(table).await?;
        }
        manager
            .get_connection()
            .execute_unprepared("INSERT INTO _kartei_database VALUES (lower(hex(randomblob(16))))")
            .await?;
        let by_mark = Index::create()
            .name("_kartei_history_undo")
            .table("_kartei_history")
            .col("undo")
            .take();
        manager.create_index(by_mark).await?;
        manager.get_connection().execute_unprepared(SYNC_AND_SOURCES).await.map(drop)
    }
}

/// One row, with the id by which links name the database.
fn database() -> TableCreateStatement {
    Table::create().table("_kartei_database").col(text("id").primary_key()).take()
}

fn tables() -> TableCreateStatement {
    Table::create()
        .table("_kartei_tables")
        .col(text("id").primary_key())
        .col(text("name"))
        .col(big_integer("position"))
        .col(boolean("deleted"))
        .col(text_null("source"))
        .take()
}

fn fields() -> TableCreateStatement {
    Table::create()
        .table("_kartei_fields")
        .col(text("id").primary_key())
        .col(text("table_id"))
        .col(text("name"))
        .col(big_integer("position"))
        .col(text("format"))
        .col(text("settings"))
        .take()
}

fn views() -> TableCreateStatement {
    Table::create()
        .table("_kartei_views")
        .col(text("id").primary_key())
        .col(text("table_id"))
        .col(text("name"))
        .col(text("definition"))
        .take()
}

fn view_states() -> TableCreateStatement {
    Table::create()
        .table("_kartei_view_states")
        .col(text("id").primary_key())
        .col(text("definition"))
        .take()
}

/// The preview comes first, so that reading it does not page through the original.
fn images() -> TableCreateStatement {
    Table::create()
        .table("_kartei_images")
        .col(text("id").primary_key())
        .col(blob("preview"))
        .col(blob("original"))
        .take()
}

fn history() -> TableCreateStatement {
    Table::create()
        .table("_kartei_history")
        .col(integer("revision").primary_key().auto_increment())
        .col(text("written_at"))
        .col(text("origin"))
        .col(text("action"))
        .col(text_null("undo"))
        .col(text("changes"))
        .take()
}

/// In SQL, since sea-query has no `WITHOUT ROWID`.
const SYNC_AND_SOURCES: &str = "
    CREATE TABLE _kartei_link (
        server TEXT NOT NULL, remote TEXT NOT NULL, cursor TEXT NOT NULL, file TEXT NOT NULL, forked_at INTEGER
    );
    CREATE TABLE _kartei_known_entries (id TEXT PRIMARY KEY, merged_at INTEGER) WITHOUT ROWID;
    CREATE TABLE _kartei_shared_tables (id TEXT PRIMARY KEY, known TEXT NOT NULL, live TEXT NOT NULL, definition TEXT) WITHOUT ROWID;
    CREATE TABLE _kartei_shared_views (id TEXT PRIMARY KEY, definition TEXT) WITHOUT ROWID;
    CREATE TABLE _kartei_shared_images (id TEXT PRIMARY KEY) WITHOUT ROWID;
    CREATE TABLE _kartei_shared_cells (
        table_id TEXT, field_id TEXT, row INTEGER, cell TEXT NOT NULL, PRIMARY KEY (table_id, field_id, row)
    ) WITHOUT ROWID;
    CREATE TABLE _kartei_conflicts (
        id TEXT PRIMARY KEY, stage INTEGER NOT NULL, shared_stage INTEGER NOT NULL, record_id TEXT, body TEXT
    ) WITHOUT ROWID;
    CREATE INDEX _kartei_conflicts_record ON _kartei_conflicts (stage, record_id);
    CREATE INDEX _kartei_conflicts_unshared ON _kartei_conflicts (id) WHERE shared_stage < stage;
    CREATE TABLE _kartei_source_states (id TEXT PRIMARY KEY, state TEXT NOT NULL) WITHOUT ROWID;
";
