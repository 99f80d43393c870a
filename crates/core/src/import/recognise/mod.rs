//! Finds the tables in files, before any of them is read as records.
//!
//! A file's content decides its format. The extension only helps where the content fits two
//! formats. A zip archive with a workbook of three sheets and a CSV file, for example, contains
//! four tables.
//!
//! - `found_tables` walks the files and archives, and lists and names all tables.
//! - `contents` recognises one file, and passes its sheets to the right reader.
//! - `text` finds the encoding and the syntax of a file that is text.
//! - `cover_sheet` detects a workbook's cover sheet, so that it is not imported by default.

pub(super) mod contents;
mod cover_sheet;
mod found_tables;
mod text;

pub(super) use self::found_tables::{FoundTable, FoundTables};
