//! Reads the part of a text that names a day.

use jiff::civil::Date;

use super::names;
use super::parsed::{Day, ParsedDate, full_year};
use super::scanner::Scanner;

/// The characters that may appear between the words and numbers of a date.
const GAP: &str = " .,-/\u{a0}";
const ORDINAL_ENDINGS: &[&str] = &["st", "nd", "rd", "th", "er", "º"];
/// The Russian and Polish words for "year", which follow the number.
const YEAR_WORDS: &[&str] = &[" г.", " года", " r."];

impl Scanner<'_> {
    /// A day in any spelling. A weekday before it is skipped.
    pub(super) fn calendar_day(&mut self) -> Option<ParsedDate> {
        if let Some(day) = self.day_without_weekday() {
            return Some(day);
        }
        self.weekday()?;
        self.day_without_weekday()
    }

    fn day_without_weekday(&mut self) -> Option<ParsedDate> {
        self.attempt(Self::year_first)
            .or_else(|| self.attempt(Self::three_numbers))
            .or_else(|| self.attempt(Self::day_with_month_name))
    }

    /// `2024-03-25`, `2024. 3. 25.` or `2024年3月25日`.
    fn year_first(&mut self) -> Option<ParsedDate> {
        let year = self.number(4..=4)?;
        let after_year = self.separator("-/.年년")?;
        let month = self.number(1..=2)?;
        let after_month = self.separator("-/.月월")?;
        // The two separators must be the same, unless they are the words for year and month.
        let are_words = !after_year.is_ascii() && !after_month.is_ascii();
        if after_month != after_year && !are_words {
            return None;
        }
        let day = self.number(1..=2)?;
        // Skip the optional final dot, or the word for day.
        self.one_of(if after_year == '.' { "." } else { "日일" });

        let date = Date::new(year, month, day).ok()?;
        Some(ParsedDate::from_day(Day::Certain(date)))
    }

    /// `25.3.2024`, `3/25/24` or `25.03.24`.
    fn three_numbers(&mut self) -> Option<ParsedDate> {
        let length_before = self.rest.len();
        let first = self.number(1..=2)?;
        let separator = self.separator("-/.")?;
        let second = self.number(1..=2)?;
        if self.separator("-/.")? != separator {
            return None;
        }
        if let Some(year) = self.number(4..=4) {
            return Some(ParsedDate::from_day(Day::LongYearLast { first, second, year }));
        }

        // `1.2.24` may be a version and `1-2-24` a code, so leading zeros are required unless the
        // separator is a slash.
        let is_padded = length_before - self.rest.len() == "25.03.".len();
        if separator != '/' && !is_padded {
            return None;
        }
        let third = self.number(2..=2)?;
        let day = Day::ShortYear([first, second, third]);
        Some(ParsedDate {
            has_ambiguous_year_position: separator == '-',
            ..ParsedDate::from_day(day)
        })
    }

    /// `March 5th, 2024`, `5 de marzo de 2024` or `05-Mar-24`.
    fn day_with_month_name(&mut self) -> Option<ParsedDate> {
        let day_before_month = self.day_of_month();
        self.skip_gap();
        let month = names::month(self.letters())?;
        self.skip_gap();
        let day = match day_before_month {
            Some(day) => day,
            None => self.day_of_month()?,
        };
        self.skip_gap();
        let long_year = self.number(4..=4);
        let year = match long_year {
            Some(year) => year,
            None => full_year(self.number(2..=2)?),
        };
        self.any_word(YEAR_WORDS);

        let day = Day::Certain(Date::new(year, month, day).ok()?);
        Some(ParsedDate { has_short_year: long_year.is_none(), ..ParsedDate::from_day(day) })
    }

    /// `5` or `5th`.
    fn day_of_month(&mut self) -> Option<i8> {
        let day = self.number(1..=2)?;
        self.any_word(ORDINAL_ENDINGS);
        Some(day)
    }

    /// `Monday, ` or `Mo. `.
    fn weekday(&mut self) -> Option<()> {
        let word = self.letters();
        self.separator(" ,.")?;
        if !names::is_weekday(word) {
            return None;
        }
        self.skip(GAP);
        Some(())
    }

    fn skip_gap(&mut self) {
        self.skip(GAP);
        self.any_word(&["de ", "of "]);
    }

    /// Consumes one of `characters`. Also consumes one space after it, except after a hyphen or a
    /// slash.
    fn separator(&mut self, characters: &str) -> Option<char> {
        let separator = self.one_of(characters)?;
        if !matches!(separator, '-' | '/') {
            self.word(" ");
        }
        Some(separator)
    }
}
