//! Looking for damage.

use crate::storage::layout::table_name;
use crate::storage::{Snapshot, read_records};
use crate::write::Change;
use crate::{Error, Reader, Result, RowId, StorageFault, Table};

impl Reader {
    /// Reads the whole file, and says what is wrong with it.
    pub fn check(&self) -> Result<Vec<String>> {
        let snapshot = self.snapshot()?;
        let tables = self.catalogue().tables.iter().map(|table| {
            Ok(found(records(&snapshot, table))?
                .into_iter()
                .map(|problem| format!("table “{}”: {problem}", table.name))
                .collect())
        });
        let parts = [found(pages(&snapshot)), found(history(&snapshot))].into_iter().chain(tables);
        Ok(parts.collect::<Result<Vec<_>>>()?.concat())
    }
}

/// Damage that stops a check is a finding too.
fn found(problems: Result<Vec<String>>) -> Result<Vec<String>> {
    match problems {
        Err(Error::Storage(StorageFault::Damaged(problem) | StorageFault::Other(problem))) => {
            Ok(vec![problem])
        }
        other => other,
    }
}

fn pages(snapshot: &Snapshot) -> Result<Vec<String>> {
    let mut statement = snapshot.prepare("PRAGMA integrity_check(20)")?;
    let verdicts =
        statement.query_map([], |row| row.get(0))?.collect::<Result<Vec<String>, _>>()?;
    let lines = verdicts.iter().flat_map(|verdict| verdict.lines());
    Ok(lines.filter(|line| *line != "ok" && !line.starts_with("***")).map(str::to_owned).collect())
}

fn history(snapshot: &Snapshot) -> Result<Vec<String>> {
    let mut statement = snapshot.prepare("SELECT revision, changes FROM _kartei_history")?;
    let (mut entries, mut problems) = (statement.query([])?, Vec::new());
    while let Some(entry) = entries.next()? {
        if let Err(error) = serde_json::from_str::<Vec<Change>>(&entry.get::<_, String>(1)?) {
            problems.push(format!("history entry {}: {error}", entry.get::<_, i64>(0)?));
        }
    }
    Ok(problems)
}

fn records(snapshot: &Snapshot, table: &Table) -> Result<Vec<String>> {
    // This fails if a field has no column.
    read_records(snapshot, table, &[RowId(1)])?;
    let sql = format!(
        "SELECT ifnull(max(row), 0) - count(*), count(*) - count(DISTINCT id), count(*) FILTER (WHERE length(id) != 16) FROM {}",
        table_name(table.id)
    );
    let counts: [i64; 3] =
        snapshot.query_row(&sql, [], |row| Ok([row.get(0)?, row.get(1)?, row.get(2)?]))?;
    let problems = counts.into_iter().zip(["rows missing", "ids repeated", "ids malformed"]);
    Ok(problems
        .filter(|&(count, _)| count != 0)
        .map(|(count, what)| format!("{what}: {count}"))
        .collect())
}
