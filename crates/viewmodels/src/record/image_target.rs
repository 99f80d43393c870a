//! Where an image goes that is dropped on the window.

use std::path::PathBuf;

use kartei_core::{CellEdit, Edit, FieldType, TableId};
use kartei_mvvm::{Error, Result, Vm};

use super::form::Form;
use crate::input::FieldInput;
use crate::selection::RecordSelection;
use crate::window::DatabaseScope;

/// The first image field of the open form, or else of the record that the cursor is on.
pub(crate) struct ImageTarget {
    pub(crate) title: String,
    place: Place,
}

enum Place {
    Draft(Vm<FieldInput>),
    Cell(TableId, CellEdit),
}

impl ImageTarget {
    pub(crate) fn find(
        form: Option<Vm<Form>>,
        selection: Option<Vm<RecordSelection>>,
    ) -> Result<Self> {
        let no_field = || Error::message("This table has no image field yet.");
        if let Some(form) = form {
            let (title, input) =
                form.read(|form| (form.title(), form.first_input_for(FieldType::Image)));
            return Ok(Self { title, place: Place::Draft(input.ok_or_else(no_field)?) });
        }
        let current = selection.and_then(|selection| {
            selection.read(|selection| Some((selection.query_result(), selection.current()?)))
        });
        let (query_result, row) =
            current.ok_or_else(|| Error::message("Select the record for this image first."))?;
        let field = query_result
            .table
            .fields
            .iter()
            .find(|field| field.kind() == FieldType::Image)
            .ok_or_else(no_field)?;
        let place = Place::Cell(
            query_result.table.id,
            CellEdit { row, field: field.id, text: String::new() },
        );
        Ok(Self { title: query_result.title(&query_result.record(row)?), place })
    }

    pub(crate) async fn fill(self, scope: &DatabaseScope, path: PathBuf) -> Result<()> {
        let text = kartei_core::images::store(&scope.database, path).await?;
        match self.place {
            Place::Draft(input) => input.update(|input| input.set_cell(&text)),
            Place::Cell(table, cell) => {
                _ = scope
                    .write(Edit::SetCells { table, cells: vec![CellEdit { text, ..cell }] })
                    .await?
            }
        }
        Ok(())
    }
}
