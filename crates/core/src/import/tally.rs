//! Counts what the cells of one column could be. Cells that could be the same things share an entry.

use rust_decimal::Decimal;

use super::Lines;
use super::null_words::NullWord;
use super::row::{Declared, Row};
use crate::value::{
    Amount, DateOrder, DecimalMark, FieldType, Format, Scientific, Unit, address, boolean, date,
    number,
};

/// No number or date is longer.
const MAX_VALUE_BYTES: usize = 96;
/// In UTF-8. The scripts before it have no digits of their own.
const FIRST_BYTE_OF_ARABIC: u8 = 0xd8;

#[derive(Default, Clone)]
pub(super) struct Tally {
    /// Whether to find out also what fits the types that only the user can choose for it: an email
    /// address, or `20240325` as a date. That takes time, and changes no inferred type.
    tries_all_types: bool,
    classes: Vec<(Class, Lines)>,
    /// A number whose value depends on the mark, and a date whose value depends on the order.
    pub(super) two_way_number: Option<String>,
    pub(super) two_way_date: Option<String>,
    /// A date whose year of two digits could also come first.
    pub(super) short_year_date: Option<String>,
}

#[derive(Default, Clone, Copy, PartialEq, Eq)]
pub(super) struct Class {
    pub(super) declared: Declared,
    /// With a decimal point and with a comma: `None` if it is no number, or else whether it is whole.
    numbers: [Option<bool>; 2],
    pub(super) unit: Option<Unit>,
    pub(super) is_zero: bool,
    pub(super) is_oddly_negative: bool,
    pub(super) is_negative: bool,
    pub(super) is_infinite: bool,
    /// A number that could also be dialled, such as `+49` or `+1.5550100`.
    pub(super) is_dialable: bool,
    pub(super) is_code: bool,
    /// Whether it is a date without an order, and then in each of [`DateOrder::ALL`].
    dates: [bool; 4],
    is_compact_date: bool,
    pub(super) hides_date_order: bool,
    has_time: bool,
    pub(super) has_short_year: bool,
    is_boolean: bool,
    is_unmistakably_boolean: bool,
    /// `NO` is also a country.
    pub(super) is_no: bool,
    pub(super) is_email: bool,
    pub(super) is_url: bool,
    /// A real number in a workbook. It has no spelling of its own, and so suits either decimal mark.
    pub(super) is_sheet_number: bool,
    pub(super) null_word: Option<NullWord>,
}

impl Tally {
    pub(super) fn new(tries_all_types: bool) -> Self {
        Self { tries_all_types, ..Self::default() }
    }

    /// `cell` is trimmed, and not empty.
    pub(super) fn add(&mut self, cell: &str, declared: Declared, row: &Row) {
        let line = row.line;
        let mut class = if row.is_from_sheet && declared == Declared::Number {
            sheet_number(cell)
        } else {
            self.classify(cell)
        };
        class.declared = declared;
        if self.tries_all_types {
            class = self.with_all_types(class, cell);
        }
        match self.classes.iter_mut().find(|(known, _)| *known == class) {
            Some((_, lines)) => lines.count_in(line),
            None => self.classes.push((class, Lines::at(line, cell))),
        }
    }

    pub(super) fn count(&self, test: impl Fn(&Class) -> bool) -> u64 {
        self.classes.iter().filter(|(class, _)| test(class)).map(|(_, lines)| lines.count).sum()
    }

    pub(super) fn lines(&self, test: impl Fn(&Class) -> bool) -> Option<Lines> {
        self.classes
            .iter()
            .filter(|(class, _)| test(class))
            .map(|(_, lines)| lines.clone())
            .reduce(Lines::join)
    }

    pub(super) fn classes(&self) -> impl Iterator<Item = &Class> {
        self.classes.iter().map(|(class, _)| class)
    }

    pub(super) fn has_sheet_numbers(&self) -> bool {
        self.classes().any(|class| class.is_sheet_number)
    }

    /// The tally that the column would have if these words were blanks.
    pub(super) fn without(&self, words: &[&str]) -> Self {
        let mut tally = self.clone();
        tally.classes.retain(|(class, _)| !class.is_one_of(words));
        tally
    }

