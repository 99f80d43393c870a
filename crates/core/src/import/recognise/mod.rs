//! Finds the tables in files, before any of them is read as records.
//!
//! A file's content decides its format. The extension only helps where the content could be either of
//! two. A zip archive with a workbook of three sheets and a CSV file, for example, gives four tables.
//!
//! - `found_tables` goes through the files and what they hold, and lists and names all tables.
//! - `contents` recognises one file, and hands its sheets to the right reader.
//! - `text` finds the encoding and the syntax of a file that is text.
//! - `cover_sheet` tells a workbook's opening note from a table, so that the note is not the default.

pub(super) mod contents;
mod cover_sheet;
mod found_tables;
mod text;

pub(super) use self::found_tables::{FoundTable, FoundTables};
