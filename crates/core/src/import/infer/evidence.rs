//! What the counts of one column show about its type, its decimal mark and its date order.

use std::cmp::Ordering;

use super::cell_class::CellClass;
use super::class_counts::ClassCounts;
use crate::import::row::DeclaredType;
use crate::value::{DateOrder, DecimalMark, FieldType, Format, Unit};

/// A column gets a type if this share of its cells suggest the type.
pub(crate) const PERCENT_TO_FIT: u64 = 95;
/// A column nearly has a type if this share of its cells fit. If such a column stays text, the user
/// gets a warning.
pub(super) const PERCENT_TO_NEARLY_FIT: u64 = 60;

impl ClassCounts {
    /// Returns the decimal mark that fits more cells, or `None` for a tie.
    pub(super) fn decimal_mark(&self) -> Option<DecimalMark> {
        let with_point = self.count_fitting(decimal_format(DecimalMark::Point));
        let with_comma = self.count_fitting(decimal_format(DecimalMark::Comma));
        match with_point.cmp(&with_comma) {
            Ordering::Greater => Some(DecimalMark::Point),
            Ordering::Less => Some(DecimalMark::Comma),
            Ordering::Equal => None,
        }
    }

    /// Returns the mark that the file's format dictates: numbers from JSON, SQLite and workbooks
    /// always have a point. Returns `None` if the column has no such numbers. Also returns `None`
    /// if a workbook's column has numbers typed as text too, because the text then decides the
    /// mark.
    pub(super) fn mark_from_file_format(&self) -> Option<DecimalMark> {
        let has_declared_numbers =
            self.classes().any(|class| class.declared == DeclaredType::Number);
        let text_has_a_mark =
            self.decimal_mark().is_some() || self.ambiguous_examples().number.is_some();
        let text_decides = self.has_sheet_numbers() && text_has_a_mark;
        if has_declared_numbers && !text_decides { Some(DecimalMark::Point) } else { None }
    }

    /// The best guess for numbers such as `1,234` or `€1.500`, where nothing in the file shows the
    /// mark. `delimiter` is what separates the file's cells.
    pub(super) fn guess_mark(&self, delimiter: Option<u8>) -> DecimalMark {
        let Some(example) = &self.ambiguous_examples().number else { return DecimalMark::Point };
        let has_comma = example.contains(',');
        match self.units()[..] {
            [Unit::Currency(currency)] if currency.usually_has_decimal_point() => {
                DecimalMark::Point
            }
            // Prices seldom have three decimal places, so the point of `€1.500` groups thousands.
            [Unit::Currency(_)] if !has_comma => DecimalMark::Comma,
            // A file usually uses semicolons as delimiters because its numbers have decimal commas.
            _ if has_comma && delimiter == Some(b';') => DecimalMark::Comma,
            _ => DecimalMark::Point,
        }
    }

    /// Returns the date order that fits the most cells, or `None` if that is unclear. A two-digit
    /// year usually comes last, so a few invalid days are not enough to choose year-first.
    pub(super) fn date_order(&self) -> Option<DateOrder> {
        if self.classes().any(|class| class.hides_date_order) {
            return None;
        }
        let day_first = self.count_fitting(date_format(DateOrder::DayFirst));
        let month_first = self.count_fitting(date_format(DateOrder::MonthFirst));
        let year_first = self.count_fitting(date_format(DateOrder::YearFirst));
        let year_last = day_first.max(month_first);

        if year_last * 100 < year_first * PERCENT_TO_NEARLY_FIT {
            return Some(DateOrder::YearFirst);
        }
        // Year-first fits more cells, but not by enough to be sure.
        if year_last * 100 < year_first * PERCENT_TO_FIT {
            return None;
        }
        match day_first.cmp(&month_first) {
            Ordering::Greater => Some(DateOrder::DayFirst),
            Ordering::Less => Some(DateOrder::MonthFirst),
            Ordering::Equal => None,
        }
    }

    /// Whether more cells are dates with the year first than with the day first.
    pub(super) fn prefers_year_first(&self) -> bool {
        self.count_fitting(date_format(DateOrder::YearFirst))
            > self.count_fitting(date_format(DateOrder::DayFirst))
    }

