//! An Excel number means nothing without its format: it may be a date, a time, or a postcode.

use super::cell::CellValue;
use super::format_code::{ELAPSED_TIME, Section, parse_sections};
use super::serial_date::{DateSystem, ShowTime, format_duration};
use crate::value::number::{padded, significant};

/// The serial of 1 January 1901. From this value on, a number with a time format is treated as a
/// full date whose format shows only the time.
const FIRST_SERIAL_AFTER_1900: f64 = 367.0;

/// How to interpret a cell's number, according to the cell's format.
#[derive(Debug, Clone, PartialEq)]
pub(super) enum NumberFormat {
    /// A number with at least this many decimal places. Further places are never rounded away.
    Plain {
        places: u32,
    },
    /// Digits within a mask such as `00000-0000`. A number uses the first mask whose `upper_limit`
    /// it does not exceed.
    Masks(Vec<Section>),
    Date(ShowTime),
    Time,
    /// Hours that go on beyond 24, as in `[h]:mm`.
    ElapsedTime,
    /// `"TRUE";"TRUE";"FALSE"`, which is how LibreOffice saves booleans.
    Boolean,
    Text,
}

impl NumberFormat {
    pub(super) const GENERAL: Self = Self::Plain { places: 0 };

    /// Returns one of Excel's built-in formats. Files store only the id of such a format.
    pub(super) fn built_in(id: u32) -> Self {
        match id {
            2 | 4 | 7 | 8 | 39 | 40 | 43 | 44 => Self::Plain { places: 2 },
            14..=17 | 27..=31 | 36 | 50..=58 => Self::Date(ShowTime::UnlessMidnight),
            22 => Self::Date(ShowTime::Always),
            46 => Self::ElapsedTime,
            18..=21 | 32..=35 | 45 | 47 => Self::Time,
            49 => Self::Text,
            _ => Self::GENERAL,
        }
    }

    /// Parses a format code such as `dd.mm.yyyy`.
    pub(super) fn from_code(code: &str) -> Self {
        let sections = parse_sections(code);
        let symbols = sections[0].symbols();
        if symbols.is_empty() && only_zero_differs(&sections) {
            return Self::Boolean;
        }
        if let Some(format) = Self::date_or_time(&symbols) {
            return format;
        }
        if symbols.contains('@') && !symbols.contains(['0', '#']) {
            return Self::Text;
        }

        // These formats show a scaled number or a fraction, so their decimal places do not apply to
        // the stored number.
        let is_scientific = symbols.contains("e+") || symbols.contains("e-");
        let is_percentage_or_fraction = symbols.contains(['%', '/']);
        if is_scientific || is_percentage_or_fraction {
            return Self::GENERAL;
        }
        if let Some((_, decimals)) = symbols.split_once('.') {
            return Self::Plain { places: decimals.matches('0').count() as u32 };
        }

        let has_leading_zeros = symbols.matches('0').count() > 1;
        let has_thousands_separator = symbols.contains(',');
        if (has_leading_zeros || sections[0].has_dash_between_digits()) && !has_thousands_separator
        {
            return Self::Masks(sections);
        }
        Self::GENERAL
    }

    fn date_or_time(symbols: &str) -> Option<Self> {
        let has_time = symbols.contains(['h', 's']);
        // An `m` stands for minutes beside hours or seconds, and otherwise for the month.
        let has_date = symbols.contains(['y', 'd']) || (symbols.contains('m') && !has_time);
        if symbols.contains(ELAPSED_TIME) {
            Some(Self::ElapsedTime)
        } else if has_date && has_time {
            Some(Self::Date(ShowTime::Always))
        } else if has_date {
            Some(Self::Date(ShowTime::UnlessMidnight))
        } else if has_time {
            Some(Self::Time)
        } else {
            None
        }
    }

    /// The value of a cell that has this format and holds a number. A number that does not fit the
    /// format, such as 2 as a boolean, stays a number.
    pub(super) fn number_value(&self, number: f64, date_system: DateSystem) -> CellValue {
        let digits = significant(number);
        let as_date =
            |show_time| date_system.format_date(number, show_time).map(CellValue::untyped);
        let formatted = match self {
            Self::Plain { places } => return CellValue::number(padded(digits, *places)),
            Self::Text => return CellValue::text(digits),
            Self::Masks(masks) => apply_masks(masks, number, &digits).map(CellValue::text),
            Self::Boolean if number == 0.0 => Some(CellValue::boolean(false)),
            Self::Boolean if number == 1.0 => Some(CellValue::boolean(true)),
            Self::Boolean => None,
            Self::ElapsedTime => Some(CellValue::text(format_duration(number))),
            Self::Time if number < FIRST_SERIAL_AFTER_1900 => {
                Some(CellValue::text(format_duration(number)))
            }
            Self::Time => as_date(ShowTime::Always),
            Self::Date(show_time) => as_date(*show_time),
        };
        formatted.unwrap_or(CellValue::number(digits))
    }

    /// The value of a cell that has this format and holds a string.
    pub(super) fn string_value(&self, text: String) -> CellValue {
        match self {
            Self::Text => CellValue::text(text),
            _ => CellValue::untyped(text),
        }
    }
}

/// Whether a code shows positive and negative numbers alike, and zero differently.
fn only_zero_differs(sections: &[Section]) -> bool {
    let [positive, negative, zero] = sections else { return false };
    positive == negative && positive != zero
}

/// Formats `number`, whose text is `digits`, with the first mask that fits. Returns `None` if no
/// mask fits, or if the number is negative or not whole.
fn apply_masks(masks: &[Section], number: f64, digits: &str) -> Option<String> {
    if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let mask = masks.iter().find(|mask| number <= mask.upper_limit)?;
    mask.fill_with_digits(digits)
}
