//! Recovers from a server that has lost entries, as after a restore from a backup.
//!
//! The ledger is cleared, and the log is read again up to the first unknown entry. Whatever the
//! server has lost then differs from the ledger, and so is pending.
//!
//! That alone would miss a value that the lost entries changed and then changed back. A device that
//! saw only the first change would push it again, and this device would apply it. So everything
//! modified since the last surviving entry is marked as pending too, and the stale change causes a
//! conflict.

use std::collections::{BTreeMap, BTreeSet};

use fixedbitset::FixedBitSet;
use rusqlite::Connection;
use uuid::Uuid;

use super::ledger::{self, SharedRows};
use crate::error::Result;
use crate::history::{Change, visit_changes_since};
use crate::id::{FieldId, RowId, TableId};
use crate::schema::Table;
use crate::storage::existing_rows;
use crate::write::Plan;

/// What has been overwritten or deleted in one table. The sets have a bit for each row.
#[derive(Default)]
struct TouchedParts {
    rows_by_field: BTreeMap<FieldId, FixedBitSet>,
    deleted_rows: FixedBitSet,
    deleted_fields: BTreeSet<FieldId>,
}

/// Starts a recovery. `forked_at` stays 0 until a surviving entry is found.
pub(super) fn begin(plan: &mut Plan) {
    ledger::clear(plan);
    plan.execute("UPDATE _kartei_link SET forked_at = 0", []);
}

/// Records that the server still has `entry`, and therefore everything merged before it. Advances
/// `forked_at` to the revision at which `entry` was first merged, if it ever was.
pub(super) fn note_surviving_entry(plan: &mut Plan, entry: Uuid) {
    let sql = "UPDATE _kartei_link SET forked_at = \
               ifnull((SELECT merged_at FROM _kartei_known_entries WHERE id = ?), forked_at)";
    plan.execute(sql, [entry.simple().to_string().into()]);
}

/// Ends the recovery. Marks everything modified after the revision `forked_at` as pending.
pub(super) fn finish(plan: &mut Plan, connection: &Connection, forked_at: i64) -> Result<()> {
    let mut touched_by_table = BTreeMap::<TableId, TouchedParts>::new();
    visit_changes_since(connection, forked_at, |change| {
        touched_by_table.entry(change.table()).or_default().add(change);
    })?;

    let reader = plan.reader();
    for (id, touched) in touched_by_table {
        if let Ok(table) = reader.catalogue().table(id) {
            touched.make_pending(plan, connection, table)?;
        }
    }
    plan.execute("UPDATE _kartei_link SET forked_at = NULL", []);
    Ok(())
}

impl TouchedParts {
    fn add(&mut self, change: Change) {
        match change {
            Change::Cells { field, cells, is_conversion: false, .. } => {
                let rows = self.rows_by_field.entry(field).or_default();
                for cell in cells {
                    rows.grow_and_insert(cell.row.index());
                }
            }
            Change::Records { rows, exist: false, .. } => rows.add_to(&mut self.deleted_rows),
            Change::Table { before: Some(before), after, .. } => {
                for field in before.field_ids() {
                    let is_kept = after.as_ref().is_some_and(|after| after.field(field).is_ok());
                    if !is_kept {
                        self.deleted_fields.insert(field);
                    }
                }
            }
            _ => {}
        }
    }

    fn make_pending(
        mut self,
        plan: &mut Plan,
        connection: &Connection,
        table: &Table,
    ) -> Result<()> {
        let mut existing_on_both_sides = existing_rows(connection, table.id)?;
        existing_on_both_sides.intersect_with(&SharedRows::read(connection, table.id)?.existing);

        // An edit wins against a deletion. So one pending cell is enough to protect a record or
        // field that was deleted and then restored.
        if let Some(first_field) = table.fields.first() {
            self.rows_by_field.entry(first_field.id).or_default().union_with(&self.deleted_rows);
        }
        if let Some(first_row) = existing_on_both_sides.minimum() {
            for field in self.deleted_fields {
                self.rows_by_field.entry(field).or_default().grow_and_insert(first_row);
            }
        }

        for (field, mut rows) in self.rows_by_field {
            if table.field(field).is_ok() {
                rows.intersect_with(&existing_on_both_sides);
                ledger::mark_as_entered(plan, connection, table, field, RowId::all_in(&rows))?;
            }
        }
        Ok(())
    }
}
