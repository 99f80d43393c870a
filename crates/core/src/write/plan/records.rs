//! Plans the edits that change records and their cells.

use std::collections::{BTreeMap, BTreeSet};

use super::cells::{CellWriter, Input};
use super::{Plan, ROWS_PER_BATCH, RowEdit};
use crate::action::{Action, Origin};
use crate::error::{Error, Result};
use crate::history::Rows;
use crate::id::{FieldId, RowId};
use crate::read::record_history;
use crate::schema::Table;
use crate::storage::{existing_rows, last_row};
use crate::write::{CellBlock, CellEdit, RecordCopy};

/// The texts of one new record.
type NewRecord = Vec<(FieldId, String)>;

impl Plan {
    pub(super) fn set_cells(&mut self, table: &Table, cells: Vec<CellEdit>) -> Result<Action> {
        let fields = distinct_fields(cells.iter().map(|cell| cell.field));
        let cell_count = cells.len();
        let edits = group_by_row(cells);
        let action = action_for(edits.len(), cell_count);
        self.write_rows(table, &fields, Input::Typed, edits.into_iter(), no_records())?;
        Ok(action)
    }

    pub(super) fn fill_cells(
        &mut self,
        table: &Table,
        mut rows: Vec<RowId>,
        texts: &[(FieldId, String)],
    ) -> Result<Action> {
        rows.sort_unstable();
        rows.dedup();
        let fields = distinct_fields(texts.iter().map(|&(field, _)| field));
        let edits = rows.iter().map(|&row| RowEdit { row, texts: texts.to_vec() });
        self.write_rows(table, &fields, Input::Typed, edits, no_records())?;
        Ok(action_for(rows.len(), rows.len() * texts.len()))
    }

    /// Like `set_cells`, but fails unless each cell currently holds one of its expected texts.
    pub(super) fn set_expected_cells(
        &mut self,
        table: &Table,
        cells: Vec<(CellEdit, Vec<String>)>,
    ) -> Result<Action> {
        for (cell, expected_texts) in &cells {
            let field = table.field(cell.field)?;
            let only_this_field = table.only(|other| other.id == field.id);
            let record = self.reader.record(&only_this_field, cell.row)?;
            let matches_cell = |expected: &String| field.holds_the_same(record.cell(0), expected);
            if !expected_texts.iter().any(matches_cell) {
                return Err(Error::ChangedElsewhere(field.name.clone()));
            }
        }
        // As in a merge, an edit wins over another device's deletion, so restore the record.
        if let Some((cell, _)) = cells.first()
            && self.is_deleted_by_sync(table, cell.row)?
        {
            self.set_existence(table.id, Rows::from_iter([cell.row]), true);
            self.restored = Some(cell.row);
        }
        self.set_cells(table, cells.into_iter().map(|(cell, _)| cell).collect())
    }

    pub(super) fn add_blank_record(&mut self, table: &Table) -> Result<Action> {
        // The user has yet to fill in the record, so add it as a paste, which enforces no rules.
        self.paste(table, Vec::new(), vec![NewRecord::new()])?;
        self.written.flagged = 0;
        Ok(Action::AddRecord)
    }

    pub(super) fn add_record(&mut self, table: &Table, texts: NewRecord) -> Result<Action> {
        let all_fields: Vec<FieldId> = table.field_ids().collect();
        self.write_rows(table, &all_fields, Input::Typed, std::iter::empty(), [texts].into_iter())?;
        Ok(Action::AddRecord)
    }

    pub(super) fn paste(
        &mut self,
        table: &Table,
        cells: Vec<CellEdit>,
        records: Vec<NewRecord>,
    ) -> Result<Action> {
        let fields_of_cells = cells.iter().map(|cell| cell.field);
        let fields_of_records = records.iter().flatten().map(|&(field, _)| field);
        let fields = distinct_fields(fields_of_cells.chain(fields_of_records));
        self.paste_rows(table, fields, group_by_row(cells).into_iter(), records.into_iter())
    }

    pub(super) fn paste_block(
        &mut self,
        table: &Table,
        rows: &[RowId],
        fields: &[FieldId],
        block: &CellBlock,
    ) -> Result<Action> {
        if block.line_count() == 0 {
            return Ok(Action::Paste);
        }
        let texts_of_line = |index: usize| -> NewRecord {
            let line = block.line(index % block.line_count());
            fields.iter().copied().zip(line.map(str::to_owned)).collect()
        };
        // `rows` is in the order of the user's view. Sort it by row, so that each batch is close
        // together in the file. If a row occurs twice, its later line wins: the indexes start out
        // reversed, the sort is stable, and `dedup_by_key` keeps the first duplicate.
        let mut indexes: Vec<usize> = (0..rows.len()).rev().collect();
        indexes.sort_by_key(|&index| rows[index]);
        indexes.dedup_by_key(|index| rows[*index]);

        let edits = indexes
            .into_iter()
            .map(|index| RowEdit { row: rows[index], texts: texts_of_line(index) });
        let records = (rows.len()..block.line_count()).map(texts_of_line);
        self.paste_rows(table, fields.to_vec(), edits, records)
    }

