//! An import loads into an SQL table that the catalogue does not list yet, in short transactions
//! between which the user can go on editing. One ordinary write then publishes it.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rusqlite::{Connection, OpenFlags};
use sea_orm::{ConnectionTrait, DatabaseConnection, DbBackend, Statement};
use tokio::sync::Mutex;

use super::layout::{self, RECORDS_PREFIX, extra_column_list, table_name};
use super::{Lease, file};
use crate::error::{Error, Result};
use crate::id::{FieldId, RecordId, RowId, TableId};

/// Binding many records to one statement spares SQLite most of its work per record. More values
/// would not fit its pool for small allocations.
const VALUES_PER_INSERT: usize = 100;

/// The table being loaded. Unless it has been published, dropping this drops the table.
pub(crate) struct Staging {
    pub(crate) table: TableId,
    pub(crate) columns: Vec<FieldId>,
    is_published: bool,
    connection: Connection,
    write_turn: Arc<Mutex<()>>,
    _lock: ImportLock,
    lease: Lease,
}

impl Staging {
    /// `write_turn` is held during each transaction, so that imports take turns with the user's edits.
    pub(crate) fn begin(database: &Path, lease: Lease, write_turn: Arc<Mutex<()>>) -> Result<Self> {
        let _lock = ImportLock::share(database)?;
        let connection = file::open(database, OpenFlags::SQLITE_OPEN_READ_WRITE)?;
        // Nothing here has to last until it is published, and that write syncs the whole log.
        connection.pragma_update(None, "synchronous", "NORMAL")?;
        // But this connection also folds the log into the file, earlier edits and all. On macOS,
        // only this setting makes the drive store those before the log is reused.
        connection.pragma_update(None, "fullfsync", "ON")?;
        let staging = Self {
            table: TableId::new(),
            columns: Vec::new(),
            is_published: false,
            connection,
            write_turn,
            _lock,
            lease,
        };
        staging.execute(&layout::create_table(staging.table))?;
        Ok(staging)
    }

    /// Adds columns until there are `count`.
    pub(crate) fn widen(&mut self, count: usize) -> Result<()> {
        let added: Vec<_> = (self.columns.len()..count).map(|_| FieldId::new()).collect();
        if !added.is_empty() {
            let statements: Vec<_> =
                added.iter().map(|&field| layout::add_column(self.table, field)).collect();
            self.execute(&statements.join(";"))?;
            self.columns.extend(added);
        }
        Ok(())
    }

    /// Adds records in one transaction. An empty or missing cell is blank.
    pub(crate) fn insert<'a>(
        &mut self,
        mut records: impl ExactSizeIterator<Item = (RecordId, impl Iterator<Item = &'a str>)>,
    ) -> Result<()> {
        self.lease.check()?;
        let width = self.columns.len() + 1;
        let _turn = self.write_turn.blocking_lock();
        let transaction =
            self.connection.transaction_with_behavior(rusqlite::TransactionBehavior::Immediate)?;
        let target = format!(
            "INSERT INTO {} (id{}) VALUES ",
            table_name(self.table),
            extra_column_list(self.columns.iter().copied())
        );
        let placeholders = format!("({})", vec!["?"; width].join(","));
        for count in [VALUES_PER_INSERT.div_ceil(width), 1] {
            let mut statement = transaction.prepare_cached(
                &(target.clone() + &vec![placeholders.as_str(); count].join(",")),
            )?;
            while records.len() >= count {
                for (index, (id, mut cells)) in records.by_ref().take(count).enumerate() {
                    let first = index * width + 1;
                    statement.raw_bind_parameter(first, id.to_bytes())?;
                    for parameter in first + 1..first + width {
                        statement.raw_bind_parameter(
                            parameter,
                            cells.next().filter(|cell| !cell.is_empty()),
                        )?;
                    }
                }
                statement.raw_execute()?;
            }
        }
        Ok(transaction.commit()?)
    }

