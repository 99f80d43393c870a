//! The order in which text is sorted.

use std::sync::LazyLock;

use icu_collator::options::CollatorOptions;
use icu_collator::preferences::CollationNumericOrdering;
use icu_collator::{Collator, CollatorBorrowed, CollatorPreferences};

static COLLATOR: LazyLock<CollatorBorrowed<'static>> = LazyLock::new(|| {
    let mut preferences = CollatorPreferences::default();
    preferences.numeric_ordering = Some(CollationNumericOrdering::True);
    Collator::try_new(preferences, CollatorOptions::default())
        .expect("the root collation is compiled in")
});

/// Appends the sort key of `text`. Keys compare by letters first, then by accents, then by case.
/// Numbers compare by value, so `A2` sorts before `A10`.
pub(crate) fn write_sort_key(text: &str, key: &mut Vec<u8>) {
    let Ok(()) = COLLATOR.write_sort_key_to(text, key);
    // The collator treats `007` and `7` as equal. Grouping and the unique rule must see them as
    // different codes, so the text itself is appended as a tie-breaker.
    if has_leading_zero(text.as_bytes()) {
        key.push(0);
        key.extend(text.as_bytes());
    }
}

/// Whether any number in the text starts with a zero.
fn has_leading_zero(text: &[u8]) -> bool {
    let is_digit_at = |at: usize| text.get(at).is_some_and(u8::is_ascii_digit);
    memchr::memchr_iter(b'0', text).any(|at| {
        let follows_a_digit = at > 0 && is_digit_at(at - 1);
        !follows_a_digit && is_digit_at(at + 1)
    })
}
