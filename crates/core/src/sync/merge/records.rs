//! Incoming records of one table. They are merged in memory, and written once.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::{HashMap, HashSet};
use rusqlite::Connection;
use uuid::Uuid;

use super::column::Column;
use super::twin::{Arrival, IncomingCell, Stored, Touch, Twin};
use crate::error::{Error, Result, SyncError};
use crate::history::{CellChange, Change};
use crate::id::{ConflictId, FieldId, RecordId, RowId, TableId};
use crate::schema::{Catalogue, Field, Table};
use crate::storage::{RecordsById, column_ids, last_row};
use crate::sync::batch::Records;
use crate::sync::conflict::{Conflict, MAX_PER_DEFINITION, Other};
use crate::sync::ledger::{self, SharedCells, SharedRows};
use crate::write::Plan;

pub(super) struct TableMerge<'a> {
    /// The table as the server has it, and as this file has it unless it is deleted here.
    shared: Table,
    own: Option<&'a Table>,
    /// All that the SQL table has, since deleted fields can come back.
    columns: Vec<Column<'a>>,
    stored: RecordsById<'a>,
    shared_rows: SharedRows,
    shared_cells: SharedCells<'a>,
    next_row: u32,
    twins: Vec<Twin>,
    places: HashMap<RecordId, usize>,
    /// By twin and column, each with its entry. A later value from the server replaces an earlier one.
    overruled: BTreeMap<(usize, usize), (Uuid, String)>,
    /// The twins that were deleted on one side and edited on the other, and in which column.
    rescued: BTreeMap<usize, usize>,
    has_new_records: bool,
}

impl<'a> TableMerge<'a> {
    pub(super) fn begin(
        connection: &'a Connection,
        catalogue: &'a Catalogue,
        id: TableId,
    ) -> Result<Self> {
        let shared = ledger::tables(connection)?.remove(&id).ok_or_else(|| unknown("table"))?;
        let (own, fields) =
            (catalogue.table(id).ok().map(|table| &**table), column_ids(connection, id)?);
        let columns =
            fields.iter().map(|&field| Column::new(field, &shared, catalogue, connection));
        Ok(Self {
            columns: columns.collect(),
            stored: RecordsById::new(connection, id, &fields)?,
            shared_rows: SharedRows::read(connection, id)?,
            shared_cells: SharedCells::of(connection, id, fields)?,
            next_row: last_row(connection, id)? + 1,
            shared,
            own,
            twins: Vec::new(),
            places: HashMap::default(),
            overruled: BTreeMap::new(),
            rescued: BTreeMap::new(),
            has_new_records: false,
        })
    }

    pub(super) fn receive(&mut self, entry: Uuid, records: Records, is_known: bool) -> Result<()> {
        let place = |field| {
            self.columns
                .iter()
                .position(|column| column.field == field)
                .ok_or_else(|| unknown("field"))
        };
        let columns = records.fields.into_iter().map(place).collect::<Result<Vec<_>>>()?;
        let converted: HashSet<_> = records.converted.into_iter().collect();
        let unsent: Vec<_> =
            (0..self.columns.len()).filter(|column| !columns.contains(column)).collect();
        // First, so that an edit on the way to a deletion does not count against one here.
        for id in records.deleted {
            self.delete(id, is_known)?;
        }
        for id in records.restored {
            let place = self.find(id)?.ok_or_else(|| unknown("record"))?;
            let twin = &mut self.twins[place];
            twin.is_live |= !is_known && twin.is_live_there != Some(true);
            twin.is_live_there = Some(true);
            self.has_new_records |= !is_known;
        }
        for (id, cells) in records.added {
            let twin = self.find(id)?.unwrap_or_else(|| self.add(id));
            let blanks = unsent
                .iter()
                .map(|&column| (column, String::new()))
                .filter(|_| self.twins[twin].is_live_there.is_none());
            for (column, cell) in
                Vec::from_iter(blanks).into_iter().chain(columns.iter().copied().zip(cells))
            {
                let incoming = self.columns[column].incoming(cell, false, is_known)?;
                self.set(twin, column, incoming, entry);
            }
            let is_among_first = twin < MAX_PER_DEFINITION;
            let twin = &mut self.twins[twin];
            let was_added_here =
                twin.stored.is_some() && twin.is_live_there.is_none() && twin.is_live;
            if was_added_here && !is_known && id.is_from_import_key() {
                // One cell keeps a record from being deleted, and a few records keep a field.
                twin.mark_as_added_on_both_sides(if is_among_first { usize::MAX } else { 1 });
            }
            twin.is_live_there.get_or_insert(true);
        }
        for (index, (id, cells)) in records.changed.into_iter().enumerate() {
            let twin = self.find(id)?.ok_or_else(|| unknown("record"))?;
            for (place, cell) in cells {
                let column = *columns.get(place).ok_or_else(|| unknown("field"))?;
                let is_conversion = converted.contains(&(index, place));
                let incoming = self.columns[column].incoming(cell, is_conversion, is_known)?;
                self.set(twin, column, incoming, entry);
            }
        }
        Ok(())
    }

