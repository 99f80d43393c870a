//! Reads the elements at one path as records.

use std::collections::HashMap;

use super::{Element, Parser, Token};
use crate::error::Result;
use crate::import::decode::Decoder;
use crate::import::keyed::{KeyedRecords, ValuePath};
use crate::import::row::{DeclaredType, TableSummary, Visit};
use crate::import::{Lines, Warning};
use crate::text::xml_escape;

/// The path kind for attributes. It distinguishes them from child elements of the same name.
const ATTRIBUTE_KIND: &str = "@";

/// Calls `visit` for each element at `path`, as a record. `path` lists the element names from the
/// root down to the record element.
pub(in crate::import) fn read(
    text: Decoder,
    path: &[String],
    visit: Visit,
) -> Result<TableSummary> {
    let mut parser = Parser::new(text);
    let mut records = KeyedRecords::new(visit);
    let mut open_elements = Vec::new();
    let mut left_out = Lines::default();

    while let Some(token) = parser.next()? {
        match token {
            Token::Start(element) if is_at_path(&element, &open_elements, path) => {
                parser.start_record();
                records.begin_record(parser.line());
                flatten(&mut parser, element, &ValuePath::record(), &mut records)?;
                records.end_record()?;
            }
            Token::Start(element) => {
                parser.start_record();
                let is_root = open_elements.is_empty();
                if !is_root && element.has_data_attributes() {
                    left_out.note(parser.line());
                }
                open_elements.push(element.name);
            }
            Token::Text(text) => {
                if !text.trim().is_empty() {
                    left_out.note(parser.line());
                }
            }
            Token::End => {
                open_elements.pop();
            }
        }
    }

    let mut summary = records.finish();
    if let Some(lines) = left_out.non_empty() {
        summary.warnings.push(Warning::Outside(lines));
    }
    Ok(summary)
}

fn is_at_path(element: &Element, ancestors: &[String], path: &[String]) -> bool {
    let Some((last_name, ancestors_in_path)) = path.split_last() else { return false };
    element.name == *last_name && ancestors == ancestors_in_path
}

/// Reads up to the end of `element`. Its text goes to the column at `path`, and its attributes and
/// children go to columns below that.
fn flatten(
    parser: &mut Parser,
    element: Element,
    path: &ValuePath,
    records: &mut KeyedRecords,
) -> Result<()> {
    // In `<field name="price">`, the attribute names the column and is not a value.
    let has_attribute_values =
        element.has_data_attributes() && (path.is_record() || element.field_name().is_none());
    if has_attribute_values {
        for (name, value) in element.data_attributes() {
            let attribute_path = path.child_of_kind(&xml_escape::decode_name(name), ATTRIBUTE_KIND);
            records.set(&attribute_path, value, DeclaredType::Nothing)?;
        }
    }

    let mut text = String::new();
    let mut children = ChildNames::default();
    while let Some(token) = parser.next()? {
        match token {
            Token::Start(child) => {
                let child_path = path.child_of_kind(&children.name(&child), &child.prefix);
                flatten(parser, child, &child_path, records)?;
            }
            Token::Text(piece) => text.push_str(&piece),
            Token::End => break,
        }
    }

    let has_children = !children.is_empty();
    let is_only_a_parent = (has_attribute_values || has_children) && text.trim().is_empty();
    if is_only_a_parent {
        return Ok(());
    }
    let keeps_spaces = element.attribute("space") == Some("preserve") && !has_children;
    let text = if keeps_spaces { &text } else { without_indentation(&text) };
    set_text(&element, text, path, records)
}

/// Stores an element's own text. The text of a record element goes into a column named after the
/// element.
fn set_text(
    element: &Element,
    text: &str,
    path: &ValuePath,
    records: &mut KeyedRecords,
) -> Result<()> {
    let text = xml_escape::decode_text(text);
    let declared =
        if element.is_typed_as_string() { DeclaredType::Text } else { DeclaredType::Nothing };
    if path.is_record() {
        records.set(&path.child(&element.name), &text, declared)
    } else {
        records.set(path, &text, declared)
    }
}

/// Trims a text that starts on a line of its own. Spaces around any other text are part of it.
fn without_indentation(text: &str) -> &str {
    let starts_on_next_line = text.trim_start_matches([' ', '\t']).starts_with('\n');
    if starts_on_next_line { text.trim_ascii() } else { text }
}

/// Names the columns for the children of one element. Repeated children are numbered: `tag`,
/// `tag 2`.
#[derive(Default)]
struct ChildNames {
    counts_by_name_and_prefix: HashMap<(String, String), usize>,
}

impl ChildNames {
    fn name(&mut self, child: &Element) -> String {
        let name = match child.field_name() {
            Some(field_name) => field_name.to_owned(),
            None => xml_escape::decode_name(&child.name),
        };
        let key = (name.clone(), child.prefix.clone());
        let count = self.counts_by_name_and_prefix.entry(key).or_default();
        *count += 1;
        if *count == 1 { name } else { format!("{name} {count}") }
    }

    fn is_empty(&self) -> bool {
        self.counts_by_name_and_prefix.is_empty()
    }
}
