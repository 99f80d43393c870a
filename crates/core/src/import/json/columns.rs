//! JSON that has a member for each column, as pandas saves it by default:
//! `{"town": {"0": "Ulm", "1": "Graz"}}`, or `{"town": ["Ulm", "Graz"]}`.

use std::hash::{DefaultHasher, Hash, Hasher};

use struson::reader::{JsonReader, ValueType};

use super::parser::Parser;
use super::survey::ROWS_MEMBERS;
use super::{ADDED_COLUMN, INDEX_NAME};
use crate::error::Result;
use crate::import::keyed::{Keyed, Place};
use crate::import::row::{Declared, Reading, Row, Visit};
use crate::limits::MAX_FIELDS;
use crate::value::date;

/// Whether the members of a file's one object are columns or records, where they could be either.
#[derive(Clone, Copy)]
pub(super) struct Orientation {
    pub(super) is_by_columns: bool,
    pub(super) is_certain: bool,
}

/// One member, which is a list or an object.
struct Member {
    length: usize,
    /// None for a list.
    keys: Option<Keys>,
    /// The types of its values, but for null.
    types: Vec<ValueType>,
}

/// What the keys of one object look like.
struct Keys {
    count: usize,
    /// Of all of them, in their order.
    hasher: DefaultHasher,
    /// Whether they are 0, 1, 2 and so on.
    count_from_zero: bool,
    are_row_labels: bool,
    are_years: bool,
}

/// None unless the file is one object whose members have the same length and keys.
pub(super) fn orientation(parser: &mut Parser) -> Result<Option<Orientation>> {
    if parser.json.peek()? != ValueType::Object {
        return Ok(None);
    }
    let mut members = Vec::<Member>::new();
    let mut names = Keys::new();
    parser.json.begin_object()?;
    while parser.json.has_next()? {
        let name = parser.json.next_name_owned()?;
        names.add(&name);
        let Some(member) = Member::read(parser, &name)? else { return Ok(None) };
        let is_like_first = members.first().is_none_or(|first| first.is_like(&member));
        if !is_like_first || member.length == 0 || members.len() == MAX_FIELDS {
            return Ok(None);
        }
        members.push(member);
    }
    parser.json.end_object()?;
    // If all members hold objects or lists, each of those is likelier a record.
    if !members.iter().any(Member::is_plain) || parser.json.has_next()? {
        return Ok(None);
    }
    Ok(Some(judge(&members, &names)))
}

fn judge(members: &[Member], names: &Keys) -> Orientation {
    let columns = |is_certain| Orientation { is_by_columns: true, is_certain };
    let records = |is_certain| Orientation { is_by_columns: false, is_certain };
    let Some(keys) = &members[0].keys else { return columns(true) };
    // A column's values have one type, and a record's usually several.
    let has_mixed_member = members.iter().any(|member| member.types.len() > 1);
    let mut types = members.iter().flat_map(|member| &member.types);
    let have_one_type = types.next().is_none_or(|first| types.all(|other| other == first));
    let types_show_columns = !has_mixed_member && !have_one_type;
    let is_one_member = members.len() == 1;

    if keys.count_from_zero {
        columns(!names.count_from_zero || types_show_columns)
    } else if names.are_row_labels && !names.are_years {
        records(true)
    } else if keys.are_row_labels && !keys.are_years {
        columns(types_show_columns || is_one_member)
    } else if is_one_member || (keys.count == 1 && have_one_type) {
        records(true)
    } else if types_show_columns {
        columns(false)
    } else {
        records(members.iter().filter(|member| member.types.len() > 1).count() * 2 > members.len())
    }
}

impl Keys {
    fn new() -> Self {
        Self {
            count: 0,
            hasher: DefaultHasher::new(),
            count_from_zero: true,
            are_row_labels: true,
            are_years: true,
        }
    }