    /// Among a workbook's real numbers, those in cells that are formatted as text are numbers too.
    pub(super) fn with_numbers_in_text_cells(mut self) -> Self {
        if self.has_sheet_numbers() {
            for (class, _) in &mut self.classes {
                if class.is_number_in_text_cell() {
                    class.declared = Declared::Nothing;
                }
            }
        }
        self
    }

    fn with_all_types(&mut self, mut class: Class, cell: &str) -> Class {
        class.is_boolean = boolean::parse(cell).is_some();
        if !class.is_number() && class.dates == [false; 4] && cell.contains(['.', ':']) {
            class.is_email = address::is_email(cell);
            class.is_url = !class.is_email && address::is_url(cell);
        }
        match date::compact(cell) {
            Some(written) => self.with_date(class, written, cell),
            None => class,
        }
    }

    fn classify(&mut self, cell: &str) -> Class {
        let none = Class::default();
        if cell.len() < 19
            && !cell.starts_with('0')
            && cell.bytes().all(|byte| byte.is_ascii_digit())
        {
            Class { numbers: [Some(true); 2], ..none }
        } else if is_plain_fraction(cell) {
            Class { numbers: [Some(false), None], ..none }
        } else if boolean::is_unmistakable(cell) {
            let is_no = cell.eq_ignore_ascii_case("no");
            Class { is_boolean: true, is_unmistakably_boolean: true, is_no, ..none }
        } else if is_prose(cell) {
            Class { null_word: NullWord::find(cell), is_infinite: is_infinite(cell), ..none }
        } else if number::is_code(cell) {
            Class { is_code: true, ..none }
        } else if cell.len() > MAX_VALUE_BYTES {
            none
        } else if let Some(written) = date::parse(cell).filter(|written| !written.is_compact) {
            self.with_date(none, written, cell)
        } else {
            self.as_number(cell)
        }
    }

    fn with_date(&mut self, class: Class, written: date::Written, cell: &str) -> Class {
        let [day_first, month_first, year_first] =
            DateOrder::ALL.map(|order| written.date(Some(order)));
        let differ = |a: Option<_>, b: Option<_>| a.zip(b).is_some_and(|(a, b)| a != b);
        let year_last = day_first.or(month_first);
        let could_start_with_year = differ(year_first, year_last);
        if could_start_with_year {
            self.short_year_date.get_or_insert_with(|| cell.to_owned());
        }
        if differ(day_first, month_first)
            || (written.hides_its_order && year_last.or(year_first).is_some())
        {
            self.two_way_date.get_or_insert_with(|| cell.to_owned());
        }
        Class {
            dates: [written.date(None), day_first, month_first, year_first]
                .map(|date| date.is_some()),
            has_time: written.has_time(),
            has_short_year: written.has_short_year,
            is_compact_date: written.is_compact,
            hides_date_order: written.hides_its_order,
            ..class
        }
    }

    fn as_number(&mut self, cell: &str) -> Class {
        let readings =
            [DecimalMark::Point, DecimalMark::Comma].map(|mark| Amount::parse(cell, mark));
        if matches!(readings, [Some(a), Some(b)] if a.value != b.value) {
            self.two_way_number.get_or_insert_with(|| cell.to_owned());
        }
        readings[0].or(readings[1]).map_or_else(
            || as_scientific(cell),
            |Amount { value, unit, is_oddly_negative }| Class {
                numbers: readings.map(|amount| amount.map(|amount| amount.value.scale() == 0)),
                unit,
                is_zero: value.is_zero(),
                is_oddly_negative,
                is_negative: value.is_sign_negative(),
                is_dialable: unit.is_none() && is_dialable(cell, value),
                ..Class::default()
            },
        )
    }
}

