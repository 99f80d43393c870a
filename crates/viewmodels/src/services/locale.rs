//! Derives a default notation from the system's locale, using the GNU C Library's locale data.

use kartei_core::{DateStyle, Notation, NumberStyle};
use pure_rust_locales::{Locale as KnownLocale, locale_match};

/// The locales that the user has chosen in the system, such as `de_DE.UTF-8` or `en-GB`.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Locale {
    pub for_numbers: String,
    pub for_dates: String,
}

impl Locale {
    /// How these locales write numbers and dates. An unknown locale gets the standard spelling.
    pub(crate) fn notation(&self) -> Notation {
        Notation {
            numbers: find_locale(&self.for_numbers).map(number_style).unwrap_or_default(),
            dates: find_locale(&self.for_dates).map(date_style).unwrap_or_default(),
        }
    }
}

fn find_locale(name: &str) -> Option<KnownLocale> {
    let without_encoding = name.split(['.', '@']).next()?;
    let mut parts = without_encoding.split(['_', '-']);
    let language = parts.next()?;
    // A script may come before the region, as in `zh-Hans-CN`. A bare `de` is read as `de_DE`.
    let region = parts.find(|part| part.len() == 2).unwrap_or(language).to_uppercase();

    if let Some(locale) = locale_of(language, &region) {
        return Some(locale);
    }
    // Windows and macOS also pair a language with a region that does not speak it, as in `en-DE`.
    // The region's own locale, `de_DE`, then decides.
    locale_of(&region.to_lowercase(), &region)
}

fn locale_of(language: &str, region: &str) -> Option<KnownLocale> {
    KnownLocale::try_from(format!("{language}_{region}").as_str()).ok()
}

fn number_style(locale: KnownLocale) -> NumberStyle {
    let decimal_mark = locale_match!(locale => LC_NUMERIC::DECIMAL_POINT);
    let thousands_separator = locale_match!(locale => LC_NUMERIC::THOUSANDS_SEP);
    match (decimal_mark, thousands_separator) {
        (",", ".") => NumberStyle::Comma,
        (",", _) => NumberStyle::SpacedComma,
        (_, ",") => NumberStyle::Point,
        _ => NumberStyle::Plain,
    }
}

/// Picks a style by what comes first in the locale's dates: the day, the month or the year.
fn date_style(locale: KnownLocale) -> DateStyle {
    let pattern = locale_match!(locale => LC_TIME::D_FMT);
    for specifier in strftime_specifiers(pattern) {
        match specifier {
            'd' | 'e' if pattern.contains('.') => return DateStyle::Dotted,
            'd' | 'e' => return DateStyle::DayFirst,
            'm' | 'b' | 'B' | 'D' => return DateStyle::MonthFirst,
            'y' | 'Y' | 'F' => return DateStyle::Iso,
            _ => {}
        }
    }
    DateStyle::Iso
}

/// The letter that follows each `%` in a `strftime` pattern, skipping any flags.
fn strftime_specifiers(pattern: &str) -> impl Iterator<Item = char> {
    pattern.split('%').filter_map(|part| part.trim_start_matches(['-', 'E', 'O']).chars().next())
}
