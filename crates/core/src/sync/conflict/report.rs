//! Describes the open conflicts for display.
//!
//! A report needs only a few index lookups, however large the table or the history is.

use serde::Serialize;

use super::describe::{describe_field, describe_view};
use super::{Conflict, LosingChange, Side, store};
use crate::error::{Error, Result};
use crate::history::last_local_text;
use crate::id::{ConflictId, RecordId, TableId, ViewId};
use crate::read::Reader;
use crate::schema::{Field, Record, Table};
use crate::value::Format;

/// An open conflict, described for the user.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct ConflictReport {
    pub id: ConflictId,
    /// The [name](ConflictKind::name) of `category`.
    pub kind: &'static str,
    #[serde(skip)]
    pub category: ConflictKind,
    pub table: String,
    /// The record's value in its first field.
    pub record: Option<String>,
    pub field: Option<String>,
    /// What the database holds.
    pub kept: String,
    /// What has lost in the merge.
    pub other: String,
    /// A sentence that explains the cause of the conflict.
    pub cause: &'static str,
    /// The label of the action that applies the losing side. None if that is no longer possible,
    /// because its target has been deleted.
    #[serde(skip)]
    pub alternative: Option<&'static str>,
    /// Where the record is, unless it has been deleted.
    #[serde(skip)]
    pub place: Option<(TableId, RecordId)>,
    /// For a conflict in a cell, the side that was last entered in this file.
    #[serde(skip)]
    pub own: Option<Side>,
}

/// What two devices have done to cause a conflict.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ConflictKind {
    /// Both have entered a value in one cell.
    Value,
    /// One has changed what the other has deleted.
    Deletion,
    /// One has entered a value, and the other has changed the field's type.
    Retyping,
    /// Both have changed the same part of a table, field or view.
    Definition,
}

/// A conflict with its table, field and record. Each is None if it has been deleted since, or if
/// the conflict does not refer to one.
struct Subject<'a> {
    reader: &'a Reader,
    conflict: &'a Conflict,
    table: Option<&'a Table>,
    field: Option<&'a Field>,
    record: Option<Record>,
}

/// The first `limit` of the open conflicts.
pub fn conflicts(reader: &Reader, limit: usize) -> Result<Vec<ConflictReport>> {
    let conflicts = store::list_open(&*reader.snapshot()?, limit)?;
    conflicts.iter().map(|conflict| Subject::find(reader, conflict)?.report()).collect()
}

/// How many conflicts are open.
pub fn conflict_count(reader: &Reader) -> Result<usize> {
    store::count_open(&*reader.snapshot()?)
}

impl ConflictKind {
    /// The name of this kind in the command line's JSON output.
    pub fn name(self) -> &'static str {
        match self {
            Self::Value => "value",
            Self::Deletion => "deletion",
            Self::Retyping => "retyping",
            Self::Definition => "definition",
        }
    }
}

impl LosingChange {
    fn kind(&self) -> ConflictKind {
        match self {
            Self::Cell(_) => ConflictKind::Value,
            Self::DeleteRecord | Self::DeleteField | Self::DeleteTable | Self::DeleteView(_) => {
                ConflictKind::Deletion
            }
            Self::Format(_) => ConflictKind::Retyping,
            Self::TableName(_) | Self::Field(_) | Self::View(_) => ConflictKind::Definition,
        }
    }

    fn cause(&self) -> &'static str {
        match self {
            Self::Cell(_) => "Two devices changed this value.",
            Self::DeleteRecord => "One device changed this record while another deleted it.",
            Self::DeleteField => "One device changed this field while another deleted it.",
            Self::DeleteTable => "One device changed this table while another deleted it.",
            Self::DeleteView(_) => "One device changed this view while another deleted it.",
            Self::Format(_) => {
                "One device entered this value while another changed the field's type."
            }
            Self::TableName(_) => "Two devices renamed this table.",
            Self::Field(_) => "Two devices changed this field.",
            Self::View(_) => "Two devices changed this view.",
        }
    }

    /// The label of the button that applies this losing change.
    fn action_label(&self) -> &'static str {
        match self {
            Self::Cell(_) | Self::TableName(_) | Self::Field(_) | Self::View(_) => "Use this",
            Self::DeleteRecord => "Delete the record",
            Self::DeleteField => "Delete the field",
            Self::DeleteTable => "Delete the table",
            Self::DeleteView(_) => "Delete the view",
            Self::Format(_) => "Change the field's type back",
        }
    }
}

impl<'a> Subject<'a> {
    fn find(reader: &'a Reader, conflict: &'a Conflict) -> Result<Self> {
        let mut subject = Self { reader, conflict, table: None, field: None, record: None };
        let Ok(table) = reader.catalogue().table(conflict.table) else { return Ok(subject) };

        subject.table = Some(table);
        if let Some(field) = conflict.field {
            subject.field = table.field(field).ok();
        }
        if let Some(record) = conflict.record {
            subject.record = match reader.row_of(table.id, record) {
                Ok(row) => reader.records(table, &[row])?.pop(),
                Err(Error::Deleted(_)) => None,
                Err(error) => return Err(error),
            };
        }
        Ok(subject)
    }

