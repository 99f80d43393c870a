//! Looking for damage in a database.

use rusqlite::Connection;

use crate::error::{Error, Result, StorageFault};
use crate::history::Change;
use crate::id::RowId;
use crate::read::Reader;
use crate::schema::Table;
use crate::storage::layout::table_name;
use crate::storage::read_records;

/// Checks the whole file, and returns one message for each problem found.
pub fn find_damage(reader: &Reader) -> Result<Vec<String>> {
    let snapshot = reader.snapshot()?;
    let mut problems = damage_as_problem(check_pages(&snapshot))?;
    problems.extend(damage_as_problem(check_history(&snapshot))?);
    for table in &reader.catalogue().tables {
        for problem in damage_as_problem(check_records(&snapshot, table))? {
            problems.push(format!("table “{}”: {problem}", table.name));
        }
    }
    Ok(problems)
}

/// Converts an error caused by damage into a reported problem. Other results pass through.
fn damage_as_problem(checked: Result<Vec<String>>) -> Result<Vec<String>> {
    match checked {
        Err(Error::Storage(StorageFault::Damaged(problem) | StorageFault::Other(problem))) => {
            Ok(vec![problem])
        }
        other => other,
    }
}

fn check_pages(connection: &Connection) -> Result<Vec<String>> {
    // 20 is the most problems that SQLite reports.
    let mut statement = connection.prepare("PRAGMA integrity_check(20)")?;
    let mut problems = Vec::new();
    for report in statement.query_map([], |row| row.get::<_, String>(0))? {
        for line in report?.lines() {
            let is_heading = line.starts_with("***");
            if line != "ok" && !is_heading {
                problems.push(line.to_owned());
            }
        }
    }
    Ok(problems)
}

fn check_history(connection: &Connection) -> Result<Vec<String>> {
    let mut statement = connection.prepare("SELECT revision, body FROM _kartei_changes")?;
    let mut chunks = statement.query([])?;
    let mut problems = Vec::new();
    while let Some(chunk) = chunks.next()? {
        let revision: i64 = chunk.get(0)?;
        let body: String = chunk.get(1)?;
        if let Err(error) = serde_json::from_str::<Change>(&body) {
            problems.push(format!("history entry {revision}: {error}"));
        }
    }
    Ok(problems)
}

fn check_records(connection: &Connection, table: &Table) -> Result<Vec<String>> {
    // Reading any record fails if a field has no column.
    read_records(connection, table, &[RowId(1)])?;

    // Rows are numbered from 1 without gaps, and each has a unique id of 16 bytes.
    let sql = format!(
        "SELECT ifnull(max(row), 0) - count(*), count(*) - count(DISTINCT id), \
         count(*) FILTER (WHERE length(id) != 16) FROM {}",
        table_name(table.id)
    );
    let (missing, repeated, malformed): (i64, i64, i64) =
        connection.query_row(&sql, [], |row| row.try_into())?;

    let mut problems = Vec::new();
    for (problem, count) in
        [("rows missing", missing), ("ids repeated", repeated), ("ids malformed", malformed)]
    {
        if count != 0 {
            problems.push(format!("{problem}: {count}"));
        }
    }
    Ok(problems)
}
