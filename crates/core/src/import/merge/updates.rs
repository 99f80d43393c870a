//! Buffers the new cells for existing records until the import's write applies them.
//!
//! The cells are written to a temporary file in the order of the imported lines, and read back in
//! ascending row order. Each cell is stored as a four-byte length followed by its text.

use std::io::{self, BufReader, BufWriter, Read, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::SpooledTempFile;

use crate::error::{Error, Result};
use crate::id::{FieldId, RowId};
use crate::import::row::{DeclaredType, Row};
use crate::write::RowEdit;

/// An update of up to this size stays in memory.
const MAX_BYTES_IN_MEMORY: usize = 4 << 20;

/// Written instead of a length when the line has no such cell. The existing cell then stays
/// unchanged.
const ABSENT: u32 = u32::MAX;

pub(super) struct Updates {
    folder: PathBuf,
    file: BufWriter<SpooledTempFile>,
    length: u64,
    /// Each record, and where its cells start in the file.
    starts: Vec<(RowId, u64)>,
}

/// Reads the records of the temporary file in any order.
struct UpdateReader {
    file: BufReader<SpooledTempFile>,
    position: u64,
}

impl Updates {
    /// Creates an empty buffer. The temporary file goes beside the database, since the system's
    /// temporary folder may be in memory.
    pub(super) fn new(database: &Path) -> Self {
        let folder = database.parent().unwrap_or(database).to_owned();
        let file = BufWriter::new(tempfile::spooled_tempfile_in(MAX_BYTES_IN_MEMORY, &folder));
        Self { folder, file, length: 0, starts: Vec::new() }
    }

    pub(super) fn count(&self) -> usize {
        self.starts.len()
    }

    /// `line` has one cell for each field that the import fills.
    pub(super) fn add(&mut self, record: RowId, line: &Row) -> Result<()> {
        self.starts.push((record, self.length));
        self.write_cells(line).map_err(|cause| Error::writing(&self.folder, cause))
    }

    /// Returns the updates in ascending row order. `fields` are the fields that the import fills.
    pub(super) fn into_edits(
        self,
        fields: &[FieldId],
    ) -> Result<impl Iterator<Item = Result<RowEdit>>> {
        let Self { folder, file, mut starts, .. } = self;
        let mut reader = UpdateReader::new(file).map_err(|cause| Error::writing(&folder, cause))?;
        starts.sort_unstable();
        Ok(starts.into_iter().map(move |(row, start)| match reader.read_cells(start, fields) {
            Ok(texts) => Ok(RowEdit { row, texts }),
            Err(cause) => Err(Error::reading(&folder, cause)),
        }))
    }

    fn write_cells(&mut self, line: &Row) -> io::Result<()> {
        for (index, cell) in line.cells.iter().enumerate() {
            if line.declared(index) == DeclaredType::Absent {
                self.write(&ABSENT.to_le_bytes())?;
            } else {
                // An imported cell has at most 16 MB, so its length fits in a `u32`.
                self.write(&(cell.len() as u32).to_le_bytes())?;
                self.write(cell.as_bytes())?;
            }
        }
        Ok(())
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.length += bytes.len() as u64;
        self.file.write_all(bytes)
    }
}

impl UpdateReader {
    fn new(file: BufWriter<SpooledTempFile>) -> io::Result<Self> {
        let mut file = file.into_inner()?;
        file.rewind()?;
        Ok(Self { file: BufReader::new(file), position: 0 })
    }

    fn read_cells(&mut self, start: u64, fields: &[FieldId]) -> io::Result<Vec<(FieldId, String)>> {
        // Unlike `seek`, this keeps the buffer, which matters when the lines are in the table's
        // order.
        self.file.seek_relative(start as i64 - self.position as i64)?;
        self.position = start;

        let mut texts = Vec::with_capacity(fields.len());
        for &field in fields {
            let mut length = [0; 4];
            self.read(&mut length)?;
            let length = u32::from_le_bytes(length);
            if length != ABSENT {
                let mut bytes = vec![0; length as usize];
                self.read(&mut bytes)?;
                texts.push((field, String::from_utf8(bytes).map_err(io::Error::other)?));
            }
        }
        Ok(texts)
    }

    fn read(&mut self, buffer: &mut [u8]) -> io::Result<()> {
        self.position += buffer.len() as u64;
        self.file.read_exact(buffer)
    }
}