    fn report(&self) -> Result<ConflictReport> {
        let conflict = self.conflict;
        let category = conflict.losing.kind();
        Ok(ConflictReport {
            id: conflict.id,
            kind: category.name(),
            category,
            table: self.table_name(),
            record: conflict.record.is_some().then(|| self.record_title()),
            field: conflict.field.is_some().then(|| self.field_name()),
            kept: self.kept_side(),
            other: self.losing_side()?,
            cause: conflict.losing.cause(),
            alternative: self.can_take_losing_side().then_some(conflict.losing.action_label()),
            place: self.record.as_ref().map(|record| (conflict.table, record.id)),
            own: self.side_entered_here()?,
        })
    }

    fn kept_side(&self) -> String {
        match &self.conflict.losing {
            LosingChange::Cell(_) => self.value(),
            LosingChange::DeleteRecord
            | LosingChange::DeleteField
            | LosingChange::DeleteTable
            | LosingChange::Field(_) => self.changed_part(),
            LosingChange::DeleteView(view) => self.view_description(*view),
            LosingChange::Format(_) => {
                or_deleted(self.field.map(|field| self.value_with_type(field.format)))
            }
            LosingChange::TableName(_) => self.table_name(),
            LosingChange::View(view) => self.view_description(view.id),
        }
    }

    fn losing_side(&self) -> Result<String> {
        Ok(match &self.conflict.losing {
            LosingChange::Cell(cell) => match self.field {
                Some(field) => {
                    let converted = self.conflict.convert_losing_cell(cell, field, self.reader)?;
                    self.reader.show(field, &converted).into_owned()
                }
                None => cell.clone(),
            },
            LosingChange::DeleteRecord => "(record deleted)".to_owned(),
            LosingChange::DeleteField => "(field deleted)".to_owned(),
            LosingChange::DeleteTable => "(table deleted)".to_owned(),
            LosingChange::DeleteView(_) => "(view deleted)".to_owned(),
            LosingChange::Format(format) => self.value_with_type(*format),
            LosingChange::TableName(name) => name.clone(),
            LosingChange::Field(field) => describe_field(field),
            LosingChange::View(view) => describe_view(view),
        })
    }

    fn can_take_losing_side(&self) -> bool {
        match self.conflict.losing {
            LosingChange::Cell(_) => self.record.is_some() && self.field.is_some(),
            LosingChange::DeleteRecord => self.record.is_some(),
            LosingChange::DeleteField | LosingChange::Field(_) => self.field.is_some(),
            LosingChange::DeleteTable | LosingChange::TableName(_) | LosingChange::View(_) => {
                self.table.is_some()
            }
            LosingChange::DeleteView(view) => self.reader.catalogue().view(view).is_ok(),
            LosingChange::Format(format) => self.can_change_format_to(format),
        }
    }

    /// A field can become a link again only if the link's target table still exists.
    fn can_change_format_to(&self, format: Format) -> bool {
        let Some(field) = self.field else { return false };
        if !format.kind.is_link() {
            return true;
        }
        let link = self.conflict.link.or(field.settings.link);
        link.is_some_and(|link| self.reader.catalogue().table(link.table).is_ok())
    }

    /// Returns the side whose value was last written to the cell in this file, other than by sync.
    /// None if neither side matches.
    fn side_entered_here(&self) -> Result<Option<Side>> {
        let (Some(field), Some(record)) = (self.field, &self.record) else { return Ok(None) };
        let snapshot = self.reader.snapshot()?;
        let entered = last_local_text(&snapshot, self.conflict.table, field.id, record.row)?;
        let Some(entered) = entered else { return Ok(None) };

        if self.stored_cell(field) == Some(entered.as_str()) {
            return Ok(Some(Side::Kept));
        }
        match &self.conflict.losing {
            LosingChange::Cell(losing_cell) if *losing_cell == entered => Ok(Some(Side::Other)),
            _ => Ok(None),
        }
    }

    /// Describes the cell, field or table that the winning side has changed.
    fn changed_part(&self) -> String {
        match (self.conflict.record, self.conflict.field) {
            (Some(_), Some(_)) => self.value(),
            (None, Some(_)) => or_deleted(self.field.map(describe_field)),
            (_, None) => self.table_name(),
        }
    }

    fn table_name(&self) -> String {
        or_deleted(self.table.map(|table| table.name.clone()))
    }

    fn field_name(&self) -> String {
        or_deleted(self.field.map(|field| field.name.clone()))
    }

    fn view_description(&self, view: ViewId) -> String {
        or_deleted(self.reader.catalogue().view(view).ok().map(describe_view))
    }

    fn record_title(&self) -> String {
        or_deleted(self.table.and_then(|table| self.shown_cell(table.fields.first()?)))
    }

    /// The current value of the conflict's cell, formatted for display.
    fn value(&self) -> String {
        or_deleted(self.field.and_then(|field| self.shown_cell(field)))
    }

    fn value_with_type(&self, format: Format) -> String {
        format!("{} (as {})", self.value(), format.kind.name())
    }

    fn shown_cell(&self, field: &Field) -> Option<String> {
        let cell = self.stored_cell(field)?;
        Some(self.reader.show(field, cell).into_owned())
    }

    fn stored_cell(&self, field: &Field) -> Option<&str> {
        let index = self.table?.position(field.id).ok()?;
        Some(self.record.as_ref()?.cell(index))
    }
}

fn or_deleted(text: Option<String>) -> String {
    text.unwrap_or_else(|| "(deleted)".to_owned())
}
