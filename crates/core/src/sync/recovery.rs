//! A server that has lost entries. The log is read again as far as its entries are known, which
//! leaves pending all that differs.
//!
//! That misses what was changed and changed back among the lost entries. A device that has seen only
//! the first change would send it again, and it would be taken. So all that has been touched since
//! is made pending too, and a stale change meets it as a conflict.

use std::collections::{BTreeMap, BTreeSet};

use rusqlite::Connection;
use uuid::Uuid;

use super::ledger::{self, SharedRows};
use crate::error::Result;
use crate::history::{Change, visit_changes_since};
use crate::id::{FieldId, RowId, TableId};
use crate::schema::Table;
use crate::storage::{existing_rows, read_records};
use crate::write::Plan;

pub(super) fn begin(plan: &mut Plan) {
    ledger::clear(plan);
    plan.execute("UPDATE _kartei_link SET forked_at = 0", []);
}

/// Notes that the server still has `entry`.
pub(super) fn pass(plan: &mut Plan, entry: Uuid) {
    let sql = "UPDATE _kartei_link SET forked_at = ifnull((SELECT merged_at FROM _kartei_known_entries WHERE id = ?), forked_at)";
    plan.execute(sql, [entry.simple().to_string().into()]);
}

pub(super) fn finish(plan: &mut Plan, connection: &Connection, forked_at: i64) -> Result<()> {
    let (reader, mut touched) = (plan.reader(), BTreeMap::<TableId, Touched>::new());
    visit_changes_since(connection, forked_at, |change| {
        touched.entry(change.table()).or_default().note(change)
    })?;
    for (id, touched) in touched {
        if let Ok(table) = reader.catalogue().table(id) {
            touched.make_pending(plan, connection, table)?;
        }
    }
    plan.execute("UPDATE _kartei_link SET forked_at = NULL", []);
    Ok(())
}

#[derive(Default)]
struct Touched {
    cells: BTreeMap<FieldId, BTreeSet<RowId>>,
    deleted_rows: BTreeSet<RowId>,
    deleted_fields: BTreeSet<FieldId>,
}

impl Touched {
    fn note(&mut self, change: Change) {
        match change {
            Change::Cells { field, cells, is_conversion: false, .. } => {
                self.cells.entry(field).or_default().extend(cells.iter().map(|cell| cell.row))
            }
            Change::Records { rows, exist: false, .. } => {
                self.deleted_rows.extend(RowId::all_in(&rows.to_bits(0)))
            }
            Change::Table { before: Some(before), after, .. } => {
                self.deleted_fields.extend(before.field_ids().filter(|&field| {
                    after.as_ref().is_none_or(|after| after.field(field).is_err())
                }));
            }
            _ => {}
        }
    }

    /// For a record or field that has come back, one cell stands in, since an edit outweighs a deletion.
    fn make_pending(
        mut self,
        plan: &mut Plan,
        connection: &Connection,
        table: &Table,
    ) -> Result<()> {
        let live =
            &existing_rows(connection, table.id)? & &SharedRows::read(connection, table.id)?.live;
        self.cells.entry(table.fields[0].id).or_default().append(&mut self.deleted_rows);
        for field in self.deleted_fields {
            self.cells.entry(field).or_default().extend(RowId::all_in(&live).next());
        }
        for (field, rows) in self.cells.into_iter().filter(|(field, _)| table.field(*field).is_ok())
        {
            let rows = Vec::from_iter(rows.into_iter().filter(|row| live.contains(row.index())));
            let records = read_records(connection, &table.only(|own| own.id == field), &rows)?;
            ledger::mark_as_entered(plan, connection, table.id, field, &records)?;
        }
        Ok(())
    }
}
