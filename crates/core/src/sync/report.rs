//! Conflicts in words.

use serde::Serialize;

use super::conflict::{self, Conflict, Other, Side};
use crate::error::{Error, Result};
use crate::history::last_entered_here;
use crate::id::{ConflictId, RecordId, TableId, ViewId};
use crate::read::Reader;
use crate::schema::{Field, Layout, SavedView};
use crate::value::FieldType;

const DELETED: &str = "(deleted)";

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct ConflictReport {
    pub id: ConflictId,
    /// `value`, `deletion`, `retyping` or `definition`.
    pub kind: &'static str,
    pub table: String,
    /// By its first field.
    pub record: Option<String>,
    pub field: Option<String>,
    /// What the database holds now.
    pub kept: String,
    /// What has given way.
    pub other: String,
    /// A sentence on how it came about.
    pub cause: &'static str,
    /// What taking the other side does. None if its subject has been deleted since.
    #[serde(skip)]
    pub alternative: Option<&'static str>,
    /// The record, for as long as it is there.
    #[serde(skip)]
    pub place: Option<(TableId, RecordId)>,
    /// For a conflict in a cell, the side that was last entered in this file.
    #[serde(skip)]
    pub own: Option<Side>,
}

/// The first `limit` of the open ones.
pub fn conflicts(reader: &Reader, limit: usize) -> Result<Vec<ConflictReport>> {
    let conflicts = conflict::open(&*reader.snapshot()?, limit)?;
    conflicts.iter().map(|conflict| report(reader, conflict)).collect()
}

fn report(reader: &Reader, conflict: &Conflict) -> Result<ConflictReport> {
    let table = reader.catalogue().table(conflict.table).ok();
    let field = table.zip(conflict.field).and_then(|(table, field)| table.field(field).ok());
    let record = match table
        .zip(conflict.record)
        .map(|(table, record)| reader.record(table, reader.row_of(table.id, record)?))
    {
        None | Some(Err(Error::Deleted(_))) => None,
        Some(record) => Some(record?),
    };
    let stored = |field: &Field| Some(record.as_ref()?.cell(table?.position(field.id).ok()?));
    let cell = |field: &Field| Some(reader.show(field, stored(field)?).into_owned());
    let entered = match (field, &record) {
        (Some(field), Some(record)) => {
            last_entered_here(&*reader.snapshot()?, conflict.table, field.id, record.row)?
        }
        _ => None,
    };
    let own = field.zip(entered.as_ref()).and_then(|(field, entered)| {
        let is_other = matches!(&conflict.other, Other::Cell(other) if other == entered);
        (stored(field)? == entered).then_some(Side::Kept).or(is_other.then_some(Side::Other))
    });
    let or_deleted = |text: Option<String>| text.unwrap_or_else(|| DELETED.to_owned());
    let (value, name) =
        (or_deleted(field.and_then(cell)), or_deleted(table.map(|table| table.name.clone())));
    let view = |id: ViewId| or_deleted(reader.catalogue().view(id).ok().map(describe_view));
    let edit = match (conflict.record, conflict.field) {
        (Some(_), Some(_)) => value.clone(),
        (None, Some(_)) => or_deleted(field.map(describe_field)),
        (_, None) => name.clone(),
    };

    let (kind, cause, kept, other) = match &conflict.other {
        Other::Cell(other) => {
            let other = match field {
                Some(field) => {
                    reader.show(field, &conflict.other_cell(other, field, reader)?).into_owned()
                }
                None => other.clone(),
            };
            ("value", "Two devices changed this value.", value, other)
        }
        Other::DeleteRecord => (
            "deletion",
            "One device changed this record while another deleted it.",
            edit,
            "(record deleted)".to_owned(),
        ),
        Other::DeleteField => (
            "deletion",
            "One device changed this field while another deleted it.",
            edit,
            "(field deleted)".to_owned(),
        ),
        Other::DeleteTable => (
            "deletion",
            "One device changed this table while another deleted it.",
            edit,
            "(table deleted)".to_owned(),
        ),
        Other::DeleteView(id) => (
            "deletion",
            "One device changed this view while another deleted it.",
            view(*id),
            "(view deleted)".to_owned(),
        ),
        Other::Format(format) => {
            let kept =
                or_deleted(field.map(|field| format!("{value} (as {})", field.kind().name())));
            (
                "retyping",
                "One device entered this value while another changed the field's type.",
                kept,
                format!("{value} (as {})", format.kind.name()),
            )
        }
        Other::TableName(other) => {
            ("definition", "Two devices renamed this table.", name.clone(), other.clone())
        }
        Other::Field(other) => {
            ("definition", "Two devices changed this field.", edit, describe_field(other))
        }
        Other::View(other) => {
            ("definition", "Two devices changed this view.", view(other.id), describe_view(other))
        }
    };
    let (alternative, is_possible) = match conflict.other {
        Other::Cell(_) => ("Use this", record.is_some() && field.is_some()),
        Other::DeleteRecord => ("Delete the record", record.is_some()),
        Other::DeleteField => ("Delete the field", field.is_some()),
        Other::DeleteTable => ("Delete the table", table.is_some()),
        Other::DeleteView(id) => ("Delete the view", reader.catalogue().view(id).is_ok()),
        Other::Format(format) => {
            let link = conflict.link.or(field.and_then(|field| field.settings.link));
            let has_target = link.is_some_and(|link| reader.catalogue().table(link.table).is_ok());
            let is_possible = format.kind != FieldType::Link || has_target;
            ("Change the field's type back", field.is_some() && is_possible)
        }
        Other::Field(_) => ("Use this", field.is_some()),
        Other::TableName(_) | Other::View(_) => ("Use this", table.is_some()),
    };
    Ok(ConflictReport {
        alternative: is_possible.then_some(alternative),
        id: conflict.id,
        kind,
        table: name,
        record: conflict.record.map(|_| or_deleted(table.and_then(|table| cell(&table.fields[0])))),
        field: conflict.field.map(|_| or_deleted(field.map(|field| field.name.clone()))),
        kept,
        other,
        own,
        cause,
        place: record.as_ref().map(|record| (conflict.table, record.id)),
    })
}

