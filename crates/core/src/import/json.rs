//! JSON and JSON Lines.

use heck::ToSnakeCase;
use struson::reader::{
    JsonReader, JsonStreamReader, ReaderError, ReaderSettings, TransferError, ValueType,
};
use struson::writer::{JsonStreamWriter, JsonWriter};

use super::contents::Sheet;
use super::decode::{Decoder, Gauge, TextStream};
use super::keyed::{Keyed, Place};
use super::report::unreadable;
use super::row::{Declared, Reading, Row, Visit};
use super::tabular::Tabular;
use super::{ImportError, ImportOptions, ImportSource, Lines, MAX_NESTING, Warning};
use crate::value::number;
use crate::{Error, Result};

const LINES_EXTENSIONS: [&str; 2] = ["jsonl", "ndjson"];

/// Where the records are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    /// Each value in the file is one.
    Lines,
    /// In an array, which a sheet's path leads to.
    Array,
    /// Each member of the one object is one, under its key.
    Members,
}

pub(super) fn is_json(sample: &str, source: &ImportSource) -> bool {
    let is_named_so = source.has_extension(&["json"]) || source.has_extension(&LINES_EXTENSIONS);
    let mut start = sample.chars().filter(|c| !c.is_whitespace());
    match (start.next(), start.next()) {
        (Some('{'), Some('"' | '}')) | (Some('['), Some('{' | '[' | '"' | ']')) => true,
        (Some('{' | '[' | '/'), _) => is_named_so,
        _ => false,
    }
}

/// The sheets are the arrays of records within one object, the longest first.
pub(super) fn survey<'a>(
    text: impl Fn() -> Result<Decoder<'a>>,
    source: &ImportSource,
) -> Result<(Shape, Vec<Sheet>)> {
    if !source.has_extension(&LINES_EXTENSIONS) && Parser::new(text()?).has_like_members()? {
        return Ok((Shape::Members, Vec::new()));
    }
    let (mut parser, mut lists) = (Parser::new(text()?), Vec::new());
    let is_array = parser.json.peek()? == ValueType::Array;
    parser.find_lists(&mut Vec::new(), &mut lists)?;
    let is_alone = !parser.json.has_next()? && !source.has_extension(&LINES_EXTENSIONS);
    lists.sort_by_key(|(_, length)| std::cmp::Reverse(*length));
    Ok(match (is_array, is_alone, lists.is_empty()) {
        (true, true, _) | (true, _, false) => (Shape::Array, Vec::new()),
        (false, true, false) => (
            Shape::Array,
            lists
                .into_iter()
                .map(|(path, _)| Sheet { name: path.join("."), path, is_hidden: false })
                .collect(),
        ),
        _ => (Shape::Lines, Vec::new()),
    })
}

pub(super) fn read(
    text: Decoder,
    shape: Shape,
    path: &[String],
    options: &ImportOptions,
    visit: Visit,
) -> Result<Reading> {
    let (mut parser, mut left_out) = (Parser::new(text), Lines::default());
    let mut records = Records::Undecided(Some(visit));
    let mut has_more = true;
    while has_more {
        match shape {
            Shape::Lines => records.read(&mut parser, None, options)?,
            Shape::Members => {
                parser.members(|parser, key| records.read(parser, Some(&key), options))?
            }
            Shape::Array => parser
                .follow(path, &mut left_out, &mut |parser| records.read(parser, None, options))?,
        }
        has_more = parser.json.has_next()?;
    }
    let mut reading = match records {
        Records::Undecided(_) => Reading::default(),
        Records::Objects(keyed) => keyed.finish(),
        Records::Arrays(table) => table.finish(true)?,
    };
    reading.warnings.extend(left_out.any().map(Warning::Outside));
    Ok(reading)
}

