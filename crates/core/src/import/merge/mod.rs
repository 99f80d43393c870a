//! Import into an existing table, by appending to it or by updating its records by a key.
//!
//! The file is read twice: first to learn how it writes numbers and dates, then to convert its
//! cells so that they mean the same in the table's fields. New records wait in a staged table, and
//! the cells for existing records in a temporary file. One write then applies both, so memory does
//! not grow with the cells.
//!
//! - `columns` converts the file's cells for their fields, and records which cells will be flagged.
//! - `keys` decides which record each line is for.
//! - `updates` buffers the cells for existing records until the write.

mod columns;
mod keys;
mod updates;

use std::sync::Arc;

use rusqlite::Connection;

use self::columns::Columns;
use self::keys::{KeyMatch, Keys};
use self::updates::Updates;
use super::infer::survey::Depth;
use super::load::Batch;
use super::load::job::wait_for;
use super::preview::plan;
use super::{ColumnPlan, Import, ImportPreview, ImportReport, Warning};
use crate::action::{Action, Origin};
use crate::database::Database;
use crate::error::{Error, Result};
use crate::id::{FieldId, RecordIds, TableId};
use crate::limits::MAX_FIELDS;
use crate::monitor::Monitor;
use crate::schema::{Field, Table};
use crate::storage::column_ids;
use crate::storage::columns::has_retired_cells;
use crate::write::{Plan, RecordCopy};

/// How often the merge is retried when another write changes the table's keys or fields meanwhile.
const MAX_RETRIES: usize = 2;

/// All that the write needs, once the file has been read.
struct PreparedMerge {
    /// The table as it was when the file was read.
    table: Arc<Table>,
    /// The fields that the file fills, in the order of its columns. Includes new fields that the
    /// table does not have yet.
    fields: Vec<Field>,
    /// The copy of the new records from the staged table into the target table.
    new_records: RecordCopy,
    updates: Updates,
    /// None for an import that only appends.
    keys: Option<Keys>,
}

/// Imports into the existing `table`. With a `key`, lines update the records that they match. All
/// other lines are appended.
pub(super) fn into_table(
    import: &Import,
    database: &Database,
    table: TableId,
    key: Option<FieldId>,
    monitor: &Monitor,
) -> Result<ImportReport> {
    let preview = import.survey(Depth::AnyType, &monitor.step(0.0, 0.3), |_| Ok(()))?;
    let attempt = || read_and_merge(import, &preview, database, table, key, monitor);
    for _ in 0..MAX_RETRIES {
        match attempt() {
            Err(Error::ChangedDuringImport) => {}
            outcome => return outcome,
        }
    }
    attempt()
}

fn read_and_merge(
    import: &Import,
    preview: &ImportPreview,
    database: &Database,
    table: TableId,
    key: Option<FieldId>,
    monitor: &Monitor,
) -> Result<ImportReport> {
    let reader = database.reader();
    let snapshot = reader.snapshot()?;
    let table = reader.catalogue().table(table)?;

    let all_plans = preview.plan(import, Some(table));
    let plans = import.name_file_in_error(plan::without_left_out(all_plans))?;
    let fields = fields_to_fill(&plans, table.id, &snapshot)?;
    let new_field_count = fields.iter().filter(|field| table.field(field.id).is_err()).count();
    if table.fields.len() + new_field_count > MAX_FIELDS {
        return Err(Error::TooManyFields);
    }
    let mut keys = None;
    if let Some(key) = key {
        let read = Keys::read(&snapshot, table.id, table.field(key)?, &fields);
        keys = Some(import.contents().source.name_file_in_error(read, monitor)?);
    }

    let mut columns = Columns::new(&plans, table, &fields, reader.catalogue(), &snapshot);
    let mut updates = Updates::new(database.path());
    let mut staging = database.begin_staging()?;
    staging.widen(fields.len())?;
    let mut batch = Batch::default();
    let mut fresh_ids = RecordIds::new();
    let summary = import.read(&monitor.step(0.3, 1.0), |row| {
        columns.convert(row)?;
        let key_match = match &mut keys {
            Some(keys) => keys.claim(row)?,
            None => KeyMatch::AddWithoutKey,
        };
        let id = match key_match {
            KeyMatch::Update(record) => return updates.add(record, row),
            KeyMatch::Add(id) => id,
            KeyMatch::AddWithoutKey => fresh_ids.next(),
        };
        let is_full = batch.push(row, id);
        if is_full {
            batch.insert_into(&mut staging)?;
        }
        Ok(())
    })?;
    batch.insert_into(&mut staging)?;
    monitor.check()?;

    let mut warnings = summary.warnings;
    if new_field_count == fields.len() {
        warnings.push(Warning::NoCommonFields);
    }
    if let Some(keys) = &keys {
        warnings.extend(keys.warnings());
    }
    warnings.extend(columns.into_warnings());

    let updated = updates.count() as u64;
    let new_records = RecordCopy {
        source: staging.table,
        target: table.id,
        columns: staging.columns.iter().copied().zip(fields.iter().map(|field| field.id)).collect(),
        keeps_ids: true,
    };
    let merge = PreparedMerge { table: table.clone(), fields, new_records, updates, keys };
    wait_for(database.plan(Origin::Import, |plan| merge.write(plan)))?;

    let added = summary.count - updated;
    Ok(ImportReport { table: database.table(table.id)?, added, updated, warnings })
}

impl PreparedMerge {
    /// Plans the import's write. Fails with `ChangedDuringImport` if another write has changed the
    /// table's fields, or one of the file's keys, while the file was being read.
    fn write(self, plan: &mut Plan) -> Result<()> {
        let reader = plan.reader();
        let before = reader.catalogue().table(self.table.id)?;
        before.check_allows_new_records()?;
        if before.fields != self.table.fields {
            return Err(Error::ChangedDuringImport);
        }
        if let Some(keys) = self.keys {
            keys.check_unchanged(&*reader.snapshot()?, before)?;
        }

        plan.set_action(Action::Import);
        let mut after = Table::clone(before);
        let new_fields = self.fields.iter().filter(|field| before.field(field.id).is_err());
        after.fields.extend(new_fields.cloned());
        plan.define(Some(before), after.clone());

        let fields: Vec<FieldId> = self.fields.iter().map(|field| field.id).collect();
        let count = self.updates.count();
        plan.store_rows(&after, &fields, count, self.updates.into_edits(&fields)?)?;
        plan.copy_all_records(&self.new_records)
    }
}

/// Returns the field for each column of the file. A new field gets an id that is derived from its
/// name, so that two devices which import the same column add the same field.
fn fields_to_fill(
    plans: &[ColumnPlan],
    table: TableId,
    connection: &Connection,
) -> Result<Vec<Field>> {
    let mut used_ids = column_ids(connection, table)?;
    let mut fields = Vec::new();
    for plan in plans {
        if let Some(existing) = &plan.target {
            fields.push(existing.clone());
            continue;
        }
        let mut field = plan.new_field();
        for attempt in 0.. {
            let name = format!("imported {attempt} {}", field.name.to_lowercase());
            field.id = FieldId::derived(table, &name);
            // A deleted field's id would bring back its cells.
            if !used_ids.contains(&field.id) && !has_retired_cells(connection, table, field.id)? {
                break;
            }
        }
        used_ids.push(field.id);
        fields.push(field);
    }
    Ok(fields)
}
