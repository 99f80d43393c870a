//! Plans the edits that change whole tables, their sources and their saved views.

use std::collections::HashMap;

use super::Plan;
use crate::action::Action;
use crate::error::{Result, SourceError};
use crate::history::{CellChange, Change};
use crate::id::{FieldId, RecordId, RecordIds, RowId, TableId, ViewId};
use crate::schema::{Field, SavedView, Source, Table};
use crate::templates::{Template, TemplateTable};
use crate::value::{FieldType, Reference};
use crate::write::RecordCopy;

/// The ids of the template records added so far, keyed by table and first cell.
type TemplateRecords = HashMap<(TableId, String), RecordId>;

impl Plan {
    pub(super) fn create_table(&mut self, name: &str) -> Result<Action> {
        self.reader.catalogue().check_table_name(name, None)?;
        let fields = vec![Field::new("Name", FieldType::Text)];
        self.define(None, Table::new(TableId::new(), name, fields));
        Ok(Action::CreateTable)
    }

    pub(super) fn rename_table(&mut self, table: &Table, name: &str) -> Result<Action> {
        self.reader.catalogue().check_table_name(name, Some(table.id))?;
        self.define(Some(table), Table { name: name.trim().to_owned(), ..table.clone() });
        Ok(Action::RenameTable)
    }

    pub(super) fn set_source(&mut self, table: &Table, source: Option<Source>) -> Result<Action> {
        let Some(old_source) = &table.source else {
            return Err(SourceError::NotLive(table.name.clone()).into());
        };
        let Some(mut source) = source else {
            self.define(Some(table), table.clone().without_source());
            return Ok(Action::RemoveSource);
        };
        source.key = old_source.key.clone();
        source.columns = old_source.columns.clone();
        self.define(Some(table), Table { source: Some(source.into()), ..table.clone() });
        Ok(Action::ChangeSource)
    }

    /// Duplicates a table with its records. The copy has no source, and its links keep their
    /// targets.
    pub(super) fn duplicate_table(&mut self, table: &Table) -> Result<Action> {
        let name = self.reader.catalogue().free_table_name(&format!("{} copy", table.name));
        let new_ids: HashMap<FieldId, FieldId> =
            table.field_ids().map(|field| (field, FieldId::new())).collect();

        let mut copy = Table::new(TableId::new(), &name, table.fields.clone()).without_source();
        for field in &mut copy.fields {
            field.id = new_ids[&field.id];
            if let Some(comparison) = &mut field.settings.rules.comparison
                && let Some(&new_id) = new_ids.get(&comparison.field)
            {
                comparison.field = new_id;
            }
        }
        let columns = table.field_ids().zip(copy.field_ids()).collect();
        let records = RecordCopy { source: table.id, target: copy.id, columns, keeps_ids: false };
        self.define(None, copy);
        self.copy_all_records(&records)?;
        Ok(Action::DuplicateTable)
    }

    pub(super) fn delete_table(&mut self, table: &Table) -> Action {
        self.change(Change::Table { table: table.id, before: Some(table.clone()), after: None });
        Action::DeleteTable
    }

    pub(super) fn save_view(&mut self, mut view: SavedView) -> Result<Action> {
        let catalogue = self.reader.catalogue();
        let table = catalogue.table(view.table)?;
        catalogue.check_view_name(&view.name, table.id, Some(view.id))?;
        view.name = view.name.trim().to_owned();

        let before = catalogue.view(view.id).ok().cloned();
        if before.as_ref() != Some(&view) {
            self.change(Change::view(view.table, before, Some(view)));
        }
        Ok(Action::SaveView)
    }

    pub(super) fn delete_view(&mut self, view: ViewId) -> Result<Action> {
        let view = self.reader.catalogue().view(view)?.clone();
        self.change(Change::view(view.table, Some(view), None));
        Ok(Action::DeleteView)
    }

    pub(super) fn add_template(&mut self, template: Template) -> Result<Action> {
        let mut known_records = TemplateRecords::new();
        for mut template_table in template.tables()? {
            template_table.table.name =
                self.reader.catalogue().free_table_name(&template_table.table.name);
            self.define(None, template_table.table.clone());
            self.add_template_records(&template_table, &mut known_records)?;
            for image in template_table.images {
                self.store_image(image);
            }
            for view in template_table.views {
                self.change(Change::view(view.table, None, Some(view)));
            }
        }
        Ok(Action::AddTemplate)
    }

    /// Adds the records of one template table. It links only to earlier tables of the template,
    /// whose records are already in `known_records`.
    fn add_template_records(
        &mut self,
        template_table: &TemplateTable,
        known_records: &mut TemplateRecords,
    ) -> Result<()> {
        let table = &template_table.table;
        let mut ids = RecordIds::new();
        let mut records = Vec::new();
        for (row, texts) in (1..).map(RowId).zip(&template_table.records) {
            let id = ids.next();
            records.push((row, id));
            known_records.insert((table.id, texts[0].clone()), id);
        }
        self.insert_blank(table.id, &records)?;

        for (column, field) in table.fields.iter().enumerate() {
            let mut cells = Vec::new();
            for (&(row, _), texts) in records.iter().zip(&template_table.records) {
                let mut text = texts[column].clone();
                if let Some(link) = field.link()
                    && let Some(&record) = known_records.get(&(link.table, text.clone()))
                {
                    text = Reference::to_record(&text, record);
                }
                if !text.is_empty() {
                    cells.push(CellChange { row, before: None, after: Some(text) });
                }
            }
            self.edit_cells(table.id, field.id, cells);
        }
        Ok(())
    }
}
