//! Incoming tables and views. Whatever is mended here is pending like any other change.

use std::collections::{BTreeMap, HashMap};

use rusqlite::Connection;

use super::conversions::follow_definition;
use crate::error::{Result, SyncError};
use crate::history::Change;
use crate::id::{FieldId, RecordId, TableId};
use crate::links::is_misread;
use crate::schema::merge::{Outcome, Overruled, Versions, make_distinct};
use crate::schema::{Catalogue, SavedView, Table};
use crate::sync::batch::Definitions;
use crate::sync::conflict::{Conflict, Other};
use crate::sync::{ledger, pending};
use crate::write::Plan;

pub(super) fn merge(
    plan: &mut Plan,
    connection: &Connection,
    incoming: &Definitions,
) -> Result<Vec<Conflict>> {
    let (reader, mut conflicts) = (plan.reader(), Vec::new());
    let (catalogue, mut shared, mut merged) =
        (reader.catalogue(), ledger::tables(connection)?, Vec::new());
    for (id, theirs) in &incoming.tables {
        if theirs.as_ref().is_some_and(|table| table.id != *id || table.fields.is_empty()) {
            return Err(SyncError::Unreadable("a table is malformed".to_owned()).into());
        }
        let base = shared.remove(id);
        let versions = Versions {
            base: base.as_ref(),
            mine: catalogue.table(*id).ok().map(|table| &**table),
            theirs: theirs.as_ref(),
        };
        merged.push((*id, merge_table(connection, *id, &versions, &mut conflicts)?));
        shared.extend(theirs.clone().map(|table| (*id, table)));
    }
    for table in merged.iter().filter_map(|(_, table)| table.as_ref()) {
        follow_definition(plan, connection, table)?;
    }
    redefine(plan, &shared, merged);
    merge_views(plan, connection, catalogue, incoming, &mut conflicts)?;
    Ok(conflicts)
}

fn merge_table(
    connection: &Connection,
    id: TableId,
    versions: &Versions<Table>,
    conflicts: &mut Vec<Conflict>,
) -> Result<Option<Table>> {
    let edits = edits_at_stake(connection, versions)?;
    let mut note = |field: Option<FieldId>, other: Other| {
        let concerned =
            edits.iter().filter(|(edited, _)| field.is_none_or(|field| field == **edited));
        let cells: Vec<_> = concerned
            .flat_map(|(&field, records)| {
                records.iter().map(move |&record| (Some(record), Some(field)))
            })
            .collect();
        let is_about_edits = other.meets_edits() && !cells.is_empty();
        let places = if is_about_edits { cells } else { vec![(None, field)] };
        let link = field.and_then(|field| versions.mine?.field(field).ok()?.link());
        for (record, field) in places {
            conflicts.push(Conflict { link, ..Conflict::new(id, record, field, other.clone()) });
        }
    };
    let is_in_use = match (versions.mine, versions.theirs) {
        (Some(mine), None) => {
            !edits.is_empty()
                || (mine.source.is_none() && pending::has_new_records(connection, id)?)
        }
        _ => false,
    };
    let (mine, theirs) = match versions.outcome(is_in_use) {
        Outcome::Settled(table) => return Ok(table.cloned()),
        Outcome::Rescued(table) => {
            note(None, Other::DeleteTable);
            return Ok(Some(table.clone()));
        }
        Outcome::Both(mine, theirs) => (mine, theirs),
    };

    let (table, overruled) =
        Table::merged(versions.base, mine, theirs, &edits.keys().copied().collect());
    for overruled in overruled {
        match overruled {
            Overruled::Name(name) => note(None, Other::TableName(name)),
            Overruled::Field(field) => note(Some(field.id), Other::Field(field)),
            Overruled::Deletion(field) => note(Some(field), Other::DeleteField),
        }
    }
    for field in mine.fields.iter().filter(|field| edits.contains_key(&field.id)) {
        if table.field(field.id).is_ok_and(|merged| merged.format != field.format) {
            note(Some(field.id), Other::Format(field.format));
        }
    }
    Ok(Some(table))
}

