//! Reading columns from SQLite, on all cores: in each round every connection reads a stretch of
//! rows, and then every column takes in its cells.

use rayon::prelude::*;

use super::column::Column;
use crate::error::Result;
use crate::history::latest_revision;
use crate::id::{FieldId, TableId};
use crate::monitor::Monitor;
use crate::storage::{Snapshot, read_cells};

const CELLS_PER_STRETCH: usize = 1 << 16;
const MAX_CONNECTIONS: usize = 8;

/// Reads what the columns lack of `rows`.
pub(super) fn complete(
    snapshot: &mut Snapshot,
    table: TableId,
    columns: Vec<(FieldId, &mut Column)>,
    rows: usize,
    monitor: &Monitor,
) -> Result<()> {
    let (fields, mut columns): (Vec<_>, Vec<_>) = columns.into_iter().unzip();
    let Some(first) = columns.iter().map(|column| column.end()).min() else { return Ok(()) };
    let stretch = CELLS_PER_STRETCH.div_ceil(fields.len());
    let mut twins = twins(snapshot, (rows - first).div_ceil(stretch))?;
    let mut snapshots: Vec<_> = twins.iter_mut().chain([snapshot]).collect();

    for start in (first..rows).step_by(stretch * snapshots.len()) {
        monitor.report(start as u64, rows as u64);
        monitor.check().and_then(|()| snapshots[0].lease.check())?;
        let bound = |index: usize| rows.min(start + index * stretch);
        let stretches = snapshots.par_iter_mut().enumerate().map(|(index, snapshot)| {
            read_cells(snapshot, table, &fields, bound(index)..bound(index + 1))
        });
        let stretches = stretches.collect::<Result<Vec<_>>>()?;
        columns.par_iter_mut().with_max_len(1).enumerate().for_each(|(field, column)| {
            stretches
                .iter()
                .enumerate()
                .for_each(|(index, cells)| column.append(bound(index), &cells[field].each(), rows));
        });
    }
    columns.into_iter().for_each(|column| column.finish_loading(rows));
    Ok(())
}

/// Further snapshots of the same moment, to make up to `wanted` in all.
fn twins<'a>(snapshot: &Snapshot<'a>, wanted: usize) -> Result<Vec<Snapshot<'a>>> {
    let mut twins = Vec::new();
    for _ in 1..wanted.min(rayon::current_num_threads()).min(MAX_CONNECTIONS) {
        let twin = snapshot.another()?;
        if latest_revision(&twin)? == latest_revision(snapshot)? {
            twins.push(twin);
        }
    }
    Ok(twins)
}
