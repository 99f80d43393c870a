//! Phrases that several screens need.

use kartei_core::{FieldId, Reader, Record, Table};

const MAX_EXCERPT_CHARS: usize = 120;
const MAX_SUBTITLE_VALUES: usize = 3;
const MAX_QUOTED_TEXTS: usize = 3;

/// Returns a record's title: an excerpt of its first field, or "Untitled" if that is blank.
pub(crate) fn record_title(reader: &Reader, table: &Table, record: &Record) -> String {
    let first_value = reader.show(&table.fields[0], record.cell(0));
    let title = excerpt(&first_value);
    if title.is_empty() { "Untitled".to_owned() } else { title }
}

/// Joins the first few values of a record, to distinguish records that have the same title.
pub(crate) fn record_subtitle(
    reader: &Reader,
    table: &Table,
    record: &Record,
    skipped_fields: &[FieldId],
) -> String {
    let mut values = Vec::new();
    for (index, field) in table.fields.iter().enumerate() {
        let is_shown_as_text = field.kind().presentation().cell.shows_text();
        if !is_shown_as_text || skipped_fields.contains(&field.id) {
            continue;
        }

        let value = excerpt(&reader.show(field, record.cell(index)));
        if !value.is_empty() {
            values.push(value);
        }
        if values.len() == MAX_SUBTITLE_VALUES {
            break;
        }
    }
    values.join(" · ")
}

/// The first line of a text, cut off if it is long.
pub(crate) fn excerpt(text: &str) -> String {
    let first_line = text.trim().chars().take_while(|&character| character != '\n');
    first_line.take(MAX_EXCERPT_CHARS).collect()
}

/// Lists texts for a sentence, as in `“a”, “b” and “c”` or `“a”, “b”, “c” and 2 more`.
pub(crate) fn quoted_list(texts: &[impl AsRef<str>]) -> String {
    let mut items = Vec::new();
    for text in texts.iter().take(MAX_QUOTED_TEXTS) {
        items.push(format!("“{}”", text.as_ref()));
    }
    if texts.len() > MAX_QUOTED_TEXTS {
        items.push(format!("{} more", texts.len() - MAX_QUOTED_TEXTS));
    }

    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}
