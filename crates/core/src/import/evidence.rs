//! What a column's [tally](Tally) says about its type, its decimal mark and its order of dates.

use super::tally::{Class, Tally};
use crate::value::{DateOrder, DecimalMark, FieldType, Format, Unit};

pub(super) const PERCENT_TO_FIT: u64 = 95;
/// A column that stays text is worth a remark if this much of it would have fitted a type.
pub(super) const PERCENT_TO_REMARK: u64 = 60;

impl Tally {
    pub(super) fn decimal_mark(&self) -> Option<DecimalMark> {
        self.better_of([DecimalMark::Point, DecimalMark::Comma], decimal_format)
    }

    /// The order that more cells fit than any other. A year of two digits usually comes last, so a
    /// few impossible days do not put it first.
    pub(super) fn date_order(&self) -> Option<DateOrder> {
        if self.classes().any(|class| class.hides_date_order) {
            return None;
        }
        let [day_first, month_first, year_first] =
            DateOrder::ALL.map(|order| self.count(|class| class.fits(date_format(order))));
        let year_last = day_first.max(month_first);
        if year_last * 100 >= year_first * PERCENT_TO_FIT {
            self.better_of([DateOrder::DayFirst, DateOrder::MonthFirst], date_format)
        } else if year_last * 100 < year_first * PERCENT_TO_REMARK {
            Some(DateOrder::YearFirst)
        } else {
            None
        }
    }

    /// Whether more cells are dates with the year first than with the day first.
    pub(super) fn prefers_year_first(&self) -> bool {
        let orders = [DateOrder::DayFirst, DateOrder::YearFirst];
        self.better_of(orders, date_format) == Some(DateOrder::YearFirst)
    }

    /// The convention that more cells fit.
    fn better_of<T: Copy>(&self, conventions: [T; 2], format: impl Fn(T) -> Format) -> Option<T> {
        let [first, second] =
            conventions.map(|convention| self.count(|class| class.fits(format(convention))));
        (first != second).then_some(conventions[usize::from(second > first)])
    }

    /// For numbers such as `1,234` or `€1.500`, where nothing in the file shows the mark.
    pub(super) fn likelier_mark(&self, has_semicolons: bool) -> DecimalMark {
        let Some(example) = &self.two_way_number else { return DecimalMark::Point };
        let has_comma = example.contains(',');
        let is_comma_likelier = match self.units()[..] {
            [Unit::Currency(currency)] if currency.usually_has_decimal_point() => false,
            // Prices seldom have three decimal places, so the point of `€1.500` groups thousands.
            [Unit::Currency(_)] if !has_comma => true,
            // Where semicolons separate cells, it is usually because commas are in the numbers.
            _ => has_comma && has_semicolons,
        };
        if is_comma_likelier { DecimalMark::Comma } else { DecimalMark::Point }
    }

    pub(super) fn kind(&self, format: Format, percent: u64) -> FieldType {
        let as_kind = |kind| Format { kind, ..format };
        let narrowest = |narrow, wide| {
            let needs_wide = self
                .classes()
                .any(|class| class.fits(as_kind(wide)) && !class.fits(as_kind(narrow)));
            if needs_wide { wide } else { narrow }
        };
        let number = narrowest(FieldType::Integer, FieldType::Decimal);
        let candidates = [
            (number, self.could_be_numbers(as_kind(number))),
            (narrowest(FieldType::Date, FieldType::DateTime), true),
            (
                FieldType::Boolean,
                self.classes().any(|class| class.fits(as_kind(FieldType::Boolean)) && !class.is_no),
            ),
        ];
        let chosen = candidates.into_iter().find(|&(kind, is_possible)| {
            is_possible && self.has_share(percent, |class| class.suggests(as_kind(kind)))
        });
        chosen.map_or(FieldType::Text, |(kind, _)| kind)
    }

    /// One code among numbers shows that all of them are codes: most postcodes look like integers.
    /// Nor do dollars add up with euros, or `5%` with `7`; and `(1)`, `(2)` alone are footnotes.
    fn could_be_numbers(&self, format: Format) -> bool {
        let numbers = || self.classes().filter(|class| class.fits(format));
        let has_bare = numbers().any(|class| class.unit.is_none() && !class.is_zero);
        let units_agree = match self.units()[..] {
            [] | [Unit::Currency(_)] => true,
            [Unit::Percent] => !has_bare,
            _ => false,
        };
        let are_footnote_references = format.kind == FieldType::Integer
            && numbers().all(|class| class.is_oddly_negative && class.unit.is_none());
        let are_phone_numbers = numbers().any(|class| class.is_dialable)
            && !numbers().any(|class| {
                class.is_negative || (class.has_fraction(format) && !class.is_dialable)
            });
        units_agree
            && !are_footnote_references
            && !are_phone_numbers
            && !self.classes().any(|class| class.is_code)
    }

    pub(super) fn units(&self) -> Vec<Unit> {
        let mut units = Vec::new();
        for unit in self.classes().filter_map(|class| class.unit) {
            units.extend(Some(unit).filter(|unit| !units.contains(unit)));
        }
        units
    }

    pub(super) fn has_share(&self, percent: u64, test: impl Fn(&Class) -> bool) -> bool {
        let count = self.count(test);
        // An infinity is flagged among numbers, but is no sign of text.
        count > 0 && count * 100 >= self.count(|class| !class.is_infinite) * percent
    }
}

pub(super) fn date_format(order: DateOrder) -> Format {
    Format { date_order: Some(order), ..Format::of(FieldType::DateTime) }
}

pub(super) fn decimal_format(decimal_mark: DecimalMark) -> Format {
    Format { decimal_mark, ..Format::of(FieldType::Decimal) }
}
