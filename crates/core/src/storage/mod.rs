//! The SQLite file: sea-orm for the catalogue and every write, rusqlite for bulk reading and loading.

mod by_id;
pub(crate) mod catalogue;
pub(crate) mod columns;
mod copy;
pub(crate) mod entities;
pub(crate) mod file;
mod file_location;
pub(crate) mod folder;
mod image;
mod json;
pub(crate) mod layout;
mod opening;
mod read_connections;
mod replace_file;
mod scan;
pub(crate) mod staging;

pub(crate) use by_id::{RecordsById, column_ids, has_id_index};
pub(crate) use copy::copy;
pub use file::{EXTENSION, is_database};
pub(crate) use file_location::FileLocation;
pub(crate) use image::NewImage;
pub use image::{IMAGE_EXTENSIONS, Preview, is_image};
pub(crate) use json::parse_stored;
pub use opening::ReadOnlyCause;
pub(crate) use opening::{LocalCopy, ReadyFile};
pub(crate) use read_connections::{Lease, ReadConnections, Snapshot};
pub(crate) use replace_file::replace_file;
pub(crate) use scan::{
    ImagePart, existing_rows, find_row, last_row, read_cell_by_id, read_cells, read_image,
    read_records, scan_all_cells, scan_existing_cells,
};
