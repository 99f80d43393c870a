//! The sizes that Kartei refuses to go beyond. Error messages quote them.

/// Half of the columns that SQLite allows, since a merge may bring together the fields of two devices.
pub(crate) const MAX_FIELDS: usize = 1_000;

pub(crate) const MAX_IMAGE_BYTES: u64 = 32 << 20;

/// The size of one cell of an imported file.
pub(crate) const MAX_CELL_BYTES: usize = 16 << 20;

/// The size of one record of an imported file.
pub(crate) const MAX_RECORD_BYTES: usize = 64 << 20;

/// How deeply the values of an imported JSON or XML file may be nested.
pub(crate) const MAX_NESTING: usize = 64;

/// The size of an imported archive or workbook once it is unpacked.
pub(crate) const MAX_UNPACKED_BYTES: u64 = 4 << 30;

/// The size of the parts of a workbook that are held in memory, which are all but its sheets.
pub(crate) const MAX_HELD_BYTES: u64 = 512 << 20;
