//! JSON and JSON Lines.

mod columns;
mod non_finite;
mod parser;
mod survey;

use struson::reader::{JsonReader, ValueType};

use self::columns::Orientation;
use self::parser::Parser;
pub(super) use self::survey::survey;
use super::decode::Decoder;
use super::keyed::{Keyed, Place};
use super::row::{Declared, Reading, Row, Visit};
use super::tabular::Tabular;
use super::{ImportOptions, ImportSource, Lines, Warning};
use crate::error::Result;

const LINES_EXTENSIONS: [&str; 2] = ["jsonl", "ndjson"];
/// What pandas calls the labels of rows.
const INDEX_NAME: &str = "index";

/// The origin of a column that is not among a record's members. It keeps it apart from one of the same name that is.
const ADDED_COLUMN: &str = "added";

/// How a file holds its records.
pub(super) struct Layout {
    shape: Shape,
    /// What the file itself suggests, if it could be read by columns as well as by records.
    orientation: Option<Orientation>,
    /// Whether it has `NaN` or `Infinity`.
    has_non_finite: bool,
}

enum Shape {
    /// Each value in the file is a record.
    Lines,
    /// The records are in an array, which a sheet's path leads to.
    Array,
    /// Each member of the one object is a record, under its key.
    Members,
    /// Each member of the one object is a column.
    Columns,
    Split(Split),
}

/// Names in one member and rows in another: `{"columns": ["town"], "data": [["Ulm"]]}`.
#[derive(Default)]
struct Split {
    names_member: String,
    rows_member: String,
    names: Vec<String>,
    /// Empty if the rows have none, or are only counted.
    labels: Vec<String>,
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

pub(super) fn read(
    text: Decoder,
    layout: &Layout,
    path: &[String],
    options: &ImportOptions,
    visit: Visit,
) -> Result<Reading> {
    let mut parser = Parser::new(text, layout.has_non_finite);
    let mut left_out = Lines::default();
    let mut reading = match &layout.shape {
        Shape::Columns => columns::read(&mut parser, visit)?,
        Shape::Split(split) => split.read(&mut parser, &mut left_out, visit)?,
        Shape::Lines => Records::read_all(&mut parser, visit, |parser, records| {
            records.read(parser, None, options)
        })?,
        Shape::Members => Records::read_all(&mut parser, visit, |parser, records| {
            parser.members(|parser, key| records.read(parser, Some(&key), options))
        })?,
        Shape::Array => Records::read_all(&mut parser, visit, |parser, records| {
            follow(parser, path, &mut left_out, &mut |parser| records.read(parser, None, options))
        })?,
    };
    if let Some(Orientation { is_by_columns, is_certain: false }) = layout.orientation
        && options.is_by_columns.is_none()
    {
        reading.warnings.push(Warning::UnclearOrientation { is_by_columns });
    }
    if layout.has_non_finite {
        reading.warnings.push(Warning::NonFiniteNumbers);
    }
    reading.warnings.extend(left_out.any().map(Warning::Outside));
    Ok(reading)
}

impl Split {
    fn read(&self, parser: &mut Parser, left_out: &mut Lines, visit: Visit) -> Result<Reading> {
        let record = Place::default();
        let label_place = record.below(INDEX_NAME, ADDED_COLUMN);
        let mut places: Vec<_> = self.names.iter().map(|name| record.below(name, ())).collect();
        let mut labels = self.labels.iter();
        let mut keyed = Keyed::new(visit);
        let mut visit_row = |parser: &mut Parser| {
            parser.gauge.start_record();
            let row = read_row(parser)?;
            keyed.begin(row.line);
            if let Some(label) = labels.next() {
                keyed.set(&label_place, label, Declared::Nothing)?;
            }
            places.resize(places.len().max(row.cells.len()), record.below("", ()));
            for (column, cell) in row.cells.iter().enumerate() {
                keyed.set(&places[column], cell, row.declared(column))?;
            }
            keyed.end()
        };
        parser.members(|parser, member| {
            if member == self.rows_member {
                return parser.items(&mut visit_row);
            }
            if member != self.names_member && member != INDEX_NAME {
                left_out.note_value(parser.line(), &member);
            }
            parser.skip()
        })?;
        Ok(keyed.finish())
    }
}

/// The first record decides whether they have names, or come below a header.
enum Records<'a> {
    Undecided(Option<Visit<'a>>),
    Objects(Keyed<'a>),
    Arrays(Box<Tabular<'a>>),
}

impl<'a> Records<'a> {
    /// Calls `read_value` at each of the file's outermost values.
    fn read_all(
        parser: &mut Parser,
        visit: Visit<'a>,
        mut read_value: impl FnMut(&mut Parser, &mut Self) -> Result<()>,
    ) -> Result<Reading> {
        let mut records = Self::Undecided(Some(visit));
        read_value(parser, &mut records)?;
        while parser.json.has_next()? {
            read_value(parser, &mut records)?;
        }
        match records {
            Self::Undecided(_) => Ok(Reading::default()),
            Self::Objects(keyed) => Ok(keyed.finish()),
            Self::Arrays(table) => table.finish(true),
        }
    }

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
                Self::Arrays(Box::new(Tabular::new(options, visit)))
            } else {
                Self::Objects(Keyed::new(visit))
            };
        }
        match self {
            Self::Objects(keyed) => {
                keyed.begin(line);
                let record = Place::default();
                if let Some(key) = key {
                    keyed.set(&record.below("key", ADDED_COLUMN), key, Declared::String)?;
                }
                flatten(
                    parser,
                    &if kind == ValueType::Object { record } else { record.below("value", ()) },
                    keyed,
                )?;
                keyed.end()
            }
            Self::Arrays(table) => table.push(&mut read_row(parser)?),
            Self::Undecided(_) => Ok(()),
        }
    }
}

/// Calls `record` at each item of the array at `path`.
fn follow(
    parser: &mut Parser,
    path: &[String],
    left_out: &mut Lines,
    record: &mut dyn FnMut(&mut Parser) -> Result<()>,
) -> Result<()> {
    let Some((next, rest)) = path.split_first() else { return parser.items(record) };
    parser.members(|parser, name| {
        if name == *next {
            return follow(parser, rest, left_out, record);
        }
        left_out.note_value(parser.line(), &name);
        parser.skip()
    })
}

/// The members of nested objects get dotted names.
fn flatten(parser: &mut Parser, place: &Place, keyed: &mut Keyed) -> Result<()> {
    if parser.json.peek()? != ValueType::Object {
        let (text, declared) = parser.cell()?;
        return keyed.set(place, &text, declared);
    }
    parser.members(|parser, own| flatten(parser, &place.below(&own, ()), keyed))
}

fn read_row(parser: &mut Parser) -> Result<Row> {
    let mut row = Row { line: parser.line(), ..Row::default() };
    parser.items(|parser| {
        let (text, declared) = parser.cell()?;
        row.put(row.cells.len(), &text, declared)
    })?;
    Ok(row)
}
