//! The SQLite file: sea-orm for the catalogue and every write, rusqlite for bulk reading and loading.

pub(crate) mod catalogue;
pub(crate) mod entities;
pub(crate) mod file;
pub(crate) mod layout;
mod readers;
mod scan;
pub(crate) mod staging;

pub(crate) use readers::{Lease, Readers};
pub(crate) use scan::{read_records, read_rows, scan_cells};
