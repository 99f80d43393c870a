//! Rewriting a field's cells when its definition changes.
//!
//! Most changes of a definition only change how cells are read. Two need other text in the cells: a link
//! has its record's id, and a choice goes by its name. Such a *conversion* enters no value. It is
//! marked as a conversion in the history and in sync, where it gives way to anybody's edit or deletion.

use std::borrow::Cow;

use rusqlite::Connection;

use super::targets::LinkTargets;
use crate::error::Result;
use crate::schema::{Catalogue, Field};
use crate::value::Value;

/// Turns the cells of a field as it was into those of the field as it is to be.
pub(crate) struct Conversion<'a> {
    after: &'a Field,
    /// Each renamed choice's old name and its new one.
    renamed_choices: Vec<(String, String)>,
    /// The records that the cells lead to and are to stop leading to.
    old_targets: Option<LinkTargets<'a>>,
    /// The records that the cells are to lead to.
    new_targets: Option<LinkTargets<'a>>,
    /// Whether a former link keeps its id where its text alone would not lead to the same record again.
    is_reversible: bool,
}

impl<'a> Conversion<'a> {
    /// For a change that the user makes. Changing the field back loses nothing.
    pub(crate) fn new(
        before: &Field,
        after: &'a Field,
        renamed_choices: &[(String, String)],
        catalogue: &'a Catalogue,
        connection: &'a Connection,
    ) -> Self {
        let old_targets = if lead_to_same_table(before, after) {
            None
        } else {
            LinkTargets::of(before, catalogue, connection)
        };
        // A field that was a link already is linked again, since text that matched nothing may match by now.
        let new_targets = LinkTargets::of(after, catalogue, connection);
        let renamed_choices =
            if after.kind().has_choices() { renamed_choices.to_vec() } else { Vec::new() };
        Self { after, renamed_choices, old_targets, new_targets, is_reversible: true }
    }

    /// For cells that were written under another version of the field, as on another device.
    pub(crate) fn between(
        before: &Field,
        after: &'a Field,
        catalogue: &'a Catalogue,
        connection: &'a Connection,
    ) -> Self {
        let renamed_choices = after.choices_renamed_since(before);
        let mut conversion = Self::new(before, after, &renamed_choices, catalogue, connection);
        conversion.is_reversible = false;
        if lead_to_same_table(before, after) {
            conversion.new_targets = None;
        }
        conversion
    }

    /// The same conversion, except that text which is to become a link stays text.
    pub(crate) fn without_linking(self) -> Self {
        Self { new_targets: None, ..self }
    }

    /// Whether the conversion may change any cell.
    pub(crate) fn is_needed(&self) -> bool {
        self.old_targets.is_some() || self.new_targets.is_some() || !self.renamed_choices.is_empty()
    }

    /// The field whose cells are converted, as it is to be.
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

/// Whether a cell that was entered for one version of a field does not fit the other version, or means
/// something else there. Text that is to become a link is not judged, since it may match a record yet.
pub(crate) fn is_misread(cell: &str, entered_for: &Field, read_by: &Field) -> bool {
    let meant = entered_for.format.read(cell);
    let converted = match meant {
        Value::Reference(link) if entered_for.kind().is_link() => link.label,
        _ => cell,
    };
    let read = read_by.format.read(converted);
    match (meant, read) {
        (Value::Blank | Value::Misfit(_), _) => false,
        (_, Value::Misfit(_)) => !read_by.kind().is_link(),
        (Value::Text(_), _) | (_, Value::Text(_)) => false,
        _ => !meant.equals(read),
    }
}

/// Also true if neither field is a link.
fn lead_to_same_table(before: &Field, after: &Field) -> bool {
    let linked_table = |field: &Field| field.link().map(|link| link.table);
    linked_table(before) == linked_table(after)
}
