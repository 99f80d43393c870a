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
        manager.create_index(by_mark).await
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
