//! Guards against CSV injection. Spreadsheets run text that starts like a formula, and a leading
//! `'` stops them.

use std::borrow::Cow;

use crate::value::{DecimalMark, Value, number};

/// Puts a `'` before `text`, the spelling of `value`, if a spreadsheet could run it as a formula.
pub(crate) fn guard<'a>(value: Value, text: Cow<'a, str>) -> Cow<'a, str> {
    if !value.is_number() && needs_guard(&text) { format!("'{text}").into() } else { text }
}

/// The reverse of [`guard`]. `None` if `text` has not been guarded.
pub(crate) fn unguard(text: &str) -> Option<&str> {
    text.strip_prefix('\'').filter(|rest| needs_guard(rest))
}

/// Whether `text` starts like a formula, after any leading `'`. Text such as `'=1` needs a guard
/// too, or `unguard` would strip its original `'`.
fn needs_guard(text: &str) -> bool {
    let bare = text.trim_start_matches('\'');
    let starts_like_formula =
        bare.starts_with(['\t', '\r']) || bare.trim_start().starts_with(['=', '+', '-', '@']);
    starts_like_formula && number::parse(bare, DecimalMark::Point).is_none()
}
