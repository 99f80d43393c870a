//! The changes that a merge has had to overrule.
//!
//! When two devices change the same thing, one change ends up in the data. The device that merges
//! keeps the other change in a [`Conflict`], which syncs like any data. A conflict is *open* until
//! somebody chooses a side, and *settled* from then on.
//!
//! - `store` keeps conflicts in the file.
//! - `report` lists the open ones for people, with the words of `describe`.
//! - `resolve` settles them.

mod describe;
mod report;
mod resolve;
pub(super) mod store;

use serde::{Deserialize, Serialize};

pub use self::report::{ConflictKind, ConflictReport, conflict_count, conflicts};
pub use self::resolve::{keep_all, resolve_conflict};
use crate::error::Result;
use crate::id::{ConflictId, FieldId, RecordId, TableId, ViewId};
use crate::links::Conversion;
use crate::read::Reader;
use crate::schema::{Choice, Field, Link, SavedView};
use crate::value::{FieldType, Format};

/// How many of the edits that meet one deletion or retyping are listed. All of them are in the data.
pub(super) const MAX_PER_DEFINITION: usize = 100;

/// A change that has lost in a merge, and where that happened. The winning change is in the data.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Conflict {
    pub(super) id: ConflictId,
    pub(super) table: TableId,
    /// The record that was edited, if the conflict is about an edit.
    pub(super) record: Option<RecordId>,
    pub(super) field: Option<FieldId>,
    #[serde(rename = "other")]
    pub(super) losing: LosingChange,
    /// Where the field led on the losing side, if it was a link there.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) link: Option<Link>,
    /// The choices that a losing cell names, so that they are found again after a renaming.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) choices: Vec<Choice>,
}

/// The side of a conflict that is not in the data.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum LosingChange {
    Cell(String),
    DeleteRecord,
    DeleteField,
    DeleteTable,
    DeleteView(ViewId),
    /// The format that the field had when the edit was made.
    Format(Format),
    TableName(String),
    Field(Box<Field>),
    View(Box<SavedView>),
}

/// One of the two sides of a conflict.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize, specta::Type)]
#[serde(rename_all = "kebab-case")]
pub enum Side {
    Kept,
    Other,
}

impl LosingChange {
    /// Whether this is one change to a definition that any number of edits may be in conflict with.
    pub(super) fn can_meet_many_edits(&self) -> bool {
        matches!(self, Self::DeleteField | Self::DeleteTable | Self::Format(_))
    }
}

impl Conflict {
    pub(super) fn new(
        table: TableId,
        record: Option<RecordId>,
        field: Option<FieldId>,
        losing: LosingChange,
    ) -> Self {
        let id = ConflictId::new();
        Self { id, table, record, field, losing, link: None, choices: Vec::new() }
    }

    /// Whether one decision settles both conflicts, since the same change has lost in both.
    pub(super) fn is_settled_together_with(&self, other: &Self) -> bool {
        let is_same_subject = match self.losing {
            LosingChange::DeleteTable => true,
            LosingChange::DeleteRecord => self.record == other.record,
            LosingChange::DeleteField | LosingChange::Format(_) => self.field == other.field,
            _ => self.record == other.record && self.field == other.field,
        };
        is_same_subject && self.table == other.table && self.losing == other.losing
    }

    /// Converts the losing cell for the present definition of its field.
    fn convert_losing_cell(&self, cell: &str, field: &Field, reader: &Reader) -> Result<String> {
        let kind = if self.link.is_some() { FieldType::Link } else { FieldType::Text };
        let mut entered_for = self.field_on_losing_side(field, Format::of(kind));
        entered_for.settings.choices.clone_from(&self.choices);

        let snapshot = reader.snapshot()?;
        let conversion = Conversion::between(&entered_for, field, reader.catalogue(), &snapshot);
        conversion.without_linking().convert(cell)
    }

    /// `field` with `format`, and leading where it led on the losing side.
    fn field_on_losing_side(&self, field: &Field, format: Format) -> Field {
        let mut field = field.clone();
        field.format = format;
        if self.link.is_some() {
            field.settings.link = self.link;
        }
        field
    }
}
