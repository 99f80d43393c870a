//! Rewriting a field's cells when its definition changes.
//!
//! Most definition changes only affect how cells are read. Links and choices are the exceptions: a
//! link cell contains its record's id, and a choice cell contains the choice's name. Rewriting
//! these cells is called a *conversion*. A conversion is not an edit. The history and sync mark it
//! as a conversion, and in a merge it loses to any edit or deletion.

use std::borrow::Cow;

use rusqlite::Connection;

use super::targets::LinkTargets;
use crate::error::Result;
use crate::schema::{Catalogue, Field};
use crate::value::Value;

/// Converts cells from a field's old definition to its new definition.
pub(crate) struct Conversion<'a> {
    after: &'a Field,
    /// Each renamed choice's old name and its new one.
    renamed_choices: Vec<(String, String)>,
    /// The old link targets, if the cells have to be unlinked from them.
    old_targets: Option<LinkTargets<'a>>,
    /// The new link targets, if the cells have to be linked to them.
    new_targets: Option<LinkTargets<'a>>,
    /// Whether an unlinked cell keeps its record id if its text alone would not identify the
    /// record.
    is_reversible: bool,
}

impl<'a> Conversion<'a> {
    /// Creates the conversion for a change that the user makes. Changing the field back loses
    /// nothing.
    pub(crate) fn new(
        before: &Field,
        after: &'a Field,
        renamed_choices: &[(String, String)],
        catalogue: &'a Catalogue,
        connection: &'a Connection,
    ) -> Self {
        let old_targets = if link_to_same_table(before, after) {
            None
        } else {
            LinkTargets::of(before, catalogue, connection)
        };
        // A field that already was a link is linked again, because text that matched no record
        // before may match one now.
        let new_targets = LinkTargets::of(after, catalogue, connection);
        let renamed_choices =
            if after.kind().has_choices() { renamed_choices.to_vec() } else { Vec::new() };
        Self { after, renamed_choices, old_targets, new_targets, is_reversible: true }
    }

    /// Creates the conversion for cells that were written under another version of the field, for
    /// example on another device.
    pub(crate) fn between(
        before: &Field,
        after: &'a Field,
        catalogue: &'a Catalogue,
        connection: &'a Connection,
    ) -> Self {
        let renamed_choices = after.choices_renamed_since(before);
        let mut conversion = Self::new(before, after, &renamed_choices, catalogue, connection);
        conversion.is_reversible = false;
        if link_to_same_table(before, after) {
            conversion.new_targets = None;
        }
        conversion
    }

    /// Returns this conversion without its linking step, so text that would become a link stays
    /// text.
    pub(crate) fn without_linking(self) -> Self {
        Self { new_targets: None, ..self }
    }

    /// Whether the conversion may change any cell.
    pub(crate) fn is_needed(&self) -> bool {
        self.old_targets.is_some() || self.new_targets.is_some() || !self.renamed_choices.is_empty()
    }

    /// Returns the field's new definition.
    pub(crate) fn field(&self) -> &Field {
        self.after
    }

    pub(crate) fn convert(&self, cell: &str) -> Result<String> {
        let text = match &self.old_targets {
            Some(targets) if self.is_reversible => targets.unlink(cell)?,
            Some(targets) => targets.shown(cell)?,
            None => Cow::from(cell),
        };
        let converted = match &self.new_targets {
            Some(targets) => targets.link(&text)?,
            None => self.after.respell_choices(&text, |name| self.new_name_of(name)),
        };
        Ok(converted.into_owned())
    }

    fn new_name_of(&self, choice: &str) -> Option<&str> {
        let (_, new_name) = self.renamed_choices.iter().find(|(old_name, _)| old_name == choice)?;
        Some(new_name)
    }
}

/// Whether a cell written for `written_as` becomes a misfit or changes its meaning when it is read
/// with `read_as`, another version of the same field.
pub(crate) fn is_misread(cell: &str, written_as: &Field, read_as: &Field) -> bool {
    let old_value = written_as.format.read(cell);
    let converted = match old_value {
        Value::Reference(link) if written_as.kind().is_link() => link.label,
        _ => cell,
    };
    let new_value = read_as.format.read(converted);
    match (old_value, new_value) {
        // The cell had no value to lose.
        (Value::Blank | Value::Misfit(_), _) => false,
        // Text in a link field is not counted as misread, since it may still match a record.
        (_, Value::Misfit(_)) => !read_as.kind().is_link(),
        // A change to or from plain text does not count as a change of meaning.
        (Value::Text(_), _) | (_, Value::Text(_)) => false,
        _ => !old_value.equals(new_value),
    }
}

/// Whether both fields link to the same table. Also true if neither field is a link.
fn link_to_same_table(before: &Field, after: &Field) -> bool {
    let linked_table = |field: &Field| field.link().map(|link| link.table);
    linked_table(before) == linked_table(after)
}
