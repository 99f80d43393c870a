//! Size limits. Error messages quote them.

/// The most fields in a table. This is half of SQLite's column limit, since a merge may combine the
/// fields of two devices.
pub(crate) const MAX_FIELDS: usize = 1_000;

pub(crate) const MAX_IMAGE_BYTES: u64 = 32 << 20;

/// The maximum size of one cell of an imported file.
pub(crate) const MAX_CELL_BYTES: usize = 16 << 20;

/// The maximum size of one record of an imported file.
pub(crate) const MAX_RECORD_BYTES: usize = 64 << 20;

/// How deeply the values of an imported JSON or XML file may be nested.
pub(crate) const MAX_NESTING: usize = 64;

/// The maximum size of an imported archive or workbook once it is unpacked.
pub(crate) const MAX_UNPACKED_BYTES: u64 = 4 << 30;

/// The maximum size of the workbook parts that are held in memory: everything but the sheets.
pub(crate) const MAX_HELD_BYTES: u64 = 512 << 20;
