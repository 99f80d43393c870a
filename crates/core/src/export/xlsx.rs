//! Writes records as an Excel workbook of one sheet. A value that Excel would change is written as
//! text.

use std::io::{self, Write};

use jiff::civil::{DateTime, date};
use rust_decimal::Decimal;
use rust_xlsxwriter::{Format, Workbook, XlsxError};

use super::RecordWriter;
use crate::schema::Table;
use crate::value::Value;

/// Excel's row limit, minus the header row.
const MAX_RECORDS: usize = (1 << 20) - 1;
/// The longest text in a cell, in UTF-16 units.
const MAX_CELL_LENGTH: usize = 32_767;
/// The significant digits that Excel keeps of a number.
const MAX_DIGITS: u32 = 15;
const MAX_SHEET_NAME_LENGTH: usize = 31;
/// Column widths are counted in characters.
const MIN_COLUMN_WIDTH: usize = 9;
const MAX_COLUMN_WIDTH: usize = 50;
const COLUMN_PADDING: usize = 2;
const MILLISECONDS_PER_DAY: f64 = 86_400_000.0;

pub(super) struct XlsxWriter<W> {
    out: W,
    workbook: Workbook,
    names: Vec<String>,
    /// The length of the longest text so far in each column.
    widths: Vec<usize>,
    /// The row that was written last. The header is row 0, so this is also the record's number.
    row: u32,
    formats: Formats,
}

/// Excel's number formats for each kind of value.
struct Formats {
    /// Makes Excel keep a cell as text, even when the cell is edited.
    text: Format,
    general: Format,
    date: Format,
    moment: Format,
    /// Number formats, indexed by the number of decimal places.
    numbers: Vec<Format>,
}

impl<W: Write + Send> XlsxWriter<W> {
    pub(super) fn new(out: W, table: &Table, records: usize) -> io::Result<Self> {
        if records > MAX_RECORDS {
            return Err(io::Error::other(format!(
                "a sheet holds {MAX_RECORDS} records, and these are {records}. Filter them, or export as CSV"
            )));
        }
        let names: Vec<_> = table.fields.iter().map(|field| field.name.clone()).collect();
        let widths = names.iter().map(|name| name.chars().count() + COLUMN_PADDING).collect();

        let mut workbook = Workbook::new();
        let sheet = workbook.add_worksheet_with_constant_memory().map_err(to_io_error)?;
        sheet.set_name(sheet_name(&table.name)).map_err(to_io_error)?;
        sheet.set_freeze_panes(1, 0).map_err(to_io_error)?;
        let bold = Format::new().set_num_format("@").set_bold();
        for (column, name) in (0..).zip(&names) {
            sheet.write_string_with_format(0, column, name, &bold).map_err(to_io_error)?;
        }
        Ok(Self { out, workbook, names, widths, row: 0, formats: Formats::new() })
    }
}

impl<W: Write + Send> RecordWriter for XlsxWriter<W> {
    fn write(&mut self, values: &[Value]) -> io::Result<()> {
        self.row += 1;
        let row = self.row;
        let sheet = self.workbook.worksheet_from_index(0).map_err(to_io_error)?;
        for (column, &value) in (0..).zip(values) {
            let index = usize::from(column);
            let text = value.to_string();
            check_cell_can_hold(&text, &self.names[index], row)?;
            self.widths[index] = self.widths[index].max(text.len());

            let written = match (value, self.formats.as_number(value)) {
                (Value::Blank, _) => continue,
                (Value::Boolean(flag), _) => sheet.write_boolean(row, column, flag),
                (_, Some((number, format))) => {
                    sheet.write_number_with_format(row, column, number, format)
                }
                (Value::Text(_) | Value::Misfit(_) | Value::Reference(_), None) => {
                    sheet.write_string_with_format(row, column, text, &self.formats.text)
                }
                (_, None) => {
                    sheet.write_string_with_format(row, column, text, &self.formats.general)
                }
            };
            written.map_err(to_io_error)?;
        }
        Ok(())
    }

    fn finish(mut self: Box<Self>) -> io::Result<()> {
        let sheet = self.workbook.worksheet_from_index(0).map_err(to_io_error)?;
        for (column, longest) in (0..).zip(&self.widths) {
            let width = (longest + COLUMN_PADDING).clamp(MIN_COLUMN_WIDTH, MAX_COLUMN_WIDTH);
            sheet.set_column_width(column, width as f64).map_err(to_io_error)?;
        }
        self.workbook.save_to_writer(&mut self.out).map_err(to_io_error)?;
        self.out.flush()
    }
}

