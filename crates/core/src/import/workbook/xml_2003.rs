//! The XML workbooks of Excel 2003, which shops and banks still save under the name of an xls file.

use std::collections::HashMap;

use jiff::civil::{DateTime, date};

use super::cells::Cells;
use super::number_format::NumberFormat;
use crate::error::Result;
use crate::import::ImportOptions;
use crate::import::contents::Sheet;
use crate::import::decode::Decoder;
use crate::import::row::{Declared, Reading, Visit};
use crate::import::xml::{Element, Parser, Token};

const NAMESPACE: &str = "urn:schemas-microsoft-com:office:spreadsheet";
const SECONDS_PER_DAY: f64 = 86_400.0;

pub(in crate::import) fn is_workbook(sample: &str) -> bool {
    let start: String = sample.trim_start().chars().take(2_000).collect();
    start.starts_with('<') && start.contains(NAMESPACE) && start.contains("Workbook")
}

/// Those that have anything in them.
pub(in crate::import) fn sheets(text: Decoder) -> Result<Vec<Sheet>> {
    let mut parser = Parser::new(text);
    let mut sheets = Vec::new();
    let mut empty_so_far = None;
    while let Some(token) = parser.next()? {
        let Token::Start(element) = token else { continue };
        parser.start_record();
        match element.name.as_str() {
            "Worksheet" => {
                empty_so_far =
                    Some(Sheet::named(element.attribute("Name").unwrap_or_default(), false))
            }
            "Data" => sheets.extend(empty_so_far.take()),
            _ => {}
        }
    }
    Ok(sheets)
}

pub(in crate::import) fn read(
    text: Decoder,
    name: &str,
    options: &ImportOptions,
    visit: Visit,
) -> Result<Reading> {
    let mut parser = Parser::new(text);
    let mut cells = Cells::new(options, visit);
    let mut formats = HashMap::new();
    let mut style = String::new();
    let mut is_within = false;
    // Both count from 1, as the file does.
    let (mut row, mut column) = (0, 0);
    while let Some(token) = parser.next()? {
        let Token::Start(element) = token else { continue };
        parser.start_record();
        match element.name.as_str() {
            "Style" => element.attribute("ID").unwrap_or_default().clone_into(&mut style),
            "NumberFormat" => drop(formats.insert(style.clone(), number_format(&element))),
            "Worksheet" if is_within => break,
            "Worksheet" => is_within = element.attribute("Name").unwrap_or_default() == name,
            "Row" if is_within => {
                row = next_index(&element, row);
                column = 0;
            }
            "Cell" if is_within && row > 0 => {
                column = next_index(&element, column);
                let format = element.attribute("StyleID").and_then(|style| formats.get(style));
                read_cell(
                    &mut parser,
                    &element,
                    (row - 1, column - 1),
                    format.unwrap_or(&NumberFormat::GENERAL),
                    &mut cells,
                )?;
                column = column.saturating_add(count(&element, "MergeAcross"));
            }
            _ => {}
        }
    }
    cells.finish()
}

fn read_cell(
    parser: &mut Parser,
    cell: &Element,
    position: (u32, u32),
    format: &NumberFormat,
    cells: &mut Cells,
) -> Result<()> {
    if let Some(address) = cell.attribute("HRef") {
        cells.add_hyperlink(position, position, address);
    }
    while let Some(token) = parser.next()? {
        let child = match token {
            Token::Start(child) => child,
            Token::Text(_) => continue,
            Token::End => break,
        };
        let text = all_text(parser)?;
        if child.name == "Data" {
            let last_row = position.0.saturating_add(count(cell, "MergeDown"));
            cells.put(position, spell(child.attribute("Type"), text, format), last_row)?;
        } else if child.name == "Comment" {
            cells.commented.note(u64::from(position.0) + 1);
        }
    }
    Ok(())
}

/// Up to the element's end, with that of the elements within it.
fn all_text(parser: &mut Parser) -> Result<String> {
    let mut text = String::new();
    loop {
        match parser.next()? {
            Some(Token::Text(piece)) => text.push_str(&piece),
            Some(Token::Start(_)) => text.push_str(&all_text(parser)?),
            Some(Token::End) | None => return Ok(text),
        }
    }
}

fn spell(kind: Option<&str>, text: String, format: &NumberFormat) -> (String, Declared) {
    let spelt = match kind {
        Some("Number") => text.trim().parse().ok().map(|number| format.spell(number, false)),
        Some("Boolean") => Some(((text.trim() == "1").to_string(), Declared::Nothing)),
        Some("DateTime") => text.trim().parse().ok().map(|moment| match format {
            NumberFormat::Elapsed => format.spell(serial(moment), false),
            _ => NumberFormat::Date { has_time: false }.spell(serial(moment), false),
        }),
        _ => None,
    };
    let declared = if *format == NumberFormat::Text { Declared::Text } else { Declared::Nothing };
    spelt.unwrap_or((text, declared))
}

/// The days that Excel counts, among which is a 29 February 1900.
fn serial(moment: DateTime) -> f64 {
    let is_early = (date(1899, 12, 31)..date(1900, 3, 1)).contains(&moment.date());
    let epoch = if is_early { date(1899, 12, 31) } else { date(1899, 12, 30) };
    moment.duration_since(epoch.at(0, 0, 0, 0)).as_secs_f64() / SECONDS_PER_DAY
}

/// A format may also have a name, such as `Short Date` or `Standard`, which is no code.
fn number_format(element: &Element) -> NumberFormat {
    let code = element.attribute("Format").filter(|code| code.contains(['0', '#', '@', '[']));
    NumberFormat::new(0, code)
}

fn next_index(element: &Element, previous: u32) -> u32 {
    match count(element, "Index") {
        0 => previous.saturating_add(1),
        given => given,
    }
}

fn count(element: &Element, attribute: &str) -> u32 {
    element.attribute(attribute).and_then(|count| count.parse().ok()).unwrap_or(0)
}
