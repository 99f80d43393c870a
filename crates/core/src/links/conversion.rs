//! Rewriting a field's cells when its definition changes.
//!
//! Most changes of a definition only change how cells are read. Two need other text in them: a link
//! has its record's id, and a choice goes by its name. Such a *conversion* enters no value. It is
//! marked as one in the history and in sync, where it gives way to anybody's edit or deletion.

use std::borrow::Cow;

use rusqlite::Connection;

use crate::error::Result;
use crate::links::LinkTargets;
use crate::schema::{Catalogue, Field};
use crate::value::{FieldType, Value};

/// Turns the cells of a field as it was into those of the field as it is to be.
pub(crate) struct Conversion<'a> {
    after: &'a Field,
    /// Each choice's old name and its new one.
    renamed_choices: Vec<(String, String)>,
    unlinking: Option<LinkTargets<'a>>,
    /// Whether a link keeps its id where its text alone would not lead to the same record again.
    is_reversible: bool,
    linking: Option<LinkTargets<'a>>,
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
        let targets = |field| LinkTargets::of(field, catalogue, connection);
        let renamed_choices = if after.kind().has_choices() { renamed_choices } else { &[] };
        Self {
            after,
            renamed_choices: renamed_choices.to_vec(),
            unlinking: targets(before).filter(|_| !have_same_target(before, after)),
            is_reversible: true,
            // Also if it was a link already, since text that matched nothing may match by now.
            linking: targets(after),
        }
    }

    /// For cells that were written under another version of the field, as on another device.
    pub(crate) fn between(
        before: &Field,
        after: &'a Field,
        catalogue: &'a Catalogue,
        connection: &'a Connection,
    ) -> Self {
        let renamed = renamed_choices(before, after);
        let conversion = Self::new(before, after, &renamed, catalogue, connection);
        Self {
            is_reversible: false,
            linking: conversion.linking.filter(|_| !have_same_target(before, after)),
            ..conversion
        }
    }

    /// Leaves text as it is where it is to become a link.
    pub(crate) fn without_linking(self) -> Self {
        Self { linking: None, ..self }
    }

    pub(crate) fn is_needed(&self) -> bool {
        self.unlinking.is_some() || self.linking.is_some() || !self.renamed_choices.is_empty()
    }

    pub(crate) fn convert(&self, cell: &str) -> Result<String> {
        let unlinked = match &self.unlinking {
            Some(targets) if self.is_reversible => targets.unlink(cell)?,
            Some(targets) => targets.shown(cell)?,
            None => Cow::from(cell),
        };
        if let Some(targets) = &self.linking {
            return Ok(targets.link(&unlinked)?.into_owned());
        }
        let new_name = |name: &str| {
            let renamed = self.renamed_choices.iter().find(|(old, _)| old == name);
            renamed.map(|(_, new)| new.as_str())
        };
        Ok(self.after.respell_choices(&unlinked, new_name).into_owned())
    }

    /// The field whose cells are converted.
    pub(crate) fn field(&self) -> &Field {
        self.after
    }
}

/// Whether a cell that was entered for one version of a field does not fit the other, or means
/// something else there. Text that is to become a link is not judged: it may match a record yet.
pub(crate) fn is_misread(cell: &str, entered_for: &Field, read_by: &Field) -> bool {
    let meant = entered_for.format.read(cell);
    let converted = match meant {
        Value::Reference(link) if entered_for.kind() == FieldType::Link => link.label,
        _ => cell,
    };
    match (meant, read_by.format.read(converted)) {
        (Value::Blank | Value::Misfit(_), _) => false,
        (_, Value::Misfit(_)) => read_by.kind() != FieldType::Link,
        (Value::Text(_), _) | (_, Value::Text(_)) => false,
        (meant, read) => !meant.equals(read),
    }
}

fn have_same_target(before: &Field, after: &Field) -> bool {
    let target = |field: &Field| field.link().map(|link| link.table);
    target(before) == target(after)
}

fn renamed_choices(before: &Field, after: &Field) -> Vec<(String, String)> {
    let mut renamed = Vec::new();
    for old in &before.settings.choices {
        let new = after.settings.choices.iter().find(|new| new.id == old.id);
        if let Some(new) = new.filter(|new| new.name != old.name) {
            renamed.push((old.name.clone(), new.name.clone()));
        }
    }
    renamed
}
