//! The SQLite file. `docs/format.md` describes what is in it.
//!
//! Two libraries access the file. sea-orm owns the single write connection, and reads the
//! catalogue. rusqlite, which is several times faster in bulk, reads records and loads imports.
//! Functions that take a `ConnectionTrait` use sea-orm, and functions that take a `Connection` use
//! rusqlite.
//!
//! The file as a whole:
//! - `file`: creates the file, and connects to it.
//! - `opening`, `verify`: check a file, and migrate it to the newest format.
//! - `folder`, `file_location`: detect an unsafe folder, and a file that is moved while it is open.
//! - `read_connections`: the pool of read-only connections, which hands out [`Snapshot`]s.
//! - `statement`: plain SQL for the write connection.
//! - `copy`, `whole_file`: copy a database that is in use, and write a file atomically.
//!
//! What is in it:
//! - `layout`, `columns`: the SQL table behind each user table, and the columns of its fields.
//! - `catalogue`, `entities`, `json`: the definitions of tables, fields and views.
//! - `records`, `by_id`, `scan`: read records by row, by id, and in bulk.
//! - `image`: images and their previews.
//! - `staging`, `import_lock`: tables that an import is still filling.

mod by_id;
pub(crate) mod catalogue;
pub(crate) mod columns;
mod copy;
pub(crate) mod entities;
pub(crate) mod file;
mod file_location;
pub(crate) mod folder;
mod image;
mod import_lock;
mod json;
pub(crate) mod layout;
mod opening;
mod read_connections;
mod records;
mod scan;
pub(crate) mod staging;
mod statement;
mod verify;
mod whole_file;

pub(crate) use by_id::{RecordsById, find_row, has_id_index, read_cell_by_id};
pub(crate) use columns::column_ids;
pub(crate) use copy::copy;
pub use file::{EXTENSION, is_database};
pub(crate) use file_location::FileLocation;
pub use image::{IMAGE_EXTENSIONS, Preview, is_image};
pub(crate) use image::{ImagePart, NewImage, read_image};
pub(crate) use json::parse_stored;
pub use opening::ReadOnlyCause;
pub(crate) use opening::{LocalCopy, ReadyFile};
pub(crate) use read_connections::{Lease, ReadConnections, Snapshot};
pub(crate) use records::{existing_record_ids, existing_rows, last_row, read_records};
pub(crate) use scan::{PackedCells, read_cells, scan_all_cells, scan_existing_cells};
pub(crate) use statement::statement;
pub(crate) use whole_file::{create_whole_database, is_unfinished, replace_file};
