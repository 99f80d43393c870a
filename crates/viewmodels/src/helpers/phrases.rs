//! Phrases that several screens need.

use kartei_core::{FieldId, FieldType, Reader, Record, Table};

/// What a record goes by: its first field.
pub(crate) fn record_title(reader: &Reader, table: &Table, record: &Record) -> String {
    let title = excerpt(&reader.show(&table.fields[0], record.cell(0)));
    if title.is_empty() { "Untitled".to_owned() } else { title }
}

/// The first few values of a record, to tell it from others with the same title.
pub(crate) fn record_subtitle(
    reader: &Reader,
    table: &Table,
    record: &Record,
    without: &[FieldId],
) -> String {
    let fields = table.fields.iter().enumerate().filter(|(_, field)| {
        !without.contains(&field.id)
            && !matches!(field.kind(), FieldType::Image | FieldType::Boolean)
    });
    let texts = fields.map(|(index, field)| excerpt(&reader.show(field, record.cell(index))));
    let texts = texts.filter(|text| !text.is_empty());
    texts.take(3).collect::<Vec<_>>().join(" · ")
}

pub(crate) fn excerpt(text: &str) -> String {
    text.trim().chars().take_while(|&c| c != '\n').take(120).collect()
}

/// Such as `“a”, “b” and “c”`, or `“a”, “b”, “c” and 2 more`.
pub(crate) fn quoted_list(texts: &[impl AsRef<str>]) -> String {
    const MAX_QUOTED: usize = 3;
    let mut items: Vec<_> =
        texts.iter().take(MAX_QUOTED).map(|text| format!("“{}”", text.as_ref())).collect();
    if texts.len() > MAX_QUOTED {
        items.push(format!("{} more", texts.len() - MAX_QUOTED));
    }
    match items.split_last() {
        Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}
