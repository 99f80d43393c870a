//! Finds the cell or input that receives an image dropped on the window.

use std::path::PathBuf;

use kartei_core::{CellEdit, Edit, Editor, Field, FieldId, RowId, TableId};
use kartei_mvvm::{Error, Result, Vm};

use super::form::Form;
use crate::input::FieldInput;
use crate::selection::RecordSelection;
use crate::window::DatabaseScope;

/// The first image field of the open form, or else of the current record.
pub(crate) struct ImageTarget {
    /// The title of the record that gets the image.
    pub(crate) title: String,
    destination: Destination,
}

enum Destination {
    /// An input of a form, which the user has yet to save.
    Input(Vm<FieldInput>),
    /// A cell, which is written at once.
    Cell { table: TableId, row: RowId, field: FieldId },
}

impl ImageTarget {
    /// Fails if there is no record or no image field. The error tells the user what is missing.
    pub(crate) fn find(
        form: Option<Vm<Form>>,
        selection: Option<Vm<RecordSelection>>,
    ) -> Result<Self> {
        if let Some(form) = form {
            return form.read(Self::in_form);
        }
        match selection {
            Some(selection) => selection.read(Self::in_current_record),
            None => Err(no_record_error()),
        }
    }

    fn in_form(form: &Form) -> Result<Self> {
        let input = form.first_image_input().ok_or_else(no_field_error)?;
        Ok(Self { title: form.title(), destination: Destination::Input(input) })
    }

    fn in_current_record(selection: &RecordSelection) -> Result<Self> {
        let row = selection.current().ok_or_else(no_record_error)?;
        let query_result = selection.query_result();
        let table = &query_result.table;
        let takes_image = |field: &&Field| field.kind().presentation().editor == Editor::Image;
        let field = table.fields.iter().find(takes_image).ok_or_else(no_field_error)?;

        Ok(Self {
            title: query_result.title(&query_result.record(row)?),
            destination: Destination::Cell { table: table.id, row, field: field.id },
        })
    }

    /// Stores the image file at `path` in the database, and makes it the target's value.
    pub(crate) async fn set_image(self, scope: &DatabaseScope, path: PathBuf) -> Result<()> {
        let text = kartei_core::images::store(&scope.database, path).await?;
        match self.destination {
            Destination::Input(input) => input.update(|input| input.set_cell(&text)),
            Destination::Cell { table, row, field } => {
                let cells = vec![CellEdit { row, field, text }];
                scope.write(Edit::SetCells { table, cells }).await?;
            }
        }
        Ok(())
    }
}

fn no_field_error() -> Error {
    Error::message("This table has no image field yet.")
}

fn no_record_error() -> Error {
    Error::message("Select the record for this image first.")
}
