//! Converts what calamine reads from xlsx and xls files.

use std::collections::HashMap;

use calamine::{Data, DataRef, Dimensions, SheetVisible};

use super::cell::{CellValue, Position};
use super::number_format::NumberFormat;
use super::serial_date::{DateSystem, ShowTime};
use crate::import::recognise::contents::Sheet;

pub(super) fn to_sheet(metadata: &calamine::Sheet) -> Sheet {
    let is_hidden = metadata.visible != SheetVisible::Visible;
    Sheet::named(&metadata.name, is_hidden)
}

pub(super) fn to_value(data: &DataRef, format: &NumberFormat, dates: DateSystem) -> CellValue {
    match data {
        DataRef::Empty => format.string_value(String::new()),
        DataRef::SharedString(text) => format.string_value((*text).to_owned()),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            format.string_value(text.clone())
        }
        DataRef::Error(error) => format.string_value(error.to_string()),
        DataRef::Bool(value) => CellValue::boolean(*value),
        DataRef::Int(number) => format.number_value(*number as f64, dates),
        DataRef::Float(number) => format.number_value(*number, dates),
        // calamine also recognises the dates of calendars whose format codes we do not know.
        DataRef::DateTime(serial) if matches!(format, NumberFormat::Plain { .. }) => {
            NumberFormat::Date(ShowTime::UnlessMidnight).number_value(serial.as_f64(), dates)
        }
        DataRef::DateTime(serial) => format.number_value(serial.as_f64(), dates),
    }
}

/// Borrows an xls value as a `DataRef`, the type that calamine uses for xlsx values.
pub(super) fn borrow(data: &Data) -> DataRef<'_> {
    match data {
        Data::Empty => DataRef::Empty,
        Data::String(text) | Data::DateTimeIso(text) | Data::DurationIso(text) => {
            DataRef::SharedString(text)
        }
        Data::Int(number) => DataRef::Int(*number),
        Data::Float(number) => DataRef::Float(*number),
        Data::Bool(value) => DataRef::Bool(*value),
        Data::DateTime(serial) => DataRef::DateTime(*serial),
        Data::Error(error) => DataRef::Error(error.clone()),
    }
}

/// A sheet's ranges of merged cells.
#[derive(Default)]
pub(super) struct MergedRanges {
    last_rows_by_first_cell: HashMap<Position, u32>,
}

impl MergedRanges {
    pub(super) fn new(ranges: Vec<Dimensions>) -> Self {
        let mut last_rows_by_first_cell = HashMap::with_capacity(ranges.len());
        for range in ranges {
            let last_cell = Position::from(range.end);
            last_rows_by_first_cell.insert(Position::from(range.start), last_cell.row);
        }
        Self { last_rows_by_first_cell }
    }

    /// The last row that the cell at `position` covers, which is its own row unless it is merged.
    pub(super) fn last_row_of(&self, position: Position) -> u32 {
        self.last_rows_by_first_cell.get(&position).copied().unwrap_or(position.row)
    }
}
