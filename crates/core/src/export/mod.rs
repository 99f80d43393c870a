//! Records as files for other programs.

mod text;
mod xlsx;
mod xml;

use std::io::{self, BufWriter, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};
use specta::Type;
pub use text::{CsvWriter, JsonWriter};

use crate::error::{Error, Result};
use crate::id::RowId;
use crate::monitor::Monitor;
use crate::read::Reader;
use crate::schema::Table;
use crate::storage::replace_file;
use crate::value::Value;

const RECORDS_PER_READ: usize = 1_000;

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
    /// With only the fields that are wanted.
    pub table: Table,
    pub rows: std::sync::Arc<Vec<RowId>>,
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

    pub fn of_path(path: &Path) -> Option<Self> {
        Self::ALL.into_iter().find(|format| {
            path.extension().is_some_and(|own| own.eq_ignore_ascii_case(format.extension()))
        })
    }
}

/// Writes the whole file or, on an error or when cancelled, leaves what was at `path`.
pub fn write_export(
    reader: &Reader,
    export: &Export,
    path: &Path,
    monitor: &Monitor,
) -> Result<()> {
    replace_file(path, |file| {
        let failed = |cause| Error::writing(path, cause);
        let mut writer = export.writer(BufWriter::with_capacity(1 << 16, file)).map_err(failed)?;
        for (index, rows) in export.rows.chunks(RECORDS_PER_READ).enumerate() {
            monitor.check()?;
            monitor.report((index * RECORDS_PER_READ) as u64, export.rows.len() as u64);
            for record in reader.records(&export.table, rows)? {
                writer.write(&export.table.values(&record).collect::<Vec<_>>()).map_err(failed)?;
            }
        }
        writer.finish().map_err(failed)?;
        monitor.check()
    })
}

impl Export {
    fn writer<'a>(&self, out: impl Write + Send + 'a) -> io::Result<Box<dyn RecordWriter + 'a>> {
        let names: Vec<_> = self.table.fields.iter().map(|field| field.name.clone()).collect();
        Ok(match self.format {
            ExportFormat::Csv => {
                Box::new(CsvWriter::for_spreadsheets(out, &names, b',', self.is_raw)?)
            }
            ExportFormat::Tsv => {
                Box::new(CsvWriter::for_spreadsheets(out, &names, b'\t', self.is_raw)?)
            }
            ExportFormat::Json => Box::new(JsonWriter::array(out, &names)),
            ExportFormat::Jsonl => Box::new(JsonWriter::lines(out, &names)),
            ExportFormat::Xml => Box::new(xml::XmlWriter::new(out, &names)?),
            ExportFormat::Xlsx => {
                Box::new(xlsx::XlsxWriter::new(out, &self.table, self.rows.len())?)
            }
        })
    }
}
