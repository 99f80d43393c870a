//! Turns columns of staged tables into links. This runs after all tables are staged, since a link
//! may target a later table or its own table.

use std::sync::Arc;

use rusqlite::Connection;

use super::new_tables::StagedTable;
use super::step_of;
use crate::database::Database;
use crate::error::Result;
use crate::import::{LinkTarget, Warning};
use crate::links::FieldCells;
use crate::monitor::Monitor;
use crate::schema::{Catalogue, Link};
use crate::storage::{last_row, scan_all_cells};
use crate::value::FieldType;

/// Each batch is one transaction, which blocks the user's edits.
const CELLS_PER_BATCH: usize = 8_192;
/// How much a warning shows of a cell that matches no record.
const MAX_EXAMPLE_CHARACTERS: usize = 40;

/// A field of a staged table that is to become a link.
struct PlannedLink {
    table_position: usize,
    field_position: usize,
    link: Link,
}

pub(super) fn make_all(
    staged_tables: &mut [StagedTable],
    database: &Database,
    monitor: &Monitor,
) -> Result<()> {
    let planned_links = planned_links(staged_tables);
    for (index, planned) in planned_links.iter().enumerate() {
        // The catalogue is rebuilt for each field, since a key may itself have become a link.
        let catalogue = catalogue_with(staged_tables, database);

        let staged = &mut staged_tables[planned.table_position];
        let field = &mut staged.table.fields[planned.field_position];
        field.format.kind = FieldType::Link;
        field.settings.link = Some(planned.link);

        let reader = database.reader();
        let snapshot = reader.snapshot()?;
        let field_monitor = step_of(monitor, index, planned_links.len());
        link_cells(staged, planned.field_position, &catalogue, &snapshot, &field_monitor)?;
    }

    for staged in staged_tables {
        for (plan, field) in staged.plans.iter().zip(&staged.table.fields) {
            if plan.link.is_some() && field.link().is_none() {
                staged.warnings.push(Warning::MissingLinkTarget(field.name.clone()));
            }
        }
    }
    Ok(())
}

/// Returns the links that the plans ask for, except links whose target is not imported.
fn planned_links(staged_tables: &[StagedTable]) -> Vec<PlannedLink> {
    let mut planned = Vec::new();
    for (table_position, staged) in staged_tables.iter().enumerate() {
        for (field_position, plan) in staged.plans.iter().enumerate() {
            if let Some(target) = plan.link
                && let Some(link) = resolve(target, staged_tables)
            {
                planned.push(PlannedLink { table_position, field_position, link });
            }
        }
    }
    planned
}

/// The ids of the target's table and field. None if that table or column is not imported.
fn resolve(target: LinkTarget, staged_tables: &[StagedTable]) -> Option<Link> {
    match target {
        LinkTarget::Existing(link) => Some(link),
        LinkTarget::Imported { sheet, column } => {
            let staged = staged_tables.iter().find(|staged| staged.sheet == sheet)?;
            let position = staged.plans.iter().position(|plan| plan.column == column)?;
            Some(Link { table: staged.table.id, key: staged.table.fields[position].id })
        }
    }
}

/// A catalogue of the database's tables and the staged ones.
fn catalogue_with(staged_tables: &[StagedTable], database: &Database) -> Catalogue {
    let mut tables = database.catalogue().tables.clone();
    tables.extend(staged_tables.iter().map(|staged| Arc::new(staged.table.clone())));
    Catalogue { tables, views: Vec::new() }
}

/// Rewrites each cell of the field that matches a record as a link to that record. The other cells
/// stay as they are, and get a warning.
fn link_cells(
    staged: &mut StagedTable,
    field_position: usize,
    catalogue: &Catalogue,
    connection: &Connection,
    monitor: &Monitor,
) -> Result<()> {
    let field = &staged.table.fields[field_position];
    let Some(link) = field.link() else { return Ok(()) };
    let cells = FieldCells::new(field, catalogue, connection);
    let target_name = catalogue.table(link.table)?.name.clone();
    let row_count = last_row(connection, staged.table.id)?;

    let mut batch = Vec::new();
    let mut unmatched_count = 0;
    let mut first_unmatched = None;
    scan_all_cells(connection, staged.table.id, field.id, |row, _, _, cell| {
        let linked = cells.accept(cell)?;
        // A cell that matches no record is returned unchanged.
        if linked != cell {
            batch.push((row, linked.into_owned()));
        } else if !cell.trim().is_empty() {
            unmatched_count += 1;
            if first_unmatched.is_none() {
                first_unmatched = Some(cell.chars().take(MAX_EXAMPLE_CHARACTERS).collect());
            }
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
            count: unmatched_count,
            example,
        });
    }
    Ok(())
}
