//! Spreadsheets: xlsx, xls, ods and the XML of Excel 2003.

mod archive;
mod cells;
mod number_format;
mod ods;
mod repair;
mod xls;
mod xlsx;
mod xlsx_comments;
pub(super) mod xml_2003;

use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

use self::archive::Package;
pub(super) use self::cells::Cells;
use super::contents::Sheet;
use super::row::{Reading, Visit};
use super::{ImportOptions, ImportSource};
use crate::error::{Error, ImportError, Result};
use crate::monitor::Monitor;

pub(super) const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";

pub(super) struct Workbook {
    kind: Kind,
    /// The file, or a copy of it that has been repaired.
    source: ImportSource,
}

enum Kind {
    Xlsx(Package),
    Xls,
    Ods,
}

impl Workbook {
    /// `None` if the file is no workbook. The sheets are those that have anything in them.
    pub(super) fn recognise(
        start: &[u8],
        source: &ImportSource,
        monitor: &Monitor,
    ) -> Result<Option<(Self, Vec<Sheet>)>> {
        let is_zipped = start.starts_with(ZIP_SIGNATURE);
        let source = if is_zipped { repair::repaired(source, monitor)? } else { source.clone() };
        let (kind, mut sheets) = match start {
            _ if is_zipped => match Package::inspect(source.open(monitor)?)? {
                Package { is_open_document: true, .. } => {
                    (Kind::Ods, ods::sheets(source.open(monitor)?)?)
                }
                package => (Kind::Xlsx(package), guarded(|| xlsx::sheets(source.open(monitor)?))?),
            },
            [0xd0, 0xcf, 0x11, 0xe0, ..] => {
                (Kind::Xls, guarded(|| xls::sheets(source.open(monitor)?))?)
            }
            _ => return Ok(None),
        };
        sheets.sort_by_key(|sheet| sheet.is_hidden);
        if sheets.is_empty() {
            Err(ImportError::Empty.into())
        } else {
            Ok(Some((Self { kind, source }, sheets)))
        }
    }

    pub(super) fn name(&self) -> &'static str {
        match self.kind {
            Kind::Xlsx(_) => "Excel workbook",
            Kind::Xls => "Excel 97–2003 workbook",
            Kind::Ods => "OpenDocument spreadsheet",
        }
    }

    pub(super) fn read(
        &self,
        options: &ImportOptions,
        monitor: &Monitor,
        sheet: &str,
        visit: Visit,
    ) -> Result<Reading> {
        let (content, mut cells) = (self.source.open(monitor)?, Cells::new(options, visit));
        match &self.kind {
            Kind::Xlsx(package) => guarded(|| xlsx::read(content, package, sheet, &mut cells)),
            Kind::Xls => guarded(|| xls::read(content, sheet, &mut cells)),
            Kind::Ods => ods::read(content, sheet, &mut cells),
        }?;
        if matches!(self.kind, Kind::Xlsx(Package { has_comments: true, .. })) {
            cells.commented =
                xlsx_comments::commented_rows(self.source.open(&monitor.silent())?, sheet)?;
        }
        cells.finish()
    }
}

fn damaged(cause: impl Display) -> Error {
    ImportError::DamagedWorkbook(cause.to_string()).into()
}

/// calamine indexes into what it reads, so a damaged file could make it panic.
fn guarded<T>(read: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(read))
        .unwrap_or_else(|_| Err(damaged("its parts do not fit together")))
}
