use super::Plan;
use crate::conversion::Conversion;
use crate::schema::MAX_FIELDS;
use crate::{Check, Error, Field, FieldId, FieldType, Result, Table};

impl Plan {
    pub(super) fn define_field(
        &mut self,
        table: &Table,
        mut field: Field,
        renamed_choices: &[(String, String)],
    ) -> Result<&'static str> {
        field.name = field.name.trim().to_owned();
        field.settings.feed =
            table.field(field.id).ok().and_then(|before| before.settings.feed.clone());
        self.check_definition(table, &field)?;
        self.define(Some(table), table.with_field(field.clone()));
        let Ok(before) = table.field(field.id) else { return Ok("Add a field") };

        let reader = self.reader.clone();
        let snapshot = reader.snapshot()?;
        let conversion =
            Conversion::new(before, &field, renamed_choices, reader.catalogue(), &snapshot);
        let cells = conversion.of_all_rows(&snapshot, table.id, &self.monitor)?;
        self.convert(table.id, field.id, cells);
        Ok(if before.kind() == field.kind() { "Change a field" } else { "Change a field's type" })
    }

    pub(super) fn move_field(
        &mut self,
        table: &Table,
        field: FieldId,
        to: FieldId,
    ) -> Result<&'static str> {
        let mut after = table.clone();
        let moved = after.fields.remove(table.position(field)?);
        after.fields.insert(table.position(to)?, moved);
        self.define(Some(table), after);
        Ok("Move a field")
    }

    /// Rules that compare with the field go too, and links that show it turn to the first field.
    pub(super) fn delete_field(&mut self, table: &Table, deleted: FieldId) -> Result<&'static str> {
        table.field(deleted)?;
        let first =
            table.fields.iter().find(|field| field.id != deleted).ok_or(Error::LastField)?;
        let reader = self.reader.clone();
        for before in &reader.catalogue().tables {
            let mut after = before.only(|field| field.id != deleted);
            for settings in after.fields.iter_mut().map(|field| &mut field.settings) {
                settings.rules.comparison.take_if(|comparison| comparison.field == deleted);
                if let Some(link) = settings.link.as_mut().filter(|link| link.key == deleted) {
                    link.key = first.id;
                }
            }
            self.define(Some(before), after);
        }
        Ok("Delete a field")
    }

    fn check_definition(&self, table: &Table, field: &Field) -> Result<()> {
        table.check_field_name(&field.name, field.id)?;
        if table.field(field.id).is_err() && table.fields.len() >= MAX_FIELDS {
            return Err(Error::TooManyFields);
        }
        Check::pattern(&field.settings.rules.pattern)?;
        if field.kind() == FieldType::Link {
            let link = field.settings.link.ok_or(Error::NoLinkTarget)?;
            self.reader.catalogue().table(link.table)?.field(link.key)?;
        }
        field.check_choices()
    }
}