    /// The table with what was deleted here, if that has been edited elsewhere.
    pub(super) fn rescued(&self) -> Option<Table> {
        let is_edited = |field| {
            self.columns
                .iter()
                .any(|column| column.field == field && !column.conflicting_twins.is_empty())
        };
        let Some(own) = self.own else {
            let is_in_use = self.shared.field_ids().any(is_edited)
                || (self.has_new_records && self.shared.source.is_none());
            return is_in_use.then(|| self.shared.clone());
        };
        let with_edited =
            self.shared.only(|field| own.field(field.id).is_ok() || is_edited(field.id));
        let base = with_edited.only(|field| own.field(field.id).is_ok());
        (base != with_edited)
            .then(|| Table::merged(Some(&base), own, &with_edited, &Default::default()).0)
    }

    pub(super) fn finish(self, plan: &mut Plan) -> Result<Vec<Conflict>> {
        let (table, conflicts) = (self.shared.id, self.conflicts());
        let fields: Vec<_> = self.columns.iter().map(|column| column.field).collect();
        self.update_ledger(plan, &fields)?;

        let flipped = |live: bool| {
            let was_live = |twin: &Twin| twin.stored.as_ref().is_none_or(|stored| stored.is_live);
            let rows: BTreeSet<_> = self
                .twins
                .iter()
                .filter(|twin| twin.is_live == live && was_live(twin) != live)
                .map(|twin| twin.row)
                .collect();
            (rows.into_iter().collect(), live)
        };
        let (flipped, mut added, mut changed) =
            ([true, false].map(flipped), Vec::new(), BTreeMap::<_, Vec<_>>::new());
        for Twin { id, row, cells, stored, .. } in self.twins {
            let Some(stored) = stored else {
                added.push((row, id, cells));
                continue;
            };
            for (column, Touch { before, is_conversion }) in stored.touched {
                let [before, after] = [before, cells[column].clone()]
                    .map(|cell| Some(cell).filter(|cell| !cell.is_empty()));
                changed.entry((fields[column], is_conversion)).or_default().push(CellChange {
                    row,
                    before,
                    after,
                });
            }
        }
        plan.load(table, &fields, &added)?;
        for ((field, is_conversion), cells) in changed {
            plan.change(Change::Cells { table, field, cells, is_conversion });
        }
        flipped.into_iter().for_each(|(rows, live)| plan.set_existence(table, rows, live));
        Ok(conflicts)
    }

    fn delete(&mut self, id: RecordId, is_known: bool) -> Result<()> {
        let place = self.find(id)?.ok_or_else(|| unknown("record"))?;
        let twin = &mut self.twins[place];
        let is_at_stake = |&index: &usize| {
            let column = &self.columns[index];
            column.is_edited_by_hand && column.own.is_some() && twin.outweighs_deletion(index)
        };
        if !is_known && twin.is_live && twin.is_live_there == Some(true) {
            match twin.shared.keys().copied().find(is_at_stake) {
                Some(edited) => _ = self.rescued.insert(place, edited),
                None => twin.is_live = false,
            }
        }
        twin.is_live_there = Some(false);
        Ok(())
    }

    /// Takes in a cell of `entry`. Only a value that somebody has entered can make a conflict, or
    /// outweigh a deletion.
    fn set(&mut self, place: usize, index: usize, incoming: IncomingCell, entry: Uuid) {
        let (twin, column) = (&mut self.twins[place], &mut self.columns[index]);
        let is_at_odds = column.is_at_odds_with(&incoming.cell);
        let is_conversion = incoming.is_conversion;
        let arrival = twin.receive(index, incoming, column.own);
        if arrival == Arrival::NoNews || is_conversion || !column.is_edited_by_hand {
            return;
        }
        if let (Arrival::Overruled, Some(theirs)) = (&arrival, twin.shared.get(&index)) {
            self.overruled.insert((place, index), (entry, theirs.cell.clone()));
        } else {
            self.overruled.remove(&(place, index));
        }
        if twin.is_live_there == Some(false) {
            return;
        }
        if !twin.is_live {
            twin.is_live = true;
            self.rescued.insert(place, index);
        }
        let is_moot =
            arrival == Arrival::Agreed && matches!(column.schema_conflict, Some(Other::Format(_)));
        if is_at_odds && !is_moot && column.conflicting_twins.len() < MAX_PER_DEFINITION {
            column.conflicting_twins.insert(place);
        }
    }

