//! The preview that comes before an import, and the report that follows it.
//!
//! The preview reads each sheet once, which is called a *scan*. A change of the settings needs a
//! new scan. A choice for a single column, such as its type, does not: the import is only planned
//! again.
//!
//! - `dialog`: the preview. It scans the sheets, plans the import, and returns the job to run.
//! - `settings`: how a sheet is read, such as its encoding and its first line.
//! - `target`: the table that the records go into.
//! - `sheets`: the scan of each sheet, and what the user has chosen for its columns.
//! - `sample`: the columns and first records of the sheet that is shown.
//! - `questions`: ambiguities in a file that the user can resolve, such as the order of day and
//!   month.
//! - `remarks`: core's other warnings, as sentences that need no answer.
//! - `report`: the messages shown once the import has ended.

mod dialog;
mod questions;
mod remarks;
mod report;
mod sample;
mod settings;
mod sheets;
mod target;

pub(crate) use dialog::{ImportChoice, ImportDialog};
pub(crate) use report::{import_headline, import_toast};
pub(crate) use settings::initial_options;
