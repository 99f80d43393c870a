//! Writes what a source has sent, as far as it differs from the table.

use fixedbitset::FixedBitSet;
use foldhash::HashMap;
use rusqlite::Connection;

use super::fetched::{Extent, Fetched, Page};
use super::state::State;
use super::writing::Writing;
use crate::error::{Error, Result, SourceError};
use crate::id::{FieldId, RecordId, RowId, TableId};
use crate::import::Gathered;
use crate::limits::MAX_FIELDS;
use crate::links::LinkTargets;
use crate::schema::{Catalogue, Feed, Field, Source, Table, free_name, is_same_name};
use crate::storage::{RecordsById, existing_rows, last_row, layout};
use crate::value::{FieldType, Format};
use crate::write::Plan;

const GONE: &str = "Gone from source";

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct RefreshReport {
    pub added: usize,
    pub updated: usize,
    /// The records that the source had last time, and no longer has.
    pub gone: usize,
    pub warnings: Vec<String>,
}

/// A field that the source fills.
struct Mapping<'a> {
    field: &'a Field,
    /// Its column in what was fetched, and how that is written.
    column: Option<(usize, Format)>,
    /// The columns of the objects that it is within.
    parents: Vec<usize>,
    targets: Option<LinkTargets<'a>>,
}

/// `table` is the definition as it is, or as it begins if it `is_new`.
pub(super) fn apply(
    plan: &mut Plan,
    table: &Table,
    is_new: bool,
    fetched: &Fetched,
) -> Result<RefreshReport> {
    let source = table.source.as_ref().ok_or(SourceError::Changed)?;
    let reader = plan.reader();
    let snapshot = reader.snapshot()?;
    State::now(&snapshot, source, fetched.bookmark.clone())?.save(plan, table.id)?;
    // A source may consist of one record, but a list does not turn into one.
    if fetched.pages.iter().any(|page| page.is_lone_object)
        && (fetched.pages.len() > 1 || (!is_new && last_row(&snapshot, table.id)? > 1))
    {
        return Err(SourceError::NotAList.into());
    }
    let mut report =
        RefreshReport { warnings: fetched.remarks.clone(), ..RefreshReport::default() };
    let records = keyed(table.id, source, fetched, is_new, &mut report.warnings)?;
    if records.is_empty() {
        return Ok(report);
    }

    let mut after = with_new_columns(table, source, fetched, &mut report.warnings)?;
    // First, since whether any record has gone decides whether there is a field for that.
    let missing = if is_new || fetched.extent != Extent::All || fetched.is_incomplete {
        Vec::new()
    } else {
        missing_rows(&snapshot, table.id, &records)?
    };
    if !missing.is_empty()
        && !after.fields.iter().any(|field| field.settings.feed == Some(Feed::Gone))
    {
        add_field(&mut after, GONE, Feed::Gone, Format::of(FieldType::Boolean))?;
    }
    plan.define((!is_new).then_some(table), after.clone());
    if is_new {
        plan.execute(&layout::index_ids(table.id), []);
    }

    let mappings = mappings(&after, fetched, reader.catalogue(), &snapshot);
    let mut writing = Writing::begin(&snapshot, &after, is_new)?;
    for (id, versions) in records {
        let wanted = mappings.iter().map(|mapping| mapping.cell(&versions, fetched.extent));
        writing.put(id, wanted.collect::<Result<_>>()?, &mut report)?;
    }
    report.gone = writing.mark_gone(&snapshot, &missing)?;
    writing.finish(plan).map(|()| report)
}

/// Each key's record, with all that has come for it, the latest last.
fn keyed<'a>(
    table: TableId,
    source: &Source,
    fetched: &'a Fetched,
    is_new: bool,
    warnings: &mut Vec<String>,
) -> Result<Vec<(RecordId, Vec<Gathered<'a>>)>> {
    let (names, is_whole) = (fetched.gathering.names(), fetched.extent == Extent::All);
    let column = key_column(names, source);
    let keys: Vec<_> = fetched
        .gathering
        .records()
        .map(|record| record.cell(column?).map(str::trim).filter(|key| !key.is_empty()))
        .collect();
    // An error that comes as a page of JSON or text reads as records without keys.
    let lacks_keys = |keys: &[Option<&str>]| !keys.is_empty() && keys.iter().all(Option::is_none);
    let is_foreign = |page: &Page| {
        lacks_keys(&keys[page.records.clone()])
            || page.columns.as_ref().is_some_and(|own| key_column(own, source).is_none())
    };
    if fetched.pages.iter().any(is_foreign) || (is_new && lacks_keys(&keys)) {
        return Err(SourceError::NoKey { key: source.key.clone(), known: names.to_vec() }.into());
    } else if is_whole && keys.is_empty() {
        return Err(SourceError::NoRecords.into());
    }

    let (mut records, mut places) = (Vec::<(_, Vec<_>)>::new(), HashMap::default());
    for (key, record) in keys
        .iter()
        .zip(fetched.gathering.records())
        .filter_map(|(key, record)| Some(((*key)?, record)))
    {
        let place = *places.entry(key).or_insert(records.len());
        if place == records.len() {
            records.push((RecordId::derived(table, key), Vec::new()));
        }
        records[place].1.push(record);
    }
    let keyless = keys.iter().filter(|key| key.is_none()).count();
    let (left_out, repeated) = (keyless + fetched.skipped, keys.len() - keyless - records.len());
    warnings.extend(
        (left_out > 0).then(|| format!("Left out for lack of “{}”: {left_out}.", source.key)),
    );
    warnings.extend((is_whole && repeated > 0).then(|| {
        format!("Replaced by a later record with the same “{}”: {repeated}.", source.key)
    }));
    Ok(records)
}

