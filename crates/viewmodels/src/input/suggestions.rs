//! The values that an input offers: a field's choices, or records to link to.

use kartei_core::{
    Colour, Condition, Field, FieldType, Link, Monitor, Operator, Query, Reader, Reference, Result,
    fold,
};
use serde::Serialize;
use specta::Type;

use crate::helpers::record_subtitle;

const MAX_RECORDS: usize = 50;

#[derive(Serialize, Type)]
#[serde(rename_all = "camelCase")]
pub(super) struct Suggestion {
    label: String,
    detail: String,
    colour: Option<Colour>,
    pub(super) is_chosen: bool,
    /// What the cell holds once this is picked.
    #[serde(skip)]
    pub(super) cell: String,
}

/// The part of `text` that is not a whole choice yet, and so narrows those that are offered.
pub(super) fn unfinished_choice<'a>(field: &Field, text: &'a str) -> Option<&'a str> {
    field.kind().choices_in(text).last().filter(|name| field.choice(name).is_none())
}

pub(super) fn choices(field: &Field, text: &str) -> Vec<Suggestion> {
    let (mut chosen, typed): (Vec<_>, _) =
        (field.kind().choices_in(text).collect(), unfinished_choice(field, text));
    chosen.truncate(chosen.len() - usize::from(typed.is_some()));
    let needle = fold(typed.unwrap_or_default());
    let mut offered: Vec<_> = field
        .settings
        .choices
        .iter()
        .filter(|choice| fold(&choice.name).contains(&*needle))
        .collect();
    offered.sort_by_cached_key(|choice| nearness(&choice.name, &needle));
    let suggestions = offered.into_iter().map(|choice| {
        let is_chosen = chosen.contains(&choice.name.as_str());
        let cell = if field.kind() == FieldType::MultipleChoice {
            let others = chosen.iter().copied().filter(|&name| name != choice.name);
            others
                .chain((!is_chosen).then_some(choice.name.as_str()))
                .collect::<Vec<_>>()
                .join(", ")
        } else {
            choice.name.clone()
        };
        Suggestion {
            label: choice.name.clone(),
            detail: String::new(),
            colour: Some(choice.colour),
            is_chosen,
            cell,
        }
    });
    suggestions.collect()
}

/// The records that have `search` in any field, those that have it in their key first.
pub(super) fn records(
    reader: &Reader,
    link: Link,
    search: &str,
    chosen: &str,
    monitor: &Monitor,
) -> Result<Vec<Suggestion>> {
    let Ok(table) = reader.catalogue().table(link.table) else { return Ok(Vec::new()) };
    let key = table.position(link.key)?;
    let operand = reader.notation().read(table.fields[key].format, search);
    let by_key = |operator| Query::matching([Condition::new(link.key, operator, &*operand)]);
    let by_key = [Operator::Equals, Operator::Contains]
        .map(by_key)
        .into_iter()
        .filter(|_| !search.is_empty());
    let mut rows = Vec::new();
    for query in by_key.chain([Query { search: search.to_owned(), ..Query::default() }]) {
        if rows.len() < MAX_RECORDS {
            let found = kartei_core::query::select(reader, table.id, &query, monitor)?.rows;
            let new: Vec<_> = found
                .iter()
                .filter(|row| !rows.contains(*row))
                .take(MAX_RECORDS - rows.len())
                .copied()
                .collect();
            rows.extend(new);
        }
    }
    let suggestions = reader.records(table, &rows)?.into_iter().map(|record| {
        let value = table.fields[key].format.read(record.cell(key));
        let label = reader.notation().show_for_editing(value).into_owned();
        let cell = Reference::to_record(&value.shown(), record.id);
        Suggestion {
            detail: record_subtitle(reader, table, &record, &[link.key]),
            colour: None,
            is_chosen: cell == chosen,
            label,
            cell,
        }
    });
    let (mut suggestions, needle) = (suggestions.collect::<Vec<_>>(), fold(search));
    suggestions.sort_by_cached_key(|suggestion| nearness(&suggestion.label, &needle));
    Ok(suggestions)
}

/// Sorts the label that is `needle` before those that start with it, and those before the rest.
fn nearness(label: &str, needle: &str) -> (bool, bool) {
    let label = fold(label);
    (!needle.is_empty() && label != needle, !label.starts_with(needle))
}
