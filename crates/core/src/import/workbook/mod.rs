//! Spreadsheets: xlsx, xls and ods.

mod archive;
mod cells;
mod number_format;
mod ods;
mod xls;
mod xlsx;

use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

use self::archive::Package;
use self::cells::Cells;
use super::contents::Sheet;
use super::row::{Reading, Visit};
use super::{Import, ImportError, ImportSource};
use crate::{Error, Monitor, Result};

pub(super) use self::archive::{MAX_HELD_BYTES, MAX_UNPACKED_BYTES};

pub(super) enum Workbook {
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
        let (workbook, mut sheets) = match start {
            [b'P', b'K', 3, 4, ..] => match Package::inspect(source.open(monitor)?)? {
                Package { is_open_document: true, .. } => {
                    (Self::Ods, ods::sheets(source.open(monitor)?)?)
                }
                package => (Self::Xlsx(package), guarded(|| xlsx::sheets(source.open(monitor)?))?),
            },
            [0xd0, 0xcf, 0x11, 0xe0, ..] => {
                (Self::Xls, guarded(|| xls::sheets(source.open(monitor)?))?)
            }
            _ => return Ok(None),
        };
        sheets.sort_by_key(|sheet| sheet.is_hidden);
        if sheets.is_empty() {
            Err(ImportError::Empty.into())
        } else {
            Ok(Some((workbook, sheets)))
        }
    }

    pub(super) fn name(&self) -> &'static str {
        match self {
            Self::Xlsx(_) => "Excel workbook",
            Self::Xls => "Excel 97–2003 workbook",
            Self::Ods => "OpenDocument spreadsheet",
        }
    }

    pub(super) fn read(
        &self,
        import: &Import,
        monitor: &Monitor,
        sheet: &str,
        visit: Visit,
    ) -> Result<Reading> {
        let (content, mut cells) =
            (import.source.open(monitor)?, Cells::new(&import.options, visit));
        match self {
            Self::Xlsx(package) => guarded(|| xlsx::read(content, package, sheet, &mut cells)),
            Self::Xls => guarded(|| xls::read(content, sheet, &mut cells)),
            Self::Ods => ods::read(content, sheet, &mut cells),
        }?;
        cells.finish()
    }
}

fn sheet(name: &str, is_hidden: bool) -> Sheet {
    Sheet { name: name.to_owned(), path: Vec::new(), is_hidden }
}

fn damaged(cause: impl Display) -> Error {
    ImportError::DamagedWorkbook(cause.to_string()).into()
}

/// calamine indexes into what it reads, so a damaged file could make it panic.
fn guarded<T>(read: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(read))
        .unwrap_or_else(|_| Err(damaged("its parts do not fit together")))
}
