//! The XML workbooks of Excel 2003, which shops and banks still save with the extension `.xls`.
//!
//! ```xml
//! <Worksheet ss:Name="Sales"><Table>
//!   <Row><Cell ss:Index="2" ss:StyleID="s1"><Data ss:Type="Number">12</Data></Cell></Row>
//! </Table></Worksheet>
//! ```

use std::collections::HashMap;

use super::RowAssembler;
use super::cell::{CellValue, Position};
use super::number_format::NumberFormat;
use super::serial_date::{DateSystem, ShowTime, serial_from_1900};
use crate::error::Result;
use crate::import::ImportOptions;
use crate::import::decode::Decoder;
use crate::import::recognise::contents::Sheet;
use crate::import::row::{TableSummary, Visit};
use crate::import::xml::{Element, Parser, Token};

const NAMESPACE: &str = "urn:schemas-microsoft-com:office:spreadsheet";

/// Whether a file that starts with `sample` is such a workbook.
pub(in crate::import) fn is_workbook(sample: &str) -> bool {
    let start: String = sample.trim_start().chars().take(2_000).collect();
    start.starts_with('<') && start.contains(NAMESPACE) && start.contains("Workbook")
}

/// Lists the non-empty sheets.
pub(in crate::import) fn sheets(text: Decoder) -> Result<Vec<Sheet>> {
    let mut parser = Parser::new(text);
    let mut sheets = Vec::new();
    // The current sheet, until its first value shows that it is not empty.
    let mut pending_sheet = None;
    while let Some(element) = parser.next_element()? {
        if element.name == "Worksheet" {
            let is_hidden = false;
            pending_sheet = Some(Sheet::named(name_of_sheet(&element), is_hidden));
        } else if element.name == "Data"
            && let Some(sheet) = pending_sheet.take()
        {
            sheets.push(sheet);
        }
    }
    Ok(sheets)
}

/// Calls `visit` for each record of one sheet.
pub(in crate::import) fn read(
    text: Decoder,
    sheet_name: &str,
    options: &ImportOptions,
    visit: Visit,
) -> Result<TableSummary> {
    let mut parser = Parser::new(text);
    let mut rows = RowAssembler::new(options, visit);
    let mut formats_by_style = HashMap::new();
    let mut current_style = String::new();
    let mut is_within_sheet = false;
    // The file counts rows and columns from 1, so 0 is before the first.
    let mut row_number = 0;
    let mut column_number = 0;

    while let Some(element) = parser.next_element()? {
        match element.name.as_str() {
            "Style" => current_style = element.attribute("ID").unwrap_or_default().to_owned(),
            "NumberFormat" => {
                formats_by_style.insert(current_style.clone(), number_format_of(&element));
            }
            "Worksheet" if is_within_sheet => break,
            "Worksheet" => is_within_sheet = name_of_sheet(&element) == sheet_name,
            "Row" if is_within_sheet => {
                row_number = row_or_column_number(&element, row_number);
                column_number = 0;
            }
            "Cell" if is_within_sheet && row_number > 0 => {
                column_number = row_or_column_number(&element, column_number);
                let position = Position { row: row_number - 1, column: column_number - 1 };
                let style = element.attribute("StyleID");
                let format = style.and_then(|style| formats_by_style.get(style));
                let format = format.unwrap_or(&NumberFormat::GENERAL);
                read_cell(&mut parser, &element, position, format, &mut rows)?;

                let merged_columns = number_attribute(&element, "MergeAcross");
                column_number = column_number.saturating_add(merged_columns);
            }
            _ => {}
        }
    }
    rows.finish()
}

/// Reads up to the end of the element `cell`, and adds the cell to `rows`.
fn read_cell(
    parser: &mut Parser,
    cell: &Element,
    position: Position,
    format: &NumberFormat,
    rows: &mut RowAssembler,
) -> Result<()> {
    if let Some(address) = cell.attribute("HRef") {
        rows.add_hyperlink(position, address);
    }
    while let Some(child) = parser.next_child()? {
        let text = read_all_text(parser)?;
        if child.name == "Data" {
            let last_row = position.row.saturating_add(number_attribute(cell, "MergeDown"));
            rows.add_cell(position, value_of(&child, text, format), last_row)?;
        } else if child.name == "Comment" {
            rows.note_comment(position.line());
        }
    }
    Ok(())
}

/// Reads to the end of the open element, and returns its text, including that of nested elements.
fn read_all_text(parser: &mut Parser) -> Result<String> {
    let mut text = String::new();
    while let Some(token) = parser.next()? {
        match token {
            Token::Text(piece) => text.push_str(&piece),
            Token::Start(_) => text.push_str(&read_all_text(parser)?),
            Token::End => break,
        }
    }
    Ok(text)
}

/// Converts the `Data` element `data`, whose content is `text`. Text that does not parse as the
/// declared number or date stays a string.
fn value_of(data: &Element, text: String, format: &NumberFormat) -> CellValue {
    match data.attribute("Type") {
        Some("Boolean") => CellValue::boolean(text.trim() == "1"),
        Some("Number") => match text.trim().parse() {
            Ok(number) => format.number_value(number, DateSystem::From1900),
            Err(_) => format.string_value(text),
        },
        Some("DateTime") => match text.trim().parse() {
            Ok(moment) => {
                // The file writes elapsed times as dates too, and only the format tells them apart.
                let format = match format {
                    NumberFormat::ElapsedTime => NumberFormat::ElapsedTime,
                    _ => NumberFormat::Date(ShowTime::UnlessMidnight),
                };
                format.number_value(serial_from_1900(moment), DateSystem::From1900)
            }
            Err(_) => format.string_value(text),
        },
        _ => format.string_value(text),
    }
}

/// A format has either a code, or a name such as `Short Date` or `Standard`, which is ignored.
fn number_format_of(element: &Element) -> NumberFormat {
    match element.attribute("Format") {
        Some(code) if code.contains(['0', '#', '@', '[']) => NumberFormat::from_code(code),
        _ => NumberFormat::GENERAL,
    }
}

fn name_of_sheet(worksheet: &Element) -> &str {
    worksheet.attribute("Name").unwrap_or_default()
}

/// Returns the element's `Index` attribute, or `previous_number + 1` if it has none.
fn row_or_column_number(element: &Element, previous_number: u32) -> u32 {
    match number_attribute(element, "Index") {
        0 => previous_number.saturating_add(1),
        index => index,
    }
}

/// The value of an attribute that holds a whole number, or 0 if there is none.
fn number_attribute(element: &Element, name: &str) -> u32 {
    let Some(text) = element.attribute(name) else { return 0 };
    text.parse().unwrap_or(0)
}
