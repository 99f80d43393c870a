//! Writing records to a file.
//!
//! - `dialog`: asks which records to export, and in what format.
//! - `exporter`: asks where to save the file, and writes it. The workspace owns the exporter, so
//!   that an export continues after the user leaves the table's page.

mod dialog;
mod exporter;

pub(crate) use dialog::{ExportDialog, Extent};
pub(crate) use exporter::{ExportRequested, Exporter};
