use std::collections::HashMap;

use rusqlite::Connection;

use super::column::Column;
use crate::storage::{Lease, Readers, read_rows, scan_cells};
use crate::write::{Change, changes_since, latest_revision};
use crate::{Field, FieldId, Monitor, Result, TableId};

const ROWS_PER_REPORT: usize = 1 << 14;

/// The columns of one table that queries have needed so far, as of one revision of the history.
#[derive(Default)]
pub(super) struct TableCache {
    revision: Option<i64>,
    /// By row.
    pub(super) is_live: Vec<bool>,
    pub(super) columns: HashMap<FieldId, Column>,
}

impl TableCache {
    /// Brings the cache up to now, and makes sure that it has `fields`.
    pub(super) fn prepare(
        &mut self,
        readers: &Readers,
        table: TableId,
        fields: &[&Field],
        monitor: &Monitor,
    ) -> Result<()> {
        let snapshot = readers.snapshot()?;
        let revision = latest_revision(&snapshot)?;
        if self.revision != Some(revision) {
            // Taken out, so that a failure half-way leaves an empty cache and not a wrong one.
            *self = std::mem::take(self).caught_up(&snapshot, table, revision)?;
        }

        let mut missing = HashMap::new();
        for field in fields {
            match self.columns.get_mut(&field.id) {
                Some(column) => column.set_format(field.format),
                None => _ = missing.insert(field.id, Column::new(field.format)),
            }
        }
        // A load runs on when its query is superseded: the next query needs the same columns.
        let progress = Some((&snapshot.lease, monitor, self.is_live.len()));
        load(&snapshot, table, &mut missing, progress)?;
        self.columns.extend(missing);
        Ok(())
    }

    fn caught_up(mut self, connection: &Connection, table: TableId, revision: i64) -> Result<Self> {
        read_rows(connection, table, &mut self.is_live)?;
        load(connection, table, &mut self.columns, None)?;
        let changes = self.revision.map(|since| changes_since(connection, since)).transpose()?;
        for change in changes.into_iter().flatten().filter(|change| change.table() == table) {
            match change {
                Change::Records { rows, live, .. } => {
                    for row in rows.iter() {
                        self.is_live
                            .get_mut(row.index())
                            .into_iter()
                            .for_each(|is_live| *is_live = live);
                    }
                }
                Change::Cells { field, cells, .. } => {
                    if let Some(mut loader) = self.columns.get_mut(&field).map(Column::loader) {
                        cells.iter().for_each(|(row, _, after)| {
                            loader.set(*row, after.as_deref().unwrap_or_default())
                        });
                    }
                }
                Change::Table { .. } => {}
            }
        }
        Ok(Self { revision: Some(revision), ..self })
    }
}

/// Reads the rows that `columns` lack, all in one scan.
fn load(
    connection: &Connection,
    table: TableId,
    columns: &mut HashMap<FieldId, Column>,
    progress: Option<(&Lease, &Monitor, usize)>,
) -> Result<()> {
    let Some(start) = columns.values().map(Column::end).min() else {
        return Ok(());
    };
    let (fields, mut loaders): (Vec<_>, Vec<_>) =
        columns.iter_mut().map(|(&field, column)| (field, column.loader())).unzip();
    scan_cells(connection, table, &fields, start, |row, index, cell| {
        loaders[index].set(row, cell);
        match progress {
            Some((lease, monitor, rows)) if index == 0 && row.index() % ROWS_PER_REPORT == 0 => {
                monitor.report(row.index() as u64, rows as u64);
                lease.check()
            }
            _ => Ok(()),
        }
    })?;
    if start == 0 {
        loaders.into_iter().for_each(|loader| loader.compact());
    }
    Ok(())
}
