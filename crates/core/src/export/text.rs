use std::borrow::Cow;
use std::io::{self, Write};

use super::RecordWriter;
use crate::value::{Value, csv_injection};

pub struct CsvWriter<W> {
    out: W,
    delimiter: char,
    line_end: &'static str,
    /// The `csv` crate would quote only for the delimiter in use. A spreadsheet in another locale
    /// splits at another, and would run what follows that as a formula.
    quoted_for: &'static [char],
    guards: bool,
}

impl<W: Write> CsvWriter<W> {
    /// For programs: no byte-order mark, and every value as it is.
    pub fn plain(out: W, names: &[String]) -> io::Result<Self> {
        Self {
            out,
            delimiter: ',',
            line_end: "\n",
            quoted_for: &['"', '\r', '\n', ','],
            guards: false,
        }
        .headed(names)
    }

    /// Without a byte-order mark, Excel would take the file for a code page.
    pub(super) fn for_spreadsheets(
        mut out: W,
        names: &[String],
        delimiter: u8,
        is_raw: bool,
    ) -> io::Result<Self> {
        out.write_all("\u{feff}".as_bytes())?;
        let quoted_for = &['"', '\r', '\n', ',', ';', '\t', '|'];
        Self { out, delimiter: delimiter.into(), line_end: "\r\n", quoted_for, guards: !is_raw }
            .headed(names)
    }

    fn headed(mut self, names: &[String]) -> io::Result<Self> {
        self.write(&names.iter().map(|name| Value::Text(name)).collect::<Vec<_>>()).map(|()| self)
    }
}

impl<W: Write> RecordWriter for CsvWriter<W> {
    fn write(&mut self, values: &[Value]) -> io::Result<()> {
        for (column, &value) in values.iter().enumerate() {
            let text = Cow::from(value.to_string());
            let text = if self.guards { csv_injection::guard(value, text) } else { text };
            if column > 0 {
                write!(self.out, "{}", self.delimiter)?;
            }
            if text.contains(self.quoted_for) || values == [Value::Blank] {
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

pub struct JsonWriter<W> {
    out: W,
    keys: Vec<String>,
    is_array: bool,
    is_first: bool,
}

impl<W: Write> JsonWriter<W> {
    pub fn array(out: W, names: &[String]) -> Self {
        Self { is_array: true, ..Self::lines(out, names) }
    }

    pub fn lines(out: W, names: &[String]) -> Self {
        Self {
            out,
            keys: names.iter().map(|name| json(Value::Text(name))).collect(),
            is_array: false,
            is_first: true,
        }
    }
}

impl<W: Write> RecordWriter for JsonWriter<W> {
    fn write(&mut self, values: &[Value]) -> io::Result<()> {
        let members: Vec<_> = self
            .keys
            .iter()
            .zip(values)
            .map(|(key, &value)| format!("{key}:{}", json(value)))
            .collect();
        let (before, after) = match (self.is_array, std::mem::take(&mut self.is_first)) {
            (true, true) => ("[\n", ""),
            (true, false) => (",\n", ""),
            (false, _) => ("", "\n"),
        };
        write!(self.out, "{before}{{{}}}{after}", members.join(","))
    }

    fn finish(mut self: Box<Self>) -> io::Result<()> {
        if self.is_array {
            writeln!(self.out, "{}]", if self.is_first { "[" } else { "\n" })?;
        }
        self.out.flush()
    }
}

/// Numbers keep their exact digits, which they would not on a trip through a float.
fn json(value: Value) -> String {
    match value {
        Value::Blank => "null".to_owned(),
        Value::Number(_) | Value::Scientific(_) | Value::Boolean(_) => value.to_string(),
        _ => serde_json::Value::from(value.to_string()).to_string(),
    }
}
