//! Comparing fetched records with the stored ones, and collecting the differences.

use std::collections::{BTreeMap, BTreeSet};

use rusqlite::Connection;

use super::apply::{RefreshReport, Target};
use super::fields::is_fed_by;
use crate::error::Result;
use crate::history::{CellChange, Change};
use crate::id::{FieldId, RecordId, RowId};
use crate::schema::{Feed, Field, Record, Table};
use crate::storage::{RecordsById, column_ids, last_row, read_records};
use crate::write::Plan;

/// A record's new cell for each field that the source fills. None leaves a cell as it is.
type NewCells = Vec<Option<String>>;

/// The changes that one refresh makes to a table's records.
pub(super) struct RecordChanges<'a> {
    /// The table with only the fields that the source fills.
    fed: Table,
    /// The subset of `fed` whose fields already have an SQL column. A field that this refresh adds
    /// has a column only if the field existed before and was deleted.
    stored: Table,
    /// None for a new table.
    stored_records: Option<RecordsById<'a>>,
    next_row: u32,
    added: Vec<(RowId, RecordId, Vec<String>)>,
    changed_cells: BTreeMap<FieldId, Vec<CellChange>>,
    /// Deleted records that the source still has.
    restored: BTreeSet<RowId>,
    report: RefreshReport,
}

impl<'a> RecordChanges<'a> {
    pub(super) fn new(connection: &'a Connection, table: &Table, target: Target) -> Result<Self> {
        let fed = table.only(Field::is_fed);
        let columns = column_ids(connection, table.id)?;
        let stored = fed.only(|field| columns.contains(&field.id));

        let mut stored_records = None;
        let mut next_row = 1;
        if target == Target::ExistingTable {
            let fields: Vec<_> = stored.field_ids().collect();
            stored_records = Some(RecordsById::new(connection, table.id, &fields)?);
            next_row = last_row(connection, table.id)? + 1;
        }

        Ok(Self {
            fed,
            stored,
            stored_records,
            next_row,
            added: Vec::new(),
            changed_cells: BTreeMap::new(),
            restored: BTreeSet::new(),
            report: RefreshReport::default(),
        })
    }

    pub(super) fn add_or_update(&mut self, id: RecordId, cells: NewCells) -> Result<()> {
        let stored_record = match &mut self.stored_records {
            Some(stored_records) => stored_records.read(id)?,
            None => None,
        };
        let Some(record) = stored_record else {
            self.add(id, cells);
            return Ok(());
        };

        let has_changed = self.update(&record, cells);
        if record.is_deleted {
            self.restored.insert(record.row);
            self.report.added += 1;
        } else if has_changed {
            self.report.updated += 1;
        }
        Ok(())
    }

    /// Marks records as gone from the source. Only those that were not marked yet are reported.
    pub(super) fn mark_gone(&mut self, connection: &Connection, rows: &[RowId]) -> Result<()> {
        // A new table cannot be read from yet.
        if rows.is_empty() {
            return Ok(());
        }
        let gone_cell_for =
            |field| if is_fed_by(field, &Feed::Gone) { Some("true".to_owned()) } else { None };
        let gone_cells: NewCells = self.fed.fields.iter().map(gone_cell_for).collect();

        for record in read_records(connection, &self.stored, rows)? {
            if self.update(&record, gone_cells.clone()) {
                self.report.gone += 1;
            }
        }
        Ok(())
    }

    /// Adds the collected changes to `plan`. Returns a report with the record counts and no
    /// warnings.
    pub(super) fn add_to_plan(self, plan: &mut Plan) -> Result<RefreshReport> {
        let table = self.fed.id;
        let fields: Vec<_> = self.fed.field_ids().collect();
        plan.load(table, &fields, &self.added)?;
        for (field, cells) in self.changed_cells {
            plan.change(Change::Cells { table, field, cells, is_conversion: false });
        }
        let should_exist = true;
        plan.set_existence(table, self.restored.into_iter().collect(), should_exist);
        Ok(self.report)
    }

    fn add(&mut self, id: RecordId, cells: NewCells) {
        let cells = cells.into_iter().map(Option::unwrap_or_default).collect();
        self.added.push((RowId(self.next_row), id, cells));
        self.next_row += 1;
        self.report.added += 1;
    }

    /// Collects a change for each cell that differs from `record`. Returns whether any cell
    /// differs.
    fn update(&mut self, record: &Record, cells: NewCells) -> bool {
        // The stored fields are a subset of the fed fields, in the same order, so one pass pairs
        // them.
        let mut stored_cells = self.stored.field_ids().zip(&record.cells).peekable();
        let mut has_changed = false;
        for (field, new_cell) in self.fed.field_ids().zip(cells) {
            let before = match stored_cells.next_if(|(stored_field, _)| *stored_field == field) {
                Some((_, cell)) => cell.as_ref(),
                None => None,
            };
            let Some(new_cell) = new_cell else { continue };
            let after = if new_cell.is_empty() { None } else { Some(new_cell) };

            if after.as_ref() != before {
                let change = CellChange { row: record.row, before: before.cloned(), after };
                self.changed_cells.entry(field).or_default().push(change);
                has_changed = true;
            }
        }
        has_changed
    }
}
