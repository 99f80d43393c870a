//! JSON that has a member for each column, as pandas saves it by default:
//! `{"town": {"0": "Ulm", "1": "Graz"}}`, or `{"town": ["Ulm", "Graz"]}`.

use std::hash::{DefaultHasher, Hash, Hasher};

use struson::reader::{JsonReader, ValueType};

use super::INDEX_NAME;
use super::parser::Parser;
use crate::Result;
use crate::import::MAX_FIELDS;
use crate::import::keyed::{Keyed, Place};
use crate::import::row::{Declared, Reading, Row, Visit};
use crate::value::date;

/// Whether the members of a file's one object are columns or records, where they could be either.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Orientation {
    Columns,
    Records,
    Unclear,
}

/// One member, which is a list or an object of plain values.
#[derive(Default)]
struct Member {
    length: usize,
    /// A hash of its keys in their order. None for a list.
    keys: Option<u64>,
    has_only_row_labels: bool,
    has_only_years: bool,
    /// Those of its values, but for null.
    types: Vec<ValueType>,
}

/// None unless the file is one object whose members have the same length and keys.
pub(super) fn orientation(parser: &mut Parser) -> Result<Option<Orientation>> {
    if parser.json.peek()? != ValueType::Object {
        return Ok(None);
    }
    let mut members = Vec::<Member>::new();
    let mut names_are_row_labels = true;
    parser.json.begin_object()?;
    while parser.json.has_next()? {
        names_are_row_labels &= is_row_label(parser.json.next_name()?);
        let Some(member) = Member::read(parser)? else { return Ok(None) };
        let first = members.first().unwrap_or(&member);
        let is_like_first = first.length == member.length && first.keys == member.keys;
        if !is_like_first || member.length == 0 || members.len() == MAX_FIELDS {
            return Ok(None);
        }
        members.push(member);
    }
    parser.json.end_object()?;
    if members.is_empty() || parser.json.has_next()? {
        return Ok(None);
    }
    Ok(Some(judge(&members, names_are_row_labels)))
}

fn judge(members: &[Member], names_are_row_labels: bool) -> Orientation {
    let first = &members[0];
    // A column's values have one type, and a record's usually several.
    let has_mixed_member = members.iter().any(|member| member.types.len() > 1);
    let mut types = members.iter().flat_map(|member| &member.types);
    let have_one_type = types.next().is_none_or(|first| types.all(|other| other == first));
    // Years name columns as often as rows.
    let has_index = first.has_only_row_labels && !first.has_only_years && !names_are_row_labels;
    if first.keys.is_none() || has_index {
        Orientation::Columns
    } else if has_mixed_member || names_are_row_labels || members.len() == 1 || first.length == 1 {
        Orientation::Records
    } else if have_one_type {
        Orientation::Unclear
    } else {
        Orientation::Columns
    }
}

impl Member {
    /// None as soon as it shows to be no column. The parser is then left within it.
    fn read(parser: &mut Parser) -> Result<Option<Self>> {
        let is_object = match parser.json.peek()? {
            ValueType::Object => parser.json.begin_object().map(|()| true)?,
            ValueType::Array => parser.json.begin_array().map(|()| false)?,
            _ => return Ok(None),
        };
        let mut member =
            Self { has_only_row_labels: true, has_only_years: true, ..Self::default() };
        let mut keys = DefaultHasher::new();
        while parser.json.has_next()? {
            parser.gauge.start_record();
            if is_object {
                let key = parser.json.next_name()?;
                key.hash(&mut keys);
                member.has_only_row_labels &= is_row_label(key);
                member.has_only_years &=
                    key.parse().is_ok_and(|year: u16| (1900..2200).contains(&year));
            }
            match parser.json.peek()? {
                ValueType::Object | ValueType::Array
                    if !(is_object && member.has_only_row_labels) =>
                {
                    return Ok(None);
                }
                ValueType::Null => {}
                kind if !member.types.contains(&kind) => member.types.push(kind),
                _ => {}
            }
            parser.json.skip_value()?;
            member.length += 1;
        }
        if is_object {
            parser.json.end_object()?;
            member.keys = Some(keys.finish());
        } else {
            parser.json.end_array()?;
        }
        // Objects by number may be records under their ids.
        Ok((!member.types.contains(&ValueType::Object)).then_some(member))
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
        columns.insert(0, (Place::default().below(INDEX_NAME, "outside"), labels));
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
