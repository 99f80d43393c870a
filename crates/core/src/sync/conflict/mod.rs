//! The changes that have lost in a merge.
//!
//! When two devices change the same thing, one change ends up in the data. The device that merges
//! keeps the other change in a [`Conflict`], which syncs like any data. A conflict is *open* until
//! somebody chooses a side, and *settled* from then on.
//!
//! - `store` reads and writes conflicts in the file.
//! - `report` lists the open conflicts for display, using `describe` for fields and views.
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

/// The most conflicts listed for one deleted table, deleted field or changed field format. Edits
/// beyond this limit are still applied.
pub(super) const MAX_CONFLICTS_PER_SCHEMA_CHANGE: usize = 100;

/// A change that has lost in a merge, and its location. The winning change is in the data.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Conflict {
    pub(super) id: ConflictId,
    pub(super) table: TableId,
    /// The record that was edited, if the conflict is about an edit.
    pub(super) record: Option<RecordId>,
    pub(super) field: Option<FieldId>,
    #[serde(rename = "other")]
    pub(super) losing: LosingChange,
    /// The field's link target on the losing side, if it was a link field there.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) link: Option<Link>,
    /// The choices that a losing cell refers to. Their ids identify them even after a rename.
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
    /// Whether this is a schema change, which can conflict with edits in any number of records.
    pub(super) fn can_conflict_with_many_edits(&self) -> bool {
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

    /// Converts the losing cell to `field`, the current definition of its field.
    fn convert_losing_cell(&self, cell: &str, field: &Field, reader: &Reader) -> Result<String> {
        let kind = if self.link.is_some() { FieldType::Link } else { FieldType::Text };
        let mut losing_field = self.field_on_losing_side(field, Format::of(kind));
        losing_field.settings.choices.clone_from(&self.choices);

        let snapshot = reader.snapshot()?;
        let conversion = Conversion::between(&losing_field, field, reader.catalogue(), &snapshot);
        conversion.without_linking().convert(cell)
    }

    /// Returns a copy of `field` with `format`, and with the losing side's link target, if any.
    fn field_on_losing_side(&self, field: &Field, format: Format) -> Field {
        let mut field = field.clone();
        field.format = format;
        if self.link.is_some() {
            field.settings.link = self.link;
        }
        field
    }
}
