//! Finds where the records are in a JSON file. Each check makes its own pass from the start of the
//! file, and most passes end early.

use std::cmp::Reverse;
use std::collections::HashSet;

use struson::reader::{JsonReader, ValueType};

use super::parser::Parser;
use super::split::{NAMES_MEMBERS, ROWS_MEMBERS, Split};
use super::{JSON_LINES_EXTENSIONS, Layout, Shape, non_finite, orientation};
use crate::error::Result;
use crate::import::decode::Decoder;
use crate::import::recognise::contents::Sheet;
use crate::import::report::unreadable;
use crate::import::{ImportOptions, ImportSource};

/// An array that contains objects or arrays, and so may hold records.
struct List {
    /// The member names from the root to the array.
    path: Vec<String>,
    object_count: u64,
    array_count: u64,
}

impl List {
    fn record_count(&self) -> u64 {
        self.object_count + self.array_count
    }
}

/// Detects a file's layout. If the records are in arrays within an object, each array becomes a
/// sheet, the longest first. Each call of `open_text` returns the file's text from the start.
pub(in crate::import) fn survey<'a>(
    open_text: impl Fn() -> Result<Decoder<'a>>,
    source: &ImportSource,
    options: &ImportOptions,
) -> Result<(Layout, Vec<Sheet>)> {
    let has_non_finite = non_finite::may_be_in(open_text()?).map_err(unreadable)?
        && non_finite::is_in(open_text()?).map_err(unreadable)?;
    let open_parser = || Ok(Parser::new(open_text()?, has_non_finite));

    let mut orientation = None;
    if may_be_data_frame(source) {
        orientation = orientation::detect(&mut open_parser()?)?;
    }
    let is_by_columns =
        orientation.is_some_and(|detected| options.is_by_columns.unwrap_or(detected.is_by_columns));
    if is_by_columns {
        return Ok((Layout { shape: Shape::Columns, orientation, has_non_finite }, Vec::new()));
    }

    let (shape, sheets) = find_records(open_parser, source)?;
    Ok((Layout { shape, orientation, has_non_finite }, sheets))
}

/// Whether the file may be a saved data frame. JSON Lines and documents from a live table's source
/// never are: each line or message is one record, even if all its members are arrays.
fn may_be_data_frame(source: &ImportSource) -> bool {
    !source.has_extension(&JSON_LINES_EXTENSIONS) && !source.is_feed()
}

/// Finds the shape and the sheets of a file that is not read by columns.
fn find_records<'a>(
    open_parser: impl Fn() -> Result<Parser<'a>>,
    source: &ImportSource,
) -> Result<(Shape, Vec<Sheet>)> {
    let has_lines_extension = source.has_extension(&JSON_LINES_EXTENSIONS);
    if !has_lines_extension && are_members_records(&mut open_parser()?)? {
        return Ok((Shape::Members, Vec::new()));
    }

    // Only the file's first outermost value is searched.
    let mut parser = open_parser()?;
    let is_array = parser.peek()? == ValueType::Array;
    let mut lists = Vec::new();
    find_lists(&mut parser, &mut Vec::new(), &mut lists)?;
    let is_json_lines = parser.json.has_next()? || has_lines_extension;

    if is_array {
        // In JSON Lines, an array of plain values is itself a record.
        let shape = if is_json_lines && lists.is_empty() { Shape::Lines } else { Shape::Array };
        return Ok((shape, Vec::new()));
    }
    if is_json_lines || lists.is_empty() {
        return Ok((Shape::Lines, Vec::new()));
    }
    if may_be_data_frame(source)
        && let Some(rows_member) = find_rows_member(&lists)
        && let Some(split) = Split::find(&mut open_parser()?, rows_member)?
    {
        return Ok((Shape::Split(split), Vec::new()));
    }
    Ok((Shape::Array, into_sheets(lists)))
}

/// Whether the file is a single object with at least two members, all of which are objects that
/// share a key with the first member.
fn are_members_records(parser: &mut Parser) -> Result<bool> {
    if parser.peek()? != ValueType::Object {
        return Ok(false);
    }

    let mut keys_of_first = HashSet::new();
    let mut member_count = 0;
    parser.json.begin_object()?;
    while parser.json.has_next()? {
        parser.json.skip_name()?;
        if parser.peek()? != ValueType::Object {
            return Ok(false);
        }

        let mut shares_a_key = false;
        parser.for_each_member(|parser, key| {
            if member_count == 0 {
                keys_of_first.insert(key);
                shares_a_key = true;
            } else {
                shares_a_key |= keys_of_first.contains(&key);
            }
            parser.skip()
        })?;
        if !shares_a_key {
            return Ok(false);
        }
        member_count += 1;
    }
    parser.json.end_object()?;
    Ok(member_count > 1 && !parser.json.has_next()?)
}

/// Reads the next value, which is at `path`, and adds the lists in it to `lists`. It does not look
/// for lists within arrays.
fn find_lists(parser: &mut Parser, path: &mut Vec<String>, lists: &mut Vec<List>) -> Result<()> {
    match parser.peek()? {
        ValueType::Object => parser.for_each_member(|parser, name| {
            path.push(name);
            find_lists(parser, path, lists)?;
            path.pop();
            Ok(())
        }),
        ValueType::Array => {
            let list = count_items(parser, path)?;
            if list.record_count() > 0 {
                lists.push(list);
            }
            Ok(())
        }
        _ => parser.skip(),
    }
}

fn count_items(parser: &mut Parser, path: &[String]) -> Result<List> {
    let mut list = List { path: path.to_vec(), object_count: 0, array_count: 0 };
    parser.for_each_item(|parser| {
        parser.start_record();
        match parser.peek()? {
            ValueType::Object => list.object_count += 1,
            ValueType::Array => list.array_count += 1,
            _ => {}
        }
        Ok(parser.json.skip_value()?)
    })?;
    Ok(list)
}

/// Returns the name of the top-level member that may hold the rows of a [`Split`]. It must be the
/// longest list apart from the column names, hold no objects, and be named in [`ROWS_MEMBERS`].
fn find_rows_member(lists: &[List]) -> Option<&str> {
    let describes_columns =
        |list: &List| list.path.first().is_some_and(|name| NAMES_MEMBERS.contains(&name.as_str()));
    let candidates = lists.iter().filter(|list| !describes_columns(list));
    let longest = candidates.max_by_key(|list| list.record_count())?;

    match &longest.path[..] {
        [name] if longest.object_count == 0 && ROWS_MEMBERS.contains(&name.as_str()) => Some(name),
        _ => None,
    }
}

fn into_sheets(mut lists: Vec<List>) -> Vec<Sheet> {
    // With `orient="table"`, pandas describes the columns in a list beside the records.
    if lists.iter().any(|list| list.path == ["data"]) {
        lists.retain(|list| list.path != ["schema", "fields"]);
    }
    lists.sort_by_key(|list| Reverse(list.record_count()));
    lists
        .into_iter()
        .map(|list| Sheet { name: list.path.join("."), path: list.path, is_hidden: false })
        .collect()
}
