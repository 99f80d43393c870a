//! Core's import, queries and large writes, beside SQLite and DuckDB.

mod import;
mod queries;
mod writes;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};
use kartei_core::{Database, Field, FieldType, Monitor, Query, Selection, Table};

use crate::peer::Peer;
use crate::report::{Rounds, milliseconds, verdict};

const SCREENFUL: usize = 100;

struct Bench {
    path: PathBuf,
    database: Database,
    table: Arc<Table>,
    records: usize,
    sqlite: Peer,
    duckdb: Peer,
}

/// The most that Kartei may take.
#[derive(Clone, Copy)]
enum Target {
    TimesSqlite(f64),
    TimesDuckdb(f64),
}

pub(crate) async fn run(csv: &Path, folder: &Path) -> Result<()> {
    println!(
        "| Work, in ms | Kartei | SQLite | DuckDB | Ratio | Target |\n|---|---|---|---|---|---|"
    );
    let mut bench = import::run(csv, folder).await?;
    for field in [bench.text()?, bench.number()?] {
        bench.sorts(&field).await?;
    }
    bench.searches().await?;
    bench.filter().await?;
    bench.group().await?;
    bench.edit().await?;
    println!(
        "\n{} records. The caches hold {} MB.",
        bench.records,
        bench.database.caches().bytes() / 1_000_000
    );
    println!("\n| Large writes, in ms | Kartei | SQLite | DuckDB | Ratio |\n|---|---|---|---|---|");
    bench.set_all().await?;
    bench.link_all().await?;
    bench.delete_all().await?;
    Ok(bench.database.close().await?)
}

impl Bench {
    fn text(&self) -> Result<Field> {
        self.field("customer", FieldType::is_text)
    }

    fn number(&self) -> Result<Field> {
        self.field("price", FieldType::is_number)
    }

    /// In a file of other fields, the first of that kind stands in.
    fn field(&self, name: &str, is_kind: fn(FieldType) -> bool) -> Result<Field> {
        let alike = || self.table.fields.iter().find(|field| is_kind(field.kind()));
        self.table
            .field_named(name)
            .ok()
            .or_else(alike)
            .cloned()
            .with_context(|| format!("the table has no field like “{name}”"))
    }

    fn column(&self, field: &Field) -> Result<String> {
        Ok(format!("c{}", self.table.position(field.id)?))
    }

    /// Empties the caches.
    async fn reopen(&mut self) -> Result<()> {
        self.database.close().await?;
        self.database = Database::open(&self.path).await?;
        Ok(())
    }

    /// Does what the grid does. Gives one field's values in the screenful from `offset` on.
    async fn show(
        &self,
        query: Query,
        offset: usize,
        field: &Field,
    ) -> Result<(Selection, Vec<String>)> {
        let selection = self.database.select(self.table.id, query, Monitor::default()).await?;
        let values = self.screenful(&selection, offset, field)?;
        Ok((selection, values))
    }

    fn screenful(
        &self,
        selection: &Selection,
        offset: usize,
        field: &Field,
    ) -> Result<Vec<String>> {
        let rows: Vec<_> = selection.rows.iter().skip(offset).take(SCREENFUL).copied().collect();
        let (records, position) =
            (self.database.reader().records(&self.table, &rows)?, self.table.position(field.id)?);
        Ok(records
            .iter()
            .map(|record| field.format.read(record.cell(position)).to_string())
            .collect())
    }

    /// SQLite's rounds and DuckDB's, which have to agree.
    async fn peers(&mut self, sql: impl Fn(usize) -> String) -> Result<[Rounds; 2]> {
        let sqlite =
            Rounds::of(async |round| self.sqlite.ask(&sql(round).replace("ILIKE", "LIKE"))).await?;
        let duckdb = Rounds::of(async |round| self.duckdb.ask(&sql(round))).await?;
        sqlite.agrees_with(&duckdb, &sql(0))?;
        Ok([sqlite, duckdb])
    }
}

fn print(work: &str, kartei: &Rounds, peers: &[Rounds; 2], target: Target) {
    let [own, sqlite, duckdb] = [kartei, &peers[0], &peers[1]].map(Rounds::median);
    let (ratio, peer, limit) = match target {
        Target::TimesSqlite(limit) => (own / sqlite, "SQLite", limit),
        Target::TimesDuckdb(limit) => (own / duckdb, "DuckDB", limit),
    };
    let times = [own, sqlite, duckdb].map(milliseconds).join(" | ");
    println!(
        "| {work} | {times} | {ratio:.*}× {peer} | {limit}×: {} |",
        2 + usize::from(ratio < 0.1),
        verdict(ratio <= limit)
    );
}
