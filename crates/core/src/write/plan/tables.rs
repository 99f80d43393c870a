use std::collections::HashMap;

use super::records::filling;
use super::{Operation, Plan};
use crate::live::{Source, SourceError};
use crate::write::Change;
use crate::write::records::Copying;
use crate::{
    CellEdit, Field, FieldId, FieldType, Reference, Result, SavedView, Table, TableId, Template,
    ViewId,
};

impl Plan {
    pub(super) fn create_table(&mut self, name: &str) -> Result<&'static str> {
        self.reader.catalogue().check_table_name(name, None)?;
        let fields = vec![Field::new("Name", FieldType::Text)];
        self.define(None, Table::new(TableId::new(), name, fields));
        Ok("Create a table")
    }

    pub(super) fn rename_table(&mut self, table: &Table, name: &str) -> Result<&'static str> {
        self.reader.catalogue().check_table_name(name, Some(table.id))?;
        self.define(Some(table), Table { name: name.trim().to_owned(), ..table.clone() });
        Ok("Rename a table")
    }

    pub(super) fn set_source(
        &mut self,
        table: &Table,
        source: Option<Source>,
    ) -> Result<&'static str> {
        let Source { key, columns, .. } = table
            .source
            .as_deref()
            .cloned()
            .ok_or_else(|| SourceError::NotLive(table.name.clone()))?;
        let (after, action) = match source {
            Some(source) => (
                Table { source: Some(Source { key, columns, ..source }.into()), ..table.clone() },
                "Change a source",
            ),
            None => (table.clone().without_source(), "Stop following a source"),
        };
        self.define(Some(table), after);
        Ok(action)
    }

    /// The copy follows no source, and its links lead where the original's do.
    pub(super) fn duplicate_table(&mut self, table: &Table) -> Result<&'static str> {
        let columns: Vec<_> = table.fields.iter().map(|field| (field.id, FieldId::new())).collect();
        let new_ids: HashMap<_, _> = columns.iter().copied().collect();
        let name = self.reader.catalogue().free_table_name(&format!("{} copy", table.name));
        let mut copy = Table::new(TableId::new(), &name, table.fields.clone()).without_source();
        for Field { id, settings, .. } in &mut copy.fields {
            let compared =
                settings.rules.comparison.as_mut().map(|comparison| &mut comparison.field);
            for id in compared.into_iter().chain([id]) {
                *id = new_ids.get(id).copied().unwrap_or(*id);
            }
        }
        let target = copy.id;
        self.define(None, copy);
        let rows = self.all_rows(table.id)?;
        let copying = Copying { source: table.id, target, columns, rows, keeps_ids: false };
        self.operations.push(Operation::Copy(copying));
        Ok("Duplicate a table")
    }

    pub(super) fn delete_table(&mut self, table: &Table) -> &'static str {
        self.change(Change::Table { table: table.id, before: Some(table.clone()), after: None });
        "Delete a table"
    }

    pub(super) fn save_view(&mut self, mut view: SavedView) -> Result<&'static str> {
        let catalogue = self.reader.catalogue();
        catalogue.check_view_name(&view.name, catalogue.table(view.table)?.id, Some(view.id))?;
        view.name = view.name.trim().to_owned();
        let before = catalogue.view(view.id).ok().cloned();
        if before.as_ref() != Some(&view) {
            self.change(Change::view(view.table, before, Some(view)));
        }
        Ok("Save a view")
    }

    pub(super) fn delete_view(&mut self, view: ViewId) -> Result<&'static str> {
        let view = self.reader.catalogue().view(view)?.clone();
        self.change(Change::view(view.table, Some(view), None));
        Ok("Delete a view")
    }

    pub(super) fn add_template(&mut self, template: Template) -> Result<&'static str> {
        // By their first cells. A template's tables link only to earlier ones.
        let mut records = HashMap::new();
        for mut part in template.parts()? {
            part.table.name = self.reader.catalogue().free_table_name(&part.table.name);
            self.define(None, part.table.clone());
            let mut cells = Vec::new();
            for (texts, (row, id)) in
                part.records.iter().zip(self.insert(part.table.id, 1, part.records.len()))
            {
                for (field, text) in part.table.fields.iter().zip(texts) {
                    let linked =
                        field.link().and_then(|link| records.get(&(link.table, text.clone())));
                    let text =
                        linked.map_or(text.clone(), |&record| Reference::to_record(text, record));
                    cells.push(CellEdit { row, field: field.id, text });
                }
                records.extend(texts.first().map(|key| ((part.table.id, key.clone()), id)));
            }
            self.write_cells(part.table.id, filling(cells));
            self.operations.extend(part.images.into_iter().map(Operation::StoreImage));
            for view in part.views {
                self.change(Change::view(view.table, None, Some(view)));
            }
        }
        self.written.added.clear();
        Ok("Add a template")
    }
}