impl Class {
    /// Whether [`Format::read`] takes such a cell.
    pub(super) fn fits(&self, format: Format) -> bool {
        let number = self
            .is_whole_with(format.decimal_mark)
            .filter(|_| Amount::suits(self.unit, format.currency));
        let is_date = self.dates[format.date_order.map_or(0, |order| 1 + order as usize)];
        match format.kind {
            FieldType::Integer => number == Some(true),
            FieldType::Decimal => number.is_some(),
            FieldType::Boolean => self.is_boolean,
            FieldType::Date => is_date && !self.has_time,
            FieldType::DateTime => is_date,
            FieldType::Email => self.is_email,
            FieldType::Url => self.is_url,
            _ => true,
        }
    }

    pub(super) fn is_number_in_text_cell(&self) -> bool {
        self.declared == Declared::Text && self.is_number()
    }

    pub(super) fn is_one_of(&self, words: &[&str]) -> bool {
        self.null_word.is_some_and(|word| words.contains(&word.text()))
    }

    pub(super) fn is_number(&self) -> bool {
        self.numbers.iter().any(Option::is_some)
    }

    pub(super) fn has_fraction(&self, format: Format) -> bool {
        self.is_whole_with(format.decimal_mark) == Some(false)
    }

    /// None if it is no number with that mark.
    fn is_whole_with(&self, mark: DecimalMark) -> Option<bool> {
        self.numbers[usize::from(mark == DecimalMark::Comma)]
    }

    /// Whether it also counts towards giving its column that format.
    pub(super) fn suggests(&self, format: Format) -> bool {
        let is_evident = match format.kind {
            FieldType::Boolean => self.is_unmistakably_boolean,
            FieldType::Date | FieldType::DateTime => !self.is_compact_date,
            _ => true,
        };
        self.fits(format)
            && is_evident
            && self.declared != Declared::Text
            && (self.declared != Declared::String || format.kind.is_date())
    }
}

fn is_dialable(cell: &str, value: Decimal) -> bool {
    const MIN_SUBSCRIBER_DIGITS: u32 = 7;
    const MIN_WHOLE_NUMBER: i128 = 100_000_000;
    let Some(digits) = cell.strip_prefix('+') else { return false };
    let is_dotted = value.scale() == 0 && value.mantissa() >= MIN_WHOLE_NUMBER;
    digits.bytes().all(|byte| byte.is_ascii_digit())
        || is_dotted
        || value.scale() >= MIN_SUBSCRIBER_DIGITS
}

/// As Python, R and JavaScript write it.
fn is_infinite(cell: &str) -> bool {
    matches!(cell.strip_prefix('-').unwrap_or(cell), "inf" | "Inf" | "Infinity")
}

fn sheet_number(cell: &str) -> Class {
    let is_whole = !cell.contains(['.', 'e']);
    let is_finite = cell.bytes().any(|byte| byte.is_ascii_digit());
    Class {
        numbers: [is_finite.then_some(is_whole); 2],
        is_zero: !cell.bytes().any(|byte| matches!(byte, b'1'..=b'9')),
        is_negative: cell.starts_with('-'),
        is_sheet_number: true,
        ..Class::default()
    }
}

fn as_scientific(cell: &str) -> Class {
    let readings =
        [DecimalMark::Point, DecimalMark::Comma].map(|mark| Scientific::read(cell, mark));
    Class { numbers: readings.map(|number| number.map(|_| false)), ..Class::default() }
}

/// Such as `12.50`, which has only one reading. It is common enough to spare the parsers.
fn is_plain_fraction(cell: &str) -> bool {
    let whole = cell.bytes().take_while(u8::is_ascii_digit).count();
    let is_short =
        matches!(cell.as_bytes()[whole..], [b'.', b'0'..=b'9'] | [b'.', b'0'..=b'9', b'0'..=b'9']);
    is_short && (1..19).contains(&whole) && !cell.starts_with('0')
}

/// No number, code or date is without digits, or has an `@`.
fn is_prose(cell: &str) -> bool {
    let (has_digit, has_at, has_other_script) =
        cell.bytes().fold((false, false, false), |(digit, at, other), byte| {
            (
                digit | byte.is_ascii_digit(),
                at | (byte == b'@'),
                other | (byte >= FIRST_BYTE_OF_ARABIC),
            )
        });
    has_at || !(has_digit || (has_other_script && cell.chars().any(char::is_numeric)))
}
