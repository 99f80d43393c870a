//! Between images in the database and files.

use std::path::{Path, PathBuf};

use kartei_core::{CellEdit, Edit, FieldType, Reference, TableId};
use kartei_mvvm::{Error, Result, Vm};

use super::{FieldInput, Form};
use crate::grid::Grid;
use crate::scope::Scope;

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
    pub(crate) fn find(form: Option<Vm<Form>>, grid: Option<Vm<Grid>>) -> Result<Self> {
        let no_field = || Error::message("This table has no image field yet.");
        if let Some(form) = form {
            let (title, input) =
                form.read(|form| (form.title(), form.first_input_for(FieldType::Image)));
            return Ok(Self { title, place: Place::Draft(input.ok_or_else(no_field)?) });
        }
        let current =
            grid.and_then(|grid| grid.read(|grid| Some((grid.answer(), grid.current()?))));
        let (answer, row) =
            current.ok_or_else(|| Error::message("Select the record for this image first."))?;
        let field = answer
            .table
            .fields
            .iter()
            .find(|field| field.kind() == FieldType::Image)
            .ok_or_else(no_field)?;
        let place =
            Place::Cell(answer.table.id, CellEdit { row, field: field.id, text: String::new() });
        Ok(Self { title: answer.title(&answer.record(row)?), place })
    }

    pub(crate) async fn fill(self, scope: &Scope, path: PathBuf) -> Result<()> {
        let text = scope.database.store_image(path).await?;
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

/// Asks for an image file and stores it. Gives the cell that shows it.
pub(crate) async fn choose_image(scope: &Scope) -> Result<Option<String>> {
    let Some(path) = scope.services().picker.image_to_add().await? else { return Ok(None) };
    Ok(Some(scope.database.store_image(path).await?))
}

pub(super) async fn save_image(scope: &Scope, image: Reference<'_>) -> Result<()> {
    let name = Path::new(image.label).file_name().unwrap_or_default().to_string_lossy();
    if let Some(path) = scope.services().picker.place_for(&name).await? {
        let (image, target) = (image.image(), path.clone());
        scope.database.read(move |reader| reader.save_image(image, &target)).await?;
        scope.services().picker.saved(&path).await?;
    }
    Ok(())
}
