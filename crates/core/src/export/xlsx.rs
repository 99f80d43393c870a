use std::io::{self, Write};

use jiff::civil::{DateTime, date};
use rust_decimal::Decimal;
use rust_xlsxwriter::{Format, Workbook, XlsxError};

use super::RecordWriter;
use crate::schema::Table;
use crate::value::Value;

const MAX_RECORDS: usize = (1 << 20) - 1;
/// In UTF-16 units.
const MAX_CELL_LENGTH: usize = 32_767;
const MAX_DIGITS: u32 = 15;
const MAX_COLUMN_WIDTH: usize = 50;

pub(super) struct XlsxWriter<W> {
    out: W,
    workbook: Workbook,
    names: Vec<String>,
    widths: Vec<usize>,
    row: u32,
    formats: Formats,
}

struct Formats {
    /// Keeps text what it is, even when it is edited.
    text: Format,
    general: Format,
    date: Format,
    moment: Format,
    /// By their decimal places.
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
        let widths = names.iter().map(|name| name.chars().count() + 2).collect();
        let mut workbook = Workbook::new();
        let sheet = workbook.add_worksheet_with_constant_memory().map_err(failure)?;
        sheet
            .set_name(sheet_name(&table.name))
            .and_then(|sheet| sheet.set_freeze_panes(1, 0))
            .map_err(failure)?;
        let bold = Format::new().set_num_format("@").set_bold();
        for (column, name) in (0..).zip(&names) {
            sheet.write_string_with_format(0, column, name, &bold).map_err(failure)?;
        }
        Ok(Self { out, workbook, names, widths, row: 0, formats: Formats::new() })
    }
}

impl<W: Write + Send> RecordWriter for XlsxWriter<W> {
    fn write(&mut self, values: &[Value]) -> io::Result<()> {
        self.row += 1;
        let (sheet, row) = (self.workbook.worksheet_from_index(0).map_err(failure)?, self.row);
        for (column, &value) in (0..).zip(values) {
            let (text, index) = (value.to_string(), usize::from(column));
            if text.len() > MAX_CELL_LENGTH && text.encode_utf16().count() > MAX_CELL_LENGTH {
                let name = &self.names[index];
                return Err(io::Error::other(format!(
                    "a cell holds {MAX_CELL_LENGTH} characters, and “{name}” has more in record {row}. Export as CSV"
                )));
            }
            if would_be_garbled(&text) {
                let name = &self.names[index];
                return Err(io::Error::other(format!(
                    "“{name}” has a control character in record {row} that a cell cannot hold. Export as CSV"
                )));
            }
            self.widths[index] = self.widths[index].max(text.len());
            match (value, self.formats.as_number(value)) {
                (Value::Blank, _) => continue,
                (Value::Boolean(flag), _) => sheet.write_boolean(row, column, flag),
                (_, Some((number, format))) => {
                    sheet.write_number_with_format(row, column, number, format)
                }
                (Value::Text(_) | Value::Misfit(_) | Value::Reference(_), _) => {
                    sheet.write_string_with_format(row, column, text, &self.formats.text)
                }
                _ => sheet.write_string_with_format(row, column, text, &self.formats.general),
            }
            .map_err(failure)?;
        }
        Ok(())
    }

    fn finish(mut self: Box<Self>) -> io::Result<()> {
        let sheet = self.workbook.worksheet_from_index(0).map_err(failure)?;
        for (column, width) in (0..).zip(&self.widths) {
            sheet
                .set_column_width(column, (width + 2).clamp(9, MAX_COLUMN_WIDTH) as f64)
                .map_err(failure)?;
        }
        self.workbook.save_to_writer(&mut self.out).map_err(failure)?;
        self.out.flush()
    }
}

impl Formats {
    fn new() -> Self {
        let format = |code: &str| Format::new().set_num_format(code);
        let numbers = (0..=Decimal::MAX_SCALE as usize)
            .map(|places| format(format!("0.{}", "0".repeat(places)).trim_end_matches('.')));
        Self {
            text: format("@"),
            general: Format::new(),
            date: format("yyyy-mm-dd"),
            moment: format("yyyy-mm-dd hh:mm:ss"),
            numbers: numbers.collect(),
        }
    }

    /// `None` for what Excel would change: more than 15 digits, time zones, and the days before March 1900.
    fn as_number(&self, value: Value) -> Option<(f64, &Format)> {
        match value {
            Value::Number(number)
                if number.normalize().mantissa().unsigned_abs() < 10_u128.pow(MAX_DIGITS) =>
            {
                Some((number.to_string().parse().ok()?, &self.numbers[number.scale() as usize]))
            }
            Value::Scientific(number) if number.significant_digits() <= MAX_DIGITS => {
                let float = number.to_f64();
                float.is_normal().then_some((float, &self.general))
            }
            Value::Date(day) => Some((serial(day.at(0, 0, 0, 0))?, &self.date)),
            Value::DateTime(moment) if moment.offset_minutes.is_none() => {
                Some((serial(moment.local)?, &self.moment))
            }
            _ => None,
        }
    }
}

/// rust_xlsxwriter writes a control character as `_x0001_`, whose `_` would close a `_x0041` before it.
fn would_be_garbled(text: &str) -> bool {
    text.as_bytes().windows(7).any(|bytes| {
        matches!(bytes, [b'_', b'x', digits @ .., 0..=8 | 11..=31] if digits.iter().all(u8::is_ascii_hexdigit))
    })
}

fn serial(moment: DateTime) -> Option<f64> {
    let fits = moment.date() >= date(1900, 3, 1) && moment.subsec_nanosecond() % 1_000_000 == 0;
    fits.then(|| {
        moment.duration_since(date(1899, 12, 30).at(0, 0, 0, 0)).as_millis() as f64 / 86_400_000.0
    })
}

/// Excel takes 31 characters, not all kinds, and keeps `History` for itself.
fn sheet_name(table: &str) -> String {
    let allowed = table
        .chars()
        .filter(|c| !"[]:*?/\\'".contains(*c) && !c.is_control() && c.len_utf16() == 1);
    match allowed.take(31).collect::<String>().trim() {
        name if name.is_empty() || name.eq_ignore_ascii_case("history") => "Records".to_owned(),
        name => name.to_owned(),
    }
}

fn failure(error: XlsxError) -> io::Error {
    match error {
        XlsxError::IoError(cause) => cause,
        other => io::Error::other(other),
    }
}
