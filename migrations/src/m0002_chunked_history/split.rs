//! Splits the JSON of a format 1 history entry into the chunks of format 2.
//!
//! Core splits new changes in the same way. A migration has its own code for it, because it has to
//! give the same result however core changes later.

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

/// The records of one chunk all lie within one block of this many rows.
const ROWS_PER_BLOCK: u32 = 1_024;

/// A row of `_kartei_changes`.
#[derive(Default)]
pub(super) struct Chunk {
    pub(super) kind: String,
    pub(super) table: String,
    pub(super) field: Option<String>,
    pub(super) row: Option<u32>,
    pub(super) block: Option<u32>,
    pub(super) body: String,
}

/// The parts of a change that splitting needs. Changes of definitions have more, and stay whole.
#[derive(Serialize, Deserialize)]
struct Change<'a> {
    kind: &'a str,
    table: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    field: Option<&'a str>,
    /// Each row with its cell before and after.
    #[serde(borrow, default, skip_serializing_if = "Vec::is_empty")]
    cells: Vec<(u32, &'a RawValue, &'a RawValue)>,
    /// The first and last row of each run of records.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    rows: Vec<(u32, u32)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    live: Option<bool>,
}

/// An entry that cannot be read is kept whole, so that the database still opens and a check reports it.
pub(super) fn split_into_chunks(entry: &str) -> Vec<Chunk> {
    match try_to_split(entry) {
        Ok(chunks) => chunks,
        Err(_damaged) => {
            vec![Chunk { kind: "damaged".to_owned(), body: entry.to_owned(), ..Chunk::default() }]
        }
    }
}

fn try_to_split(entry: &str) -> serde_json::Result<Vec<Chunk>> {
    let mut chunks = Vec::new();
    for json in serde_json::from_str::<Vec<&RawValue>>(entry)? {
        let change: Change = serde_json::from_str(json.get())?;
        match change.kind {
            "cells" => split_cells(change, &mut chunks)?,
            "records" => split_records(&change, &mut chunks)?,
            _ => chunks.push(Chunk {
                kind: change.kind.to_owned(),
                table: change.table.to_owned(),
                body: json.get().to_owned(),
                ..Chunk::default()
            }),
        }
    }
    Ok(chunks)
}

fn split_cells(mut change: Change, chunks: &mut Vec<Chunk>) -> serde_json::Result<()> {
    change.cells.sort_by_key(|&(row, ..)| row);
    for cells in change.cells.chunk_by(|a, b| a.0 / ROWS_PER_BLOCK == b.0 / ROWS_PER_BLOCK) {
        let (first_row, ..) = cells[0];
        let (last_row, ..) = cells[cells.len() - 1];
        let part = Change { cells: cells.to_vec(), rows: Vec::new(), ..change };
        chunks.push(chunk_of(&part, first_row, last_row)?);
    }
    Ok(())
}

fn split_records(change: &Change, chunks: &mut Vec<Chunk>) -> serde_json::Result<()> {
    // The runs, cut wherever a block ends.
    let mut runs = Vec::new();
    for &(first, last) in &change.rows {
        for block in first / ROWS_PER_BLOCK..=last / ROWS_PER_BLOCK {
            let block_start = block * ROWS_PER_BLOCK;
            let block_end = block_start + (ROWS_PER_BLOCK - 1);
            runs.push((first.max(block_start), last.min(block_end)));
        }
    }
    runs.sort_unstable();

    for runs in runs.chunk_by(|a, b| a.0 / ROWS_PER_BLOCK == b.0 / ROWS_PER_BLOCK) {
        let (first_row, _) = runs[0];
        let (_, last_row) = runs[runs.len() - 1];
        let part = Change { cells: Vec::new(), rows: runs.to_vec(), ..*change };
        chunks.push(chunk_of(&part, first_row, last_row)?);
    }
    Ok(())
}

/// A chunk for one record is found by its row, and one for several by its block.
fn chunk_of(part: &Change, first_row: u32, last_row: u32) -> serde_json::Result<Chunk> {
    let mut chunk = Chunk {
        kind: part.kind.to_owned(),
        table: part.table.to_owned(),
        field: part.field.map(str::to_owned),
        body: serde_json::to_string(part)?,
        ..Chunk::default()
    };
    if first_row == last_row {
        chunk.row = Some(first_row);
    } else {
        chunk.block = Some(first_row / ROWS_PER_BLOCK);
    }
    Ok(chunk)
}
