//! Steps through JSON without holding it.

use std::io::Read;

use heck::ToSnakeCase;
use struson::reader::{
    JsonReader, JsonStreamReader, ReaderError, ReaderSettings, TransferError, ValueType,
};
use struson::writer::{JsonStreamWriter, JsonWriter};

use super::non_finite::NonFinite;
use crate::error::{Error, ImportError, Result};
use crate::import::decode::{Decoder, Gauge, TextStream};
use crate::import::report::unreadable;
use crate::import::row::Declared;
use crate::limits::MAX_NESTING;
use crate::value::number;

pub(super) struct Parser<'a> {
    pub(super) json: JsonStreamReader<Box<dyn Read + 'a>>,
    pub(super) gauge: Gauge,
}

impl<'a> Parser<'a> {
    pub(super) fn new(text: Decoder<'a>, allows_non_finite: bool) -> Self {
        let (stream, gauge) = TextStream::new(text);
        let stream: Box<dyn Read> =
            if allows_non_finite { Box::new(NonFinite::new(stream)) } else { Box::new(stream) };
        let settings = ReaderSettings {
            allow_comments: true,
            allow_trailing_comma: true,
            allow_multiple_top_level: true,
            track_path: false,
            max_nesting_depth: Some(MAX_NESTING as u32),
            restrict_number_values: false,
        };
        Self { json: JsonStreamReader::new_custom(stream, settings), gauge }
    }

    pub(super) fn line(&self) -> u64 {
        self.json.current_position(false).line_pos.map_or(0, |position| position.line + 1)
    }

    /// Passes over a value of any size.
    pub(super) fn skip(&mut self) -> Result<()> {
        self.gauge.start_record();
        match self.json.peek()? {
            ValueType::Object => self.members(|parser, _| parser.skip()),
            ValueType::Array => self.items(|parser| {
                parser.gauge.start_record();
                Ok(parser.json.skip_value()?)
            }),
            _ => Ok(self.json.skip_value()?),
        }
    }

    /// An array stays the JSON that it is.
    pub(super) fn cell(&mut self) -> Result<(String, Declared)> {
        Ok(match self.json.peek()? {
            ValueType::Null => (self.json.next_null().map(|()| String::new())?, Declared::Nothing),
            ValueType::Boolean => (self.json.next_bool()?.to_string(), Declared::Nothing),
            ValueType::String => (self.json.next_string()?, Declared::String),
            ValueType::Number => {
                (number::standard_spelling(self.json.next_number_as_str()?), Declared::Number)
            }
            ValueType::Array | ValueType::Object => {
                let mut bytes = Vec::new();
                let mut writer = JsonStreamWriter::new(&mut bytes);
                self.json.transfer_to(&mut writer).map_err(|error| match error {
                    TransferError::ReaderError(cause) => cause.into(),
                    TransferError::WriterError(cause) => unreadable(cause),
                })?;
                writer.finish_document().map_err(unreadable)?;
                (String::from_utf8_lossy(&bytes).into_owned(), Declared::Text)
            }
        })
    }

    pub(super) fn members(
        &mut self,
        mut member: impl FnMut(&mut Self, String) -> Result<()>,
    ) -> Result<()> {
        self.json.begin_object()?;
        while self.json.has_next()? {
            let name = self.json.next_name_owned()?;
            member(self, name)?;
        }
        Ok(self.json.end_object()?)
    }

    pub(super) fn items(&mut self, mut item: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        self.json.begin_array()?;
        while self.json.has_next()? {
            item(self)?;
        }
        Ok(self.json.end_array()?)
    }
}

impl From<ReaderError> for Error {
    fn from(error: ReaderError) -> Self {
        let (location, cause) = match error {
            ReaderError::IoError { error, .. } => return unreadable(error),
            ReaderError::MaxNestingDepthExceeded { location, .. } => (location, None),
            ReaderError::SyntaxError(error) => (
                error.location,
                Some(
                    error
                        .kind
                        .to_string()
                        .to_snake_case()
                        .replace('_', " ")
                        .replace("malformed json", "unexpected text"),
                ),
            ),
            ReaderError::UnexpectedValueType { expected, location, .. } => {
                (location, Some(format!("expected an {expected}").to_lowercase()))
            }
            other => return ImportError::Unreadable(other.to_string()).into(),
        };
        let (line, column) = location.line_pos.map_or((0, 0), |at| (at.line + 1, at.column + 1));
        let cause = cause.map(|cause| format!("{cause} at character {column}"));
        cause
            .map_or(ImportError::TooDeep { line }, |cause| ImportError::Malformed {
                format: "JSON",
                line,
                cause,
            })
            .into()
    }
}
