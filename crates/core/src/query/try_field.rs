//! Trying a field's new definition on its cells, without writing anything.

use std::collections::HashMap;

use super::flags::flagged;
use crate::cache::TableCache;
use crate::error::Result;
use crate::links::Conversion;
use crate::monitor::Monitor;
use crate::read::Reader;
use crate::schema::{Check, Choice, Field, Table};
use crate::value::Value;

const MAX_EXAMPLES: usize = 3;

/// What would be flagged.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Trial {
    /// The cells that are not blank.
    pub filled: usize,
    pub misfits: usize,
    /// Different ones among the misfits.
    pub examples: Vec<String>,
    /// The other cells that would break a rule.
    pub rule_breakers: usize,
}

/// Tries `field` in the place of the table's field with that id.
pub fn try_field(
    reader: &Reader,
    table: &Table,
    field: &Field,
    renamed_choices: &[(String, String)],
) -> Result<Trial> {
    let tried = table.with_field(field.clone());
    let check = Check::new(&tried, tried.position(field.id)?);
    let mut cache = converted(reader, table, &check, renamed_choices)?;
    let (flags, mut trial) = (flagged(&mut cache, &check, &Monitor::default())?, Trial::default());
    let column = cache.column(field.id)?;
    let verdicts = column.dictionary.map(0, |cell| {
        let value = field.format.read(cell);
        (value != Value::Blank, field.fits(value))
    });
    for row in cache.existing_rows() {
        let (is_filled, fits) = verdicts[column.code(row)];
        trial.filled += usize::from(is_filled);
        trial.misfits += usize::from(!fits);
        trial.rule_breakers += usize::from(fits && flags[row.index()]);
        if !fits && trial.examples.len() < MAX_EXAMPLES {
            let example: String = column.cell(row).chars().take(40).collect();
            if !trial.examples.contains(&example) {
                trial.examples.push(example);
            }
        }
    }
    Ok(trial)
}

/// Choices for a field that is to have some: its most frequent values, in sorted order.
pub fn suggest_choices(reader: &Reader, table: &Table, field: &Field) -> Result<Vec<Choice>> {
    let tried = table.with_field(field.clone());
    let cache = converted(reader, table, &Check::new(&tried, tried.position(field.id)?), &[])?;
    let (column, mut counts) = (cache.column(field.id)?, HashMap::<&str, usize>::new());
    for name in cache.existing_rows().flat_map(|row| field.kind().choices_in(column.cell(row))) {
        *counts.entry(name).or_default() += 1;
    }
    Ok(Choice::most_frequent(counts))
}

/// A cache of its own, with the cells that the checked field would have.
fn converted(
    reader: &Reader,
    table: &Table,
    check: &Check,
    renamed_choices: &[(String, String)],
) -> Result<TableCache> {
    let (field, mut snapshot, mut cache) =
        (check.field(), reader.snapshot()?, TableCache::default());
    let before = table.field(field.id).ok();
    let stored: Vec<_> =
        before.map(|field| field.id).into_iter().chain(check.compared_with()).collect();
    cache.load(&mut snapshot, table, &stored, &Monitor::default())?;
    let conversion = Conversion::new(
        before.unwrap_or(field),
        field,
        renamed_choices,
        reader.catalogue(),
        &snapshot,
    );
    let column = cache.adopt(field);
    if conversion.is_needed() {
        column.dictionary.rewrite_from(0, |cell| conversion.convert(cell))?;
    }
    column.refresh_links(field, reader.catalogue(), &snapshot)?;
    Ok(cache)
}
