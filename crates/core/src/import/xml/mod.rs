//! XML whose records are repeated elements.

mod outline;
mod parser;

use std::collections::HashMap;

use encoding_rs::Encoding;
pub(super) use outline::survey;
pub(super) use parser::{Element, Parser, Token};

use super::decode::Decoder;
use super::keyed::{Keyed, Place};
use super::row::{Declared, Reading, Visit};
use super::{ImportError, ImportSource, Lines, Warning};
use crate::{Result, xml_escape};

/// Markup that has tables in a way of its own, and would come out as nonsense.
const FOREIGN: [(&str, &str); 4] = [
    ("<!doctype html", "a web page"),
    ("<html", "a web page"),
    ("urn:schemas-microsoft-com:office:spreadsheet", "an Excel 2003 XML workbook"),
    ("<office:document ", "a flat OpenDocument file"),
];

pub(super) fn is_xml(sample: &str, source: &ImportSource) -> Result<bool> {
    let start = sample.trim_start().chars().take(1_000).collect::<String>().to_lowercase();
    // A first cell may hold markup.
    let has_more_cells = source.has_extension(&["csv", "tsv"])
        && !start.starts_with("<?xml")
        && sample.lines().next().is_some_and(|line| {
            line.rsplit('>').next().is_some_and(|rest| rest.contains([',', ';', '\t']))
        });
    let is_markup = start.starts_with('<')
        && !has_more_cells
        && (start.starts_with("<?xml")
            || sample.contains("</")
            || sample.contains("/>")
            || source.has_extension(&["xml"]));
    let is_html_table = start.starts_with("<table") && start.contains("<tr");
    let foreign = FOREIGN.iter().find(|(mark, _)| start.contains(mark)).map(|(_, what)| *what);
    match foreign.or(is_html_table.then_some("a web page")).filter(|_| start.starts_with('<')) {
        Some(what) => Err(ImportError::OtherFormat(what).into()),
        None => Ok(is_markup),
    }
}

/// A declaration of UTF-8 or UTF-16 is often left as it was when a file is saved in another way.
pub(super) fn declared_encoding(start: &[u8]) -> Option<&'static Encoding> {
    let declaration = String::from_utf8_lossy(
        start.trim_ascii_start().strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?,
    );
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    let is_utf8 = !start.is_ascii() && start.len() - Encoding::utf8_valid_up_to(start) < 4;
    Encoding::for_label_no_replacement(label.as_bytes())
        .filter(|encoding| !is_utf8 && !encoding.name().starts_with("UTF"))
}

/// The records are the elements at `path`.
pub(super) fn read(text: Decoder, path: &[String], visit: Visit) -> Result<Reading> {
    let (mut parser, mut keyed) = (Parser::new(text), Keyed::new(visit));
    let (mut open, mut left_out) = (Vec::new(), Lines::default());
    while let Some(token) = parser.next()? {
        match token {
            Token::Start(element) if path.split_last() == Some((&element.name, &open[..])) => {
                keyed.begin(parser.line());
                parser.start_record();
                flatten(&mut parser, element, &Place::default(), &mut keyed)?;
                keyed.end()?;
            }
            Token::Start(element) => {
                parser.start_record();
                if !open.is_empty() && element.values().next().is_some() {
                    left_out.note(parser.line());
                }
                open.push(element.name);
            }
            Token::End => _ = open.pop(),
            Token::Text(text) if !text.trim().is_empty() => left_out.note(parser.line()),
            Token::Text(_) => {}
        }
    }
    let mut reading = keyed.finish();
    reading.warnings.extend(left_out.any().map(Warning::Outside));
    Ok(reading)
}

/// Reads up to the element's end. Its attributes and children get dotted names below `place`.
fn flatten(parser: &mut Parser, element: Element, place: &Place, keyed: &mut Keyed) -> Result<()> {
    let mut has_parts = false;
    for (attribute, value) in
        element.values().filter(|_| place.is_record() || element.label().is_none())
    {
        keyed.set(
            &place.below(&xml_escape::decode_name(attribute), "@"),
            value,
            Declared::Nothing,
        )?;
        has_parts = true;
    }
    let (mut text, mut seen) = (String::new(), HashMap::<_, usize>::new());
    loop {
        match parser.next()? {
            Some(Token::Start(child)) => {
                let own = child
                    .label()
                    .map_or_else(|| xml_escape::decode_name(&child.name), str::to_owned);
                let number = seen
                    .entry((own.clone(), child.prefix.clone()))
                    .and_modify(|count| *count += 1)
                    .or_insert(1);
                let own = if *number == 1 { own } else { format!("{own} {number}") };
                let below = place.below(&own, &child.prefix);
                flatten(parser, child, &below, keyed)?;
            }
            Some(Token::Text(piece)) => text.push_str(&piece),
            Some(Token::End) | None => break,
        }
    }
    has_parts |= !seen.is_empty();
    let text = if element.attribute("space") == Some("preserve") && seen.is_empty() {
        &text
    } else {
        without_indentation(&text)
    };
    let is_string = element
        .attributes
        .iter()
        .any(|(key, value)| key == "xsi:type" && value.ends_with("string"));
    if !has_parts || !text.trim().is_empty() {
        let declared = if is_string { Declared::Text } else { Declared::Nothing };
        let own = place.is_record().then(|| place.below(&element.name, ()));
        keyed.set(own.as_ref().unwrap_or(place), &xml_escape::decode_text(text), declared)?;
    }
    Ok(())
}

fn without_indentation(text: &str) -> &str {
    if text.trim_start_matches([' ', '\t']).starts_with('\n') { text.trim_ascii() } else { text }
}
