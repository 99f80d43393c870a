//! Spreadsheets: xlsx, xls, ods and the XML of Excel 2003.
//!
//! Each format has a module that lists a file's sheets, and reads one sheet cell by cell into a
//! [`RowAssembler`]. The assembler builds rows, and passes them on to header detection.
//!
//! - `xlsx` with `xlsx_comments`, `xls` with `xls_records`, `ods` with `ods_cell`, and `xml_2003`
//!   read the formats. The first two use calamine, whose values `calamine_cells` converts.
//! - `repair` repairs a zipped workbook and `package` checks it, before any parser sees it.
//! - `cell` defines a cell's position and value, and `row_assembler` builds rows from cells.
//! - `number_format` converts a number to text according to its cell's format. It parses formats
//!   with `format_code`, and formats dates and times with `serial_date`.

mod calamine_cells;
mod cell;
mod format_code;
mod number_format;
mod ods;
mod ods_cell;
mod package;
mod repair;
mod row_assembler;
mod serial_date;
mod xls;
mod xls_records;
mod xlsx;
mod xlsx_comments;
pub(super) mod xml_2003;

use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

pub(super) use self::cell::{CellValue, Position};
use self::package::Package;
pub(super) use self::row_assembler::RowAssembler;
use super::recognise::contents::Sheet;
use super::row::{TableSummary, Visit};
use super::{ImportOptions, ImportSource};
use crate::error::{Error, ImportError, Result};
use crate::monitor::Monitor;

pub(super) const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
/// The start of a compound file, which is the container of xls files.
const COMPOUND_FILE_SIGNATURE: &[u8] = b"\xd0\xcf\x11\xe0";

/// A workbook in one of the binary formats. Excel 2003 XML is detected with the text formats.
pub(super) struct Workbook {
    format: Format,
    /// The file, or a copy of it that has been repaired.
    source: ImportSource,
}

enum Format {
    Xlsx(Package),
    Xls,
    Ods,
}

impl Workbook {
    /// Returns the workbook and its non-empty sheets, the hidden sheets last. Returns `None` if
    /// `start` does not begin with a workbook's signature.
    pub(super) fn recognise(
        start: &[u8],
        source: &ImportSource,
        monitor: &Monitor,
    ) -> Result<Option<(Self, Vec<Sheet>)>> {
        let workbook = if start.starts_with(ZIP_SIGNATURE) {
            Self::from_zip(source, monitor)?
        } else if start.starts_with(COMPOUND_FILE_SIGNATURE) {
            Self { format: Format::Xls, source: source.clone() }
        } else {
            return Ok(None);
        };

        let mut sheets = workbook.list_sheets(monitor)?;
        if sheets.is_empty() {
            return Err(ImportError::Empty.into());
        }
        sheets.sort_by_key(|sheet| sheet.is_hidden);
        Ok(Some((workbook, sheets)))
    }

    fn from_zip(source: &ImportSource, monitor: &Monitor) -> Result<Self> {
        let source = repair::repaired(source, monitor)?;
        let package = Package::inspect(source.open(monitor)?)?;
        let format = if package.is_open_document { Format::Ods } else { Format::Xlsx(package) };
        Ok(Self { format, source })
    }

    fn list_sheets(&self, monitor: &Monitor) -> Result<Vec<Sheet>> {
        let content = self.source.open(monitor)?;
        match self.format {
            Format::Xlsx(_) => catch_panic(|| xlsx::sheets(content)),
            Format::Xls => catch_panic(|| xls::sheets(content)),
            Format::Ods => ods::sheets(content),
        }
    }

    /// The name of the workbook's format, for the user.
    pub(super) fn name(&self) -> &'static str {
        match self.format {
            Format::Xlsx(_) => "Excel workbook",
            Format::Xls => "Excel 97–2003 workbook",
            Format::Ods => "OpenDocument spreadsheet",
        }
    }

    /// Calls `visit` for each record of one sheet.
    pub(super) fn read(
        &self,
        options: &ImportOptions,
        monitor: &Monitor,
        sheet_name: &str,
        visit: Visit,
    ) -> Result<TableSummary> {
        let content = self.source.open(monitor)?;
        let mut rows = RowAssembler::new(options, visit);
        match &self.format {
            Format::Xlsx(package) => {
                catch_panic(|| xlsx::read(content, package, sheet_name, &mut rows))?;
                if package.has_comments {
                    let content = self.source.open(&monitor.silent())?;
                    xlsx_comments::note_comments(content, sheet_name, &mut rows)?;
                }
            }
            Format::Xls => catch_panic(|| xls::read(content, sheet_name, &mut rows))?,
            Format::Ods => ods::read(content, sheet_name, &mut rows)?,
        }
        rows.finish()
    }
}

fn damaged(cause: impl Display) -> Error {
    ImportError::DamagedWorkbook(cause.to_string()).into()
}

/// Turns a panic into an error. calamine indexes into what it reads, so a damaged file could make
/// it panic.
fn catch_panic<T>(read: impl FnOnce() -> Result<T>) -> Result<T> {
    match catch_unwind(AssertUnwindSafe(read)) {
        Ok(result) => result,
        Err(_panic) => Err(damaged("its parts do not fit together")),
    }
}
