use std::path::Path;

use anyhow::Result;
use kartei_core::{Database, Destination, FieldType, Import, ImportOptions, ImportSource, Monitor};

use super::{Bench, Target, print};
use crate::peer::{Peer, quoted};
use crate::report::Rounds;

const COUNT: &str = "SELECT count(*) FROM t;";

/// The three take turns, each into a new file, so that a slow spell of the disk hits all alike.
pub(super) async fn run(csv: &Path, folder: &Path) -> Result<Bench> {
    let (mut kartei, mut peers) = (Rounds::default(), [Rounds::default(), Rounds::default()]);
    let folder = folder.join("databases");
    loop {
        std::fs::create_dir(&folder)?;
        let path = folder.join("t.kartei");
        kartei.time(import(csv, &path)).await?;
        let database = Database::open(&path).await?;
        let table = database.catalogue().tables[0].clone();

        let names = || (0..table.fields.len()).map(|index| format!("c{index}"));
        let columns = names().zip(&table.fields).map(|(name, field)| match field.kind() {
            FieldType::Integer => name + " INTEGER",
            FieldType::Decimal => name + " REAL",
            _ => name + " TEXT",
        });
        let (columns, names) = (
            Vec::from_iter(columns).join(", "),
            Vec::from_iter(names().map(|name| quoted(&name))).join(", "),
        );
        let (mut sqlite, mut duckdb) = (
            Peer::open("sqlite3", &folder.join("t.sqlite"))?,
            Peer::open("duckdb", &folder.join("t.duckdb"))?,
        );
        let file = quoted(&csv.to_string_lossy());
        peers[0].time(async { sqlite.ask(&format!("CREATE TABLE t ({columns});\n.import --csv --skip 1 {file} t\nSELECT max(rowid) FROM t;")) }).await?;
        peers[1].time(async { duckdb.ask(&format!("CREATE TABLE t AS FROM read_csv({file}, header = true, names = [{names}]); CHECKPOINT; {COUNT}")) }).await?;

        if !kartei.wants_more() {
            peers.iter().try_for_each(|peer| kartei.agrees_with(peer, "import"))?;
            print("Import", &kartei, &peers, Target::TimesSqlite(1.0));
            let records = duckdb.ask(COUNT)?.concat().parse()?;
            return Ok(Bench { path, database, table, records, sqlite, duckdb });
        }
        database.close().await?;
        drop((sqlite, duckdb));
        std::fs::remove_dir_all(&folder)?;
    }
}

/// Ends with the log folded in, as one file.
async fn import(csv: &Path, path: &Path) -> Result<Vec<String>> {
    let import =
        Import::prepare(ImportSource::file(csv), ImportOptions::default(), Monitor::default())
            .await?;
    let (database, reports) =
        import.to(Destination::FreeName).run_in_new_database(path, Monitor::default()).await?;
    database.close().await?;
    Ok(vec![reports[0].added.to_string()])
}
