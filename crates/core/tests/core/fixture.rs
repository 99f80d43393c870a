use std::path::PathBuf;
use std::sync::Arc;

use kartei_core::{
    CellEdit, Database, Destination, Edit, Field, FieldId, Import, ImportOptions, ImportReport,
    ImportSource, Monitor, Origin, Query, Result, RowId, Table, Value, Written,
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
        let import =
            Import::prepare(ImportSource::file(self.file(csv)), options, Monitor::default())
                .await?;
        Ok(import.to(destination).run(&self.database, Monitor::default()).await?.remove(0))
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
        self.lines_of(&self.table(), query).await
    }

    /// Any table's fields as `name:type`, with where a link leads, and then its records.
    pub(crate) async fn dump(&self, name: &str) -> Vec<String> {
        let catalogue = self.database.catalogue();
        let table = catalogue.table_named(name).unwrap();
        let heading = |field: &Field| match field.link() {
            Some(link) => {
                let other = catalogue.table(link.table).unwrap();
                format!("{}>{}.{}", field.name, other.name, other.field(link.key).unwrap().name)
            }
            None => format!("{}:{}", field.name, field.kind().name()),
        };
        let header = table.fields.iter().map(heading).collect::<Vec<_>>().join("|");
        [vec![header], self.lines_of(table, Query::default()).await].concat()
    }

    async fn lines_of(&self, table: &Table, query: Query) -> Vec<String> {
        let rows =
            self.database.select(table.id, query, Monitor::default()).await.unwrap().rows.to_vec();
        let spell = |value: Value| format!("{}{value}", if value.is_misfit() { "!" } else { "" });
        let records = self.database.reader().records(table, &rows).unwrap();
        records
            .iter()
            .map(|record| table.values(record).map(spell).collect::<Vec<_>>().join("|"))
            .collect()
    }

    pub(crate) async fn all(&self) -> Vec<String> {
        self.lines(Query::default()).await
    }

    pub(crate) async fn row(&self, place: usize) -> RowId {
        self.rows(Query::default()).await[place]
    }

    pub(crate) fn field(&self, name: &str) -> FieldId {
        self.table().field_named(name).unwrap().id
    }

    pub(crate) fn cell(&self, row: RowId, field: &str, text: &str) -> CellEdit {
        CellEdit { row, field: self.field(field), text: text.into() }
    }

    pub(crate) async fn try_write(&self, edit: Edit) -> Result<Written> {
        self.database.write(Origin::Window, edit).await
    }

    pub(crate) async fn write(&self, edit: Edit) -> Written {
        self.try_write(edit).await.unwrap()
    }

    pub(crate) async fn set(&self, row: RowId, field: &str, text: &str) -> Result<()> {
        let cells = vec![self.cell(row, field, text)];
        self.try_write(Edit::SetCells { table: self.table().id, cells }).await.map(drop)
    }

    pub(crate) async fn define(&self, name: &str, change: impl FnOnce(&mut Field)) {
        let mut field = self.table().field_named(name).unwrap().clone();
        change(&mut field);
        self.write(Edit::DefineField {
            table: self.table().id,
            field,
            renamed_choices: Vec::new(),
        })
        .await;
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

/// `expected` is the fields as `name:type`, then the records; `remarks` are parts of the warnings.
pub(crate) async fn check(content: impl AsRef<[u8]>, expected: &[&str], remarks: &[&str]) {
    check_with(ImportOptions::default(), content, expected, remarks).await;
}

pub(crate) async fn check_with(
    options: ImportOptions,
    content: impl AsRef<[u8]>,
    expected: &[&str],
    remarks: &[&str],
) {
    let fixture = Fixture::empty().await;
    let report = fixture.import(content, options, Destination::FreeName).await.unwrap();
    let fields: Vec<_> = report
        .table
        .fields
        .iter()
        .map(|field| format!("{}:{}", field.name, field.format.kind.name()))
        .collect();
    let mut actual =
        [vec![fields.join("|")], fixture.lines_of(&report.table, Query::default()).await].concat();
    actual.dedup();
    assert_eq!(actual, expected);
    let warnings: Vec<_> = report.warnings.iter().map(ToString::to_string).collect();
    assert!(
        warnings.len() == remarks.len()
            && warnings.iter().zip(remarks).all(|(warning, part)| warning.contains(part)),
        "{warnings:?}"
    );
}

/// Why a file cannot be imported.
pub(crate) async fn refusal(content: impl AsRef<[u8]>) -> String {
    let fixture = Fixture::empty().await;
    let error =
        fixture.import(content, ImportOptions::default(), Destination::FreeName).await.unwrap_err();
    assert!(fixture.database.catalogue().tables.is_empty());
    error.to_string()
}
