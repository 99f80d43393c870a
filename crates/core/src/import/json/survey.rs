//! Finds where the records are in a JSON file.

use std::collections::HashSet;

use struson::reader::{JsonReader, ValueType};

use super::columns;
use super::non_finite;
use super::parser::Parser;
use super::{INDEX_NAME, LINES_EXTENSIONS, Layout, Shape, Split};
use crate::error::Result;
use crate::import::contents::Sheet;
use crate::import::decode::Decoder;
use crate::import::report::unreadable;
use crate::import::{ImportOptions, ImportSource};

/// The members that have the names, and those that have the rows, in a file that keeps them apart.
const NAMES_MEMBERS: [&str; 6] = ["columns", "cols", "fields", "headers", "header", "column_names"];
pub(super) const ROWS_MEMBERS: [&str; 3] = ["data", "rows", "values"];

/// An array of objects or arrays.
struct List {
    path: Vec<String>,
    objects: u64,
    arrays: u64,
}

/// The sheets are the arrays of records within one object, the longest first.
pub(in crate::import) fn survey<'a>(
    text: impl Fn() -> Result<Decoder<'a>>,
    source: &ImportSource,
    options: &ImportOptions,
) -> Result<(Layout, Vec<Sheet>)> {
    let mut has_non_finite = false;
    if non_finite::may_be_in(text()?).map_err(unreadable)? {
        has_non_finite = non_finite::is_in(text()?).map_err(unreadable)?;
    }
    let parser = || Ok(Parser::new(text()?, has_non_finite));
    let (layout, sheets) = find_records(parser, source, options)?;
    Ok((Layout { has_non_finite, ..layout }, sheets))
}

fn find_records<'a>(
    parser: impl Fn() -> Result<Parser<'a>>,
    source: &ImportSource,
    options: &ImportOptions,
) -> Result<(Layout, Vec<Sheet>)> {
    let is_named_lines = source.has_extension(&LINES_EXTENSIONS);
    // One message of a live table's source is one record, even if it has only lists.
    let may_be_data_frame = !is_named_lines && !source.is_feed();
    let orientation = if may_be_data_frame { columns::orientation(&mut parser()?)? } else { None };
    let layout = |shape| Layout { shape, orientation, has_non_finite: false };
    if orientation.is_some_and(|found| options.is_by_columns.unwrap_or(found.is_by_columns)) {
        return Ok((layout(Shape::Columns), Vec::new()));
    }
    if !is_named_lines && has_like_members(&mut parser()?)? {
        return Ok((layout(Shape::Members), Vec::new()));
    }

    let mut whole = parser()?;
    let mut lists = Vec::new();
    let is_array = whole.json.peek()? == ValueType::Array;
    find_lists(&mut whole, &mut Vec::new(), &mut lists)?;
    let is_alone = !whole.json.has_next()? && !is_named_lines;
    if is_array && (is_alone || !lists.is_empty()) {
        return Ok((layout(Shape::Array), Vec::new()));
    } else if is_array || !is_alone || lists.is_empty() {
        return Ok((layout(Shape::Lines), Vec::new()));
    }

    let is_for_names =
        |list: &&List| list.path.first().is_some_and(|name| NAMES_MEMBERS.contains(&name.as_str()));
    let longest = lists
        .iter()
        .filter(|list| !is_for_names(list))
        .max_by_key(|list| list.objects + list.arrays);
    let rows = longest.filter(|list| {
        list.objects == 0
            && matches!(&list.path[..], [name] if ROWS_MEMBERS.contains(&name.as_str()))
    });
    if let Some(rows) = rows.filter(|_| may_be_data_frame)
        && let Some(split) = find_split(&mut parser()?, &rows.path[0])?
    {
        return Ok((layout(Shape::Split(split)), Vec::new()));
    }
    Ok((layout(Shape::Array), sheets(lists)))
}

fn sheets(mut lists: Vec<List>) -> Vec<Sheet> {
    // With `orient="table"`, pandas describes the columns in a list beside the records.
    if lists.iter().any(|list| list.path == ["data"]) {
        lists.retain(|list| list.path != ["schema", "fields"]);
    }
    lists.sort_by_key(|list| std::cmp::Reverse(list.objects + list.arrays));
    let sheet = |List { path, .. }| Sheet { name: path.join("."), path, is_hidden: false };
    lists.into_iter().map(sheet).collect()
}

/// Whether the file is one object of several objects, each of which has a name of the first.
fn has_like_members(parser: &mut Parser) -> Result<bool> {
    if parser.json.peek()? != ValueType::Object {
        return Ok(false);
    }
    let mut first_names = HashSet::new();
    let mut count = 0;
    parser.json.begin_object()?;
    while parser.json.has_next()? {
        parser.json.skip_name()?;
        if parser.json.peek()? != ValueType::Object {
            return Ok(false);
        }
        let mut shares_a_name = false;
        parser.members(|parser, name| {
            shares_a_name |= count == 0 || first_names.contains(&name);
            if count == 0 {
                first_names.insert(name);
            }
            parser.skip()
        })?;
        if !shares_a_name {
            return Ok(false);
        }
        count += 1;
    }
    parser.json.end_object()?;
    Ok(count > 1 && !parser.json.has_next()?)
}

fn find_lists(parser: &mut Parser, path: &mut Vec<String>, lists: &mut Vec<List>) -> Result<()> {
    match parser.json.peek()? {
        ValueType::Object => parser.members(|parser, name| {
            path.push(name);
            find_lists(parser, path, lists)?;
            path.pop();
            Ok(())
        }),
        ValueType::Array => {
            let mut list = List { path: path.clone(), objects: 0, arrays: 0 };
            parser.items(|parser| {
                parser.gauge.start_record();
                let kind = parser.json.peek()?;
                list.objects += u64::from(kind == ValueType::Object);
                list.arrays += u64::from(kind == ValueType::Array);
                Ok(parser.json.skip_value()?)
            })?;
            if list.objects + list.arrays > 0 {
                lists.push(list);
            }
            Ok(())
        }
        _ => parser.skip(),
    }
}

/// None unless a member beside the rows has the columns' names.
fn find_split(parser: &mut Parser, rows_member: &str) -> Result<Option<Split>> {
    let mut split = Split { rows_member: rows_member.to_owned(), ..Split::default() };
    parser.members(|parser, member| {
        let is_list = parser.json.peek()? == ValueType::Array;
        if is_list && NAMES_MEMBERS.contains(&member.as_str()) && split.names.is_empty() {
            split.names_member = member;
            parser.items(|parser| column_name(parser).map(|name| split.names.push(name)))
        } else if is_list && member == INDEX_NAME {
            parser.items(|parser| {
                parser.gauge.start_record();
                parser.cell().map(|(label, _)| split.labels.push(label))
            })
        } else {
            parser.skip()
        }
    })?;
    if columns::is_row_count(split.labels.iter().map(String::as_str)) {
        split.labels = Vec::new();
    }
    Ok((!split.names.is_empty()).then_some(split))
}

/// A plain value, or the `name` of an object that describes a column.
fn column_name(parser: &mut Parser) -> Result<String> {
    if parser.json.peek()? != ValueType::Object {
        return Ok(parser.cell()?.0);
    }
    let mut name = String::new();
    parser.members(|parser, member| {
        let (text, _) = parser.cell()?;
        if member == "name"
            || (name.is_empty() && ["title", "label", "id"].contains(&member.as_str()))
        {
            name = text;
        }
        Ok(())
    })?;
    Ok(name)
}