    /// The type that at least `percent` of the cells suggest, or else text. The cells are read with
    /// the decimal mark, date order and currency of `format`.
    pub(super) fn kind(&self, format: Format, percent: u64) -> FieldType {
        let with_kind = |kind| Format { kind, ..format };
        let is_suggested = |kind| self.has_share(percent, |class| class.suggests(with_kind(kind)));

        let number = self.narrowest(FieldType::Integer, FieldType::Decimal, format);
        if self.could_be_numbers(with_kind(number)) && is_suggested(number) {
            return number;
        }
        let date = self.narrowest(FieldType::Date, FieldType::DateTime, format);
        if is_suggested(date) {
            return date;
        }
        // A column with nothing but `NO` may hold country codes.
        let has_other_booleans_than_no =
            self.classes().any(|class| class.fits(with_kind(FieldType::Boolean)) && !class.is_no);
        if has_other_booleans_than_no && is_suggested(FieldType::Boolean) {
            return FieldType::Boolean;
        }
        FieldType::Text
    }

    /// Returns `narrow`, or `wide` if some cell fits only `wide`.
    pub(super) fn narrowest(
        &self,
        narrow: FieldType,
        wide: FieldType,
        format: Format,
    ) -> FieldType {
        let fits = |class: &CellClass, kind| class.fits(Format { kind, ..format });
        let needs_wide = self.classes().any(|class| fits(class, wide) && !fits(class, narrow));
        if needs_wide { wide } else { narrow }
    }

    /// Whether the cells that fit `format` can be quantities. False for codes, mixed units,
    /// footnote references and phone numbers.
    fn could_be_numbers(&self, format: Format) -> bool {
        let numbers = || self.classes().filter(|class| class.fits(format));

        // One code among numbers shows that all of them are codes: most postcodes look like
        // integers.
        let has_codes = self.classes().any(|class| class.is_code);

        // Dollars cannot be added to euros, nor `5%` to `7`.
        let units_agree = match self.units()[..] {
            [] | [Unit::Currency(_)] => true,
            [Unit::Percent] => numbers().all(|class| class.unit.is_some() || class.is_zero),
            _ => false,
        };

        // A column of nothing but `(1)` and `(2)` refers to footnotes.
        let are_footnote_references = format.kind == FieldType::Integer
            && numbers().all(|class| class.has_accounting_sign && class.unit.is_none());

        let cannot_be_phone_number = |class: &CellClass| {
            class.is_negative
                || (class.has_fraction(format.decimal_mark) && !class.may_be_phone_number)
        };
        let are_phone_numbers = numbers().any(|class| class.may_be_phone_number)
            && !numbers().any(cannot_be_phone_number);

        units_agree && !has_codes && !are_footnote_references && !are_phone_numbers
    }

    /// The different units that the column's numbers have.
    pub(super) fn units(&self) -> Vec<Unit> {
        let mut units = Vec::new();
        for unit in self.classes().filter_map(|class| class.unit) {
            if !units.contains(&unit) {
                units.push(unit);
            }
        }
        units
    }

    pub(super) fn count_fitting(&self, format: Format) -> u64 {
        self.count(|class| class.fits(format))
    }

    /// Whether at least one cell, and at least `percent` of all cells, pass `test`.
    pub(super) fn has_share(&self, percent: u64, test: impl Fn(&CellClass) -> bool) -> bool {
        let passing = self.count(test);
        // Infinity is flagged in a number column, but is not evidence of text, so it is left out of
        // the total.
        let all = self.count(|class| !class.is_infinite);
        passing > 0 && passing * 100 >= all * percent
    }
}

/// Returns the format that reads any date in `order`, with or without a time.
pub(super) fn date_format(order: DateOrder) -> Format {
    Format { date_order: Some(order), ..Format::of(FieldType::DateTime) }
}

/// Returns the format that reads any number with `decimal_mark`.
pub(super) fn decimal_format(decimal_mark: DecimalMark) -> Format {
    Format { decimal_mark, ..Format::of(FieldType::Decimal) }
}