    fn add(&mut self, key: &str) {
        key.hash(&mut self.hasher);
        self.count_from_zero &= key.parse() == Ok(self.count);
        self.are_row_labels &= is_row_label(key);
        // Years name columns as often as rows.
        self.are_years &= date::is_likely_year(key);
        self.count += 1;
    }
}

impl Member {
    /// None as soon as it shows to be no column. The parser is then left within it.
    fn read(parser: &mut Parser, name: &str) -> Result<Option<Self>> {
        let mut member = Self { length: 0, keys: None, types: Vec::new() };
        match parser.json.peek()? {
            ValueType::Object => {
                parser.json.begin_object()?;
                member.keys = Some(Keys::new());
            }
            ValueType::Array => parser.json.begin_array()?,
            _ => return Ok(None),
        }
        while parser.json.has_next()? {
            parser.gauge.start_record();
            if let Some(keys) = &mut member.keys {
                keys.add(parser.json.next_name()?);
            }
            let kind = parser.json.peek()?;
            let may_be_a_cell = match (kind, &member.keys) {
                (ValueType::Object | ValueType::Array, Some(keys)) => keys.are_row_labels,
                (ValueType::Object, None) => false,
                (ValueType::Array, None) => !ROWS_MEMBERS.contains(&name),
                _ => true,
            };
            if !may_be_a_cell {
                return Ok(None);
            }
            if kind != ValueType::Null && !member.types.contains(&kind) {
                member.types.push(kind);
            }
            parser.json.skip_value()?;
            member.length += 1;
        }
        if member.keys.is_some() {
            parser.json.end_object()?;
        } else {
            parser.json.end_array()?;
        }
        Ok(Some(member))
    }

    fn is_like(&self, other: &Self) -> bool {
        let hash = |member: &Self| member.keys.as_ref().map(|keys| keys.hasher.finish());
        self.length == other.length && hash(self) == hash(other)
    }

    fn is_plain(&self) -> bool {
        !self.types.iter().any(|kind| matches!(kind, ValueType::Object | ValueType::Array))
    }
}

/// A number or a date, as the index of a data frame has them.
fn is_row_label(key: &str) -> bool {
    key.parse::<i64>().is_ok() || date::parse(key).is_some()
}

/// Holds the whole table, since the first record is complete only with the last column.
pub(super) fn read(parser: &mut Parser, visit: Visit) -> Result<Reading> {
    // Each of these `Row`s holds a column.
    let mut columns = Vec::<(Place, Row)>::new();
    let mut labels = Row::default();
    let mut lines = Vec::new();
    parser.members(|parser, name| {
        let mut column = Row::default();
        let is_first = columns.is_empty();
        let mut read_cell = |parser: &mut Parser, label: Option<String>| {
            parser.gauge.start_record();
            if is_first {
                lines.push(parser.line());
                if let Some(label) = label {
                    labels.push(&label, Declared::Nothing);
                }
            }
            let (text, declared) = parser.cell()?;
            column.push(&text, declared);
            Ok(())
        };
        if parser.json.peek()? == ValueType::Object {
            parser.members(|parser, label| read_cell(parser, Some(label)))?;
        } else {
            parser.items(|parser| read_cell(parser, None))?;
        }
        columns.push((Place::default().below(&name, ()), column));
        Ok(())
    })?;
    if !is_row_count(labels.cells.iter()) {
        columns.insert(0, (Place::default().below(INDEX_NAME, ADDED_COLUMN), labels));
    }

    let mut keyed = Keyed::new(visit);
    for (index, line) in lines.into_iter().enumerate() {
        keyed.begin(line);
        for (place, column) in &columns {
            keyed.set(
                place,
                column.cells.get(index).unwrap_or_default(),
                column.declared(index),
            )?;
        }
        keyed.end()?;
    }
    Ok(keyed.finish())
}

/// Whether the labels only count the rows from 0, and so make no field.
pub(super) fn is_row_count<'a>(labels: impl Iterator<Item = &'a str>) -> bool {
    labels.enumerate().all(|(index, label)| label.parse() == Ok(index))
}
