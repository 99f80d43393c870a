//! Streaming import of delimited text. A file is read once: its cells are stored as written while
//! their types are worked out.

mod decode;
mod dialect;
mod infer;
mod load;
mod merge;
mod reader;
mod report;
mod source;
mod tidy;

use std::path::Path;

use tokio::runtime::Handle;
use tokio::task::spawn_blocking;

use self::dialect::Dialect;
use self::reader::RecordReader;
pub use self::report::{ImportError, ImportReport, Warning};
pub use self::source::ImportSource;
use crate::schema::free_name;
use crate::{Database, DateOrder, Error, FieldId, Monitor, Result, TableId};

const MAX_FIELDS: usize = 1_000;
const MAX_CELL_BYTES: usize = 16 << 20;

/// What the user says about a file. Whatever is left out is detected.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct ImportOptions {
    pub all_text: bool,
    pub no_header: bool,
    /// A label such as `utf-8` or `windows-1252`.
    pub encoding: Option<String>,
    pub delimiter: Option<u8>,
    pub date_order: Option<DateOrder>,
    /// Cells that are exactly one of these are blank.
    pub nulls: Vec<String>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Destination {
    /// A new table named after the file, with a number added if that name is taken.
    FreeName,
    NewTable(String),
    /// Columns go to the fields of the same names; the others become new fields.
    Append(TableId),
    /// Like `Append`, but a row whose `key` a record has already updates that record.
    Update {
        table: TableId,
        key: FieldId,
    },
}

/// A file that has been recognised as a table.
pub struct Import {
    source: ImportSource,
    options: ImportOptions,
    dialect: Dialect,
}

impl Import {
    /// Finds out how the file is written, or why it is no table. Writes nothing.
    pub async fn prepare(source: ImportSource, options: ImportOptions) -> Result<Self> {
        spawn_blocking(move || {
            Ok(Self { dialect: Dialect::detect(&source, &options)?, source, options })
        })
        .await?
    }

    /// The file's name without its extension.
    pub fn name(&self) -> &str {
        self.source.stem()
    }

    /// Imports all of the file or, on an error or when cancelled, none of it.
    pub fn run(
        self,
        database: &Database,
        destination: Destination,
        monitor: Monitor,
    ) -> impl Future<Output = Result<ImportReport>> + use<> {
        let database = database.clone();
        async { spawn_blocking(move || self.run_blocking(&database, destination, &monitor)).await? }
    }

    /// Imports into a new database, which exists afterwards only if the import succeeded.
    pub async fn run_in_new_database(
        self,
        path: &Path,
        destination: Destination,
        monitor: Monitor,
    ) -> Result<(Database, ImportReport)> {
        let path = path.to_owned();
        // A task of its own cleans up even if the caller has stopped waiting.
        let task = tokio::spawn(async move {
            let database = Database::create(&path).await?;
            match self.run(&database, destination, monitor).await {
                Ok(report) => Ok((database, report)),
                Err(error) => database.discard().await.and(Err(error)),
            }
        });
        task.await?
    }

    fn run_blocking(
        &self,
        database: &Database,
        destination: Destination,
        monitor: &Monitor,
    ) -> Result<ImportReport> {
        let is_taken = |name: &str| database.table_named(name).is_ok();
        match destination {
            Destination::FreeName => {
                load::new_table(self, database, free_name(self.name(), is_taken), monitor)
            }
            Destination::NewTable(name) => match name.trim() {
                "" => Err(Error::BlankName),
                name if is_taken(name) => Err(Error::TableExists(name.to_owned())),
                name => load::new_table(self, database, name.to_owned(), monitor),
            },
            Destination::Append(table) => {
                merge::into_table(self, database, &*database.table(table)?, None, monitor)
            }
            Destination::Update { table, key } => {
                merge::into_table(self, database, &*database.table(table)?, Some(key), monitor)
            }
        }
    }

    fn records(&self, monitor: Monitor) -> Result<RecordReader<'_>> {
        RecordReader::open(self, monitor)
    }
}

/// Waits for a write from one of the runtime's blocking threads.
fn wait_for<T>(write: impl Future<Output = T>) -> T {
    Handle::current().block_on(write)
}