    /// Replaces cells of one column in one transaction.
    pub(crate) fn overwrite(&mut self, field: FieldId, cells: &[(RowId, String)]) -> Result<()> {
        self.lease.check()?;
        let _turn = self.write_turn.blocking_lock();
        let transaction =
            self.connection.transaction_with_behavior(rusqlite::TransactionBehavior::Immediate)?;
        let update = format!(
            "UPDATE {} SET {} = ?2 WHERE row = ?1",
            table_name(self.table),
            layout::column_name(field)
        );
        let mut statement = transaction.prepare_cached(&update)?;
        for (row, cell) in cells {
            statement.execute((row.0, cell))?;
        }
        drop(statement);
        Ok(transaction.commit()?)
    }

    pub(crate) fn mark_published(&mut self) {
        self.is_published = true;
    }

    fn execute(&self, statements: &str) -> Result<()> {
        let _turn = self.write_turn.blocking_lock();
        let transaction = rusqlite::Transaction::new_unchecked(
            &self.connection,
            rusqlite::TransactionBehavior::Immediate,
        )?;
        transaction.execute_batch(statements)?;
        Ok(transaction.commit()?)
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

/// Drops what an import that was killed left behind, unless another process is importing now.
pub(crate) async fn drop_leftovers(path: &Path, connection: &DatabaseConnection) -> Result<()> {
    if !ImportLock::path(path).exists() && leftovers(connection).await?.is_empty() {
        return Ok(());
    }
    let Some(_lock) = ImportLock::own(path)? else {
        return Ok(());
    };
    for table in leftovers(connection).await? {
        connection.execute_unprepared(&layout::drop_table(table)).await?;
    }
    Ok(())
}

async fn leftovers(connection: &DatabaseConnection) -> Result<Vec<TableId>> {
    let unlisted = "SELECT substr(name, length(?1) + 1) AS id FROM sqlite_schema WHERE type = 'table' AND name GLOB ?1 || '*' \
                    EXCEPT SELECT id FROM _kartei_tables";
    let found = connection
        .query_all_raw(Statement::from_sql_and_values(
            DbBackend::Sqlite,
            unlisted,
            [RECORDS_PREFIX.into()],
        ))
        .await?;
    found.iter().map(|row| row.try_get_by_index::<String>(0)?.parse()).collect()
}

/// A file beside the database that imports lock while they run. The system unlocks it when one is killed.
struct ImportLock {
    file: File,
    path: PathBuf,
}

impl ImportLock {
    fn path(database: &Path) -> PathBuf {
        file::beside(database, "-import")
    }

    fn open(database: &Path) -> Result<Self> {
        let path = Self::path(database);
        let file = File::options().read(true).write(true).create(true).truncate(false).open(&path);
        Ok(Self { file: file.map_err(|cause| file::creating(&path, cause))?, path })
    }

    fn share(database: &Path) -> Result<Self> {
        loop {
            let lock = Self::open(database)?;
            lock.file
                .lock_shared()
                .map_err(|cause| Error::File { path: lock.path.clone(), cause })?;
            // Whoever this waited for has removed the file.
            if lock.path.exists() {
                return Ok(lock);
            }
        }
    }

    fn own(database: &Path) -> Result<Option<Self>> {
        let lock = Self::open(database)?;
        match lock.file.try_lock() {
            Ok(()) => Ok(Some(lock)),
            Err(TryLockError::WouldBlock) => Ok(None),
            Err(TryLockError::Error(cause)) => Err(Error::File { path: lock.path.clone(), cause }),
        }
    }
}

impl Drop for ImportLock {
    fn drop(&mut self) {
        let is_last = self.file.unlock().is_ok() && self.file.try_lock().is_ok();
        if is_last && let Err(error) = fs::remove_file(&self.path) {
            tracing::debug!(%error, "the import lock stays behind");
        }
    }
}
