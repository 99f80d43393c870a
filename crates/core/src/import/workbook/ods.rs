//! OpenDocument. calamine would hold all sheets in memory, and has neither their merged cells nor
//! the text that a number is shown as.

use std::collections::HashSet;
use std::io::{BufReader, Read};

use jiff::SignedDuration;
use zip::ZipArchive;

use super::cells::{Cells, address_in_formula};
use super::damaged;
use super::number_format::duration;
use crate::error::{ImportError, Result};
use crate::import::contents::Sheet;
use crate::import::decode::{Charset, Decoder};
use crate::import::row::Declared;
use crate::import::source::Content;
use crate::import::xml::{Element, Parser, Token};
use crate::limits::{MAX_CELL_BYTES, MAX_FIELDS, MAX_UNPACKED_BYTES};
use crate::value::number::significant;

/// What repeated rows and cells may add up to. A few bytes can ask for billions.
const MAX_CELLS: u64 = 200_000_000;

struct Filled {
    column: u32,
    cell: (String, Declared),
    /// How many it spans.
    rows: u32,
    address: Option<String>,
}

/// What stands within a cell's element.
#[derive(Default)]
struct Inside {
    /// With a line break before each paragraph.
    text: String,
    /// That of its first hyperlink.
    address: Option<String>,
    has_comment: bool,
}

pub(super) fn sheets(content: Content) -> Result<Vec<Sheet>> {
    parse(content, |parser| {
        let (mut sheets, mut current, mut style, mut hiding) =
            (Vec::new(), None, String::new(), HashSet::new());
        let mut is_spreadsheet = false;
        while let Some(token) = parser.next()? {
            let Token::Start(element) = token else { continue };
            parser.start_record();
            let attribute = |name| element.attribute(name).unwrap_or_default();
            match element.name.as_str() {
                "text" | "presentation" if !is_spreadsheet => {
                    return Err(ImportError::OtherFormat("a document without sheets").into());
                }
                "spreadsheet" => is_spreadsheet = true,
                "forms" | "shapes" => skip(parser)?,
                "style" => attribute("name").clone_into(&mut style),
                "table-properties" if attribute("display") == "false" => {
                    _ = hiding.insert(style.clone())
                }
                "table" => {
                    current = Some(Sheet::named(
                        attribute("name"),
                        hiding.contains(attribute("style-name")),
                    ))
                }
                "table-cell" => {
                    sheets.extend(current.take_if(|_| !attribute("value-type").is_empty()))
                }
                // Styles have elements of the same names as the body's.
                name if name.ends_with("-style") => skip(parser)?,
                _ => {}
            }
        }
        Ok(sheets)
    })
}

pub(super) fn read(content: Content, name: &str, cells: &mut Cells) -> Result<()> {
    parse(content, |parser| {
        let (mut is_within, mut row, mut count) = (false, 0_u32, 0_u64);
        while let Some(token) = parser.next()? {
            let Token::Start(element) = token else { continue };
            parser.start_record();
            match element.name.as_str() {
                // Controls and drawings on a sheet may have tables of their own.
                "forms" | "shapes" => skip(parser)?,
                "table" if is_within => break,
                "table" => is_within = element.attribute("name") == Some(name),
                "table-row" if is_within => {
                    let (filled, end) = (
                        read_row(parser, row, cells)?,
                        row.saturating_add(times(&element, "number-rows-repeated")),
                    );
                    count += u64::from(end - row) * filled.len() as u64;
                    if count > MAX_CELLS {
                        return Err(ImportError::WorkbookTooLarge.into());
                    }
                    for row in (row..end).take(if filled.is_empty() { 0 } else { usize::MAX }) {
                        for Filled { column, cell, rows, address } in &filled {
                            let position = (row, *column);
                            if let Some(address) = address {
                                cells.add_hyperlink(position, position, address);
                            }
                            cells.put(position, cell.clone(), row.saturating_add(rows - 1))?;
                        }
                    }
                    row = end;
                }
                _ => {}
            }
        }
        Ok(())
    })
}

fn parse<T>(content: Content, parse: impl FnOnce(&mut Parser) -> Result<T>) -> Result<T> {
    let (mut archive, mut manifest) = (ZipArchive::new(content).map_err(damaged)?, String::new());
    archive
        .by_name("META-INF/manifest.xml")
        .map_err(damaged)?
        .read_to_string(&mut manifest)
        .map_err(damaged)?;
    if manifest.contains("encryption-data") {
        return Err(ImportError::Encrypted.into());
    }
    let part = archive.by_name("content.xml").map_err(damaged)?.take(MAX_UNPACKED_BYTES);
    parse(&mut Parser::new(Decoder::new(BufReader::with_capacity(1 << 16, part), Charset::UTF_8)))
}

