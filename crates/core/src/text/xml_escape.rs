//! The `_x0020_` escapes by which Office and .NET put any text where XML does not allow it.

use std::borrow::Cow;

/// `name` as the name of an element.
pub(crate) fn encode_name(name: &str) -> String {
    encode(
        name,
        |at, c| is_name_start(c) || (at > 0 && (c.is_ascii_digit() || c == '-' || c == '.')),
        |_| true,
    )
}

pub(crate) fn decode_name(name: &str) -> String {
    decode(name, |_| true).into_owned()
}

/// `text` without the characters that XML cannot hold at all.
pub(crate) fn encode_text(text: &str) -> String {
    encode(text, |_, c| !is_forbidden(c), is_escaped_in_text)
}

pub(crate) fn decode_text(text: &str) -> Cow<'_, str> {
    decode(text, is_escaped_in_text)
}

/// The letters that every edition of XML 1.0 allows, near enough: Latin, Greek, Cyrillic and CJK.
fn is_name_start(c: char) -> bool {
    c == '_'
        || (c.is_alphabetic()
            && matches!(c, 'A'..='z' | 'À'..='ı' | 'Ł'..='ň' | 'Ō'..='ž' | 'Α'..='ώ' | 'А'..='я' | 'ぁ'..='ゔ' | 'ァ'..='ヺ' | '一'..='龥' | '가'..='힣'))
}

fn is_forbidden(c: char) -> bool {
    matches!(c, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}')
}

fn is_escaped_in_text(c: char) -> bool {
    c == '_' || is_forbidden(c)
}

fn encode(
    text: &str,
    is_allowed: impl Fn(usize, char) -> bool,
    is_decoded: fn(char) -> bool,
) -> String {
    let mut encoded = String::with_capacity(text.len());
    for (at, c) in text.char_indices() {
        let looks_escaped = escape_at(&text[at..]).is_some_and(|(c, _)| is_decoded(c));
        match c as u32 {
            _ if is_allowed(at, c) && !looks_escaped => encoded.push(c),
            code @ ..=0xffff => encoded += &format!("_x{code:04X}_"),
            code => encoded += &format!("_x{code:08X}_"),
        }
    }
    encoded
}

fn decode(text: &str, is_decoded: fn(char) -> bool) -> Cow<'_, str> {
    if !text.contains("_x") {
        return text.into();
    }
    let (mut decoded, mut rest) = (String::new(), text);
    while let Some(first) = rest.chars().next() {
        let escape = escape_at(rest)
            .and_then(|(c, tail)| Some((c, tail.strip_prefix('_')?)))
            .filter(|&(c, _)| is_decoded(c));
        let (c, tail) = escape.unwrap_or((first, &rest[first.len_utf8()..]));
        decoded.push(c);
        rest = tail;
    }
    decoded.into()
}

/// Without its closing `_`, which an escape that follows could supply.
fn escape_at(text: &str) -> Option<(char, &str)> {
    let rest = text.strip_prefix("_x")?;
    let (digits, tail) = rest.split_at(rest.bytes().take_while(u8::is_ascii_hexdigit).count());
    let code = u32::from_str_radix(digits, 16).ok().filter(|_| matches!(digits.len(), 4 | 8))?;
    Some((char::from_u32(code)?, tail))
}
