//! The edits that the simulated users make.

use std::sync::Arc;

use anyhow::Result;
use kartei_core::{
    Catalogue, CellEdit, Choice, Edit, Field, FieldType, Layout, Link, SavedView, Table, View,
    images,
};

use super::{KINDS, World};

const PICTURE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../icons/32x32.png");

impl World {
    /// A random edit of the table `own`, for the device `who`.
    pub(super) async fn edit(&mut self, who: usize, own: &Table) -> Result<Edit> {
        let table = own.id;
        let catalogue = self.devices[who].database.catalogue();
        let row = self.dice.choice(self.devices[who].records(own).await?).map(|record| record.row);
        let field = own.fields[self.dice.usize(..own.fields.len())].clone();
        let other = own.fields[self.dice.usize(..own.fields.len())].clone();
        let view = self.dice.choice(Vec::from_iter(catalogue.views_of(table).cloned()));
        let define = |field| Edit::DefineField { table, field, renamed_choices: Vec::new() };
        Ok(match (self.dice.u8(..100), row, view) {
            (0..6, ..) if let Some(target) = link_target(&catalogue, own) => {
                let mut field = field;
                field.format.kind = FieldType::Link;
                field.settings.link = Some(Link { table: target.id, key: target.fields[0].id });
                define(field)
            }
            (6..14, ..) => self.make_or_rename_choice(own, field),
            (14..22, Some(row), _) => {
                let text = KINDS[self.dice.usize(..KINDS.len())].to_owned();
                Edit::SetCells { table, cells: vec![CellEdit { row, field: field.id, text }] }
            }
            (22..25, Some(row), _) => {
                let text = self.image(who).await?;
                Edit::SetCells { table, cells: vec![CellEdit { row, field: field.id, text }] }
            }
            (25..45, Some(row), _) => Edit::SetCells {
                table,
                cells: vec![CellEdit { row, field: field.id, text: self.value() }],
            },
            (45..48, Some(row), _) => Edit::SetCells {
                table,
                cells: vec![CellEdit { row, field: field.id, text: String::new() }],
            },
            (48..56, Some(row), _) => Edit::DeleteRecords { table, rows: vec![row] },
            (56..61, ..) => define(Field::new(self.name(), FieldType::Text)),
            (61..64, ..) => define(Field { name: self.name(), ..field }),
            (64..68, ..) => {
                let types =
                    [FieldType::Text, FieldType::Integer, FieldType::Date, FieldType::Image];
                let format = kartei_core::Format::of(types[self.dice.usize(..types.len())]);
                define(Field { format, ..field })
            }
            (68..72, ..) => Edit::DeleteField { table, field: field.id },
            (72..74, ..) => Edit::MoveField { table, field: field.id, to: other.id },
            (74..76, ..) if own.name != "kinds" => Edit::RenameTable { table, name: self.name() },
            (76..78, ..) => Edit::DeleteTable { table },
            (78..80, _, Some(view)) => Edit::DeleteView(view.id),
            (80..82, _, Some(view)) => Edit::SaveView(SavedView {
                name: self.name(),
                view: View { layout: Layout::List, ..View::default() },
                ..view
            }),
            (78..84, ..) => Edit::SaveView(SavedView::new(table, self.name(), View::default())),
            _ => Edit::AddRecord {
                table,
                cells: vec![(field.id, self.value()), (other.id, self.value())],
            },
        })
    }

    fn make_or_rename_choice(&mut self, table: &Table, field: Field) -> Edit {
        let with_choices = table.fields.iter().find(|field| field.kind().has_choices());
        let mut field = with_choices.cloned().unwrap_or(field);
        let mut renamed_choices = Vec::new();
        if field.kind().has_choices() {
            let index = self.dice.usize(..field.settings.choices.len());
            let new_name = format!("kind {}", self.value());
            let old_name =
                std::mem::replace(&mut field.settings.choices[index].name, new_name.clone());
            renamed_choices.push((old_name, new_name));
        } else {
            field.format.kind = FieldType::Choice;
            let names = KINDS.into_iter().enumerate();
            field.settings.choices = names.map(|(index, name)| Choice::nth(index, name)).collect();
        }
        Edit::DefineField { table: table.id, field, renamed_choices }
    }

    /// The cell of a new image, whose file is named like a value.
    async fn image(&mut self, who: usize) -> Result<String> {
        let name = format!("{}.png", self.value());
        let path = self.folder.path().join(&name);
        // What follows the end of a PNG is ignored, but makes it another image.
        std::fs::write(&path, [std::fs::read(PICTURE)?, name.into_bytes()].concat())?;
        Ok(images::store(&self.devices[who].database, path).await?)
    }
}

/// The table of kinds, which never links itself: a key that is a link would show no value of its own.
fn link_target<'a>(catalogue: &'a Catalogue, from: &Table) -> Option<&'a Arc<Table>> {
    catalogue.table_named("kinds").ok().filter(|kinds| kinds.id != from.id)
}
