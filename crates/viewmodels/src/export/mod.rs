//! Writing records to a file.
//!
//! - `dialog`: asks which records to export, and in what format.
//! - `exporter`: asks where the file is to go, and writes it. The workspace owns the exporter, so
//!   that an export goes on after the table's page has been left.

mod dialog;
mod exporter;

pub(crate) use dialog::{ExportDialog, Extent};
pub(crate) use exporter::{ExportWanted, Exporter};
