//! Tables that an import is still filling.
//!
//! An import loads into an SQL table that the catalogue does not list yet, in short transactions
//! between which the user can go on editing. One ordinary write then publishes the table.

use std::path::Path;
use std::sync::Arc;

use rusqlite::{Connection, OpenFlags, Transaction, TransactionBehavior};
use sea_orm::{ConnectionTrait, DatabaseConnection};
use tokio::sync::Mutex;

use super::import_lock::ImportLock;
use super::layout::{self, RECORDS_PREFIX, column_name, extra_column_list, table_name};
use super::{Lease, file, statement};
use crate::error::Result;
use crate::id::{FieldId, RecordId, RowId, TableId};

/// The approximate number of values per `INSERT`. Inserting many records with one statement saves
/// most of SQLite's work per record. More values would not fit SQLite's pool for small allocations.
const VALUES_PER_INSERT: usize = 100;

/// The table being loaded. Unless it has been published, dropping this drops the table.
pub(crate) struct Staging {
    pub(crate) table: TableId,
    pub(crate) columns: Vec<FieldId>,
    is_published: bool,
    connection: Connection,
    write_turn: Arc<Mutex<()>>,
    _import_lock: ImportLock,
    lease: Lease,
}

impl Staging {
    /// `write_turn` is held during each transaction, so that imports take turns with the user's
    /// edits.
    pub(crate) fn begin(database: &Path, lease: Lease, write_turn: Arc<Mutex<()>>) -> Result<Self> {
        let import_lock = ImportLock::shared(database)?;
        let connection = file::open(database, OpenFlags::SQLITE_OPEN_READ_WRITE)?;
        // Staged records need not survive a crash. The write that publishes them flushes the whole
        // log.
        connection.pragma_update(None, "synchronous", "NORMAL")?;
        // This connection also runs checkpoints, which move the user's earlier edits from the log
        // into the file. On macOS, only `fullfsync` makes the drive store the edits before the log
        // is reused.
        connection.pragma_update(None, "fullfsync", "ON")?;

        let staging = Self {
            table: TableId::new(),
            columns: Vec::new(),
            is_published: false,
            connection,
            write_turn,
            _import_lock: import_lock,
            lease,
        };
        staging.execute(&layout::create_table(staging.table))?;
        Ok(staging)
    }

    /// Adds columns until there are `count`.
    pub(crate) fn widen(&mut self, count: usize) -> Result<()> {
        if count <= self.columns.len() {
            return Ok(());
        }
        let new_fields: Vec<_> = (self.columns.len()..count).map(|_| FieldId::new()).collect();
        let statements: Vec<_> =
            new_fields.iter().map(|&field| layout::add_column(self.table, field)).collect();
        self.execute(&statements.join(";"))?;
        self.columns.extend(new_fields);
        Ok(())
    }

    /// Adds records, each with its id and its cells, in one transaction. An empty or missing cell
    /// is blank.
    pub(crate) fn insert<'a>(
        &mut self,
        mut records: impl ExactSizeIterator<Item = (RecordId, impl Iterator<Item = &'a str>)>,
    ) -> Result<()> {
        self.lease.check()?;
        let values_per_record = self.columns.len() + 1;
        let full_batch = VALUES_PER_INSERT.div_ceil(values_per_record);
        self.in_transaction(|transaction| {
            // The records that are left over after the full batches are inserted one by one.
            for batch_size in [full_batch, 1] {
                let mut statement = transaction.prepare_cached(&self.insert_sql(batch_size))?;
                while records.len() >= batch_size {
                    for (index, (id, cells)) in records.by_ref().take(batch_size).enumerate() {
                        // SQLite counts parameters from 1.
                        let id_parameter = index * values_per_record + 1;
                        self.bind_record(&mut statement, id_parameter, id, cells)?;
                    }
                    statement.raw_execute()?;
                }
            }
            Ok(())
        })
    }

    /// Replaces cells of one column in one transaction.
    pub(crate) fn overwrite(&mut self, field: FieldId, cells: &[(RowId, String)]) -> Result<()> {
        self.lease.check()?;
        let table = table_name(self.table);
        let column = column_name(field);
        let sql = format!("UPDATE {table} SET {column} = ?2 WHERE row = ?1");
        self.in_transaction(|transaction| {
            let mut statement = transaction.prepare_cached(&sql)?;
            for (row, cell) in cells {
                statement.execute((row.0, cell))?;
            }
            Ok(())
        })
    }

    pub(crate) fn mark_published(&mut self) {
        self.is_published = true;
    }

    /// Builds `INSERT INTO … (id, f_1) VALUES (?,?),(?,?)`, with one tuple for each record.
    fn insert_sql(&self, record_count: usize) -> String {
        let table = table_name(self.table);
        let columns = extra_column_list(self.columns.iter().copied());
        let one_record = format!("({})", vec!["?"; self.columns.len() + 1].join(","));
        let all_records = vec![one_record.as_str(); record_count].join(",");
        format!("INSERT INTO {table} (id{columns}) VALUES {all_records}")
    }

    /// Binds a record's id to `id_parameter`, and its cells to the parameters that follow.
    fn bind_record<'a>(
        &self,
        statement: &mut rusqlite::Statement,
        id_parameter: usize,
        id: RecordId,
        mut cells: impl Iterator<Item = &'a str>,
    ) -> rusqlite::Result<()> {
        statement.raw_bind_parameter(id_parameter, id.to_bytes())?;
        for column in 0..self.columns.len() {
            let cell = cells.next().filter(|cell| !cell.is_empty());
            statement.raw_bind_parameter(id_parameter + 1 + column, cell)?;
        }
        Ok(())
    }

    fn execute(&self, statements: &str) -> Result<()> {
        self.in_transaction(|transaction| Ok(transaction.execute_batch(statements)?))
    }

    fn in_transaction(&self, work: impl FnOnce(&Transaction) -> Result<()>) -> Result<()> {
        let _turn = self.write_turn.blocking_lock();
        let transaction =
            Transaction::new_unchecked(&self.connection, TransactionBehavior::Immediate)?;
        work(&transaction)?;
        transaction.commit()?;
        Ok(())
    }
}

impl Drop for Staging {
    fn drop(&mut self) {
        if !self.is_published
            && let Err(error) = self.execute(&layout::drop_table(self.table))
        {
            tracing::warn!(%error, "an unfinished import stays in the file until it is next opened");
        }
    }
}

/// Drops the tables that killed imports have left behind, unless another process is importing right
/// now.
pub(crate) async fn drop_leftovers(path: &Path, connection: &DatabaseConnection) -> Result<()> {
    if !ImportLock::exists(path) && unlisted_tables(connection).await?.is_empty() {
        return Ok(());
    }
    let Some(_lock) = ImportLock::try_exclusive(path)? else { return Ok(()) };
    // The tables are looked up again under the lock, since an import may have been published
    // meanwhile.
    for table in unlisted_tables(connection).await? {
        connection.execute_unprepared(&layout::drop_table(table)).await?;
    }
    Ok(())
}

/// Returns the tables that have an SQL table for their records, but no entry in the catalogue.
async fn unlisted_tables(connection: &DatabaseConnection) -> Result<Vec<TableId>> {
    let sql = "SELECT substr(name, length(?1) + 1) AS id FROM sqlite_schema \
               WHERE type = 'table' AND name GLOB ?1 || '*' \
               EXCEPT SELECT id FROM _kartei_tables";
    let select = statement(sql, [RECORDS_PREFIX.into()]);
    let rows = connection.query_all_raw(select).await?;
    rows.iter().map(|row| row.try_get_by_index::<String>(0)?.parse()).collect()
}