fn describe_field(field: &Field) -> String {
    let (settings, rules) = (&field.settings, &field.settings.rules);
    let unless_empty =
        |label: &str, text: &str| (!text.is_empty()).then(|| format!("{label} {text}"));
    let choices: Vec<_> = settings
        .choices
        .iter()
        .filter(|_| field.kind().has_choices())
        .map(|choice| choice.name.as_str())
        .collect();
    let parts = [
        Some(field.kind().name().to_owned()),
        unless_empty("of", &choices.join(" / ")),
        unless_empty("by default", &settings.default),
        rules.required.then(|| "required".to_owned()),
        rules.unique.then(|| "unique".to_owned()),
        unless_empty("from", &rules.min),
        unless_empty("up to", &rules.max),
        rules.min_length.map(|length| format!("at least {length} characters")),
        rules.max_length.map(|length| format!("at most {length} characters")),
        unless_empty("matching", &rules.pattern),
        rules.comparison.map(|_| "compared with another field".to_owned()),
        settings.is_bar.then(|| "with a bar".to_owned()),
    ];
    format!("{}: {}", field.name, Vec::from_iter(parts.into_iter().flatten()).join(", "))
}

fn describe_view(SavedView { name, view, .. }: &SavedView) -> String {
    let layout = match view.layout {
        Layout::Grid => "grid",
        Layout::List => "list",
        Layout::Gallery => "gallery",
    };
    let counts = [
        (view.query.conditions.len(), "filters"),
        (view.query.sort.len(), "sort keys"),
        (view.hidden.len(), "hidden fields"),
    ];
    let counts = counts
        .into_iter()
        .filter(|(count, _)| *count > 0)
        .map(|(count, what)| format!(", {what}: {count}"));
    format!("{name}: {layout}{}", String::from_iter(counts))
}
