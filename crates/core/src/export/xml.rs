//! Writes records as XML, with an element for each field.

use std::io::{self, Write};

use quick_xml::escape::partial_escape;

use super::RecordWriter;
use crate::text::xml_escape;
use crate::value::{Value, boolean};

const START: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<records xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xs="http://www.w3.org/2001/XMLSchema">"#;

pub(super) struct XmlWriter<W> {
    out: W,
    /// The fields' names as the names of elements.
    names: Vec<String>,
}

impl<W: Write> XmlWriter<W> {
    pub(super) fn new(mut out: W, names: &[String]) -> io::Result<Self> {
        writeln!(out, "{START}")?;
        Ok(Self { out, names: names.iter().map(|name| xml_escape::encode_name(name)).collect() })
    }
}

impl<W: Write> RecordWriter for XmlWriter<W> {
    fn write(&mut self, values: &[Value]) -> io::Result<()> {
        writeln!(self.out, "  <record>")?;
        for (name, value) in self.names.iter().zip(values) {
            let text = value.to_string();
            let type_attribute =
                if needs_string_type(*value, &text) { r#" xsi:type="xs:string""# } else { "" };
            let space_attribute = if text.trim() == text { "" } else { r#" xml:space="preserve""# };
            // A parser would turn a bare carriage return into a line feed.
            let text = partial_escape(xml_escape::encode_text(&text)).replace('\r', "&#13;");
            writeln!(self.out, "    <{name}{type_attribute}{space_attribute}>{text}</{name}>")?;
        }
        writeln!(self.out, "  </record>")
    }

    fn finish(mut self: Box<Self>) -> io::Result<()> {
        writeln!(self.out, "</records>")?;
        self.out.flush()
    }
}

/// Whether a value is text that an importer could mistake for a number, a date or a boolean.
fn needs_string_type(value: Value, text: &str) -> bool {
    let is_text = matches!(value, Value::Text(_) | Value::Reference(_));
    is_text && (text.contains(char::is_numeric) || boolean::is_unmistakable(text.trim()))
}
