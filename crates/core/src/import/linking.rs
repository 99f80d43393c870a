//! Turns columns of staged tables into links. That waits until all tables are staged, since a link
//! may lead to a later one, or to its own.

use std::sync::Arc;

use rusqlite::Connection;

use super::load::StagedTable;
use super::{LinkTarget, Warning};
use crate::database::Database;
use crate::error::Result;
use crate::links::LinkTargets;
use crate::monitor::Monitor;
use crate::schema::{Catalogue, Link};
use crate::storage::{last_row, scan_all_cells};
use crate::value::FieldType;

/// A batch is one transaction, and an edit may have to wait for it.
const CELLS_PER_BATCH: usize = 8_192;

/// A field that is to be a link, by its position in one of the staged tables.
struct LinkField {
    table: usize,
    field: usize,
    link: Link,
}

pub(super) fn link_all(
    staged: &mut [StagedTable],
    database: &Database,
    monitor: &Monitor,
) -> Result<()> {
    let fields = link_fields(staged);
    for (index, LinkField { table, field, link }) in fields.iter().enumerate() {
        let [start, end] = [index, index + 1].map(|done| done as f32 / fields.len() as f32);
        // Made anew for each field, since a key may itself have become a link by now.
        let mut tables = database.catalogue().tables.clone();
        tables.extend(staged.iter().map(|staged| Arc::new(staged.table.clone())));
        let catalogue = Catalogue { tables, views: Vec::new() };

        let staged = &mut staged[*table];
        let definition = &mut staged.table.fields[*field];
        definition.format.kind = FieldType::Link;
        definition.settings.link = Some(*link);
        let reader = database.reader();
        link_cells(staged, *field, &catalogue, &*reader.snapshot()?, &monitor.step(start, end))?;
    }
    for staged in staged {
        for (plan, field) in staged.plans.iter().zip(&staged.table.fields) {
            if plan.link.is_some() && field.link().is_none() {
                staged.warnings.push(Warning::MissingLinkTarget(field.name.clone()));
            }
        }
    }
    Ok(())
}

fn link_fields(staged: &[StagedTable]) -> Vec<LinkField> {
    let resolve = |target| match target {
        LinkTarget::Existing(link) => Some(link),
        LinkTarget::Imported { sheet, column } => {
            let other = staged.iter().find(|other| other.sheet == sheet)?;
            let position = other.plans.iter().position(|plan| plan.column == column)?;
            Some(Link { table: other.table.id, key: other.table.fields[position].id })
        }
    };
    let mut fields = Vec::new();
    for (table, own) in staged.iter().enumerate() {
        for (field, plan) in own.plans.iter().enumerate() {
            fields.extend(plan.link.and_then(resolve).map(|link| LinkField { table, field, link }));
        }
    }
    fields
}

fn link_cells(
    staged: &mut StagedTable,
    position: usize,
    catalogue: &Catalogue,
    connection: &Connection,
    monitor: &Monitor,
) -> Result<()> {
    let field = &staged.table.fields[position];
    let (Some(link), Some(targets)) = (field.link(), LinkTargets::of(field, catalogue, connection))
    else {
        return Ok(());
    };
    let target_name = catalogue.table(link.table)?.name.clone();
    let row_count = last_row(connection, staged.table.id)?;
    let mut batch = Vec::new();
    let mut unmatched = 0;
    let mut first_unmatched = None;
    scan_all_cells(connection, staged.table.id, field.id, |row, _, _, cell| {
        let linked = targets.link(cell)?;
        if linked != cell {
            batch.push((row, linked.into_owned()));
        } else if !cell.trim().is_empty() {
            unmatched += 1;
            first_unmatched.get_or_insert_with(|| cell.chars().take(40).collect());
        }
        if batch.len() == CELLS_PER_BATCH {
            monitor.check()?;
            monitor.report(row.index() as u64, row_count.into());
            staged.staging.overwrite(field.id, &batch)?;
            batch.clear();
        }
        Ok(())
    })?;
    staged.staging.overwrite(field.id, &batch)?;

    if let Some(example) = first_unmatched {
        staged.warnings.push(Warning::Unlinked {
            field: field.name.clone(),
            table: target_name,
            count: unmatched,
            example,
        });
    }
    Ok(())
}
