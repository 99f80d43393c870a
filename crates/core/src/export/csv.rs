//! Writes records as CSV or TSV.

use std::borrow::Cow;
use std::io::{self, Write};

use super::RecordWriter;
use crate::value::{Value, csv_injection};

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// Writes CSV or TSV. It does not use the `csv` crate, which quotes only for the active delimiter.
pub struct CsvWriter<W> {
    out: W,
    delimiter: char,
    line_end: &'static str,
    /// Text with any of these characters is put in quotes.
    quoted_characters: &'static [char],
    /// Whether text that a spreadsheet would run as a formula gets a `'` before it.
    guards_formulas: bool,
}

/// Options for CSV and TSV files that are written for spreadsheets.
pub(super) struct Dialect {
    pub(super) delimiter: char,
    /// Leaves out the `'` before text that a spreadsheet would run as a formula.
    pub(super) is_raw: bool,
}

impl<W: Write> CsvWriter<W> {
    /// A writer for programs: no byte-order mark, and every value as it is.
    pub fn plain(out: W, names: &[String]) -> io::Result<Self> {
        let mut writer = Self {
            out,
            delimiter: ',',
            line_end: "\n",
            quoted_characters: &['"', '\r', '\n', ','],
            guards_formulas: false,
        };
        writer.write_header(names)?;
        Ok(writer)
    }

    pub(super) fn for_spreadsheets(
        mut out: W,
        names: &[String],
        dialect: Dialect,
    ) -> io::Result<Self> {
        // Without a byte-order mark, Excel would read the file in the system's code page.
        out.write_all(BYTE_ORDER_MARK.as_bytes())?;
        let mut writer = Self {
            out,
            delimiter: dialect.delimiter,
            line_end: "\r\n",
            // A spreadsheet in another locale splits at a different delimiter, and could run the
            // text after it as a formula. So text that contains any usual delimiter is quoted.
            quoted_characters: &['"', '\r', '\n', ',', ';', '\t', '|'],
            guards_formulas: !dialect.is_raw,
        };
        writer.write_header(names)?;
        Ok(writer)
    }

    fn write_header(&mut self, names: &[String]) -> io::Result<()> {
        let values: Vec<_> = names.iter().map(|name| Value::Text(name)).collect();
        self.write(&values)
    }
}

impl<W: Write> RecordWriter for CsvWriter<W> {
    fn write(&mut self, values: &[Value]) -> io::Result<()> {
        // A record with one blank value needs quotes, or it would be an empty line, which readers
        // skip.
        let is_single_blank = values == [Value::Blank];
        for (column, &value) in values.iter().enumerate() {
            if column > 0 {
                write!(self.out, "{}", self.delimiter)?;
            }
            let mut text = Cow::from(value.to_string());
            if self.guards_formulas {
                text = csv_injection::guard(value, text);
            }
            if is_single_blank || text.contains(self.quoted_characters) {
                write!(self.out, "\"{}\"", text.replace('"', "\"\""))?;
            } else {
                self.out.write_all(text.as_bytes())?;
            }
        }
        self.out.write_all(self.line_end.as_bytes())
    }

    fn finish(mut self: Box<Self>) -> io::Result<()> {
        self.out.flush()
    }
}
