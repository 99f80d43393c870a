//! A streaming JSON parser, which does not hold the file in memory.

use std::io::Read;

use heck::ToSnakeCase;
use struson::reader::{
    JsonReader, JsonReaderPosition, JsonStreamReader, ReaderError, ReaderSettings, TransferError,
    ValueType,
};
use struson::writer::{JsonStreamWriter, JsonWriter};

use super::non_finite::NonFiniteRewriter;
use crate::error::{Error, ImportError, Result};
use crate::import::decode::{Decoder, RecordSizeLimit, TextStream};
use crate::import::report::unreadable;
use crate::import::row::{DeclaredType, Row};
use crate::limits::MAX_NESTING;
use crate::value::number;

/// A lenient parser, which allows comments, trailing commas and several outermost values.
///
/// A closure passed to a `for_each_…` method must read or skip exactly one value.
pub(super) struct Parser<'a> {
    /// The underlying reader, for callers that may stop in the middle of an object or an array.
    pub(super) json: JsonStreamReader<Box<dyn Read + 'a>>,
    size_limit: RecordSizeLimit,
}

/// A JSON value as a cell.
pub(super) struct Cell {
    pub(super) text: String,
    pub(super) declared: DeclaredType,
}

impl<'a> Parser<'a> {
    /// With `allows_non_finite`, the text is read through a [`NonFiniteRewriter`].
    pub(super) fn new(text: Decoder<'a>, allows_non_finite: bool) -> Self {
        let stream = TextStream::new(text);
        let size_limit = stream.size_limit();
        let input: Box<dyn Read> = if allows_non_finite {
            Box::new(NonFiniteRewriter::new(stream))
        } else {
            Box::new(stream)
        };
        let settings = ReaderSettings {
            allow_comments: true,
            allow_trailing_comma: true,
            allow_multiple_top_level: true,
            track_path: false,
            max_nesting_depth: Some(MAX_NESTING as u32),
            restrict_number_values: false,
        };
        Self { json: JsonStreamReader::new_custom(input, settings), size_limit }
    }

    /// The line that the parser has reached, counted from 1.
    pub(super) fn line(&self) -> u64 {
        let includes_path = false;
        line_of(&self.json.current_position(includes_path))
    }

    /// Resets the byte count for the record size limit.
    pub(super) fn start_record(&self) {
        self.size_limit.start_record();
    }

    /// The type of the next value.
    pub(super) fn peek(&mut self) -> Result<ValueType> {
        Ok(self.json.peek()?)
    }

    /// Skips the next value, which may exceed the record size limit.
    pub(super) fn skip(&mut self) -> Result<()> {
        self.start_record();
        match self.peek()? {
            ValueType::Object => self.for_each_member(|parser, _| parser.skip()),
            ValueType::Array => self.for_each_item(|parser| {
                parser.start_record();
                Ok(parser.json.skip_value()?)
            }),
            _ => Ok(self.json.skip_value()?),
        }
    }

    /// Reads the next value as one cell. An array or an object stays JSON text.
    pub(super) fn read_cell(&mut self) -> Result<Cell> {
        let cell = match self.peek()? {
            ValueType::Null => {
                self.json.next_null()?;
                Cell { text: String::new(), declared: DeclaredType::Nothing }
            }
            ValueType::Boolean => {
                Cell { text: self.json.next_bool()?.to_string(), declared: DeclaredType::Nothing }
            }
            ValueType::String => {
                Cell { text: self.json.next_string()?, declared: DeclaredType::String }
            }
            ValueType::Number => {
                let text = number::standard_spelling(self.json.next_number_as_str()?);
                Cell { text, declared: DeclaredType::Number }
            }
            ValueType::Array | ValueType::Object => {
                Cell { text: self.read_as_json_text()?, declared: DeclaredType::Text }
            }
        };
        Ok(cell)
    }

    /// Reads the next value, which has to be an array, as a row of cells.
    pub(super) fn read_row(&mut self) -> Result<Row> {
        let mut row = Row { line: self.line(), ..Row::default() };
        self.for_each_item(|parser| {
            let cell = parser.read_cell()?;
            row.put(row.cells.len(), &cell.text, cell.declared)
        })?;
        Ok(row)
    }

    /// Reads an object, and calls `read_member` with each member's name.
    pub(super) fn for_each_member(
        &mut self,
        mut read_member: impl FnMut(&mut Self, String) -> Result<()>,
    ) -> Result<()> {
        self.json.begin_object()?;
        while self.json.has_next()? {
            let name = self.json.next_name_owned()?;
            read_member(self, name)?;
        }
        Ok(self.json.end_object()?)
    }

    /// Reads an array, and calls `read_item` at each item.
    pub(super) fn for_each_item(
        &mut self,
        mut read_item: impl FnMut(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.json.begin_array()?;
        while self.json.has_next()? {
            read_item(self)?;
        }
        Ok(self.json.end_array()?)
    }

    /// Reads the whole file, and calls `read_value` at each outermost value.
    pub(super) fn for_each_outermost_value(
        &mut self,
        mut read_value: impl FnMut(&mut Self) -> Result<()>,
    ) -> Result<()> {
        // `has_next` must not be called before the first value.
        read_value(self)?;
        while self.json.has_next()? {
            read_value(self)?;
        }
        Ok(())
    }

    fn read_as_json_text(&mut self) -> Result<String> {
        let mut bytes = Vec::new();
        let mut writer = JsonStreamWriter::new(&mut bytes);
        self.json.transfer_to(&mut writer).map_err(|error| match error {
            TransferError::ReaderError(cause) => cause.into(),
            TransferError::WriterError(cause) => unreadable(cause),
        })?;
        writer.finish_document().map_err(unreadable)?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }
}

impl From<ReaderError> for Error {
    fn from(error: ReaderError) -> Self {
        match error {
            ReaderError::IoError { error, .. } => unreadable(error),
            ReaderError::MaxNestingDepthExceeded { location, .. } => {
                ImportError::TooDeep { line: line_of(&location) }.into()
            }
            ReaderError::SyntaxError(error) => {
                // The kind displays as an identifier, such as `MissingComma`.
                let words = error.kind.to_string().to_snake_case().replace('_', " ");
                malformed(&words.replace("malformed json", "unexpected text"), &error.location)
            }
            ReaderError::UnexpectedValueType { expected, location, .. } => {
                malformed(&format!("expected an {expected}").to_lowercase(), &location)
            }
            other => ImportError::Unreadable(other.to_string()).into(),
        }
    }
}

fn malformed(problem: &str, position: &JsonReaderPosition) -> Error {
    let column = position.line_pos.map_or(0, |position| position.column + 1);
    let cause = format!("{problem} at character {column}");
    ImportError::Malformed { format: "JSON", line: line_of(position), cause }.into()
}

fn line_of(position: &JsonReaderPosition) -> u64 {
    position.line_pos.map_or(0, |position| position.line + 1)
}
