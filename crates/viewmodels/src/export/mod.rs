//! Writing records to a file.

mod dialog;
mod exporter;

pub(crate) use dialog::{ExportDialog, Extent};
pub(crate) use exporter::Exporter;
use kartei_core::Export;

/// The message that has an export run. The workspace does that, so that it outlasts the table's page.
pub(crate) struct ExportWanted(pub(crate) Export);
