//! A streaming parser for XML elements and their text. It skips document type definitions, so
//! entities that a file defines are never expanded or fetched.

use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::name::QName;
use quick_xml::{Reader, XmlVersion};

use crate::error::{ImportError, Result};
use crate::import::decode::{Decoder, RecordSizeLimit, TextStream};
use crate::limits::MAX_NESTING;

pub(in crate::import) enum Token {
    Start(Element),
    /// A piece of text. Several pieces may follow each other.
    Text(String),
    /// The end of an element. An empty element such as `<a/>` has one too.
    End,
}

/// An element's start tag.
pub(in crate::import) struct Element {
    /// The name without a namespace's prefix.
    pub(in crate::import) name: String,
    /// The namespace's prefix, which may be empty.
    pub(super) prefix: String,
    attributes: Vec<Attribute>,
}

struct Attribute {
    /// The name with its prefix, such as `xsi:type`.
    full_name: String,
    value: String,
}

impl Element {
    /// The value of the attribute called `name`, ignoring any namespace prefix.
    pub(in crate::import) fn attribute(&self, name: &str) -> Option<&str> {
        let attribute = self.attributes.iter().find(|attribute| attribute.name() == name)?;
        Some(&attribute.value)
    }

    /// The names and values of the attributes that are data, and not instructions to a parser.
    pub(super) fn data_attributes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.attributes
            .iter()
            .filter(|attribute| attribute.is_data())
            .map(|attribute| (attribute.name(), attribute.value.as_str()))
    }

    pub(super) fn has_data_attributes(&self) -> bool {
        self.attributes.iter().any(Attribute::is_data)
    }

    /// The `name` attribute of a generic `field` or `column` element, such as `price` for
    /// `<field name="price">`. `None` if the element has other data attributes.
    pub(super) fn field_name(&self) -> Option<&str> {
        let is_generic =
            self.name.eq_ignore_ascii_case("field") || self.name.eq_ignore_ascii_case("column");
        if is_generic && self.data_attributes().count() == 1 {
            self.attribute("name")
        } else {
            None
        }
    }

    /// Whether the element says that it holds a string, as with `xsi:type="xs:string"`.
    pub(super) fn is_typed_as_string(&self) -> bool {
        self.attributes.iter().any(|attribute| {
            attribute.full_name == "xsi:type" && attribute.value.ends_with("string")
        })
    }
}

impl Attribute {
    /// The name without its prefix.
    fn name(&self) -> &str {
        let (_prefix, name) = split_prefix(&self.full_name);
        name
    }

    fn is_data(&self) -> bool {
        let name = &self.full_name;
        !name.starts_with("xmlns") && !name.starts_with("xsi:") && name != "xml:space"
    }
}

pub(in crate::import) struct Parser<'a> {
    reader: Reader<TextStream<'a>>,
    size_limit: RecordSizeLimit,
    buffer: Vec<u8>,
    /// How many elements are open.
    depth: usize,
}

impl<'a> Parser<'a> {
    pub(in crate::import) fn new(text: Decoder<'a>) -> Self {
        let stream = TextStream::new(text);
        let size_limit = stream.size_limit();
        let mut reader = Reader::from_reader(stream);
        reader.config_mut().expand_empty_elements = true;
        Self { reader, size_limit, buffer: Vec::new(), depth: 0 }
    }

    /// The line that the parser has reached, counted from 1.
    pub(in crate::import) fn line(&self) -> u64 {
        self.reader.get_ref().line()
    }

    /// Resets the byte count for the record size limit.
    pub(in crate::import) fn start_record(&self) {
        self.size_limit.start_record();
    }

    /// The next token, or `None` at the file's end.
    pub(in crate::import) fn next(&mut self) -> Result<Option<Token>> {
        let token = self.read_token()?;
        match token {
            Some(Token::Start(_)) if self.depth == MAX_NESTING => {
                return Err(ImportError::TooDeep { line: self.line() }.into());
            }
            Some(Token::Start(_)) => self.depth += 1,
            Some(Token::End) => self.depth = self.depth.saturating_sub(1),
            Some(Token::Text(_)) | None => {}
        }
        Ok(token)
    }

    /// Returns the next start tag at any depth, or `None` at the end of the file. Resets the byte
    /// count for the record size limit at that tag.
    pub(in crate::import) fn next_element(&mut self) -> Result<Option<Element>> {
        while let Some(token) = self.next()? {
            if let Token::Start(element) = token {
                self.start_record();
                return Ok(Some(element));
            }
        }
        Ok(None)
    }

    /// The start tag of the open element's next child, or `None` at the open element's end. The
    /// caller has to read each child to its end.
    pub(in crate::import) fn next_child(&mut self) -> Result<Option<Element>> {
        loop {
            match self.next()? {
                Some(Token::Start(child)) => return Ok(Some(child)),
                Some(Token::Text(_)) => {}
                Some(Token::End) | None => return Ok(None),
            }
        }
    }

    fn read_token(&mut self) -> Result<Option<Token>> {
        loop {
            self.buffer.clear();
            let token_or_problem = match self.reader.read_event_into(&mut self.buffer) {
                Ok(Event::Start(tag)) => parse_start_tag(&tag).map(Token::Start),
                Ok(Event::End(_)) => Ok(Token::End),
                Ok(Event::Text(text)) => Ok(Token::Text(text.xml10_content().into_owned())),
                Ok(Event::CData(text)) => Ok(Token::Text(text.xml10_content().into_owned())),
                Ok(Event::GeneralRef(reference)) => resolve_reference(&reference).map(Token::Text),
                Ok(Event::Eof) if self.depth == 0 => return Ok(None),
                Ok(Event::Eof) => Err("the file ends in the middle of an element".to_owned()),
                // Skip comments, declarations and processing instructions.
                Ok(_) => continue,
                Err(quick_xml::Error::Io(cause)) => return Err(ImportError::from_io(&cause).into()),
                Err(error) => Err(error.to_string()),
            };
            return match token_or_problem {
                Ok(token) => Ok(Some(token)),
                Err(cause) => {
                    Err(ImportError::Malformed { format: "XML", line: self.line(), cause }.into())
                }
            };
        }
    }
}

/// Fails with a description of what is malformed.
fn parse_start_tag(tag: &BytesStart) -> Result<Element, String> {
    let mut attributes = Vec::new();
    for attribute in tag.attributes() {
        let attribute = attribute.map_err(|error| error.to_string())?;
        let value = attribute
            .normalized_value(XmlVersion::Implicit1_0)
            .map_err(|error| error.to_string())?;
        let QName(full_name) = attribute.key;
        attributes.push(Attribute { full_name: full_name.to_owned(), value: value.into_owned() });
    }

    let QName(full_name) = tag.name();
    let (prefix, name) = split_prefix(full_name);
    Ok(Element { name: name.to_owned(), prefix: prefix.to_owned(), attributes })
}

/// The character that `&#65;` or `&amp;` stands for. Fails with a description for other entities.
fn resolve_reference(reference: &BytesRef) -> Result<String, String> {
    if let Some(character) = reference.resolve_char_ref().map_err(|error| error.to_string())? {
        return Ok(character.to_string());
    }
    let name: &str = reference;
    match resolve_xml_entity(name) {
        Some(character) => Ok(character.to_owned()),
        None => Err(format!("it uses the entity &{name};, and Kartei expands none")),
    }
}

/// Splits `table:name` into its prefix and the rest. The prefix is empty if there is none.
fn split_prefix(full_name: &str) -> (&str, &str) {
    full_name.rsplit_once(':').unwrap_or(("", full_name))
}