    /// The place of a record's twin, unless this file lacks the record.
    fn find(&mut self, id: RecordId) -> Result<Option<usize>> {
        if let Some(&place) = self.places.get(&id) {
            return Ok(Some(place));
        }
        let Some(record) = self.stored.read(id)? else { return Ok(None) };
        let (row, is_live) = (record.row, !record.is_deleted);
        let is_live_there = self
            .shared_rows
            .known
            .contains(row.index())
            .then(|| self.shared_rows.live.contains(row.index()));
        let shared =
            if is_live_there.is_some() { self.shared_cells.in_row(row)? } else { BTreeMap::new() };
        let stored = Some(Stored { is_live, touched: BTreeMap::new(), shared: shared.clone() });
        let cells = record.cells.into_iter().map(Option::unwrap_or_default).collect();
        Ok(Some(self.keep(Twin { id, row, cells, is_live, shared, is_live_there, stored })))
    }

    fn add(&mut self, id: RecordId) -> usize {
        let (row, cells) = (RowId(self.next_row), vec![String::new(); self.columns.len()]);
        (self.next_row, self.has_new_records) = (row.0 + 1, true);
        self.keep(Twin {
            id,
            row,
            cells,
            is_live: true,
            shared: BTreeMap::new(),
            is_live_there: None,
            stored: None,
        })
    }

    fn keep(&mut self, twin: Twin) -> usize {
        self.places.insert(twin.id, self.twins.len());
        self.twins.push(twin);
        self.twins.len() - 1
    }

    fn conflicts(&self) -> Vec<Conflict> {
        let at = |twin: usize, column: usize, other| {
            let Column { field, shared, .. } = &self.columns[column];
            Conflict {
                link: shared.as_ref().and_then(Field::link),
                ..Conflict::new(self.shared.id, Some(self.twins[twin].id), Some(*field), other)
            }
        };
        let overruled = self
            .overruled
            .iter()
            .filter(|((twin, column), _)| self.twins[*twin].shared.contains_key(column));
        let values = overruled.map(|(&(twin, column), (entry, cell))| {
            // Every device that overrules this write makes the same conflict.
            let id = ConflictId::derived(
                self.shared.id,
                &format!("{entry} {} {}", self.twins[twin].id, self.columns[column].field),
            );
            let choices = self.columns[column].choices_in(cell);
            Conflict { id, choices, ..at(twin, column, Other::Cell(cell.clone())) }
        });
        let rescued = self.rescued.iter().filter(|(twin, _)| self.twins[**twin].is_live);
        let records = rescued.map(|(&twin, &column)| at(twin, column, Other::DeleteRecord));
        let schema_conflicts = self.columns.iter().enumerate().flat_map(|(index, column)| {
            column
                .conflicting_twins
                .iter()
                .filter_map(move |&twin| Some(at(twin, index, column.schema_conflict.clone()?)))
        });
        let mut conflicts: Vec<_> = values.chain(records).chain(schema_conflicts).collect();
        if self.own.is_none()
            && self.rescued().is_some()
            && conflicts.iter().all(|conflict| conflict.other != Other::DeleteTable)
        {
            conflicts.push(Conflict::new(self.shared.id, None, None, Other::DeleteTable));
        }
        conflicts
    }

    fn update_ledger(&self, plan: &mut Plan, fields: &[FieldId]) -> Result<()> {
        let (mut rows, mut cells, none) = (self.shared_rows.clone(), Vec::new(), BTreeMap::new());
        [&mut rows.known, &mut rows.live]
            .into_iter()
            .for_each(|bits| bits.grow(self.next_row as usize));
        for twin in &self.twins {
            rows.known.set(twin.row.index(), twin.is_live_there.is_some());
            rows.live.set(twin.row.index(), twin.is_live_there == Some(true));
            let before = twin.stored.as_ref().map_or(&none, |stored| &stored.shared);
            let moved = before
                .keys()
                .chain(twin.shared.keys())
                .filter(|column| before.get(column) != twin.shared.get(column));
            cells.extend(
                moved.map(|column| (fields[*column], twin.row, twin.shared.get(column).cloned())),
            );
        }
        if rows != self.shared_rows {
            rows.save(plan, self.shared.id)?;
            let newly_known =
                rows.known.difference(&self.shared_rows.known).map(|row| RowId(row as u32));
            ledger::note_retired_cells(plan, self.shared.id, &newly_known.collect())?;
        }
        ledger::set_cells(plan, self.shared.id, &cells)
    }
}

fn unknown(what: &str) -> Error {
    SyncError::Unreadable(format!("it names an unknown {what}")).into()
}