fn key_column(names: &[String], source: &Source) -> Option<usize> {
    names
        .iter()
        .position(|name| *name == source.key)
        .or_else(|| names.iter().position(|name| is_same_name(name, &source.key)))
}

/// Adds a field for each column that is new, and lets integers become decimals when those arrive.
fn with_new_columns(
    table: &Table,
    source: &Source,
    fetched: &Fetched,
    warnings: &mut Vec<String>,
) -> Result<Table> {
    let (mut table, mut source, gathering) = (table.clone(), source.clone(), &fetched.gathering);
    let key = key_column(gathering.names(), &source);
    for (column, name) in gathering.names().iter().enumerate() {
        let (feed, format) = (Feed::Column(name.clone()), gathering.format(column, None));
        let has_keyed_cells = || {
            gathering.records().any(|record| {
                record.cell(column).and(key.and_then(|key| record.cell(key))).is_some()
            })
        };
        if let Some(field) =
            table.fields.iter_mut().find(|field| field.settings.feed.as_ref() == Some(&feed))
        {
            if (field.kind(), format.kind) == (FieldType::Integer, FieldType::Decimal) {
                field.format = format;
            }
        } else if !source.columns.contains(name)
            && has_keyed_cells()
            && !gathering.is_bare_parent(column, &source.columns)
        {
            warnings.extend(gathering.has_doubtful_dates(column).then(|| format!("The dates in “{name}” could be day-first or month-first, so they stay text. Change the field's type to choose.")));
            add_field(&mut table, name, feed, format)?;
            source.columns.push(name.clone());
        }
    }
    Ok(Table { source: Some(source.into()), ..table })
}

fn add_field(table: &mut Table, name: &str, feed: Feed, format: Format) -> Result<()> {
    let mut field =
        Field::new(free_name(name, |name| table.field_named(name).is_ok()), format.kind);
    (field.id, field.format) = (FieldId::derived(table.id, &serde_json::to_string(&feed)?), format);
    field.settings.feed = Some(feed);
    *table = table.with_field(field);
    if table.fields.len() > MAX_FIELDS { Err(Error::TooManyFields) } else { Ok(()) }
}

fn missing_rows<T>(
    connection: &Connection,
    table: TableId,
    records: &[(RecordId, T)],
) -> Result<Vec<RowId>> {
    let (mut stored, mut missing): (_, FixedBitSet) =
        (RecordsById::new(connection, table, &[])?, existing_rows(connection, table)?);
    for (id, _) in records {
        stored.read(*id)?.into_iter().for_each(|record| missing.remove(record.row.index()));
    }
    Ok(RowId::all_in(&missing).collect())
}

fn mappings<'a>(
    table: &'a Table,
    fetched: &Fetched,
    catalogue: &'a Catalogue,
    connection: &'a Connection,
) -> Vec<Mapping<'a>> {
    let mappings = table.fields.iter().filter(|field| field.is_fed()).map(|field| {
        let name =
            if let Some(Feed::Column(name)) = &field.settings.feed { Some(name) } else { None };
        let column = fetched.gathering.names().iter().position(|own| Some(own) == name);
        let parents = name.map(|name| fetched.gathering.parents_of(name)).unwrap_or_default();
        let column =
            column.map(|column| (column, fetched.gathering.format(column, Some(field.format))));
        Mapping { field, column, parents, targets: LinkTargets::of(field, catalogue, connection) }
    });
    mappings.collect()
}

impl Mapping<'_> {
    /// A message changes only what it mentions. In a whole list, what is not mentioned is blank.
    fn cell(&self, versions: &[Gathered], extent: Extent) -> Result<Option<String>> {
        let blanks = extent == Extent::All || self.field.settings.feed == Some(Feed::Gone);
        let counting = if blanks { &versions[versions.len() - 1..] } else { versions };
        let found = counting.iter().rev().find_map(|version| {
            let own =
                self.column.and_then(|(column, format)| Some((version.cell(column)?, format)));
            own.or_else(|| {
                self.parents
                    .iter()
                    .any(|&parent| version.cell(parent).is_some())
                    .then_some(("", self.field.format))
            })
        });
        let Some((cell, format)) = found else { return Ok(blanks.then(String::new)) };
        let stored = crate::links::adopt(self.field, self.targets.as_ref(), cell, format)?;
        Ok(Some(stored.into_owned()))
    }
}
