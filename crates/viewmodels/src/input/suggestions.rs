//! The values that an input offers: a field's choices, or records to link to.

use kartei_core::{
    Colour, Condition, Field, Link, Monitor, Operator, Query, Reader, Reference, Result, RowId,
    Table, fold, query,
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
    /// What the cell holds once this suggestion is picked.
    #[serde(skip)]
    pub(super) cell: String,
}

/// A search for records in a link's target table.
pub(super) struct RecordSearch {
    pub(super) link: Link,
    /// An empty text finds all records.
    pub(super) text: String,
    /// The input's current cell text. The record that it links to is marked as chosen.
    pub(super) chosen_cell: String,
}

/// How well a label matches what was typed, with the best first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Relevance {
    Equal,
    StartsWith,
    Other,
}

/// Returns the last name in `text` if it is not one of the field's choices. The user is still
/// typing that name, so it filters the suggestions.
pub(super) fn unfinished_choice<'a>(field: &Field, text: &'a str) -> Option<&'a str> {
    field.kind().choices_in(text).last().filter(|name| field.choice(name).is_none())
}

/// The field's choices that match what is being typed into `text`.
pub(super) fn choices(field: &Field, text: &str) -> Vec<Suggestion> {
    let mut chosen: Vec<_> = field.kind().choices_in(text).collect();
    let unfinished = unfinished_choice(field, text);
    if unfinished.is_some() {
        chosen.pop();
    }
    let search = fold(unfinished.unwrap_or_default());

    let mut suggestions = Vec::new();
    for choice in &field.settings.choices {
        let name = choice.name.as_str();
        if !fold(name).contains(&search) {
            continue;
        }
        suggestions.push(Suggestion {
            label: name.to_owned(),
            detail: String::new(),
            colour: Some(choice.colour),
            is_chosen: chosen.contains(&name),
            cell: if field.kind().is_list() { toggled(&chosen, name) } else { name.to_owned() },
        });
    }
    sort_by_relevance(&mut suggestions, &search);
    suggestions
}

/// Removes `name` from `chosen` if it is there, or else adds it. Returns the resulting cell text.
fn toggled(chosen: &[&str], name: &str) -> String {
    let mut names = chosen.to_vec();
    if names.contains(&name) {
        names.retain(|&other| other != name);
    } else {
        names.push(name);
    }
    names.join(", ")
}

impl RecordSearch {
    /// Returns the records that contain the text in any field. Matches in the key field come first.
    pub(super) fn run(&self, reader: &Reader, monitor: &Monitor) -> Result<Vec<Suggestion>> {
        let Ok(table) = reader.catalogue().table(self.link.table) else {
            return Ok(Vec::new());
        };
        let key_index = table.position(self.link.key)?;
        let key = &table.fields[key_index];
        let rows = self.find_rows(reader, table, key, monitor)?;

        let mut suggestions = Vec::new();
        for record in reader.records(table, &rows)? {
            let value = key.format.read(record.cell(key_index));
            let cell = Reference::to_record(&value.shown(), record.id);
            suggestions.push(Suggestion {
                label: reader.notation().show_for_editing(value).into_owned(),
                detail: record_subtitle(reader, table, &record, &[key.id]),
                colour: None,
                is_chosen: cell == self.chosen_cell,
                cell,
            });
        }
        sort_by_relevance(&mut suggestions, &fold(&self.text));
        Ok(suggestions)
    }

    /// Runs increasingly broad queries until `MAX_RECORDS` rows are found: the key equals the text,
    /// the key contains it, any field contains it.
    fn find_rows(
        &self,
        reader: &Reader,
        table: &Table,
        key: &Field,
        monitor: &Monitor,
    ) -> Result<Vec<RowId>> {
        let mut queries = Vec::new();
        if !self.text.is_empty() {
            let operand = reader.notation().read(key.format, &self.text);
            for operator in [Operator::Equals, Operator::Contains] {
                queries.push(Query::matching([Condition::new(key.id, operator, &*operand)]));
            }
        }
        queries.push(Query { search: self.text.clone(), ..Query::default() });

        let mut rows = Vec::new();
        for next_query in queries {
            for &row in query::select(reader, table.id, &next_query, monitor)?.rows.iter() {
                if !rows.contains(&row) {
                    rows.push(row);
                }
                if rows.len() == MAX_RECORDS {
                    return Ok(rows);
                }
            }
        }
        Ok(rows)
    }
}

/// Sorts the best matches first. The sort is stable, and does nothing if the search is empty.
fn sort_by_relevance(suggestions: &mut [Suggestion], folded_search: &str) {
    if folded_search.is_empty() {
        return;
    }
    suggestions.sort_by_cached_key(|suggestion| {
        let label = fold(&suggestion.label);
        if label == folded_search {
            Relevance::Equal
        } else if label.starts_with(folded_search) {
            Relevance::StartsWith
        } else {
            Relevance::Other
        }
    });
}
