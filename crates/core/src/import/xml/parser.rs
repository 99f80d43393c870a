//! Elements and their text. Document type definitions are passed over, so no entity that a file
//! defines is ever expanded or fetched.

use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::error::{Error, ImportError, Result};
use crate::import::decode::{Decoder, Gauge, TextStream};
use crate::limits::MAX_NESTING;

pub(in crate::import) enum Token {
    Start(Element),
    /// Several may follow each other.
    Text(String),
    End,
}

pub(in crate::import) struct Element {
    /// Without a namespace's prefix.
    pub(in crate::import) name: String,
    pub(super) prefix: String,
    pub(super) attributes: Vec<(String, String)>,
}

pub(in crate::import) struct Parser<'a> {
    xml: Reader<TextStream<'a>>,
    gauge: Gauge,
    buffer: Vec<u8>,
    depth: usize,
}

impl Element {
    /// By its name without a prefix.
    pub(in crate::import) fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| local(key) == name).map(|(_, value)| value.as_str())
    }

    /// The attributes that are data, and not instructions to a parser.
    pub(super) fn values(&self) -> impl Iterator<Item = (&str, &str)> {
        let is_data =
            |key: &str| !key.starts_with("xmlns") && !key.starts_with("xsi:") && key != "xml:space";
        self.attributes
            .iter()
            .filter(move |(key, _)| is_data(key))
            .map(|(key, value)| (local(key), value.as_str()))
    }

    /// The name that `<field name="price">` stands for.
    pub(super) fn label(&self) -> Option<&str> {
        let is_generic =
            ["field", "column"].iter().any(|name| self.name.eq_ignore_ascii_case(name));
        self.attribute("name").filter(|_| is_generic && self.values().count() == 1)
    }
}

impl<'a> Parser<'a> {
    pub(in crate::import) fn new(text: Decoder<'a>) -> Self {
        let (stream, gauge) = TextStream::new(text);
        let mut xml = Reader::from_reader(stream);
        xml.config_mut().expand_empty_elements = true;
        Self { xml, gauge, buffer: Vec::new(), depth: 0 }
    }

    pub(in crate::import) fn line(&self) -> u64 {
        self.xml.get_ref().line
    }

    pub(in crate::import) fn start_record(&self) {
        self.gauge.start_record();
    }

    pub(in crate::import) fn next(&mut self) -> Result<Option<Token>> {
        loop {
            self.buffer.clear();
            let token = match self.xml.read_event_into(&mut self.buffer) {
                Ok(Event::Start(start)) => element(&start).map(Token::Start),
                Ok(Event::End(_)) => Ok(Token::End),
                Ok(Event::Text(text)) => Ok(Token::Text(text.xml10_content().into_owned())),
                Ok(Event::CData(text)) => Ok(Token::Text(text.xml10_content().into_owned())),
                Ok(Event::GeneralRef(reference)) => character(&reference).map(Token::Text),
                Ok(Event::Eof) if self.depth == 0 => return Ok(None),
                Ok(Event::Eof) => Err("the file ends in the middle of an element".to_owned()),
                Ok(_) => continue,
                Err(quick_xml::Error::Io(cause)) => return Err(ImportError::within(&cause).into()),
                Err(error) => Err(error.to_string()),
            };
            let line = self.line();
            let token = token.map_err(|cause| {
                Error::from(ImportError::Malformed { format: "XML", line, cause })
            })?;
            match token {
                Token::Start(_) if self.depth == MAX_NESTING => {
                    return Err(ImportError::TooDeep { line }.into());
                }
                Token::Start(_) => self.depth += 1,
                Token::End => self.depth = self.depth.saturating_sub(1),
                Token::Text(_) => {}
            }
            return Ok(Some(token));
        }
    }
}

fn element(start: &BytesStart) -> Result<Element, String> {
    let attributes = start.attributes().map(|attribute| {
        let attribute = attribute.map_err(|error| error.to_string())?;
        let value = attribute
            .normalized_value(XmlVersion::Implicit1_0)
            .map_err(|error| error.to_string())?;
        Ok((attribute.key.0.to_owned(), value.into_owned()))
    });
    Ok(Element {
        name: local(start.name().0).to_owned(),
        prefix: start.name().0.rsplit_once(':').unwrap_or_default().0.to_owned(),
        attributes: attributes.collect::<Result<_, String>>()?,
    })
}

fn character(reference: &BytesRef) -> Result<String, String> {
    let numbered =
        reference.resolve_char_ref().map_err(|error| error.to_string())?.map(String::from);
    let name: &str = reference;
    numbered
        .or_else(|| resolve_xml_entity(name).map(str::to_owned))
        .ok_or_else(|| format!("it uses the entity &{name};, and Kartei expands none"))
}

fn local(name: &str) -> &str {
    name.rsplit(':').next().unwrap_or(name)
}
