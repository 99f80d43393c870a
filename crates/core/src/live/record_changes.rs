use std::collections::{BTreeMap, BTreeSet};

use rusqlite::Connection;

use super::RefreshReport;
use crate::error::Result;
use crate::history::{CellChange, Change};
use crate::id::{FieldId, RecordId, RowId};
use crate::schema::{Feed, Field, Record, Table};
use crate::storage::{RecordsById, column_ids, last_row, read_records};
use crate::write::Plan;

/// A record's cell for each field that the source fills. None leaves it as it is.
type Wanted = Vec<Option<String>>;

/// The changes to the fields that the source fills.
pub(super) struct Writing<'a> {
    fed: Table,
    /// Only the fields that have a column already, which a new one has if it was there before.
    stored_fields: Table,
    stored: Option<RecordsById<'a>>,
    next_row: u32,
    added: Vec<(RowId, RecordId, Vec<String>)>,
    changed: BTreeMap<FieldId, Vec<CellChange>>,
    restored: BTreeSet<RowId>,
}

impl<'a> Writing<'a> {
    pub(super) fn begin(connection: &'a Connection, table: &Table, is_new: bool) -> Result<Self> {
        let (fed, columns) = (table.only(Field::is_fed), column_ids(connection, table.id)?);
        let stored_fields = fed.only(|field| columns.contains(&field.id));
        let stored = (!is_new).then(|| {
            RecordsById::new(connection, table.id, &Vec::from_iter(stored_fields.field_ids()))
        });
        let next_row = if is_new { 1 } else { last_row(connection, table.id)? + 1 };
        Ok(Self {
            fed,
            stored: stored.transpose()?,
            stored_fields,
            next_row,
            added: Vec::new(),
            changed: BTreeMap::new(),
            restored: BTreeSet::new(),
        })
    }

    pub(super) fn put(
        &mut self,
        id: RecordId,
        wanted: Wanted,
        report: &mut RefreshReport,
    ) -> Result<()> {
        let Some(record) =
            self.stored.as_mut().map(|stored| stored.read(id)).transpose()?.flatten()
        else {
            self.added.push((
                RowId(self.next_row),
                id,
                wanted.into_iter().map(Option::unwrap_or_default).collect(),
            ));
            (self.next_row, report.added) = (self.next_row + 1, report.added + 1);
            return Ok(());
        };
        let has_changed = self.update(&record, wanted);
        if record.is_deleted {
            self.restored.insert(record.row);
            report.added += 1;
        } else {
            report.updated += usize::from(has_changed);
        }
        Ok(())
    }

    /// Gives how many were not marked yet.
    pub(super) fn mark_gone(&mut self, connection: &Connection, rows: &[RowId]) -> Result<usize> {
        let marks: Wanted = self
            .fed
            .fields
            .iter()
            .map(|field| (field.settings.feed == Some(Feed::Gone)).then(|| "true".to_owned()))
            .collect();
        let records = if rows.is_empty() {
            Vec::new()
        } else {
            read_records(connection, &self.stored_fields, rows)?
        };
        Ok(records.iter().filter(|record| self.update(record, marks.clone())).count())
    }

    /// Returns whether anything differs.
    fn update(&mut self, record: &Record, wanted: Wanted) -> bool {
        let (mut stored, mut has_changed) =
            (self.stored_fields.field_ids().zip(&record.cells).peekable(), false);
        for (field, wanted) in self.fed.field_ids().zip(wanted) {
            let before =
                stored.next_if(|(own, _)| *own == field).and_then(|(_, cell)| cell.as_ref());
            if let Some(after) = wanted
                .map(|cell| Some(cell).filter(|cell| !cell.is_empty()))
                .filter(|after| after.as_ref() != before)
            {
                self.changed.entry(field).or_default().push(CellChange {
                    row: record.row,
                    before: before.cloned(),
                    after,
                });
                has_changed = true;
            }
        }
        has_changed
    }

    pub(super) fn finish(self, plan: &mut Plan) -> Result<()> {
        let table = self.fed.id;
        plan.load(table, &Vec::from_iter(self.fed.field_ids()), &self.added)?;
        self.changed.into_iter().for_each(|(field, cells)| {
            plan.change(Change::Cells { table, field, cells, is_conversion: false })
        });
        plan.set_existence(table, self.restored.into_iter().collect(), true);
        Ok(())
    }
}
