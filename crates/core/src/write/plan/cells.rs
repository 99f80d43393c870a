//! Writing any number of cells, a batch at a time.
//!
//! For each batch of rows, the stored records are read, the new texts are put into them, and the
//! rules are checked. Only the cells that differ are written.

use foldhash::{HashMap, HashMapExt};
use rusqlite::Connection;

use super::rules::{RuleChecker, is_needed_for_rules};
use super::{Plan, ROWS_PER_BATCH};
use crate::error::{Error, ItemKind, Result};
use crate::history::CellChange;
use crate::id::{FieldId, RecordId, RecordIds, RowId};
use crate::links::FieldCells;
use crate::read::Reader;
use crate::schema::{Check, Field, Record, Table};
use crate::storage::{last_row, read_records};

/// A batch is written when its changes take about this much memory. So a batch has fewer rows if
/// the texts are long or the table is wide.
const BYTES_PER_BATCH: usize = 4 << 20;

/// How many records are read at once. The number is small, because their size is not known in
/// advance.
const ROWS_PER_READ: usize = 128;

/// The new texts of one record. If a field occurs twice, the later text wins.
pub(crate) struct RowEdit {
    pub(crate) row: RowId,
    pub(crate) texts: Vec<(FieldId, String)>,
}

/// Where the texts come from, which decides how they are treated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Input {
    /// Typed by a person. A text that breaks a rule is refused.
    Typed,
    /// Parsed like typed text, but a text that breaks a rule is stored, and counted as flagged.
    Pasted,
    /// Ready to be stored as they are.
    Stored,
}

pub(super) struct CellWriter<'a> {
    plan: &'a mut Plan,
    reader: &'a Reader,
    connection: &'a Connection,
    input: Input,
    /// The table, reduced to the written fields and the fields needed to check their rules.
    table: Table,
    /// Like `table`, but without the fields that this write adds, which cannot be read yet. The
    /// added fields come last in `table`, so every other field has the same position in both.
    stored_table: Table,
    /// One for each field of `table`.
    columns: Vec<Column<'a>>,
    column_of_field: HashMap<FieldId, usize>,
    /// `Some` only for typed input.
    rules: Option<RuleChecker>,
    /// The records that the current batch adds.
    new_records: Vec<(RowId, RecordId)>,
    rows_in_batch: usize,
    bytes_in_batch: usize,
    rows_done: usize,
    rows_expected: usize,
}

/// One field while it is being written.
struct Column<'a> {
    check: Check,
    cells: FieldCells<'a>,
    /// The changes of the current batch.
    changes: Vec<CellChange>,
}

impl<'a> CellWriter<'a> {
    /// `fields` must list every field that will be written.
    pub(super) fn new(
        plan: &'a mut Plan,
        reader: &'a Reader,
        connection: &'a Connection,
        table: &Table,
        fields: &[FieldId],
        input: Input,
    ) -> Result<Self> {
        let is_needed = |field: &Field| {
            fields.contains(&field.id)
                || (input == Input::Typed && is_needed_for_rules(table, field, fields))
        };
        let table_before = reader.catalogue().table(table.id)?;
        let is_new = |field: &Field| table_before.field(field.id).is_err();
        let mut table = table.only(is_needed);
        // `false` sorts first, so this moves the new fields to the end.
        table.fields.sort_by_key(is_new);

        let mut columns = Vec::new();
        let mut column_of_field = HashMap::new();
        for (index, field) in table.fields.iter().enumerate() {
            column_of_field.insert(field.id, index);
            columns.push(Column {
                check: Check::new(&table, index),
                cells: FieldCells::new(field, reader.catalogue(), connection),
                changes: Vec::new(),
            });
        }
        Ok(Self {
            plan,
            reader,
            connection,
            input,
            stored_table: table.only(|field| !is_new(field)),
            rules: (input == Input::Typed).then(|| RuleChecker::new(&table, reader.notation())),
            table,
            columns,
            column_of_field,
            new_records: Vec::new(),
            rows_in_batch: 0,
            bytes_in_batch: 0,
            rows_done: 0,
            rows_expected: 0,
        })
    }

    /// Sets the total number of records to update and add, for the progress bar.
    pub(super) fn expect_rows(&mut self, count: usize) {
        self.rows_expected = count;
    }

