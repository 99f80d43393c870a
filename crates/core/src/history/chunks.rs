//! Splits a change into chunks, and decides how each chunk is indexed.

use super::{CellChange, Change};
use crate::id::RowId;

/// Rows are grouped into blocks of this size, and a chunk never spans two blocks. This value is
/// part of the file format.
const ROWS_PER_BLOCK: u32 = 1_024;

/// The key under which a chunk is indexed.
pub(super) enum Location {
    /// A change of a definition, which concerns no record.
    Definition,
    /// A change to one record, as most edits are. Reading another record's history never loads it.
    Row(RowId),
    /// A change to several records of one block.
    Block(u32),
}

pub(super) fn block_of(row: RowId) -> u32 {
    row.0 / ROWS_PER_BLOCK
}

/// Splits a change into changes that each stay within one block.
pub(super) fn split(change: Change) -> Vec<(Location, Change)> {
    let mut chunks = Vec::new();
    match change {
        Change::Table { .. } | Change::View { .. } => chunks.push((Location::Definition, change)),
        Change::Records { table, rows, exist } => {
            let mut rows: Vec<RowId> = rows.iter().collect();
            rows.sort_unstable();
            for rows in rows.chunk_by(|&a, &b| block_of(a) == block_of(b)) {
                let location = Location::of(rows[0], rows.len());
                let rows = rows.iter().copied().collect();
                chunks.push((location, Change::Records { table, rows, exist }));
            }
        }
        Change::Cells { table, field, cells, is_conversion } => {
            for cells in group_by_block(cells) {
                let location = Location::of(cells[0].row, cells.len());
                chunks.push((location, Change::Cells { table, field, cells, is_conversion }));
            }
        }
    }
    chunks
}

fn group_by_block(mut cells: Vec<CellChange>) -> Vec<Vec<CellChange>> {
    cells.sort_by_key(|cell| cell.row);
    let mut groups: Vec<Vec<CellChange>> = Vec::new();
    for cell in cells {
        match groups.last_mut() {
            Some(group) if block_of(group[0].row) == block_of(cell.row) => group.push(cell),
            _ => groups.push(vec![cell]),
        }
    }
    groups
}

impl Location {
    fn of(first_row: RowId, row_count: usize) -> Self {
        if row_count == 1 { Self::Row(first_row) } else { Self::Block(block_of(first_row)) }
    }
}
