//! A database that syncs. Most tests use its table `t`, and name records by their first cells.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, Result};
use kartei_core::{
    CellEdit, ConflictReport, Database, Destination, Edit, Field, Http, Import, ImportOptions,
    ImportSource, Monitor, Origin, Query, Record, Remote, RowId, Secret, Session, SyncReport,
    Table, sync,
};
use kartei_tests::{SyncServer, impatient_http};
use tempfile::TempDir;

pub(crate) const FRUIT: &str = "name,count,note\napple,1,\npear,2,\n";

pub(crate) struct Device {
    pub(crate) database: Database,
    pub(crate) remote: Remote,
    pub(crate) token: String,
    pub(crate) http: Http,
    pub(crate) folder: TempDir,
}

/// A server, and two devices that both have the fruit.
pub(crate) async fn pair() -> Result<(SyncServer, Device, Device)> {
    let server = SyncServer::start().await?;
    let (a, b) = pair_on(&server).await?;
    Ok((server, a, b))
}

pub(crate) async fn pair_on(server: &SyncServer) -> Result<(Device, Device)> {
    let a = Device::of(server).await?;
    let b = Device::of(server).await?;
    a.import("t.csv", FRUIT).await?;
    converge(&[&a, &b]).await?;
    Ok((a, b))
}

/// Syncs all in turn until there is no news, and checks that they then hold the same.
pub(crate) async fn converge(devices: &[&Device]) -> Result<()> {
    for round in 0.. {
        let mut has_news = round == 0;
        for device in devices {
            let SyncReport { sent, received, .. } = device.sync().await?;
            has_news |= sent + received > 0;
        }
        assert!(round < 5, "they keep changing");
        if !has_news {
            break;
        }
    }
    let first = devices[0].contents().await?;
    for device in devices {
        assert_eq!(device.contents().await?, first);
        assert_eq!(device.pending()?, 0);
    }
    Ok(())
}

impl Device {
    pub(crate) async fn of(server: &SyncServer) -> Result<Self> {
        Self::at(&server.url, SyncServer::REMOTE, &server.token).await
    }

    pub(crate) async fn at(server: &str, remote: &str, token: &str) -> Result<Self> {
        let folder = TempDir::new()?;
        let remote = Remote::new(server, remote, false)?;
        let database = Database::create(&folder.path().join("d.kartei")).await?;
        sync::connect(&database, remote.clone()).await?;
        Ok(Self { database, remote, token: token.to_owned(), http: impatient_http(), folder })
    }

    pub(crate) fn path(&self) -> PathBuf {
        self.database.path().to_owned()
    }

    pub(crate) async fn restart(&mut self) -> Result<()> {
        self.database.close().await?;
        self.database = Database::open(&self.path()).await?;
        Ok(())
    }

    /// Makes another device from a copy of the file.
    pub(crate) async fn copy(&mut self) -> Result<Self> {
        let folder = TempDir::new()?;
        self.database.close().await?;
        std::fs::copy(self.path(), folder.path().join("d.kartei"))?;
        self.restart().await?;
        let database = Database::open(&folder.path().join("d.kartei")).await?;
        Ok(Self {
            database,
            folder,
            remote: self.remote.clone(),
            token: self.token.clone(),
            http: self.http.clone(),
        })
    }

    pub(crate) fn session(&self) -> kartei_core::Result<Session> {
        let token = Secret::new(&self.token)?;
        Ok(Session::new(self.database.clone(), self.http.clone(), self.remote.clone(), token))
    }

    pub(crate) async fn sync(&self) -> kartei_core::Result<SyncReport> {
        self.session()?.sync(&Monitor::default()).await
    }

    /// Appends to the table that is named like the file, or else makes that table.
    pub(crate) async fn import(&self, name: &str, csv: &str) -> Result<()> {
        let file = ImportSource::in_memory(name, csv.to_owned());
        let import = Import::prepare(file, ImportOptions::default(), Monitor::default()).await?;
        let destination = match self.database.table_named(import.name()) {
            Ok(table) => Destination::Append(table.id),
            Err(_) => Destination::FreeName,
        };
        import.to(destination).run(&self.database, Monitor::default()).await?;
        Ok(())
    }

