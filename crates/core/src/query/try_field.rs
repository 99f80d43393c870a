//! Previewing a field's new definition on its cells, without writing anything.

use std::collections::HashMap;

use super::flags::flagged_rows;
use crate::cache::TableCache;
use crate::error::Result;
use crate::links::Conversion;
use crate::monitor::Monitor;
use crate::read::Reader;
use crate::schema::{Check, Choice, Field, Rules, Table};
use crate::value::{Reference, Value};

const MAX_EXAMPLES: usize = 3;
const MAX_EXAMPLE_CHARACTERS: usize = 40;

/// What a field's new definition would flag.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct FieldPreview {
    /// How many cells are not blank.
    pub filled: usize,
    /// How many cells would not fit the field.
    pub misfits: usize,
    /// The first few distinct misfits, shortened.
    pub examples: Vec<String>,
    /// How many cells would fit, but break a rule.
    pub rule_breakers: usize,
}

/// The result of checking one dictionary entry against the new definition.
struct EntryCheck {
    is_filled: bool,
    fits: bool,
}

/// Previews `field` as a replacement for the table's field with the same id, or as a new field.
/// `renamed_choices` has each renamed choice's old and new name.
pub fn try_field(
    reader: &Reader,
    table: &Table,
    field: &Field,
    renamed_choices: &[(String, String)],
) -> Result<FieldPreview> {
    let changed_table = table.with_field(field.clone());
    let check = Check::new(&changed_table, changed_table.position(field.id)?);
    let mut cache = load_converted(reader, table, &check, renamed_choices)?;
    let flagged = flagged_rows(&mut cache, &check, &Monitor::default())?;

    let column = cache.column(field.id)?;
    let entry_checks = column.dictionary.map_from(0, |cell| {
        let value = field.format.read(cell);
        EntryCheck { is_filled: value != Value::Blank, fits: field.fits(value) }
    });

    let mut preview = FieldPreview::default();
    for row in cache.existing_rows() {
        let entry = &entry_checks[column.code(row)];
        preview.filled += usize::from(entry.is_filled);
        if entry.fits {
            preview.rule_breakers += usize::from(flagged.contains(row.index()));
        } else {
            preview.add_misfit(column.cell(row));
        }
    }
    Ok(preview)
}

impl FieldPreview {
    fn add_misfit(&mut self, cell: &str) {
        self.misfits += 1;
        if self.examples.len() < MAX_EXAMPLES {
            let example: String = cell.chars().take(MAX_EXAMPLE_CHARACTERS).collect();
            if !self.examples.contains(&example) {
                self.examples.push(example);
            }
        }
    }
}

/// Suggests choices for a field that is being changed to a choice type. Returns its most frequent
/// values, in sorted order.
pub fn suggest_choices(reader: &Reader, table: &Table, field: &Field) -> Result<Vec<Choice>> {
    let changed_table = table.with_field(field.clone());
    let check = Check::new(&changed_table, changed_table.position(field.id)?);
    let cache = load_converted(reader, table, &check, &[])?;
    let column = cache.column(field.id)?;

    let mut counts = HashMap::<&str, usize>::new();
    for row in cache.existing_rows() {
        for name in field.kind().choices_in(column.cell(row)) {
            *counts.entry(name).or_default() += 1;
        }
    }
    Ok(Choice::most_frequent(counts))
}

/// Loads a temporary cache, and converts the column to the new definition in `check`. `table` is
/// the saved table, without that change.
fn load_converted(
    reader: &Reader,
    table: &Table,
    check: &Check,
    renamed_choices: &[(String, String)],
) -> Result<TableCache> {
    let new_field = check.field();
    let old_field = table.field(new_field.id).ok();

    let mut stored_fields = Vec::new();
    if old_field.is_some() {
        stored_fields.push(new_field.id);
    }
    if let Some(other_field) = check.compared_with() {
        stored_fields.push(other_field);
    }
    let mut snapshot = reader.snapshot()?;
    let mut cache = TableCache::default();
    cache.load(&mut snapshot, table, &stored_fields, &Monitor::default())?;

    let catalogue = reader.catalogue();
    let old_field = old_field.unwrap_or(new_field);
    let conversion = Conversion::new(old_field, new_field, renamed_choices, catalogue, &snapshot);
    let column = cache.redefine_column(new_field);
    // A link that the conversion creates always has a valid target, so only the rules need its
    // current label. Skipping the labels avoids reading the linked table a second time.
    let has_old_links =
        column.dictionary.map_from(0, |cell| Reference::parse(cell).is_some()).contains(&true);
    let needs_labels = has_old_links || new_field.settings.rules != Rules::default();

    if conversion.is_needed() {
        column.dictionary.rewrite_from(0, |cell| conversion.convert(cell))?;
    }
    // Free the conversion first. It may hold all keys of the linked table, and the labels take as
    // much memory again.
    drop(conversion);
    if needs_labels {
        column.refresh_link_labels(new_field, catalogue, &snapshot)?;
    }
    Ok(cache)
}
