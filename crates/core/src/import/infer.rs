//! Type inference. Every cell of a column is counted, so the last line weighs as much as the first.

use csv::StringRecord;

use super::{Import, Warning};
use crate::value::{date, number, parse_boolean};
use crate::{DateOrder, DecimalMark, FieldType, Format};

const PERCENT_TO_FIT: u64 = 95;

/// What the cells of a file's columns could be.
#[derive(Default)]
pub(super) struct Survey(Vec<Tally>);

#[derive(Default, Clone)]
struct Tally {
    filled: u64,
    codes: u64,
    booleans: u64,
    /// `NO` is also a country, so on its own it makes no booleans.
    has_boolean_besides_no: bool,
    point: Numbers,
    comma: Numbers,
    /// A number whose value depends on the mark.
    two_way_number: Option<String>,
    orderless: Dates,
    day_first: Dates,
    month_first: Dates,
    /// A date whose value depends on the order.
    two_way_date: Option<String>,
}

#[derive(Default, Clone, Copy)]
struct Numbers {
    all: u64,
    fractional: u64,
}

#[derive(Default, Clone, Copy)]
struct Dates {
    all: u64,
    with_time: u64,
}

impl Survey {
    pub(super) fn add(&mut self, cells: &StringRecord, width: usize) {
        self.0.resize_with(width, Tally::default);
        self.0.iter_mut().zip(cells).for_each(|(tally, cell)| tally.add(cell.trim()));
    }

    /// How to read a column, which goes into a field of format `target` if there is one already.
    pub(super) fn format(
        &self,
        import: &Import,
        column: usize,
        field: &str,
        target: Option<Format>,
        warnings: &mut Vec<Warning>,
    ) -> Format {
        if import.options.all_text && target.is_none() {
            return Format::default();
        }
        let tally = self.0.get(column).cloned().unwrap_or_default();
        let numeric_target =
            target.filter(|target| target.kind.is_number()).map(|target| target.decimal_mark);
        let known_mark = tally.decimal_mark().or_else(|| self.decimal_mark()).or(numeric_target);
        let decimal_mark =
            known_mark.unwrap_or_else(|| tally.likelier_mark(import.dialect.delimiter));
        let date_order = import
            .options
            .date_order
            .or_else(|| tally.date_order())
            .or(target.and_then(|target| target.date_order));
        let mut format = Format { kind: FieldType::Text, decimal_mark, date_order };
        format.kind = target.map_or_else(|| tally.kind(format), |target| target.kind);

        let (field, expected) = (field.to_owned(), format.kind);
        let could_be_dates = target.map_or(expected == FieldType::Text, |_| {
            matches!(expected, FieldType::Date | FieldType::DateTime)
        });
        let misfits = tally.filled - tally.fitting(format);
        if let Some(example) = tally.two_way_date.clone().filter(|_| {
            date_order.is_none() && could_be_dates && tally.is_enough(tally.day_first.all)
        }) {
            warnings.push(Warning::AmbiguousDates { field: field.clone(), example });
        } else if misfits > 0 {
            warnings.push(Warning::Misfits { field: field.clone(), count: misfits, expected });
        }
        // In a file that commas separate, 1.234 is too ordinary to remark on.
        let is_remarkable =
            |example: &String| example.contains(',') || import.dialect.delimiter == b';';
        if let Some(example) = tally
            .two_way_number
            .filter(is_remarkable)
            .filter(|_| known_mark.is_none() && expected.is_number())
        {
            warnings.push(Warning::AmbiguousNumbers { field, example, mark: decimal_mark });
        }
        format
    }

    /// The mark that all number columns which show one agree on.
    fn decimal_mark(&self) -> Option<DecimalMark> {
        let numbers =
            self.0.iter().filter(|tally| tally.is_enough(tally.point.all.max(tally.comma.all)));
        let mut marks = numbers.filter_map(Tally::decimal_mark);
        marks.next().filter(|&first| marks.all(|mark| mark == first))
    }
}