fn read_row(parser: &mut Parser, row: u32, cells: &mut Cells) -> Result<Vec<Filled>> {
    let (mut filled, mut column, mut bytes, line) = (Vec::new(), 0_u32, 0, u64::from(row) + 1);
    while let Some(token) = parser.next()? {
        let element = match token {
            Token::Start(element) => element,
            Token::Text(_) => continue,
            Token::End => break,
        };
        let mut inside = Inside::default();
        read_inside(parser, &mut inside, 0)?;
        if inside.has_comment {
            cells.commented.note(line);
        }
        let cell = spell(&element, inside.text.strip_prefix('\n').unwrap_or_default());
        let address =
            inside.address.as_deref().or(element.attribute("formula").and_then(address_in_formula));
        let end = column.saturating_add(times(&element, "number-columns-repeated"));
        if !cell.0.is_empty() {
            bytes += cell.0.len().saturating_mul((end - column) as usize);
            if end as usize > MAX_FIELDS {
                return Err(ImportError::TooManyFields { line }.into());
            } else if bytes > crate::limits::MAX_RECORD_BYTES {
                return Err(ImportError::RecordTooLarge { line }.into());
            }
            filled.extend((column..end).map(|column| Filled {
                column,
                cell: cell.clone(),
                rows: times(&element, "number-rows-spanned"),
                address: address.map(str::to_owned),
            }));
        }
        column = end;
    }
    Ok(filled)
}

/// Reads up to the element's end.
fn read_inside(parser: &mut Parser, inside: &mut Inside, depth: usize) -> Result<()> {
    loop {
        let text = &mut inside.text;
        match parser.next()? {
            Some(Token::Text(piece)) if depth > 0 => text.push_str(&piece),
            Some(Token::Text(_)) => {}
            // Comments and drawings are in the cell, but not its value.
            Some(Token::Start(element)) if depth == 0 && element.name != "p" => {
                inside.has_comment |= element.name == "annotation";
                skip(parser)?;
            }
            Some(Token::Start(element)) => {
                match element.name.as_str() {
                    "p" | "line-break" => text.push('\n'),
                    "a" if inside.address.is_none() => {
                        inside.address = element.attribute("href").map(str::to_owned)
                    }
                    "tab" => text.push('\t'),
                    "s" => text.extend(std::iter::repeat_n(
                        ' ',
                        (times(&element, "c") as usize)
                            .min((2 * MAX_CELL_BYTES).saturating_sub(text.len())),
                    )),
                    _ => {}
                }
                read_inside(parser, inside, depth + 1)?;
            }
            Some(Token::End) | None => return Ok(()),
        }
    }
}

fn skip(parser: &mut Parser) -> Result<()> {
    read_inside(parser, &mut Inside::default(), 1)
}

fn spell(cell: &Element, shown: &str) -> (String, Declared) {
    let number = cell.attribute("value").and_then(|value| value.parse().ok()).map(significant);
    let time = cell.attribute("time-value").and_then(|value| value.parse::<SignedDuration>().ok());
    let other = cell.attribute("date-value").or(cell.attribute("boolean-value"));
    match (cell.attribute("value-type"), number, time) {
        (Some("string"), ..) => (
            cell.attribute("string-value")
                .filter(|own| !own.is_empty())
                .unwrap_or(shown)
                .to_owned(),
            Declared::Nothing,
        ),
        _ if matches!(cell.attribute("formula"), Some("of:=TRUE()" | "of:=FALSE()")) => {
            ((cell.attribute("formula") == Some("of:=TRUE()")).to_string(), Declared::Nothing)
        }
        (_, Some(number), _) if is_masked(shown, &number) => (shown.to_owned(), Declared::Text),
        (_, Some(number), _) => (number, Declared::Number),
        (_, _, Some(time)) => (duration(time.as_secs_f64() / 86_400.0), Declared::Text),
        _ => (other.unwrap_or(shown).to_owned(), Declared::Nothing),
    }
}

/// Whether a whole number is shown with zeros before it or dashes within it, as in `00742` or `555-0100`.
fn is_masked(shown: &str, number: &str) -> bool {
    let digits: String = shown.chars().filter(char::is_ascii_digit).collect();
    !shown.contains(['.', ','])
        && (digits.len() > number.len()
            || shown.trim_matches(|c: char| !c.is_ascii_digit()).contains('-'))
        && digits.trim_start_matches('0') == number.trim_start_matches('0')
}

fn times(element: &Element, attribute: &str) -> u32 {
    element.attribute(attribute).and_then(|count| count.parse().ok()).unwrap_or(1).max(1)
}
