use std::collections::BTreeMap;

use super::{Operation, Plan};
use crate::id::RecordIds;
use crate::storage::{last_row, live_rows, read_records};
use crate::write::change::CellChange;
use crate::write::progress::STRIDE;
use crate::write::records::Copying;
use crate::write::{Change, Event, Origin, Rows};
use crate::{
    CellEdit, Check, Error, FieldId, Problem, Record, RecordId, Result, RowId, Table, TableId,
    Value,
};

/// For each field, its cells that change, by rising row.
pub(super) type CellChanges = BTreeMap<FieldId, Vec<CellChange>>;

impl Plan {
    pub(super) fn set_cells(
        &mut self,
        table: &Table,
        cells: Vec<CellEdit>,
    ) -> Result<&'static str> {
        let action = match &cells[..] {
            [_] => "Edit a cell",
            [first, rest @ ..] if rest.iter().all(|cell| cell.row == first.row) => "Edit a record",
            _ => "Edit cells",
        };
        let changes = self.cell_changes(table, self.accepted(table, cells)?)?;
        self.enforce(table, &changes, false)?;
        self.write_cells(table.id, changes);
        Ok(action)
    }

    /// Each cell has to hold one of the texts beside it.
    pub(super) fn set_expected_cells(
        &mut self,
        table: &Table,
        cells: Vec<(CellEdit, Vec<String>)>,
    ) -> Result<&'static str> {
        for (cell, expected) in &cells {
            let (field, record) = (
                table.field(cell.field)?,
                self.reader.record(&table.only(|field| field.id == cell.field), cell.row)?,
            );
            if !expected.iter().any(|expected| field.holds_the_same(record.cell(0), expected)) {
                return Err(Error::ChangedElsewhere(field.name.clone()));
            }
        }
        if let Some((cell, _)) = cells.first()
            && self.is_deleted_by_sync(table, cell.row)?
        {
            self.set_live(table.id, [cell.row].into_iter().collect(), true);
            self.restored = Some(cell.row);
        }
        self.set_cells(table, cells.into_iter().map(|(cell, _)| cell).collect())
    }

    pub(super) fn add_blank_record(&mut self, table: &Table) -> Result<&'static str> {
        let changes = self.add_typed(table, vec![Vec::new()], true)?;
        self.write_cells(table.id, changes);
        Ok("Add a record")
    }

    pub(super) fn add_record(
        &mut self,
        table: &Table,
        cells: Vec<(FieldId, String)>,
    ) -> Result<&'static str> {
        let changes = self.add_typed(table, vec![cells], false)?;
        self.enforce(table, &changes, true)?;
        self.write_cells(table.id, changes);
        Ok("Add a record")
    }

    pub(super) fn paste(
        &mut self,
        table: &Table,
        cells: Vec<CellEdit>,
        records: Vec<Vec<(FieldId, String)>>,
    ) -> Result<&'static str> {
        let replaced = self.cell_changes(table, self.accepted(table, cells)?)?;
        for changes in [replaced, self.add_typed(table, records, true)?] {
            for (field, cells) in &changes {
                let check = Check::new(table, table.position(*field)?);
                let is_flagged = |cell: &&CellChange| {
                    check.problem_alone(cell.2.as_deref().unwrap_or_default()).is_some()
                };
                self.written.flagged += cells.iter().filter(is_flagged).count();
            }
            self.write_cells(table.id, changes);
        }
        Ok("Paste")
    }

    pub(super) fn duplicate_records(
        &mut self,
        table: &Table,
        rows: &[RowId],
    ) -> Result<&'static str> {
        table.check_takes_records()?;
        let live = live_rows(&*self.reader.snapshot()?, table.id)?;
        let rows: Rows = rows.iter().copied().filter(|row| live.contains(row.index())).collect();
        self.written.added = (self.next_row(table.id)?..).take(rows.len()).map(RowId).collect();
        let columns = table.fields.iter().map(|field| (field.id, field.id)).collect();
        let copying =
            Copying { source: table.id, target: table.id, columns, rows, keeps_ids: false };
        self.operations.push(Operation::Copy(copying));
        Ok("Duplicate records")
    }

    pub(super) fn delete_records(
        &mut self,
        table: &Table,
        mut rows: Vec<RowId>,
    ) -> Result<&'static str> {
        rows.sort_unstable();
        rows.dedup();
        let live = live_rows(&*self.reader.snapshot()?, table.id)?;
        let rows = rows.into_iter().filter(|row| live.contains(row.index()));
        self.set_live(table.id, rows.collect(), false);
        Ok("Delete records")
    }

    /// Adds `count` blank records from row `first` on.
    pub(super) fn insert(
        &mut self,
        table: TableId,
        first: u32,
        count: usize,
    ) -> Vec<(RowId, RecordId)> {
        let mut ids = RecordIds::new();
        let records: Vec<_> = (first..).take(count).map(|row| (RowId(row), ids.next())).collect();
        self.written.added = records.iter().map(|&(row, _)| row).collect();
        self.operations
            .extend((count > 0).then(|| Operation::Insert { table, records: records.clone() }));
        records
    }

    pub(super) fn write_cells(&mut self, table: TableId, changes: CellChanges) {
        for (field, cells) in changes.into_iter().filter(|(_, cells)| !cells.is_empty()) {
            self.change(Change::Cells { table, field, cells, is_conversion: false });
        }
    }

    /// Compares cells that are ready to be stored with those that are. A field that `table` lacks
    /// is one that is about to be added.
    pub(super) fn cell_changes(&self, table: &Table, cells: Vec<CellEdit>) -> Result<CellChanges> {
        let snapshot = self.reader.snapshot()?;
        let mut changes = CellChanges::new();
        for (id, wanted) in by_field(cells) {
            let (narrow, rows) =
                (table.only(|field| field.id == id), Vec::from_iter(wanted.keys().copied()));
            let mut stored = Vec::with_capacity(rows.len());
            for rows in rows.chunks(STRIDE) {
                self.monitor.check()?;
                stored.extend(read_records(&snapshot, &narrow, rows)?);
            }
            if stored.iter().any(|record| record.is_deleted && Some(record.row) != self.restored) {
                return Err(Error::Deleted("record"));
            }
            let field = narrow.fields.first().filter(|field| field.kind().is_reference());
            let shown = field.map(|field| {
                self.reader.refresh(field, stored.iter().map(|record| record.cell(0)))
            });
            let mut shown = shown.transpose()?.unwrap_or_default().into_iter();
            let cells =
                stored.into_iter().zip(wanted.into_values()).filter_map(|(mut record, text)| {
                    // A link or image stays what it is when all that is written to it is its own label.
                    let is_same = field.zip(shown.next()).is_some_and(|(field, shown)| {
                        let (before, after) = (field.format.read(&shown), field.format.read(&text));
                        matches!(before, Value::Reference(_)) && before.equals(after)
                    });
                    let (before, after) =
                        (record.cells.pop().flatten(), Some(text).filter(|text| !text.is_empty()));
                    (before != after && !is_same).then_some((record.row, before, after))
                });
            changes.insert(id, cells.collect());
        }
        changes.retain(|_, cells| !cells.is_empty());
        Ok(changes)
    }

    fn add_typed(
        &mut self,
        table: &Table,
        records: Vec<Vec<(FieldId, String)>>,
        with_defaults: bool,
    ) -> Result<CellChanges> {
        if !records.is_empty() {
            table.check_takes_records()?;
        }
        let defaults = table.fields.iter().map(|field| (field.id, field.default_text()));
        let defaults: Vec<_> =
            defaults.filter(|(_, text)| with_defaults && !text.is_empty()).collect();
        let rows = self.insert(table.id, self.next_row(table.id)?, records.len());
        let cells = records.into_iter().zip(rows).flat_map(|(cells, (row, _))| {
            defaults.iter().cloned().chain(cells).map(move |(field, text)| CellEdit {
                row,
                field,
                text,
            })
        });
        Ok(filling(self.accepted(table, cells)?))
    }

    fn is_deleted_by_sync(&self, table: &Table, row: RowId) -> Result<bool> {
        let is_last_by_sync = |events: Vec<Event>| {
            events
                .iter()
                .find(|event| event.made_live.is_some())
                .is_some_and(|event| event.origin == Origin::Sync.name())
        };
        Ok(self.reader.record(&table.only(|_| false), row)?.is_deleted
            && is_last_by_sync(self.reader.history(table, row)?))
    }

    fn next_row(&self, table: TableId) -> Result<u32> {
        Ok(last_row(&*self.reader.snapshot()?, table)? + 1)
    }

    /// Typed texts as they are to be stored.
    fn accepted(
        &self,
        table: &Table,
        typed: impl IntoIterator<Item = CellEdit>,
    ) -> Result<Vec<CellEdit>> {
        let mut cells = Vec::new();
        for (field, texts) in by_field(typed) {
            table.field(field)?.check_editable()?;
            let stored =
                self.reader.accept(table.field(field)?, texts.values().map(String::as_str))?;
            cells.extend(texts.into_keys().zip(stored).map(|(row, text)| CellEdit {
                row,
                field,
                text,
            }));
        }
        Ok(cells)
    }

    /// Refuses changes that break a rule. What was flagged before and is not touched may stay so.
    fn enforce(&self, table: &Table, changes: &CellChanges, is_new_record: bool) -> Result<()> {
        for field in table.fields.iter().filter(|field| field.settings.rules != Default::default())
        {
            let compared = field.settings.rules.comparison.map(|comparison| comparison.field);
            let narrow = table.only(|other| other.id == field.id || Some(other.id) == compared);
            let index = narrow.position(field.id)?;
            let check = Check::new(&narrow, index).in_notation(self.reader.notation());
            let own = changes.get(&field.id).map_or(&[][..], Vec::as_slice);
            for record in self.changed_records(&narrow, changes, is_new_record)? {
                let is_touched =
                    is_new_record || own.binary_search_by_key(&record.row, |cell| cell.0).is_ok();
                let is_refused = |&problem: &Problem| {
                    problem == Problem::Comparison || (is_touched && problem != Problem::Misfit)
                };
                match check.problem(&record).filter(is_refused) {
                    Some(problem) if is_touched => {
                        return Err(check.refuse(problem, record.cell(index)));
                    }
                    Some(_) => return Err(check.refuse_other(&record)),
                    None => {}
                }
            }
            if field.settings.rules.unique && !own.is_empty() {
                let cells = own
                    .iter()
                    .map(|(row, _, after)| (Some(*row), after.as_deref().unwrap_or_default()));
                if let Some(cell) = self.reader.first_repeat(
                    table,
                    field,
                    &cells.collect::<Vec<_>>(),
                    &self.monitor,
                )? {
                    return Err(check.refuse(Problem::Repeated, cell));
                }
            }
        }
        Ok(())
    }

    /// The records in which a field of `table` changes, as they will be.
    fn changed_records(
        &self,
        table: &Table,
        changes: &CellChanges,
        with_added: bool,
    ) -> Result<Vec<Record>> {
        let columns =
            table.fields.iter().map(|field| changes.get(&field.id).map_or(&[][..], Vec::as_slice));
        let mut rows: Vec<_> = columns.clone().flatten().map(|cell| cell.0).collect();
        rows.extend(self.written.added.iter().filter(|_| with_added));
        rows.sort_unstable();
        rows.dedup();
        let mut records = read_records(&*self.reader.snapshot()?, table, &rows)?;
        for (index, cells) in columns.enumerate() {
            for (row, _, after) in cells {
                records[rows.partition_point(|other| other < row)].cells[index].clone_from(after);
            }
        }
        Ok(records)
    }
}

/// The changes that fill new records.
pub(super) fn filling(cells: impl IntoIterator<Item = CellEdit>) -> CellChanges {
    let columns = by_field(cells).into_iter().map(|(field, texts)| {
        let filled = texts.into_iter().filter(|(_, text)| !text.is_empty());
        (field, filled.map(|(row, text)| (row, None, Some(text))).collect())
    });
    columns.collect()
}

/// Of two texts for one cell, the later counts.
fn by_field(
    cells: impl IntoIterator<Item = CellEdit>,
) -> BTreeMap<FieldId, BTreeMap<RowId, String>> {
    let mut columns = BTreeMap::<_, BTreeMap<_, _>>::new();
    for CellEdit { row, field, text } in cells {
        columns.entry(field).or_default().insert(row, text);
    }
    columns
}