/// The pending edits in fields that the other side has deleted, or retyped so that they are misread.
fn edits_at_stake(
    connection: &Connection,
    versions: &Versions<Table>,
) -> Result<BTreeMap<FieldId, Vec<RecordId>>> {
    let (Some(base), Some(mine)) = (versions.base, versions.mine) else {
        return Ok(BTreeMap::new());
    };
    let mut edits = BTreeMap::new();
    for field in &base.fields {
        let theirs = versions.theirs.and_then(|theirs| theirs.field(field.id).ok());
        if theirs.is_none_or(|theirs| theirs.format != field.format) {
            let Ok(own) = mine.field(field.id) else { continue };
            let is_at_stake =
                |cell: &str| theirs.is_none_or(|theirs| is_misread(cell, own, theirs));
            edits.insert(field.id, pending::edited_in(connection, mine, field.id, is_at_stake)?);
        }
    }
    edits.retain(|_, records| !records.is_empty());
    Ok(edits)
}

/// Replaces tables, and mends what that upsets. Names that the server has go before others.
pub(super) fn redefine(
    plan: &mut Plan,
    shared: &BTreeMap<TableId, Table>,
    changed: Vec<(TableId, Option<Table>)>,
) {
    let reader = plan.reader();
    let mut tables: Vec<_> =
        reader.catalogue().tables.iter().map(|table| Table::clone(table)).collect();
    for (id, table) in changed {
        let place = tables.iter().position(|table| table.id == id);
        tables.splice(place.map_or(tables.len()..tables.len(), |place| place..place + 1), table);
    }
    make_distinct(
        &mut tables,
        |table| &mut table.name,
        |table| shared.get(&table.id).is_some_and(|shared| shared.name == table.name),
    );

    let fields: HashMap<_, Vec<_>> =
        tables.iter().map(|table| (table.id, table.field_ids().collect())).collect();
    for table in &mut tables {
        for settings in table.fields.iter_mut().map(|field| &mut field.settings) {
            settings
                .rules
                .comparison
                .take_if(|comparison| !fields[&table.id].contains(&comparison.field));
            if let Some(link) = &mut settings.link
                && let Some(there) =
                    fields.get(&link.table).filter(|there| !there.contains(&link.key))
            {
                link.key = there[0];
            }
        }
    }
    plan.replace_tables(tables);
}

fn merge_views(
    plan: &mut Plan,
    connection: &Connection,
    catalogue: &Catalogue,
    incoming: &Definitions,
    conflicts: &mut Vec<Conflict>,
) -> Result<()> {
    let (mut shared, mut views) = (ledger::views(connection)?, catalogue.views.clone());
    for (id, theirs) in &incoming.views {
        let base = shared.remove(id);
        let versions = Versions {
            base: base.as_ref(),
            mine: catalogue.view(*id).ok(),
            theirs: theirs.as_ref(),
        };
        let (view, other) = match versions.outcome(false) {
            Outcome::Settled(view) => (view.cloned(), None),
            Outcome::Rescued(view) => (Some(view.clone()), Some(Other::DeleteView(*id))),
            Outcome::Both(mine, theirs) => {
                let (view, other) = (
                    SavedView::merged(versions.base, mine, theirs),
                    SavedView::merged(versions.base, theirs, mine),
                );
                (Some(view.clone()), (view != other).then(|| Other::View(other.into())))
            }
        };
        conflicts.extend(
            view.as_ref()
                .zip(other)
                .map(|(view, other)| Conflict::new(view.table, None, None, other)),
        );
        views.retain(|view| view.id != *id);
        views.extend(view);
        shared.extend(theirs.clone().map(|view| (*id, view)));
    }

    views.sort_by_key(|view| view.table);
    for of_table in views.chunk_by_mut(|a, b| a.table == b.table) {
        make_distinct(
            of_table,
            |view| &mut view.name,
            |view| shared.get(&view.id).is_some_and(|shared| shared.name == view.name),
        );
    }
    for gone in catalogue.views.iter().filter(|old| views.iter().all(|view| view.id != old.id)) {
        plan.change(Change::view(gone.table, Some(gone.clone()), None));
    }
    for view in views.into_iter().filter(|view| catalogue.view(view.id).ok() != Some(view)) {
        plan.change(Change::view(view.table, catalogue.view(view.id).ok().cloned(), Some(view)));
    }
    Ok(())
}