impl Formats {
    fn new() -> Self {
        let format = |code: &str| Format::new().set_num_format(code);
        let mut numbers = vec![format("0")];
        for places in 1..=Decimal::MAX_SCALE as usize {
            numbers.push(format(&format!("0.{}", "0".repeat(places))));
        }
        Self {
            text: format("@"),
            general: Format::new(),
            date: format("yyyy-mm-dd"),
            moment: format("yyyy-mm-dd hh:mm:ss"),
            numbers,
        }
    }

    /// Converts a number or a date to Excel's float and its number format. Returns `None` for other
    /// values, and for values that Excel would change: more than 15 digits, time zones, and dates
    /// before March 1900.
    fn as_number(&self, value: Value) -> Option<(f64, &Format)> {
        match value {
            Value::Number(number) if has_few_enough_digits(number) => {
                let float = number.to_string().parse().ok()?;
                Some((float, &self.numbers[number.scale() as usize]))
            }
            Value::Scientific(number) if number.significant_digits() <= MAX_DIGITS => {
                let float = number.to_f64();
                // A value outside the range of `f64` becomes zero, subnormal or infinite.
                float.is_normal().then_some((float, &self.general))
            }
            Value::Date(day) => Some((serial_date(day.at(0, 0, 0, 0))?, &self.date)),
            Value::DateTime(moment) if moment.offset_minutes.is_none() => {
                Some((serial_date(moment.local)?, &self.moment))
            }
            _ => None,
        }
    }
}

fn has_few_enough_digits(number: Decimal) -> bool {
    number.normalize().mantissa().unsigned_abs() < 10_u128.pow(MAX_DIGITS)
}

/// Fails if `text` would not be read back unchanged from a workbook.
fn check_cell_can_hold(text: &str, field_name: &str, row: u32) -> io::Result<()> {
    // Text has no more UTF-16 units than bytes, so most text need not be counted.
    if text.len() > MAX_CELL_LENGTH && text.encode_utf16().count() > MAX_CELL_LENGTH {
        return Err(io::Error::other(format!(
            "a cell holds {MAX_CELL_LENGTH} characters, and “{field_name}” has more in record {row}. Export as CSV"
        )));
    }
    if would_be_garbled(text) {
        return Err(io::Error::other(format!(
            "“{field_name}” has a control character in record {row} that a cell cannot hold. Export as CSV"
        )));
    }
    Ok(())
}

/// Whether a control character follows text such as `_x0041`. rust_xlsxwriter writes the character
/// as an escape such as `_x0001_`, whose first `_` would make the preceding text an escape too.
fn would_be_garbled(text: &str) -> bool {
    text.as_bytes().windows(7).any(|bytes| match bytes {
        [b'_', b'x', digits @ .., 0..=8 | 11..=31] => digits.iter().all(u8::is_ascii_hexdigit),
        _ => false,
    })
}

/// Converts a date and time to Excel's serial day number. Returns `None` before March 1900, where
/// serials are wrong because Excel treats 1900 as a leap year. Also returns `None` for times finer
/// than a millisecond, which Excel does not store.
fn serial_date(moment: DateTime) -> Option<f64> {
    let is_whole_milliseconds = moment.subsec_nanosecond() % 1_000_000 == 0;
    if moment.date() < date(1900, 3, 1) || !is_whole_milliseconds {
        return None;
    }
    let day_zero = date(1899, 12, 30).at(0, 0, 0, 0);
    Some(moment.duration_since(day_zero).as_millis() as f64 / MILLISECONDS_PER_DAY)
}

/// Derives a valid sheet name. Excel limits its length and characters, and reserves `History`.
fn sheet_name(table_name: &str) -> String {
    let is_allowed = |c: &char| !"[]:*?/\\'".contains(*c) && !c.is_control() && c.len_utf16() == 1;
    let name: String = table_name.chars().filter(is_allowed).take(MAX_SHEET_NAME_LENGTH).collect();
    let name = name.trim();
    if name.is_empty() || name.eq_ignore_ascii_case("history") {
        "Records".to_owned()
    } else {
        name.to_owned()
    }
}

fn to_io_error(error: XlsxError) -> io::Error {
    match error {
        XlsxError::IoError(cause) => cause,
        other => io::Error::other(other),
    }
}
