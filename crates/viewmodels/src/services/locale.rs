//! The notation that a system's locale suggests, by the GNU C OpenDatabases's data on each region.

use kartei_core::{DateStyle, Notation, NumberStyle};
use pure_rust_locales::{Locale as Known, locale_match};

/// The locales that the user has chosen in the system, such as `de_DE.UTF-8` or `en-GB`.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Locale {
    pub for_numbers: String,
    pub for_dates: String,
}

impl Locale {
    /// For a locale that is not known, it has the standard spelling.
    pub(crate) fn notation(&self) -> Notation {
        Notation {
            numbers: find(&self.for_numbers).map(number_style).unwrap_or_default(),
            dates: find(&self.for_dates).map(date_style).unwrap_or_default(),
        }
    }
}

fn find(name: &str) -> Option<Known> {
    let without_encoding = name.split(['.', '@']).next()?;
    let mut parts = without_encoding.split(['_', '-']);
    let language = parts.next()?;
    let region = parts.find(|part| part.len() == 2).unwrap_or(language).to_uppercase();
    // Windows and macOS also pair a language with a region that does not speak it, as in `en-DE`.
    let languages = [language.to_owned(), region.to_lowercase()];
    languages.iter().find_map(|language| format!("{language}_{region}").as_str().try_into().ok())
}

fn number_style(locale: Known) -> NumberStyle {
    let mark = locale_match!(locale => LC_NUMERIC::DECIMAL_POINT);
    let separator = locale_match!(locale => LC_NUMERIC::THOUSANDS_SEP);
    match (mark, separator) {
        (",", ".") => NumberStyle::Comma,
        (",", _) => NumberStyle::SpacedComma,
        (_, ",") => NumberStyle::Point,
        _ => NumberStyle::Plain,
    }
}

fn date_style(locale: Known) -> DateStyle {
    let pattern = locale_match!(locale => LC_TIME::D_FMT);
    // What follows each `%` in a `strftime` pattern, past any flags.
    let mut parts = pattern
        .split('%')
        .filter_map(|part| part.trim_start_matches(['-', 'E', 'O']).chars().next());
    match parts.find(|part| "dembBDyYF".contains(*part)) {
        Some('d' | 'e') if pattern.contains('.') => DateStyle::Dotted,
        Some('d' | 'e') => DateStyle::DayFirst,
        Some('m' | 'b' | 'B' | 'D') => DateStyle::MonthFirst,
        _ => DateStyle::Iso,
    }
}
