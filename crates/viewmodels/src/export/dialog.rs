use std::sync::Arc;

use kartei_core::{Export, ExportFormat, Notation, RowId, Table};
use kartei_mvvm::{Closer, Dialog, ViewModel, view_model};

use crate::controls::Item;

/// Asks which records to export, and as what.
#[derive(ViewModel)]
pub(crate) struct ExportDialog {
    /// One of `extents`, by its place.
    #[observable(two_way)]
    extent: u32,
    #[observable(two_way)]
    format: ExportFormat,
    #[observable(two_way)]
    guards_formulas: bool,
    extents: Vec<Extent>,
    notation: Notation,
    closer: Closer<Export>,
}

/// Some records of a table, with some of its fields.
pub(crate) struct Extent {
    pub(crate) name: &'static str,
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
        let describe = |Extent { name, table, rows }: &Extent| {
            format!(
                "{name}: {}, {}",
                self.notation.counted(rows.len(), "record"),
                self.notation.counted(table.fields.len(), "field")
            )
        };
        (0..).zip(&self.extents).map(|(place, extent)| Item::new(place, describe(extent))).collect()
    }

    /// Other formats mark text as such.
    #[computed]
    fn needs_guards(&self) -> bool {
        matches!(self.format, ExportFormat::Csv | ExportFormat::Tsv)
    }

    #[command]
    fn accept(&mut self) {
        if let Some(Extent { table, rows, .. }) = self.extents.get(self.extent as usize) {
            self.closer.close(Export {
                table: table.clone(),
                rows: rows.clone(),
                format: self.format,
                is_raw: !self.guards_formulas,
            });
        }
    }

    #[command]
    fn cancel(&mut self) {
        self.closer.cancel();
    }
}

impl Dialog for ExportDialog {
    type Result = Export;
}
