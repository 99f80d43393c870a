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
use super::{ImportSource, Lines, Warning};
use crate::error::Result;
use crate::text::xml_escape;

/// Whether a file that starts with a tag is markup, and no delimited text with markup in its first cell.
pub(super) fn is_markup(sample: &str, source: &ImportSource) -> bool {
    let sample = sample.trim_start();
    let is_declared = sample.get(..5).is_some_and(|start| start.eq_ignore_ascii_case("<?xml"));
    let has_elements =
        sample.contains("</") || sample.contains("/>") || source.has_extension(&["xml"]);
    sample.starts_with('<')
        && (is_declared || (has_elements && !has_cells_after_markup(sample, source)))
}

pub(super) fn has_cells_after_markup(sample: &str, source: &ImportSource) -> bool {
    let after_markup = sample.lines().next().and_then(|line| line.rsplit('>').next());
    source.has_extension(&["csv", "tsv"])
        && after_markup.is_some_and(|rest| rest.contains([',', ';', '\t']))
}

/// It has tables in a way of its own, and would come out as nonsense.
pub(super) fn is_flat_open_document(sample: &str) -> bool {
    sample.chars().take(1_000).collect::<String>().contains("<office:document ")
}

pub(super) fn declared_encoding(start: &[u8]) -> Option<&'static Encoding> {
    let declaration = String::from_utf8_lossy(
        start.trim_ascii_start().strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?,
    );
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    super::decode::believable_encoding(label, start)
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