/// The first record decides whether they have names, or come below a header.
enum Records<'a> {
    Undecided(Option<Visit<'a>>),
    Objects(Keyed<'a>),
    Arrays(Tabular<'a>),
}

impl<'a> Records<'a> {
    fn read(
        &mut self,
        parser: &mut Parser,
        key: Option<&str>,
        options: &'a ImportOptions,
    ) -> Result<()> {
        let (kind, line) = (parser.json.peek()?, parser.line());
        parser.gauge.start_record();
        if let Self::Undecided(visit) = self
            && let Some(visit) = visit.take()
        {
            *self = if kind == ValueType::Array {
                Self::Arrays(Tabular::new(options, visit))
            } else {
                Self::Objects(Keyed::new(visit))
            };
        }
        match self {
            Self::Objects(keyed) => {
                keyed.begin(line);
                let record = Place::default();
                if let Some(key) = key {
                    keyed.set(&record.below("key", "outside"), key, Declared::String)?;
                }
                parser.flatten(
                    &if kind == ValueType::Object { record } else { record.below("value", ()) },
                    keyed,
                )?;
                keyed.end()
            }
            Self::Arrays(table) => table.push(&mut parser.row(line)?),
            Self::Undecided(_) => Ok(()),
        }
    }
}

struct Parser<'a> {
    json: JsonStreamReader<TextStream<'a>>,
    gauge: Gauge,
}

impl<'a> Parser<'a> {
    fn new(text: Decoder<'a>) -> Self {
        let (stream, gauge) = TextStream::new(text);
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

    fn line(&self) -> u64 {
        self.json.current_position(false).line_pos.map_or(0, |position| position.line + 1)
    }

    /// Whether the file is one object of several objects, each of which has a name of the first.
    fn has_like_members(&mut self) -> Result<bool> {
        let (mut first, mut count) = (None::<Vec<String>>, 0);
        if self.json.peek()? != ValueType::Object {
            return Ok(false);
        }
        self.json.begin_object()?;
        while self.json.has_next()? {
            self.gauge.start_record();
            self.json.skip_name()?;
            if self.json.peek()? != ValueType::Object {
                return Ok(false);
            }
            let mut names = Vec::new();
            self.members(|parser, name| {
                names.push(name);
                parser.find_lists(&mut Vec::new(), &mut Vec::new())
            })?;
            if !first.get_or_insert_with(|| names.clone()).iter().any(|name| names.contains(name)) {
                return Ok(false);
            }
            count += 1;
        }
        self.json.end_object()?;
        Ok(count > 1 && !self.json.has_next()?)
    }

    /// Notes the path and length of each array of objects or arrays.
    fn find_lists(
        &mut self,
        path: &mut Vec<String>,
        lists: &mut Vec<(Vec<String>, u64)>,
    ) -> Result<()> {
        match self.json.peek()? {
            ValueType::Object => self.members(|parser, name| {
                path.push(name);
                parser.find_lists(path, lists).inspect(|()| _ = path.pop())
            }),
            ValueType::Array => {
                let mut length = 0;
                self.items(|parser| {
                    parser.gauge.start_record();
                    length += u64::from(matches!(
                        parser.json.peek()?,
                        ValueType::Object | ValueType::Array
                    ));
                    Ok(parser.json.skip_value()?)
                })?;
                lists.extend((length > 0).then(|| (path.clone(), length)));
                Ok(())
            }
            _ => Ok(self.json.skip_value()?),
        }
    }

    /// Calls `record` at each item of the array at `path`.
    fn follow(
        &mut self,
        path: &[String],
        left_out: &mut Lines,
        record: &mut dyn FnMut(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let Some((next, rest)) = path.split_first() else { return self.items(record) };
        self.members(|parser, name| {
            if name == *next {
                return parser.follow(rest, left_out, record);
            }
            left_out.note(parser.line());
            parser.find_lists(&mut Vec::new(), &mut Vec::new())
        })
    }

    /// The members of nested objects get dotted names.
    fn flatten(&mut self, place: &Place, keyed: &mut Keyed) -> Result<()> {
        if self.json.peek()? != ValueType::Object {
            let (text, declared) = self.cell()?;
            return keyed.set(place, &text, declared);
        }
        self.members(|parser, own| parser.flatten(&place.below(&own, ()), keyed))
    }

    fn row(&mut self, line: u64) -> Result<Row> {
        let mut row = Row { line, ..Row::default() };
        self.items(|parser| {
            let (text, declared) = parser.cell()?;
            row.put(row.cells.len(), &text, declared)
        })?;
        Ok(row)
    }

    /// An array stays the JSON that it is.
    fn cell(&mut self) -> Result<(String, Declared)> {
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

    fn members(&mut self, mut member: impl FnMut(&mut Self, String) -> Result<()>) -> Result<()> {
        self.json.begin_object()?;
        while self.json.has_next()? {
            let name = self.json.next_name_owned()?;
            member(self, name)?;
        }
        Ok(self.json.end_object()?)
    }

    fn items(&mut self, mut item: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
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
