//! Writes records as JSON objects, in an array or one on each line.

use std::io::{self, Write};

use super::RecordWriter;
use crate::value::Value;

pub struct JsonWriter<W> {
    out: W,
    /// The fields' names as JSON strings.
    keys: Vec<String>,
    /// Whether the output is one JSON array, as opposed to JSON Lines.
    is_array: bool,
    has_records: bool,
}

impl<W: Write> JsonWriter<W> {
    /// A writer of one JSON array.
    pub fn array(out: W, names: &[String]) -> Self {
        Self { is_array: true, ..Self::lines(out, names) }
    }

    /// A writer of JSON Lines.
    pub fn lines(out: W, names: &[String]) -> Self {
        let keys = names.iter().map(|name| to_json(Value::Text(name))).collect();
        Self { out, keys, is_array: false, has_records: false }
    }

    fn write_object(&mut self, values: &[Value]) -> io::Result<()> {
        let members: Vec<_> = self
            .keys
            .iter()
            .zip(values)
            .map(|(key, &value)| format!("{key}:{}", to_json(value)))
            .collect();
        write!(self.out, "{{{}}}", members.join(","))
    }
}

impl<W: Write> RecordWriter for JsonWriter<W> {
    fn write(&mut self, values: &[Value]) -> io::Result<()> {
        if self.is_array {
            let before = if self.has_records { "," } else { "[" };
            writeln!(self.out, "{before}")?;
            self.write_object(values)?;
        } else {
            self.write_object(values)?;
            writeln!(self.out)?;
        }
        self.has_records = true;
        Ok(())
    }

    fn finish(mut self: Box<Self>) -> io::Result<()> {
        if self.is_array {
            let end = if self.has_records { "\n]" } else { "[]" };
            writeln!(self.out, "{end}")?;
        }
        self.out.flush()
    }
}

/// Encodes a value as JSON. Numbers are written as their exact digits, without conversion to a
/// float.
fn to_json(value: Value) -> String {
    match value {
        Value::Blank => "null".to_owned(),
        Value::Number(_) | Value::Scientific(_) | Value::Boolean(_) => value.to_string(),
        _ => serde_json::Value::from(value.to_string()).to_string(),
    }
}
