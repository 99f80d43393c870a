//! Plans the edits that change a table's fields.

use super::Plan;
use crate::action::Action;
use crate::error::{Error, Result};
use crate::id::FieldId;
use crate::limits::MAX_FIELDS;
use crate::links::Conversion;
use crate::schema::{Check, Field, Table};

impl Plan {
    pub(super) fn define_field(
        &mut self,
        table: &Table,
        mut field: Field,
        renamed_choices: &[(String, String)],
    ) -> Result<Action> {
        let before = table.field(field.id).ok();
        field.name = field.name.trim().to_owned();
        // An edit cannot change `feed`: only a live table's source decides which fields it fills.
        field.settings.feed = before.and_then(|before| before.settings.feed.clone());
        self.check_definition(table, &field)?;
        self.define(Some(table), table.with_field(field.clone()));

        let Some(before) = before else {
            return Ok(Action::AddField);
        };
        let reader = self.reader();
        let snapshot = reader.snapshot()?;
        let conversion =
            Conversion::new(before, &field, renamed_choices, reader.catalogue(), &snapshot);
        self.convert_all_rows(&snapshot, &conversion, table.id)?;
        Ok(if before.kind() == field.kind() {
            Action::ChangeField
        } else {
            Action::ChangeFieldType
        })
    }

    pub(super) fn move_field(
        &mut self,
        table: &Table,
        field: FieldId,
        to: FieldId,
    ) -> Result<Action> {
        let mut after = table.clone();
        let moved = after.fields.remove(table.position(field)?);
        after.fields.insert(table.position(to)?, moved);
        self.define(Some(table), after);
        Ok(Action::MoveField)
    }

    /// Deletes a field, and the rules that compare with it. Links that use it as their key switch
    /// to the table's first remaining field.
    pub(super) fn delete_field(&mut self, table: &Table, deleted: FieldId) -> Result<Action> {
        // Fails if the field does not exist.
        table.field(deleted)?;
        let first_remaining = table.field_ids().find(|&field| field != deleted);
        let first_remaining = first_remaining.ok_or(Error::LastField)?;

        let reader = self.reader();
        for before in &reader.catalogue().tables {
            let mut after = before.only(|field| field.id != deleted);
            for Field { settings, .. } in &mut after.fields {
                if settings.rules.comparison.is_some_and(|rule| rule.field == deleted) {
                    settings.rules.comparison = None;
                }
                if let Some(link) = &mut settings.link
                    && link.key == deleted
                {
                    link.key = first_remaining;
                }
            }
            self.define(Some(before), after);
        }
        Ok(Action::DeleteField)
    }

    fn check_definition(&self, table: &Table, field: &Field) -> Result<()> {
        table.check_field_name(&field.name, field.id)?;
        let is_new = table.field(field.id).is_err();
        if is_new && table.fields.len() >= MAX_FIELDS {
            return Err(Error::TooManyFields);
        }
        Check::pattern(&field.settings.rules.pattern)?;
        if field.kind().is_link() {
            let link = field.settings.link.ok_or(Error::NoLinkTarget)?;
            // Fails if the linked table or its key field does not exist.
            self.reader.catalogue().table(link.table)?.field(link.key)?;
        }
        field.check_choices()
    }
}