    /// Imports 400 records, which take several pushes.
    pub(crate) async fn import_several_batches(&self) -> Result<()> {
        let lines = (0..400).map(|n| format!("{n},{}\n", "x".repeat(10_000)));
        self.import("t.csv", &format!("name,note\n{}", String::from_iter(lines))).await
    }

    pub(crate) fn table(&self) -> Result<Arc<Table>> {
        Ok(self.database.table_named("t")?)
    }

    pub(crate) async fn write(&self, edit: Edit) -> Result<()> {
        self.database.write(Origin::Window, edit).await?;
        Ok(())
    }

    pub(crate) async fn records(&self, table: &Table) -> Result<Vec<Record>> {
        let rows = self.database.select(table.id, Query::default(), Monitor::default()).await?.rows;
        Ok(self.database.reader().records(table, &rows)?)
    }

    pub(crate) async fn row(&self, name: &str) -> Result<RowId> {
        let records = self.records(&*self.table()?).await?;
        Ok(records.iter().find(|record| record.cell(0) == name).context("no such record")?.row)
    }

    pub(crate) async fn set(&self, name: &str, field: &str, text: &str) -> Result<()> {
        let table = self.table()?;
        let cell = CellEdit {
            row: self.row(name).await?,
            field: table.field_named(field)?.id,
            text: text.to_owned(),
        };
        self.write(Edit::SetCells { table: table.id, cells: vec![cell] }).await
    }

    pub(crate) async fn delete(&self, name: &str) -> Result<()> {
        self.write(Edit::DeleteRecords {
            table: self.table()?.id,
            rows: vec![self.row(name).await?],
        })
        .await
    }

    /// Changes the field of that name, or adds one.
    pub(crate) async fn define(&self, name: &str, change: impl FnOnce(&mut Field)) -> Result<()> {
        let table = self.table()?;
        let mut field = table
            .field_named(name)
            .cloned()
            .unwrap_or_else(|_| Field::new(name, kartei_core::FieldType::Text));
        change(&mut field);
        self.write(Edit::DefineField { table: table.id, field, renamed_choices: Vec::new() }).await
    }

    pub(crate) async fn delete_field(&self, name: &str) -> Result<()> {
        let table = self.table()?;
        self.write(Edit::DeleteField { table: table.id, field: table.field_named(name)?.id }).await
    }

    pub(crate) async fn lines(&self) -> Result<Vec<String>> {
        self.lines_of("t").await
    }

    /// The records of a table, sorted, with `|` between their values.
    pub(crate) async fn lines_of(&self, table: &str) -> Result<Vec<String>> {
        let table = self.database.table_named(table)?;
        let line = |record: &Record| {
            Vec::from_iter(table.values(record).map(|value| value.to_string())).join("|")
        };
        let mut lines: Vec<_> = self.records(&table).await?.iter().map(line).collect();
        lines.sort();
        Ok(lines)
    }

    pub(crate) fn pending(&self) -> Result<usize> {
        Ok(sync::counts(&self.database.reader())?.pending)
    }

    pub(crate) fn conflicts(&self) -> Result<Vec<ConflictReport>> {
        Ok(sync::conflicts(&self.database.reader(), usize::MAX)?)
    }

    /// Each conflict as `kind: kept / other`, sorted.
    pub(crate) fn clashes(&self) -> Result<Vec<String>> {
        let mut clashes: Vec<_> = self
            .conflicts()?
            .iter()
            .map(|conflict| format!("{}: {} / {}", conflict.kind, conflict.kept, conflict.other))
            .collect();
        clashes.sort();
        Ok(clashes)
    }

    /// All that devices have to agree on.
    pub(crate) async fn contents(&self) -> Result<Vec<String>> {
        let mut parts = Vec::new();
        for conflict in self.conflicts()? {
            // Which side is its own is the one thing that each device has to see differently.
            parts.push(format!("{:?}", ConflictReport { own: None, ..conflict }));
        }
        let catalogue = self.database.catalogue();
        for table in &catalogue.tables {
            parts.push(format!("{table:?}"));
            for view in catalogue.views_of(table.id) {
                parts.push(format!("{view:?}"));
            }
            for record in self.records(table).await? {
                parts.push(format!("{} {} {:?}", table.id, record.id, record.cells));
            }
        }
        parts.sort();
        Ok(parts)
    }
}
