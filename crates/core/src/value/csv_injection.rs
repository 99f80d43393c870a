//! Spreadsheets run text that starts like a formula. A leading `'` stops them.

use std::borrow::Cow;

use crate::value::{DecimalMark, Value, number};

/// `text`, which spells `value`, with a `'` if it needs one.
pub(crate) fn guard<'a>(value: Value, text: Cow<'a, str>) -> Cow<'a, str> {
    if !value.is_number() && needs_guard(&text) { format!("'{text}").into() } else { text }
}

/// The text that [`guard`] has made this of, if it has changed it.
pub(crate) fn unguard(text: &str) -> Option<&str> {
    text.strip_prefix('\'').filter(|rest| needs_guard(rest))
}

/// Text that only looks guarded needs one too, or it could not be told from text that is.
fn needs_guard(text: &str) -> bool {
    let bare = text.trim_start_matches('\'');
    (bare.starts_with(['\t', '\r']) || bare.trim_start().starts_with(['=', '+', '-', '@']))
        && number::parse(bare, DecimalMark::Point).is_none()
}
