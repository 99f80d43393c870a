//! Phrases that several screens need.

use kartei_core::{FieldId, FieldType, Record, Table};
use serde::Serialize;
use specta::Type;

/// An entry of a drop-down list.
#[derive(Serialize, Type)]
pub(crate) struct Item<V> {
    pub(crate) value: V,
    pub(crate) label: String,
}

impl<V> Item<V> {
    pub(crate) fn new(value: V, label: impl Into<String>) -> Self {
        Self { value, label: label.into() }
    }
}

/// Such as "1 record" or "12,000 records".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    let mut digits = count.to_string();
    for comma in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(comma, ',');
    }
    format!("{digits} {noun}{}", if count == 1 { "" } else { "s" })
}

/// What a record goes by: its first field.
pub(crate) fn title(table: &Table, record: &Record) -> String {
    let title = excerpt(&table.fields[0].format.read(record.cell(0)).shown());
    if title.is_empty() { "Untitled".to_owned() } else { title }
}

/// The first few values of a record, to tell it from others with the same title.
pub(crate) fn subtitle(table: &Table, record: &Record, without: &[FieldId]) -> String {
    let values = table.fields.iter().zip(table.values(record)).filter(|(field, _)| {
        !without.contains(&field.id)
            && !matches!(field.kind(), FieldType::Image | FieldType::Boolean)
    });
    let texts = values.map(|(_, value)| excerpt(&value.shown())).filter(|text| !text.is_empty());
    texts.take(3).collect::<Vec<_>>().join(" · ")
}

fn excerpt(text: &str) -> String {
    text.trim().chars().take_while(|&c| c != '\n').take(120).collect()
}
