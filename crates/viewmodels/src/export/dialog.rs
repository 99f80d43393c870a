//! The dialog that asks which records to export, and in what format.

use std::sync::Arc;

use kartei_core::{Export, ExportFormat, Notation, RowId, Table};
use kartei_mvvm::{Closer, Dialog, ViewModel, view_model};

use crate::controls::Item;

/// Asks which records to export, and in what format.
#[derive(ViewModel)]
pub(crate) struct ExportDialog {
    /// The index in `extents` of the records to export.
    #[observable(two_way)]
    extent: u32,
    #[observable(two_way)]
    format: ExportFormat,
    /// Whether to guard against CSV injection, by marking text that a spreadsheet would run as a
    /// formula as plain text.
    #[observable(two_way)]
    guards_formulas: bool,
    extents: Vec<Extent>,
    notation: Notation,
    closer: Closer<Export>,
}

/// One choice of what to export: some records of a table, with some of its fields.
pub(crate) struct Extent {
    pub(crate) name: &'static str,
    /// The table with only the fields to export.
    pub(crate) table: Table,
    pub(crate) rows: Arc<Vec<RowId>>,
}

#[view_model]
impl ExportDialog {
    pub(crate) fn new(extents: Vec<Extent>, notation: Notation, closer: Closer<Export>) -> Self {
        Self {
            extent: 0,
            format: ExportFormat::Xlsx,
            guards_formulas: true,
            extents,
            notation,
            closer,
        }
    }

    #[computed]
    fn extents(&self) -> Vec<Item<u32>> {
        let mut items = Vec::new();
        for (index, extent) in self.extents.iter().enumerate() {
            let records = self.notation.counted(extent.rows.len(), "record");
            let fields = self.notation.counted(extent.table.fields.len(), "field");
            items.push(Item::new(index as u32, format!("{}: {records}, {fields}", extent.name)));
        }
        items
    }

    /// Whether `guards_formulas` applies. Only CSV and TSV need it, because the other formats
    /// record which cells are text.
    #[computed]
    fn needs_guards(&self) -> bool {
        matches!(self.format, ExportFormat::Csv | ExportFormat::Tsv)
    }

    #[command]
    fn accept(&mut self) {
        let Some(extent) = self.extents.get(self.extent as usize) else { return };
        self.closer.close(Export {
            table: extent.table.clone(),
            rows: extent.rows.clone(),
            format: self.format,
            is_raw: !self.guards_formulas,
        });
    }

    #[command]
    fn cancel(&mut self) {
        self.closer.cancel();
    }
}

impl Dialog for ExportDialog {
    type Result = Export;
}
