//! The `_x0020_` escapes that Office and .NET use for characters that XML does not allow.

use std::borrow::Cow;

/// An escape such as `_x0020`, without its closing `_`.
struct OpenEscape<'a> {
    character: char,
    /// The text after the digits.
    rest: &'a str,
}

/// Escapes the characters that are not allowed in an element name.
pub(crate) fn encode_name(name: &str) -> String {
    encode(name, is_allowed_in_name, |_| true)
}

pub(crate) fn decode_name(name: &str) -> String {
    decode(name, |_| true).into_owned()
}

/// Escapes the characters that XML cannot hold at all.
pub(crate) fn encode_text(text: &str) -> String {
    encode(text, |_, c| !is_forbidden(c), is_escaped_in_text)
}

pub(crate) fn decode_text(text: &str) -> Cow<'_, str> {
    decode(text, is_escaped_in_text)
}

fn is_allowed_in_name(position: usize, c: char) -> bool {
    let may_follow = c.is_ascii_digit() || c == '-' || c == '.';
    is_name_start(c) || (position > 0 && may_follow)
}

/// Whether a name can start with `c`. Allows `_` and approximately the letters that every edition
/// of XML 1.0 allows: Latin, Greek, Cyrillic and CJK.
fn is_name_start(c: char) -> bool {
    let is_in_known_script = matches!(c,
        'A'..='z' | 'À'..='ı' | 'Ł'..='ň' | 'Ō'..='ž' | 'Α'..='ώ' | 'А'..='я'
        | 'ぁ'..='ゔ' | 'ァ'..='ヺ' | '一'..='龥' | '가'..='힣');
    c == '_' || (is_in_known_script && c.is_alphabetic())
}

fn is_forbidden(c: char) -> bool {
    matches!(c, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}')
}

fn is_escaped_in_text(c: char) -> bool {
    c == '_' || is_forbidden(c)
}

/// Escapes each character that is not allowed at its position. `is_decoded` says which escapes the
/// reader will decode. If literal text looks like such an escape, its leading `_` is escaped too.
fn encode(
    text: &str,
    is_allowed: impl Fn(usize, char) -> bool,
    is_decoded: fn(char) -> bool,
) -> String {
    let mut encoded = String::with_capacity(text.len());
    for (position, c) in text.char_indices() {
        // The closing `_` need not be in the text, since an escape that follows would supply it.
        let looks_escaped =
            open_escape(&text[position..]).is_some_and(|escape| is_decoded(escape.character));
        let code = c as u32;
        if is_allowed(position, c) && !looks_escaped {
            encoded.push(c);
        } else if code <= 0xffff {
            encoded += &format!("_x{code:04X}_");
        } else {
            encoded += &format!("_x{code:08X}_");
        }
    }
    encoded
}

/// Decodes the escapes of the characters for which `is_decoded` is true, and leaves the others as
/// text.
fn decode(text: &str, is_decoded: fn(char) -> bool) -> Cow<'_, str> {
    if !text.contains("_x") {
        return text.into();
    }
    let mut decoded = String::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        if let Some(escape) = open_escape(rest)
            && let Some(after_escape) = escape.rest.strip_prefix('_')
            && is_decoded(escape.character)
        {
            decoded.push(escape.character);
            rest = after_escape;
        } else {
            decoded.push(first);
            rest = &rest[first.len_utf8()..];
        }
    }
    decoded.into()
}

/// The escape that `text` starts with, if any.
fn open_escape(text: &str) -> Option<OpenEscape<'_>> {
    let after_prefix = text.strip_prefix("_x")?;
    let digit_count = after_prefix.bytes().take_while(u8::is_ascii_hexdigit).count();
    if digit_count != 4 && digit_count != 8 {
        return None;
    }
    let (digits, rest) = after_prefix.split_at(digit_count);
    let code = u32::from_str_radix(digits, 16).ok()?;
    Some(OpenEscape { character: char::from_u32(code)?, rest })
}
