//! Reads the files of other programs into tables. Files are streamed, so memory use does not grow
//! with their size.
//!
//! ```ignore
//! let source = ImportSource::file("orders.csv");
//! let import = Import::prepare(source, ImportOptions::default(), Monitor::default()).await?;
//! let reports = import.to(Destination::FreeName).run(&database, Monitor::default()).await?;
//! ```
//!
//! # The steps of an import
//!
//! 1. `recognise` opens archives (with `unpack`), detects each file's format from its content, and
//!    lists the tables that the files hold. The result is an [`Import`], which represents one of
//!    those tables.
//! 2. The format's reader turns the table into rows of text. The readers are `delimited`,
//!    `workbook`, `json`, `xml`, `html` and `sqlite`. They share `decode` for encodings, `tabular`
//!    for headers and titles, and `keyed` for records whose values have names.
//! 3. `infer` counts which types the cells could have while the rows are read. After the last row
//!    it chooses a type, a decimal mark and a date order for each column.
//! 4. `preview` holds those counts and the first records, and makes a [`ColumnPlan`] for each
//!    column. The plan describes the field that the column creates or fills.
//! 5. `suggest` proposes what is likely but not certain, such as choices and links. This step is
//!    optional.
//! 6. `load` runs the [`ImportJob`], and creates new tables. `merge` adds to an existing table.
//!    Both fill a hidden staged table, and publish the records in one write.
//!
//! Cells are stored as the file has them, so a wrong type loses nothing. For most new tables, steps
//! 2, 3 and 6 therefore happen in one pass through the file.
//!
//! # What the steps share
//!
//! - `prepared`: the [`Import`] itself.
//! - `source`: the bytes to import, from a file or from memory.
//! - `options`: the user's settings for a file, and the destination of its records.
//! - `row`: the rows that every reader produces.
//! - `report` and `lines`: the counts and warnings of a finished import, and the line numbers in
//!   those warnings.
//!
//! Live tables use steps 1 to 3 through `collected_records`, which keeps the records in memory.

mod collected_records;
mod decode;
mod delimited;
mod html;
mod infer;
mod json;
mod keyed;
mod lines;
mod load;
mod merge;
mod options;
mod prepared;
mod preview;
mod recognise;
mod report;
mod row;
mod source;
mod sqlite;
mod suggest;
mod tabular;
mod unpack;
mod workbook;
mod xml;

pub(crate) use self::collected_records::{CollectedRecord, CollectedRecords};
pub use self::infer::null_words::NullWords;
pub use self::lines::Lines;
pub use self::load::job::ImportJob;
pub use self::options::{ColumnOptions, Destination, ImportOptions, LinkTarget};
pub use self::prepared::Import;
pub use self::preview::ImportPreview;
pub use self::preview::plan::ColumnPlan;
pub use self::recognise::contents::{Detected, SheetKind};
pub use self::report::{ImportReport, Warning};
pub use self::source::ImportSource;
pub use self::suggest::{KeyColumn, PreviewedTable, suggest_options};

/// The extensions that file dialogs offer. A file's format is recognised by its content.
pub const IMPORT_FILE_EXTENSIONS: &[&str] = &[
    "csv", "tsv", "tab", "txt", "dat", "xlsx", "xlsm", "xls", "ods", "json", "jsonl", "ndjson",
    "xml", "html", "htm", "mht", "mhtml", "sqlite", "sqlite3", "db", "db3", "gz", "zip",
];
