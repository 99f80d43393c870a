//! The preview that comes before an import, and the report that follows it.
//!
//! - `dialog`: the preview. It reads the sheets, plans the import, and gives the job to run.
//! - `settings`: how a sheet is read, such as its encoding and its first line.
//! - `target`: the table that the records go into.
//! - `sheets`: what has been read of each sheet, and what the user has chosen for its columns.
//! - `columns`: the sample of a sheet that the preview shows.
//! - `doubts`: the questions that a file leaves open, such as the order of day and month.
//! - `remarks`: core's warnings as sentences.
//! - `report`: what the user is told once the import has ended.

mod columns;
mod dialog;
mod doubts;
mod remarks;
mod report;
mod settings;
mod sheets;
mod target;

pub(crate) use dialog::{ImportChoice, ImportDialog};
pub(crate) use report::{import_headline, import_toast};
pub(crate) use settings::initial_options;
