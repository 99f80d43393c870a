use sea_orm_migration::prelude::*;

#[derive(DeriveMigrationName)]
pub(crate) struct Migration;

#[async_trait::async_trait]
impl MigrationTrait for Migration {
    async fn up(&self, manager: &SchemaManager) -> Result<(), DbErr> {
        manager.get_connection().execute_unprepared(STATEMENTS).await.map(drop)
    }
}

/// In SQL, since sea-query has no `WITHOUT ROWID`.
const STATEMENTS: &str = "
    ALTER TABLE _kartei_shared_cells ADD COLUMN converted TEXT;
    CREATE TABLE _kartei_retired_cells (
        table_id TEXT, field_id TEXT, row INTEGER, cell TEXT NOT NULL, PRIMARY KEY (table_id, field_id, row)
    ) WITHOUT ROWID;
    CREATE INDEX _kartei_retired_cells_row ON _kartei_retired_cells (table_id, row);
    CREATE TABLE _kartei_drafts (draft TEXT NOT NULL);
";