impl Tally {
    fn add(&mut self, cell: &str) {
        let Some(first) = cell.bytes().next() else { return };
        self.filled += 1;
        if first.is_ascii_alphabetic() {
            if parse_boolean(cell).is_some() {
                self.booleans += 1;
                self.has_boolean_besides_no |= !cell.eq_ignore_ascii_case("no");
            } else if cell.bytes().take(13).any(|byte| byte.is_ascii_digit()) {
                self.add_date(cell);
            }
        } else if first != b'0' && cell.len() < 19 && cell.bytes().all(|byte| byte.is_ascii_digit())
        {
            self.point.all += 1;
            self.comma.all += 1;
        } else if number::is_code(cell) {
            self.codes += 1;
        } else if !self.add_date(cell) {
            self.add_number(cell);
        }
    }

    fn add_number(&mut self, cell: &str) {
        let readings =
            [DecimalMark::Point, DecimalMark::Comma].map(|mark| number::parse(cell, mark));
        for (numbers, reading) in [&mut self.point, &mut self.comma].into_iter().zip(readings) {
            numbers.all += u64::from(reading.is_some());
            numbers.fractional += u64::from(reading.is_some_and(|number| number.scale() > 0));
        }
        if matches!(readings, [Some(a), Some(b)] if a != b) {
            self.two_way_number.get_or_insert_with(|| cell.to_owned());
        }
    }

    fn add_date(&mut self, cell: &str) -> bool {
        let Some(written) = date::parse(cell) else { return false };
        let readings = [None, Some(DateOrder::DayFirst), Some(DateOrder::MonthFirst)]
            .map(|order| written.date(order));
        for (dates, reading) in [&mut self.orderless, &mut self.day_first, &mut self.month_first]
            .into_iter()
            .zip(readings)
        {
            dates.all += u64::from(reading.is_some());
            dates.with_time += u64::from(reading.is_some() && written.has_time());
        }
        if matches!(readings, [_, Some(a), Some(b)] if a != b) {
            self.two_way_date.get_or_insert_with(|| cell.to_owned());
        }
        true
    }

    fn decimal_mark(&self) -> Option<DecimalMark> {
        (self.point.all != self.comma.all).then_some(if self.point.all > self.comma.all {
            DecimalMark::Point
        } else {
            DecimalMark::Comma
        })
    }

    /// Where semicolons separate cells, it is usually because commas are in the numbers.
    fn likelier_mark(&self, delimiter: u8) -> DecimalMark {
        let has_commas = self.two_way_number.as_ref().is_some_and(|number| number.contains(','));
        if has_commas && delimiter == b';' { DecimalMark::Comma } else { DecimalMark::Point }
    }

    fn date_order(&self) -> Option<DateOrder> {
        let (day_first, month_first) = (self.day_first.all, self.month_first.all);
        (day_first != month_first).then_some(if day_first > month_first {
            DateOrder::DayFirst
        } else {
            DateOrder::MonthFirst
        })
    }

    /// One code among numbers shows that all of them are codes: most postcodes look like integers.
    fn kind(&self, format: Format) -> FieldType {
        let number = if self.numbers(format).fractional > 0 {
            FieldType::Decimal
        } else {
            FieldType::Integer
        };
        let date =
            if self.dates(format).with_time > 0 { FieldType::DateTime } else { FieldType::Date };
        let candidates = [
            (number, self.codes == 0),
            (date, true),
            (FieldType::Boolean, self.has_boolean_besides_no),
        ];
        let chosen = candidates.into_iter().find(|&(kind, is_possible)| {
            is_possible && self.is_enough(self.fitting(Format { kind, ..format }))
        });
        chosen.map_or(FieldType::Text, |(kind, _)| kind)
    }

    fn fitting(&self, format: Format) -> u64 {
        let (numbers, dates) = (self.numbers(format), self.dates(format));
        match format.kind {
            FieldType::Text => self.filled,
            FieldType::Integer => numbers.all - numbers.fractional,
            FieldType::Decimal => numbers.all,
            FieldType::Boolean => self.booleans,
            FieldType::Date => dates.all - dates.with_time,
            FieldType::DateTime => dates.all,
        }
    }

    fn is_enough(&self, fitting: u64) -> bool {
        fitting > 0 && fitting * 100 >= self.filled * PERCENT_TO_FIT
    }

    fn numbers(&self, format: Format) -> Numbers {
        match format.decimal_mark {
            DecimalMark::Point => self.point,
            DecimalMark::Comma => self.comma,
        }
    }

    fn dates(&self, format: Format) -> Dates {
        match format.date_order {
            None => self.orderless,
            Some(DateOrder::DayFirst) => self.day_first,
            Some(DateOrder::MonthFirst) => self.month_first,
        }
    }
}
