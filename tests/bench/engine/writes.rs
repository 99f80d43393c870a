//! Writes to every record. Each is timed once, until it is on disk, and so is its undo.

use anyhow::Result;
use kartei_core::{
    Condition, Edit, FieldType, Link, Monitor, Operator, Origin, Query, RowId, Step, query,
};

use super::Bench;
use crate::report::{Rounds, milliseconds};

const WORD: &str = "replaced";

impl Bench {
    pub(super) async fn set_all(&mut self) -> Result<()> {
        let field = self.text()?;
        let column = self.column(&field)?;
        let rows = self.rows(Query::default()).await?;
        let edit =
            Edit::FillCells { table: self.table.id, rows, texts: vec![(field.id, WORD.into())] };
        let own = once(self.write(edit)).await?;
        let peers = self.peers_once(&format!("UPDATE t SET {column} = '{WORD}';")).await?;

        let replaced = Query::matching([Condition::new(field.id, Operator::Equals, WORD)]);
        let sql = format!("SELECT count(*) FROM t WHERE {column} = '{WORD}';");
        self.check_count(replaced, &sql).await?;
        print("Set a field in all records", &own, Some(&peers));
        self.undo().await
    }

    /// Links the first field to the same field in a copy of the table.
    pub(super) async fn link_all(&mut self) -> Result<()> {
        let copying = Edit::DuplicateTable { table: self.table.id };
        let own = once(self.write(copying)).await?;
        let peers = self.peers_once("CREATE TABLE u AS SELECT * FROM t;").await?;
        print("Duplicate the table", &own, Some(&peers));

        let copy = self.database.catalogue().tables[1].clone();
        let mut field = self.table.fields[0].clone();
        field.format.kind = FieldType::Link;
        field.settings.link = Some(Link { table: copy.id, key: copy.fields[0].id });
        let trying = async {
            Ok(query::try_field(&self.database.reader(), &self.table, &field, &[]).map(drop)?)
        };
        print("Preview a link to as many records", &once(trying).await?, None);

        let flagged = Query::matching([Condition::new(field.id, Operator::Flagged, "")]);
        let linking =
            Edit::DefineField { table: self.table.id, field, renamed_choices: Vec::new() };
        let own = once(self.write(linking)).await?;
        let sql = "ALTER TABLE t ADD COLUMN target INTEGER; \
                   UPDATE t SET target = single.id \
                   FROM (SELECT c0, min(rowid) AS id FROM u GROUP BY c0 HAVING count(*) = 1) AS single \
                   WHERE single.c0 = t.c0;";
        let peers = self.peers_once(sql).await?;
        self.check_count(
            flagged,
            "SELECT count(*) FROM t WHERE target IS NULL AND c0 IS NOT NULL;",
        )
        .await?;
        print("Make that link", &own, Some(&peers));
        self.undo().await
    }

    pub(super) async fn delete_all(&mut self) -> Result<()> {
        let rows = self.rows(Query::default()).await?;
        let own = once(self.write(Edit::DeleteRecords { table: self.table.id, rows })).await?;
        let peers = self.peers_once("DELETE FROM t WHERE rowid >= 0;").await?;
        self.check_count(Query::default(), "SELECT count(*) FROM t;").await?;
        print("Delete all records", &own, Some(&peers));
        self.undo().await
    }

    async fn undo(&self) -> Result<()> {
        let undoing = async { Ok(self.database.step(Step::Undo).await.map(drop)?) };
        print("… undone", &once(undoing).await?, None);
        Ok(())
    }

    async fn write(&self, edit: Edit) -> Result<()> {
        self.database.write(Origin::Window, edit).await?;
        Ok(())
    }

    async fn rows(&self, query: Query) -> Result<Vec<RowId>> {
        Ok(self.database.select(self.table.id, query, Monitor::default()).await?.rows.to_vec())
    }

    async fn peers_once(&mut self, sql: &str) -> Result<[Rounds; 2]> {
        let sqlite = once(async { self.sqlite.ask(sql).map(drop) }).await?;
        let duckdb = once(async { self.duckdb.ask(sql).map(drop) }).await?;
        Ok([sqlite, duckdb])
    }

    async fn check_count(&mut self, query: Query, sql: &str) -> Result<()> {
        let own = self.rows(query).await?.len().to_string();
        for peer in [&mut self.sqlite, &mut self.duckdb] {
            let count = peer.ask(sql)?.concat();
            anyhow::ensure!(own == count, "{sql}: {own} is not {count}");
        }
        Ok(())
    }
}

async fn once(work: impl Future<Output = Result<()>>) -> Result<Rounds> {
    let mut rounds = Rounds::default();
    rounds.time(async { work.await.map(|()| Vec::new()) }).await?;
    Ok(rounds)
}

/// The peers have neither undo nor previews.
fn print(work: &str, own: &Rounds, peers: Option<&[Rounds; 2]>) {
    let own = own.median();
    let Some([sqlite, duckdb]) = peers.map(|peers| peers.each_ref().map(Rounds::median)) else {
        return println!("| {work} | {} | | | |", milliseconds(own));
    };
    let (fastest, name) = if sqlite < duckdb { (sqlite, "SQLite") } else { (duckdb, "DuckDB") };
    let times = [own, sqlite, duckdb].map(milliseconds).join(" | ");
    println!("| {work} | {times} | {:.1}× {name} |", own / fastest);
}