    pub(super) fn duplicate_records(&mut self, table: &Table, rows: &[RowId]) -> Result<Action> {
        table.check_allows_new_records()?;
        let originals = self.without_deleted(table, rows)?;
        let first_copy = last_row(&*self.reader.snapshot()?, table.id)? + 1;
        self.written.added = (first_copy..).take(originals.len()).map(RowId).collect();

        let columns = table.field_ids().map(|field| (field, field)).collect();
        let copy = RecordCopy { source: table.id, target: table.id, columns, keeps_ids: false };
        self.copy_records(&copy, &originals)?;
        Ok(Action::DuplicateRecords)
    }

    pub(super) fn delete_records(&mut self, table: &Table, mut rows: Vec<RowId>) -> Result<Action> {
        rows.sort_unstable();
        rows.dedup();
        let existing = self.without_deleted(table, &rows)?;
        for (index, batch) in existing.batches(ROWS_PER_BATCH).enumerate() {
            self.report_progress(index * ROWS_PER_BATCH, rows.len())?;
            self.set_existence(table.id, batch, false);
        }
        Ok(Action::DeleteRecords)
    }

    /// Pastes into existing and new records. In a new record, fields without a text get their
    /// defaults.
    fn paste_rows(
        &mut self,
        table: &Table,
        mut fields: Vec<FieldId>,
        edits: impl ExactSizeIterator<Item = RowEdit>,
        records: impl ExactSizeIterator<Item = NewRecord>,
    ) -> Result<Action> {
        let mut defaults = NewRecord::new();
        for field in &table.fields {
            let default = field.default_text();
            if !default.is_empty() {
                defaults.push((field.id, default));
                fields.push(field.id);
            }
        }
        // The defaults go first, so that a pasted text for the same field overrides them.
        let records = records.map(|texts| [defaults.clone(), texts].concat());
        self.write_rows(table, &fields, Input::Pasted, edits, records)?;
        Ok(Action::Paste)
    }

    fn write_rows(
        &mut self,
        table: &Table,
        fields: &[FieldId],
        input: Input,
        edits: impl ExactSizeIterator<Item = RowEdit>,
        records: impl ExactSizeIterator<Item = NewRecord>,
    ) -> Result<()> {
        let reader = self.reader();
        let snapshot = reader.snapshot()?;
        let mut writer = CellWriter::new(self, &reader, &snapshot, table, fields, input)?;
        writer.expect_rows(edits.len() + records.len());
        writer.update_records(edits.map(Ok))?;
        writer.add_records(records)?;
        writer.finish()
    }

    fn without_deleted(&self, table: &Table, rows: &[RowId]) -> Result<Rows> {
        let existing = existing_rows(&*self.reader.snapshot()?, table.id)?;
        Ok(rows.iter().copied().filter(|row| existing.contains(row.index())).collect())
    }

    fn is_deleted_by_sync(&self, table: &Table, row: RowId) -> Result<bool> {
        let without_fields = table.only(|_| false);
        if !self.reader.record(&without_fields, row)?.is_deleted {
            return Ok(false);
        }
        let events = record_history(&self.reader, &without_fields, row)?;
        let deletion = events.iter().find(|event| event.made_live.is_some());
        Ok(deletion.is_some_and(|event| event.written_by == Origin::Sync))
    }
}

fn action_for(row_count: usize, cell_count: usize) -> Action {
    if cell_count == 1 {
        Action::EditCell
    } else if row_count == 1 {
        Action::EditRecord
    } else {
        Action::EditCells
    }
}

fn no_records() -> impl ExactSizeIterator<Item = NewRecord> {
    std::iter::empty()
}

fn distinct_fields(fields: impl Iterator<Item = FieldId>) -> Vec<FieldId> {
    let mut distinct = BTreeSet::new();
    for field in fields {
        distinct.insert(field);
    }
    distinct.into_iter().collect()
}

/// Groups the cells into one edit per row, in row order.
fn group_by_row(cells: Vec<CellEdit>) -> Vec<RowEdit> {
    let mut texts_by_row = BTreeMap::<RowId, Vec<_>>::new();
    for CellEdit { row, field, text } in cells {
        texts_by_row.entry(row).or_insert_with(|| Vec::with_capacity(1)).push((field, text));
    }
    texts_by_row.into_iter().map(|(row, texts)| RowEdit { row, texts }).collect()
}
