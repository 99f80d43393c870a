use std::path::PathBuf;
use std::sync::Arc;

use kartei_core::{
    CellEdit, Database, Destination, Import, ImportOptions, ImportReport, ImportSource, Monitor,
    Origin, Query, Result, RowId, Table, Value,
};
use proptest::test_runner::{Config, RngSeed};
use tempfile::TempDir;

/// A database in a temporary folder. Most tests use its one table, `t`.
pub(crate) struct Fixture {
    pub(crate) database: Database,
    pub(crate) folder: TempDir,
}

impl Fixture {
    pub(crate) async fn empty() -> Self {
        let folder = TempDir::new().unwrap();
        Self { database: Database::create(&folder.path().join("d.kartei")).await.unwrap(), folder }
    }

    pub(crate) async fn with(csv: impl AsRef<[u8]>) -> Self {
        let fixture = Self::empty().await;
        fixture.import(csv, ImportOptions::default(), Destination::FreeName).await.unwrap();
        fixture
    }

    pub(crate) fn file(&self, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.folder.path().join("t.csv");
        std::fs::write(&path, content).unwrap();
        path
    }

    pub(crate) async fn import(
        &self,
        csv: impl AsRef<[u8]>,
        options: ImportOptions,
        destination: Destination,
    ) -> Result<ImportReport> {
        let import = Import::prepare(ImportSource::file(self.file(csv)), options).await?;
        import.run(&self.database, destination, Monitor::default()).await
    }

    pub(crate) fn table(&self) -> Arc<Table> {
        self.database.table_named("t").unwrap()
    }

    pub(crate) async fn rows(&self, query: Query) -> Vec<RowId> {
        self.database
            .select(self.table().id, query, Monitor::default())
            .await
            .unwrap()
            .rows
            .to_vec()
    }

    /// Each record as its values in standard spelling with `|` between, and `!` before a misfit.
    pub(crate) async fn lines(&self, query: Query) -> Vec<String> {
        let table = self.table();
        let spell = |value: Value| format!("{}{value}", if value.is_misfit() { "!" } else { "" });
        let records = self.database.records(&table, &self.rows(query).await).unwrap();
        records
            .iter()
            .map(|record| table.values(record).map(spell).collect::<Vec<_>>().join("|"))
            .collect()
    }

    pub(crate) async fn all(&self) -> Vec<String> {
        self.lines(Query::default()).await
    }

    pub(crate) async fn set(&self, row: RowId, field: &str, text: &str) -> Result<()> {
        let edit = CellEdit { row, field: self.table().field_named(field)?.id, text: text.into() };
        self.database.set_cells(Origin::Window, self.table().id, vec![edit]).await
    }

    /// The first column of a query's result, as another SQLite tool would see it.
    pub(crate) fn sql(&self, query: &str) -> Vec<String> {
        let connection = rusqlite::Connection::open(self.database.path()).unwrap();
        let mut statement = connection.prepare(query).unwrap();
        statement.query_map([], |row| row.get(0)).unwrap().map(|text| text.unwrap()).collect()
    }
}

pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub(crate) fn block_on<T>(test: impl Future<Output = T>) -> T {
    tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap().block_on(test)
}
