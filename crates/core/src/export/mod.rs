//! Writes records into files for other programs.
//!
//! [`write_export`] reads the records in batches, and passes their values to a [`RecordWriter`].
//! `csv`, `json`, `xlsx` and `xml` each implement one. A writer sees only [`Value`]s, so it does
//! not depend on the field types.

mod csv;
mod json;
mod xlsx;
mod xml;

use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use specta::Type;

pub use self::csv::CsvWriter;
use self::csv::Dialect;
pub use self::json::JsonWriter;
use crate::error::{Error, Result};
use crate::id::RowId;
use crate::monitor::Monitor;
use crate::read::Reader;
use crate::schema::Table;
use crate::storage::replace_file;
use crate::value::Value;

const RECORDS_PER_READ: usize = 1_000;
const BUFFER_BYTES: usize = 64 * 1024;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, Type)]
#[serde(rename_all = "kebab-case")]
pub enum ExportFormat {
    Xlsx,
    Csv,
    Tsv,
    Json,
    Jsonl,
    Xml,
}

/// What to write.
#[derive(Debug, Clone)]
pub struct Export {
    /// The table, with only the fields that are to be written.
    pub table: Table,
    pub rows: Arc<Vec<RowId>>,
    pub format: ExportFormat,
    /// Leaves out the `'` before CSV and TSV text that a spreadsheet would run as a formula.
    pub is_raw: bool,
}

/// Writes records one by one, in some format.
pub trait RecordWriter {
    fn write(&mut self, values: &[Value]) -> io::Result<()>;
    fn finish(self: Box<Self>) -> io::Result<()>;
}

impl ExportFormat {
    pub const ALL: [Self; 6] =
        [Self::Xlsx, Self::Csv, Self::Tsv, Self::Json, Self::Jsonl, Self::Xml];

    pub fn extension(self) -> &'static str {
        match self {
            Self::Xlsx => "xlsx",
            Self::Csv => "csv",
            Self::Tsv => "tsv",
            Self::Json => "json",
            Self::Jsonl => "jsonl",
            Self::Xml => "xml",
        }
    }

    /// The format that a file name's extension stands for.
    pub fn of_path(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        Self::ALL.into_iter().find(|format| extension.eq_ignore_ascii_case(format.extension()))
    }
}

/// Writes the whole file. On an error or cancellation, any existing file at `path` is unchanged.
pub fn write_export(
    reader: &Reader,
    export: &Export,
    path: &Path,
    monitor: &Monitor,
) -> Result<()> {
    replace_file(path, |file| {
        let failed = |cause| Error::writing(path, cause);
        let out = BufWriter::with_capacity(BUFFER_BYTES, file);
        let mut writer = export.writer(out).map_err(failed)?;

        for (index, rows) in export.rows.chunks(RECORDS_PER_READ).enumerate() {
            monitor.check()?;
            monitor.report((index * RECORDS_PER_READ) as u64, export.rows.len() as u64);
            for record in reader.records(&export.table, rows)? {
                let values: Vec<_> = export.table.values(&record).collect();
                writer.write(&values).map_err(failed)?;
            }
        }
        writer.finish().map_err(failed)?;
        monitor.check()
    })
}

impl Export {
    fn writer<'a>(&self, out: impl Write + Send + 'a) -> io::Result<Box<dyn RecordWriter + 'a>> {
        let names: Vec<_> = self.table.fields.iter().map(|field| field.name.clone()).collect();
        let is_raw = self.is_raw;
        Ok(match self.format {
            ExportFormat::Csv => Box::new(CsvWriter::for_spreadsheets(
                out,
                &names,
                Dialect { delimiter: ',', is_raw },
            )?),
            ExportFormat::Tsv => Box::new(CsvWriter::for_spreadsheets(
                out,
                &names,
                Dialect { delimiter: '\t', is_raw },
            )?),
            ExportFormat::Json => Box::new(JsonWriter::array(out, &names)),
            ExportFormat::Jsonl => Box::new(JsonWriter::lines(out, &names)),
            ExportFormat::Xml => Box::new(xml::XmlWriter::new(out, &names)?),
            ExportFormat::Xlsx => {
                Box::new(xlsx::XlsxWriter::new(out, &self.table, self.rows.len())?)
            }
        })
    }
}
