//! Counts what the cells of one column could be. Cells that could be the same things share an entry.

use super::Lines;
use super::row::Declared;
use crate::value::{Amount, Unit, date, number, parse_boolean};
use crate::{DateOrder, DecimalMark, FieldType, Format, Scientific};

/// No number or date is longer.
const MAX_VALUE_BYTES: usize = 96;
/// In UTF-8. The scripts before it have no digits of their own.
const FIRST_BYTE_OF_ARABIC: u8 = 0xd8;

#[derive(Default, Clone)]
pub(super) struct Tally {
    classes: Vec<(Class, Lines)>,
    /// A number whose value depends on the mark, and a date whose value depends on the order.
    pub(super) two_way_number: Option<String>,
    pub(super) two_way_date: Option<String>,
}

#[derive(Default, Clone, Copy, PartialEq, Eq)]
pub(super) struct Class {
    pub(super) declared: Declared,
    /// With a decimal point and with a comma: `None` if it is no number, or else whether it is whole.
    numbers: [Option<bool>; 2],
    pub(super) unit: Option<Unit>,
    pub(super) is_zero: bool,
    pub(super) is_oddly_negative: bool,
    pub(super) is_code: bool,
    /// Without an order, with the day first, and with the month first.
    dates: [bool; 3],
    has_time: bool,
    pub(super) has_short_year: bool,
    is_boolean: bool,
    /// `NO` is also a country.
    pub(super) is_no: bool,
}

impl Tally {
    pub(super) fn add(&mut self, cell: &str, declared: Declared, line: u64) {
        if cell.is_empty() {
            return;
        }
        let class = Class { declared, ..self.classify(cell) };
        match self.classes.iter_mut().find(|(known, _)| *known == class) {
            Some((_, lines)) => lines.count_in(line),
            None => self.classes.push((class, Lines::at(line))),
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

    fn classify(&mut self, cell: &str) -> Class {
        let none = Class::default();
        if cell.len() < 19
            && !cell.starts_with('0')
            && cell.bytes().all(|byte| byte.is_ascii_digit())
        {
            Class { numbers: [Some(true); 2], ..none }
        } else if is_plain_fraction(cell) {
            Class { numbers: [Some(false), None], ..none }
        } else if parse_boolean(cell).is_some() {
            Class { is_boolean: true, is_no: cell.eq_ignore_ascii_case("no"), ..none }
        } else if is_prose(cell) {
            none
        } else if number::is_code(cell) {
            Class { is_code: true, ..none }
        } else if cell.len() > MAX_VALUE_BYTES {
            none
        } else {
            self.as_date(cell).unwrap_or_else(|| self.as_number(cell))
        }
    }

    fn as_date(&mut self, cell: &str) -> Option<Class> {
        let written = date::parse(cell)?;
        let readings = [None, Some(DateOrder::DayFirst), Some(DateOrder::MonthFirst)]
            .map(|order| written.date(order));
        if matches!(readings, [_, Some(a), Some(b)] if a != b) {
            self.two_way_date.get_or_insert_with(|| cell.to_owned());
        }
        let (has_time, has_short_year) = (written.has_time(), written.has_short_year);
        Some(Class {
            dates: readings.map(|date| date.is_some()),
            has_time,
            has_short_year,
            ..Class::default()
        })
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
                ..Class::default()
            },
        )
    }
}

impl Class {
    /// Whether [`Format::read`] takes such a cell.
    pub(super) fn fits(&self, format: Format) -> bool {
        let number = self.numbers[usize::from(format.decimal_mark == DecimalMark::Comma)]
            .filter(|_| Amount::suits(self.unit, format.currency));
        let is_date = self.dates
            [format.date_order.map_or(0, |order| 1 + usize::from(order == DateOrder::MonthFirst))];
        match format.kind {
            FieldType::Integer => number == Some(true),
            FieldType::Decimal => number.is_some(),
            FieldType::Boolean => self.is_boolean,
            FieldType::Date => is_date && !self.has_time,
            FieldType::DateTime => is_date,
            _ => true,
        }
    }

    /// Whether it also counts towards giving its column that format.
    pub(super) fn suggests(&self, format: Format) -> bool {
        self.fits(format)
            && self.declared != Declared::Text
            && (self.declared != Declared::String || format.kind.is_date())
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