    /// Updates existing records. Each row may occur only once, and the rows should be in ascending
    /// order.
    pub(super) fn update_records(
        &mut self,
        mut edits: impl Iterator<Item = Result<RowEdit>>,
    ) -> Result<()> {
        loop {
            let next_edits = edits.by_ref().take(ROWS_PER_READ).collect::<Result<Vec<_>>>()?;
            if next_edits.is_empty() {
                return self.write_batch();
            }
            let rows: Vec<RowId> = next_edits.iter().map(|edit| edit.row).collect();
            let records = read_records(self.connection, &self.stored_table, &rows)?;
            for (mut record, edit) in records.into_iter().zip(next_edits) {
                if record.is_deleted && self.plan.restored != Some(record.row) {
                    return Err(Error::deleted(ItemKind::Record));
                }
                let changed = self.put_texts(&mut record, edit.texts)?;
                if let Some(rules) = &mut self.rules {
                    rules.check(&record, |column| changed.contains(&column))?;
                }
                if self.is_batch_full() {
                    self.write_batch()?;
                }
            }
        }
    }

    /// Adds a record for each list of texts.
    pub(super) fn add_records(
        &mut self,
        records: impl Iterator<Item = Vec<(FieldId, String)>>,
    ) -> Result<()> {
        let first_row = last_row(self.connection, self.table.id)? + 1;
        let mut ids = RecordIds::new();
        for (row, texts) in (first_row..).map(RowId).zip(records) {
            self.table.check_allows_new_records()?;
            let mut record = Record { row, id: ids.next(), is_deleted: false, cells: Vec::new() };
            self.put_texts(&mut record, texts)?;
            if let Some(rules) = &mut self.rules {
                // In a new record, all cells are checked, including the blank ones.
                rules.check(&record, |_| true)?;
            }
            self.new_records.push((row, record.id));
            self.plan.written.added.push(row);
            if self.is_batch_full() {
                self.write_batch()?;
            }
        }
        self.write_batch()
    }

    /// Checks the unique rules, which can only be checked once all cells are known.
    pub(super) fn finish(self) -> Result<()> {
        match self.rules {
            Some(rules) => {
                rules.check_unique(self.reader, &self.table, &self.plan.monitor.silent())
            }
            None => Ok(()),
        }
    }

    /// Writes the texts into `record`, and adds each changed cell to the batch. Returns the column
    /// indexes of the changed cells.
    fn put_texts(
        &mut self,
        record: &mut Record,
        texts: Vec<(FieldId, String)>,
    ) -> Result<Vec<usize>> {
        record.cells.resize(self.columns.len(), None);
        let mut texts_by_column = vec![None; self.columns.len()];
        for (field, text) in texts {
            let index = self.column_of_field.get(&field).ok_or(Error::deleted(ItemKind::Field))?;
            texts_by_column[*index] = Some(text);
        }

        let mut changed = Vec::new();
        for (index, text) in texts_by_column.into_iter().enumerate() {
            let Some(mut text) = text else { continue };
            let column = &mut self.columns[index];
            if self.input != Input::Stored {
                column.check.field().check_editable()?;
                text = column.cells.accept(&text)?.into_owned();
            }
            if column.cells.holds(record.cell(index), &text)? {
                continue;
            }
            if self.input == Input::Pasted
                && column.check.problem_without_comparison(&text).is_some()
            {
                self.plan.written.flagged += 1;
            }
            let after = if text.is_empty() { None } else { Some(text) };
            let before = std::mem::replace(&mut record.cells[index], after.clone());
            let change = CellChange { row: record.row, before, after };
            self.bytes_in_batch +=
                size_of::<CellChange>() + change.old_text().len() + change.new_text().len();
            column.changes.push(change);
            changed.push(index);
        }
        self.rows_in_batch += 1;
        Ok(changed)
    }

    fn is_batch_full(&self) -> bool {
        self.rows_in_batch >= ROWS_PER_BATCH || self.bytes_in_batch >= BYTES_PER_BATCH
    }

    fn write_batch(&mut self) -> Result<()> {
        if self.rows_in_batch == 0 {
            return Ok(());
        }
        self.plan.report_progress(self.rows_done, self.rows_expected)?;
        self.plan.insert_blank(self.table.id, &self.new_records)?;
        for column in &mut self.columns {
            let changes = std::mem::take(&mut column.changes);
            self.plan.edit_cells(self.table.id, column.check.field().id, changes);
        }

        self.rows_done += self.rows_in_batch;
        self.new_records.clear();
        self.rows_in_batch = 0;
        self.bytes_in_batch = 0;
        Ok(())
    }
}
