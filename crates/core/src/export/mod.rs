//! Records as files for other programs.

mod text;
mod xlsx;
mod xml;

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};
use specta::Type;
pub use text::{CsvWriter, JsonWriter};

use crate::{Error, Monitor, Reader, Result, RowId, Table, Value};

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

impl Reader {
    /// Writes the whole file or, on an error or when cancelled, leaves what was at `path`.
    pub fn export(&self, export: &Export, path: &Path, monitor: &Monitor) -> Result<()> {
        replace_file(path, |file| {
            let failed = |cause| unwritable(path, cause);
            let mut writer =
                export.writer(BufWriter::with_capacity(1 << 16, file)).map_err(failed)?;
            for (index, rows) in export.rows.chunks(RECORDS_PER_READ).enumerate() {
                monitor.check()?;
                monitor.report((index * RECORDS_PER_READ) as u64, export.rows.len() as u64);
                for record in self.records(&export.table, rows)? {
                    writer
                        .write(&export.table.values(&record).collect::<Vec<_>>())
                        .map_err(failed)?;
                }
            }
            writer.finish().map_err(failed)?;
            monitor.check()
        })
    }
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

/// Writes a temporary file beside `path`, and renames it once it is on disk.
pub(crate) fn replace_file(path: &Path, write: impl FnOnce(&File) -> Result<()>) -> Result<()> {
    let failed = |cause| unwritable(path, cause);
    let existing = path.metadata().ok();
    match &existing {
        Some(metadata) if metadata.is_dir() => return Err(Error::IsFolder { path: path.into() }),
        Some(metadata) if metadata.permissions().readonly() || !metadata.is_file() => {
            return Err(failed(io::ErrorKind::PermissionDenied.into()));
        }
        _ => {}
    }
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Made like any other file, since a temporary one would be private for good.
    let temporary = tempfile::Builder::new()
        .prefix(".kartei-")
        .make_in(folder, |path| File::create_new(path))
        .map_err(failed)?;
    existing
        .map_or(Ok(()), |metadata| temporary.as_file().set_permissions(metadata.permissions()))
        .map_err(failed)?;
    write(temporary.as_file())?;
    crate::storage::file::flush_to_disk(temporary.as_file()).map_err(failed)?;
    temporary.persist(path).map(drop).map_err(|error| failed(error.error))
}

pub(crate) fn unwritable(path: &Path, cause: io::Error) -> Error {
    let cause = match cause.kind() {
        io::ErrorKind::NotFound => "its folder does not exist".to_owned(),
        io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem => {
            "it or its folder is read-only, or in use".to_owned()
        }
        io::ErrorKind::StorageFull => "the disk is full".to_owned(),
        _ => cause.to_string(),
    };
    Error::Unwritable { path: path.into(), cause }
}
