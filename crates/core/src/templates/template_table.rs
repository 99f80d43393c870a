//! One table of a template, and the methods that set it up.

use crate::error::{Error, Result};
use crate::id::{FieldId, TableId};
use crate::schema::{Choice, Field, Layout, Link, Query, SavedView, Settings, Table, View};
use crate::storage::NewImage;
use crate::value::FieldType;

/// One table of a template, with its records, images and views.
pub(crate) struct TemplateTable {
    pub(crate) table: Table,
    /// The cells of each record. A link cell holds the first cell of the linked record.
    pub(crate) records: Vec<Vec<String>>,
    pub(crate) images: Vec<NewImage>,
    pub(crate) views: Vec<SavedView>,
}

impl TemplateTable {
    /// Reads a table from CSV, with one of `kinds` for each column. The first field is made
    /// required. A choice field gets one choice for each value in its column.
    pub(super) fn read(name: &str, csv: &str, kinds: &[FieldType]) -> Result<Self> {
        let reader = csv::ReaderBuilder::new().has_headers(false).from_reader(csv.as_bytes());
        let mut records: Vec<Vec<String>> =
            reader.into_deserialize().collect::<Result<_, _>>().map_err(Error::damaged)?;
        let header = records.remove(0);

        let mut fields = Vec::new();
        for (index, (name, &kind)) in header.into_iter().zip(kinds).enumerate() {
            let mut field = Field::new(name, kind);
            field.settings.rules.required = index == 0;
            if kind.has_choices() {
                for cells in &records {
                    add_missing_choices(&mut field, &cells[index]);
                }
            }
            fields.push(field);
        }

        let table = Table::new(TableId::new(), name, fields);
        Ok(Self { table, records, images: Vec::new(), views: Vec::new() })
    }

    pub(super) fn field_id(&self, name: &str) -> Result<FieldId> {
        Ok(self.table.field_named(name)?.id)
    }

    pub(super) fn settings(&mut self, field_name: &str) -> Result<&mut Settings> {
        let index = self.table.position(self.field_id(field_name)?)?;
        Ok(&mut self.table.fields[index].settings)
    }

    /// Returns a link to this table, with the first field as its key.
    pub(super) fn link(&self) -> Link {
        Link { table: self.table.id, key: self.table.fields[0].id }
    }

    pub(super) fn add_view(&mut self, name: &str, layout: Layout, query: Query) {
        let view = View { query, layout, ..View::default() };
        self.views.push(SavedView::new(self.table.id, name.to_owned(), view));
    }

    /// Fills an image field. `draw` takes a record's index and returns a PNG.
    pub(super) fn add_pictures(
        &mut self,
        field_name: &str,
        draw: fn(usize) -> image::ImageResult<Vec<u8>>,
    ) -> Result<()> {
        let index = self.table.position(self.field_id(field_name)?)?;
        for (number, cells) in self.records.iter_mut().enumerate() {
            let png = draw(number).map_err(Error::damaged)?;
            // The picture is small enough to be its own preview.
            let image = NewImage::new(png.clone(), png);
            cells[index] = image.cell(&format!("{}.png", cells[0]));
            self.images.push(image);
        }
        Ok(())
    }
}

fn add_missing_choices(field: &mut Field, cell: &str) {
    for name in field.kind().choices_in(cell) {
        if field.choice(name).is_none() {
            let choices = &mut field.settings.choices;
            choices.push(Choice::nth(choices.len(), name));
        }
    }
}
