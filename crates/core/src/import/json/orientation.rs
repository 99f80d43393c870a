//! Decides whether the members of a file's top-level object are columns or records. These two files
//! have the same structure and hold the same table:
//!
//! ```json
//! {"town": {"0": "Ulm", "1": "Graz"}, "size": {"0": 12, "1": 29}}
//! {"0": {"town": "Ulm", "size": 12}, "1": {"town": "Graz", "size": 29}}
//! ```

use std::hash::{DefaultHasher, Hash, Hasher};

use struson::reader::{JsonReader, ValueType};

use super::parser::Parser;
use super::split::ROWS_MEMBERS;
use crate::error::Result;
use crate::limits::MAX_FIELDS;
use crate::value::date;

#[derive(Clone, Copy)]
pub(super) struct Orientation {
    /// Whether the members are columns, and not records.
    pub(super) is_by_columns: bool,
    /// Whether the evidence is clear. If not, the user gets a warning.
    pub(super) is_certain: bool,
}

/// A summary of one member of the outermost object. The member is an array or an object.
struct Member {
    length: usize,
    /// `None` for an array.
    keys: Option<Keys>,
    /// The different types of the member's values, without null.
    value_types: Vec<ValueType>,
}

/// A summary of the keys of one object.
struct Keys {
    count: usize,
    /// The running hash of all keys, in order.
    hasher: DefaultHasher,
    /// Whether the keys are 0, 1, 2 and so on.
    count_from_zero: bool,
    /// Whether all keys are numbers or dates, as those in the index of a data frame are.
    are_numbers_or_dates: bool,
    are_years: bool,
}

/// Reads a file and detects its orientation. Returns `None` if the members cannot be columns.
/// Columns require a single top-level object whose members all have the same length and keys.
pub(super) fn detect(parser: &mut Parser) -> Result<Option<Orientation>> {
    if parser.peek()? != ValueType::Object {
        return Ok(None);
    }

    let mut members = Vec::<Member>::new();
    let mut outer_keys = Keys::new();
    parser.json.begin_object()?;
    while parser.json.has_next()? {
        let name = parser.json.next_name_owned()?;
        outer_keys.add(&name);
        let Some(member) = Member::read(parser, &name)? else { return Ok(None) };
        let is_like_first = members.first().is_none_or(|first| first.has_same_shape_as(&member));
        if !is_like_first || member.length == 0 || members.len() == MAX_FIELDS {
            return Ok(None);
        }
        members.push(member);
    }
    parser.json.end_object()?;

    // If all members hold objects or arrays, then those objects or arrays are likelier records.
    if members.iter().all(Member::has_nested_values) {
        return Ok(None);
    }
    let has_more_outermost_values = parser.json.has_next()?;
    if has_more_outermost_values {
        return Ok(None);
    }
    Ok(Some(choose_orientation(&members, &outer_keys)))
}

/// Picks the more likely orientation. `members` must not be empty, and all members must have the
/// same keys.
fn choose_orientation(members: &[Member], outer_keys: &Keys) -> Orientation {
    let Some(inner_keys) = &members[0].keys else {
        // The members are arrays. As records they would have no field names, so they are columns.
        return Orientation { is_by_columns: true, is_certain: true };
    };

    // A column's values have one type, and a record's values usually have several.
    let mixed_member_count = members.iter().filter(|member| member.value_types.len() > 1).count();
    let has_single_type = has_single_value_type(members);
    let types_suggest_columns = mixed_member_count == 0 && !has_single_type;
    let is_single_member = members.len() == 1;

    if inner_keys.count_from_zero {
        let is_certain = !outer_keys.count_from_zero || types_suggest_columns;
        Orientation { is_by_columns: true, is_certain }
    } else if outer_keys.look_like_row_labels() {
        Orientation { is_by_columns: false, is_certain: true }
    } else if inner_keys.look_like_row_labels() {
        Orientation { is_by_columns: true, is_certain: types_suggest_columns || is_single_member }
    } else if is_single_member || (inner_keys.count == 1 && has_single_type) {
        Orientation { is_by_columns: false, is_certain: true }
    } else if types_suggest_columns {
        Orientation { is_by_columns: true, is_certain: false }
    } else {
        let are_most_members_mixed = mixed_member_count * 2 > members.len();
        Orientation { is_by_columns: false, is_certain: are_most_members_mixed }
    }
}

/// Whether all values of all members have the same type.
fn has_single_value_type(members: &[Member]) -> bool {
    let mut value_types = members.iter().flat_map(|member| &member.value_types);
    let Some(first) = value_types.next() else { return true };
    value_types.all(|other| other == first)
}

impl Keys {
    fn new() -> Self {
        Self {
            count: 0,
            hasher: DefaultHasher::new(),
            count_from_zero: true,
            are_numbers_or_dates: true,
            are_years: true,
        }
    }

    fn add(&mut self, key: &str) {
        key.hash(&mut self.hasher);
        self.count_from_zero &= key.parse() == Ok(self.count);
        self.are_numbers_or_dates &= key.parse::<i64>().is_ok() || date::parse(key).is_some();
        self.are_years &= date::is_likely_year(key);
        self.count += 1;
    }

    /// Years are no evidence, because they name columns as often as rows.
    fn look_like_row_labels(&self) -> bool {
        self.are_numbers_or_dates && !self.are_years
    }
}

impl Member {
    /// Reads the member called `name`. Returns `None` as soon as it is clear that the member is not
    /// a column, and then leaves the parser inside the member.
    fn read(parser: &mut Parser, name: &str) -> Result<Option<Self>> {
        let mut member = Self { length: 0, keys: None, value_types: Vec::new() };
        match parser.peek()? {
            ValueType::Object => {
                parser.json.begin_object()?;
                member.keys = Some(Keys::new());
            }
            ValueType::Array => parser.json.begin_array()?,
            _ => return Ok(None),
        }

        while parser.json.has_next()? {
            parser.start_record();
            if let Some(keys) = &mut member.keys {
                keys.add(parser.json.next_name()?);
            }
            let value_type = parser.peek()?;
            if !member.could_have_cell(value_type, name) {
                return Ok(None);
            }
            if value_type != ValueType::Null && !member.value_types.contains(&value_type) {
                member.value_types.push(value_type);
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

    /// Whether this member, called `name`, could be a column if it has a value of this type.
    fn could_have_cell(&self, value_type: ValueType, name: &str) -> bool {
        match (value_type, &self.keys) {
            // A nested value counts as a cell only if the keys could be a data frame's index.
            (ValueType::Object | ValueType::Array, Some(keys)) => keys.are_numbers_or_dates,
            // An array of objects is a list of records.
            (ValueType::Object, None) => false,
            // So is an array of arrays that has a name such as `rows`.
            (ValueType::Array, None) => !ROWS_MEMBERS.contains(&name),
            _ => true,
        }
    }

    fn has_same_shape_as(&self, other: &Self) -> bool {
        self.length == other.length && self.keys_hash() == other.keys_hash()
    }

    fn keys_hash(&self) -> Option<u64> {
        self.keys.as_ref().map(|keys| keys.hasher.finish())
    }

    fn has_nested_values(&self) -> bool {
        self.value_types.contains(&ValueType::Object)
            || self.value_types.contains(&ValueType::Array)
    }
}
