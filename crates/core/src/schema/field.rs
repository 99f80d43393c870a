//! A field's definition: its name, format and settings.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::{Choice, Feed, Rules};
use crate::error::{Result, SourceError};
use crate::id::{FieldId, TableId};
use crate::text::undecodable;
use crate::value::{FieldType, Format, Value};

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Field {
    pub id: FieldId,
    pub name: String,
    pub format: Format,
    pub settings: Settings,
}

/// A setting that does not apply to a field's type is ignored but kept, for when the type is
/// changed back.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Settings {
    pub choices: Vec<Choice>,
    pub link: Option<Link>,
    /// Whether a number is also drawn as a bar.
    pub is_bar: bool,
    /// The initial value in a new record. For a date, with or without a time, that may be `today`
    /// or `now`.
    pub default: String,
    pub rules: Rules,
    /// What the table's source writes into the field.
    pub feed: Option<Feed>,
}

/// The target of a link field.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Link {
    pub table: TableId,
    /// The key field in the target table. A link shows its value as the label, and entered text is
    /// matched against it.
    pub key: FieldId,
}

impl Field {
    pub fn new(name: impl Into<String>, kind: FieldType) -> Self {
        Self {
            id: FieldId::new(),
            name: name.into(),
            format: Format::of(kind),
            settings: Settings::default(),
        }
    }

    pub fn kind(&self) -> FieldType {
        self.format.kind
    }

    /// The field's link target. `None` if the field is not a link, even if it was one before.
    pub fn link(&self) -> Option<Link> {
        if self.kind().is_link() { self.settings.link } else { None }
    }

    /// Whether a live table's source writes this field, which makes it read-only for users.
    pub fn is_fed(&self) -> bool {
        self.settings.feed.is_some()
    }

    /// Fails if the field [is fed](Self::is_fed).
    pub fn check_editable(&self) -> Result<()> {
        if self.is_fed() {
            return Err(SourceError::ReadOnlyField(self.name.clone()).into());
        }
        Ok(())
    }

    /// Whether two cells have the same value, ignoring differences in spelling or link labels.
    pub fn holds_the_same(&self, cell: &str, other: &str) -> bool {
        cell == other || self.format.read(cell).equals(self.format.read(other))
    }

    /// Whether a value is of the field's type and, if the field has choices, is one of them. Text
    /// with a byte that an import could not decode fits no field.
    pub fn fits(&self, value: Value) -> bool {
        match value {
            Value::Misfit(_) => false,
            Value::Text(text) if undecodable::is_in(text) => false,
            Value::Text(text) if self.kind().has_choices() => self.has_all_choices_in(text),
            _ => true,
        }
    }

    /// Converts typed text to the cell to store. A choice may be typed in any case. Text for a link
    /// is returned unchanged, since finding its record requires the linked table.
    pub fn accept<'a>(&self, typed: &'a str) -> Cow<'a, str> {
        if self.kind().has_choices() {
            self.accept_choices(typed)
        } else {
            self.format.accept(typed)
        }
    }

    /// Like [`accept`](Self::accept), for a cell from a file or source, whose format is
    /// `written_in`.
    pub(crate) fn adopt<'a>(&self, cell: &'a str, written_in: Format) -> Cow<'a, str> {
        if self.kind().has_choices() {
            self.accept_choices(cell)
        } else {
            self.format.adopt(cell, written_in)
        }
    }

    /// The default, as if it had been typed just now.
    pub fn default_text(&self) -> String {
        self.kind().resolve_default(&self.settings.default)
    }
}
