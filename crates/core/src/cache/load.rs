//! Reading columns from SQLite, on all cores.
//!
//! Loading goes in rounds of two parallel steps. First each connection reads one batch of
//! consecutive rows, with all the fields. Then each column encodes its cells from all of those
//! batches.

use std::ops::Range;

use rayon::prelude::*;

use super::column::Column;
use crate::error::Result;
use crate::history::latest_revision;
use crate::id::{FieldId, TableId};
use crate::monitor::Monitor;
use crate::storage::{PackedCells, Snapshot, read_cells};

const CELLS_PER_BATCH: usize = 1 << 16;
const MAX_CONNECTIONS: usize = 8;

/// What one connection has read in one round.
struct Batch {
    first_row: usize,
    /// In the order of the columns that are being loaded.
    cells_by_column: Vec<PackedCells>,
}

/// Reads rows into each of `columns` until it has `row_count` of them. If this is cancelled, the
/// columns keep what has been read.
pub(super) fn load_missing_rows(
    snapshot: &mut Snapshot,
    table: TableId,
    columns: Vec<(FieldId, &mut Column)>,
    row_count: usize,
    monitor: &Monitor,
) -> Result<()> {
    let (fields, mut columns): (Vec<_>, Vec<_>) = columns.into_iter().unzip();
    let Some(first_missing) = columns.iter().map(|column| column.loaded_rows()).min() else {
        return Ok(());
    };
    let rows_per_batch = CELLS_PER_BATCH.div_ceil(fields.len());
    let batch_count = (row_count - first_missing).div_ceil(rows_per_batch);

    let mut extra_snapshots = extra_snapshots(snapshot, batch_count)?;
    let mut snapshots: Vec<_> = extra_snapshots.iter_mut().collect();
    snapshots.push(snapshot);

    let rows_per_round = rows_per_batch * snapshots.len();
    for round_start in (first_missing..row_count).step_by(rows_per_round) {
        monitor.report(round_start as u64, row_count as u64);
        monitor.check()?;
        snapshots[0].lease.check()?;

        let batch_start = |index: usize| row_count.min(round_start + index * rows_per_batch);
        let reads = snapshots.par_iter_mut().enumerate().map(|(index, snapshot)| {
            Batch::read(snapshot, table, &fields, batch_start(index)..batch_start(index + 1))
        });
        let batches = reads.collect::<Result<Vec<_>>>()?;

        columns.par_iter_mut().with_max_len(1).enumerate().for_each(|(index, column)| {
            for batch in &batches {
                let cells = batch.cells_by_column[index].slices();
                column.append(batch.first_row, &cells, row_count);
            }
        });
    }

    for column in columns {
        column.finish_loading(row_count);
    }
    Ok(())
}

impl Batch {
    fn read(
        snapshot: &Snapshot,
        table: TableId,
        fields: &[FieldId],
        rows: Range<usize>,
    ) -> Result<Self> {
        let first_row = rows.start;
        Ok(Self { first_row, cells_by_column: read_cells(snapshot, table, fields, rows)? })
    }
}

/// Opens additional snapshots, so that up to `batch_count` threads can read in parallel.
fn extra_snapshots<'a>(snapshot: &Snapshot<'a>, batch_count: usize) -> Result<Vec<Snapshot<'a>>> {
    let connection_count = batch_count.min(rayon::current_num_threads()).min(MAX_CONNECTIONS);
    let mut extras = Vec::new();
    for _ in 1..connection_count {
        let extra = snapshot.another()?;
        // A snapshot that sees a later write would return different cells, so it is not used.
        if latest_revision(&extra)? == latest_revision(snapshot)? {
            extras.push(extra);
        }
    }
    Ok(extras)
}
